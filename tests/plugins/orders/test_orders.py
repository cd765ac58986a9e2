import math
import random

import pytest

from mwrg_core import Comparison, Game, InputError, check, solve
from mwrg_orders import ComponentwiseComparison, LexicographicComparison


def choice(*weights, player2=()):
    edges = [("s", "goal", weight) for weight in weights]
    names = ["a", "b", "c"][: len(weights[0])]
    return Game.from_edges(edges, dimensions=names, initial="s", targets=["goal"], player2=player2)


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_the_quick_minimum_equals_the_general_one(size):
    chance, order = random.Random(size), ComponentwiseComparison()
    for _ in range(100):
        vectors = [tuple(chance.choices(range(5), k=size)) for _ in range(12)]
        assert order.minimal(vectors) == Comparison.minimal(order, vectors)


def test_a_free_dimension_is_above_any_number():
    assert ComponentwiseComparison().at_most((10**500, 1), (math.inf, 1))
    assert LexicographicComparison([0, 1]).at_most((10**500, 9), (math.inf, 1))


def test_priority_puts_its_dimensions_first_and_keeps_vectors_in_file_order():
    result = solve(choice([1, 2, 5], [2, 1, 5], [0, 0, 6]), order="lexicographic", priority=["c"])
    assert (result.value, result.question.priority) == ([(1, 2, 5)], ("c", "a", "b"))


def test_the_lexicographic_value_can_lie_below_the_frontier():
    game = choice([10, 0], [0, 10], player2=["s"])
    assert solve(game).value == [(10, 10)]
    assert solve(game, order="lexicographic").value == [(10, 0)]


@pytest.mark.parametrize(
    ("bound", "holds"),
    [
        ([3, 5], True),
        ([3, 4], False),
        (["3.5", 0], True),
        (["2.999", None], False),
        ([None, 0], True),
    ],
)
def test_a_lexicographic_bound_is_not_rounded(bound, holds):
    assert check(choice([3, 5]), bound, order="lexicographic").holds is holds


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"priority": ["a"]}, "needs the lexicographic order"),
        ({"order": "lexicographic", "priority": ["aa"]}, 'Did you mean "a"'),
        ({"order": "lexicographic", "priority": ["a", "a"]}, "twice"),
        ({"order": "lexicographic", "per_play": True}, "per-play needs"),
        ({"order": "lexicografic"}, 'Did you mean "lexicographic"'),
        ({"order": "lexicographic", "epsilon": 0.1}, "componentwise"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(choice([1, 2]), **options)
