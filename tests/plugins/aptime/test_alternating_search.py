import random
import tracemalloc
from decimal import Decimal
from itertools import product

import pytest

from mwrg_conformance import oracle
from mwrg_conformance.games import hard_games, random_game
from mwrg_core import Game, InputError, LimitError, check, reduce, solve, verify
from support.proofs import inquiry_of

APTIME = {"solver": "aptime", "explain": False}
CACHES = [{}, {"cache": False}, {"cache_size": 3}]
QUESTIONS = [
    {},
    {"order": "lexicographic"},
    {"order": "lexicographic", "priority": "w2"},
    {"permissive": True},
]


def bounds_near(frontier, size, chance):
    """Each point, each just below, and some that are loose, fractional or partly free."""
    for point in frontier:
        yield point
        yield from ((*point[:i], x - 1, *point[i + 1 :]) for i, x in enumerate(point) if x)
    centre = chance.choice(frontier or [(9,) * size])
    yield tuple(chance.choice([None, x, x + 3, x // 2, x + Decimal("0.5")]) for x in centre)


def assert_decides(game, asked, frontier, options, chance):
    inquiry = inquiry_of(game, asked)
    for bound in bounds_near(frontier, len(inquiry.question.dimensions), chance):
        budget = inquiry.budget(bound)
        result = check(game, bound, solver_options=options, **APTIME, **asked)
        assert result.holds == any(inquiry.order.at_most(x, budget) for x in frontier), (
            game,
            bound,
        )
        if result.holds and bound not in frontier[1:]:
            assert verify(game, result.strategy()), (game, bound)


@pytest.mark.parametrize("asked", QUESTIONS, ids=str)
def test_agrees_with_brute_force_at_each_point_and_just_below(asked):
    for seed in range(QUESTIONS.index(asked), 600, len(QUESTIONS)):
        dimensions = 1 + ("permissive" not in asked) + (seed % 5 == 0)
        game = random_game(seed, dimensions, max_vertices=6)
        frontier = oracle.frontier(game, inquiry_of(game, asked).question, game.initial)
        assert_decides(game, asked, frontier, CACHES[seed % 3], random.Random(seed))


@pytest.mark.parametrize("game", list(hard_games()), ids=lambda game: game.name)
def test_ensures_the_points_of_the_hard_games(game):
    for asked in ({}, {"order": "lexicographic"}, {"permissive": True}):
        for vector in oracle.frontier(game, inquiry_of(game, asked).question, game.initial):
            point = game.in_units(vector)
            assert check(game, point, **APTIME, **asked).ensures == point


def cyclic_game(chance):
    size = chance.randint(6, 12)
    edges = []
    for tail in range(size):
        for _ in range(chance.randint(2, 3)):
            x = chance.randint(0, 2)
            weight = [0, 0] if chance.random() < 0.6 else [x, 2 - x]
            edges.append((tail, chance.randrange(size), weight, chance.choice([0, 0, 1])))
    player2 = chance.sample(range(size), size // 3)
    for tail in set(range(size)).difference(player2):
        x = chance.randint(0, 6)
        edges += [(tail, "goal", [x, 6 - x], 0)] * (chance.random() < 0.5)
    roles = {"initial": 0, "targets": ["goal"], "player2": player2, "vertices": ["goal"]}
    return Game.from_edges(edges, dimensions=["w1", "w2"], **roles)


@pytest.mark.parametrize("asked", QUESTIONS, ids=str)
def test_losses_found_inside_a_cycle_do_not_outlive_their_reason(asked):
    for chance in map(random.Random, range(40)):
        game = cyclic_game(chance)
        assert_decides(game, asked, solve(game, **asked).value, {}, chance)


def test_a_loss_by_a_cut_cycle_is_withdrawn_when_the_vertex_is_won():
    # From a, the search tries b first, which seems lost as it can only return to a or overspend.
    edges = [
        ("s", "a", [0, 0]),
        ("s", "b", [0, 0]),
        ("a", "b", [0, 0]),
        ("b", "a", [0, 0]),
        ("a", "goal", [1, 1]),
        ("b", "goal", [0, 2]),
        ("b", "goal", [2, 0]),
    ]
    for order in (edges, edges[::-1]):
        game = Game.from_edges(
            order, dimensions=["x", "y"], initial="s", targets=["goal"], player2=["s"]
        )
        assert check(game, [1, 1], **APTIME).holds


def test_a_grid_of_free_cycles_is_visited_once():
    cells = list(product(range(12), repeat=2))
    edges = [
        (a, b, [0, 0]) for a in cells for b in cells if abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1
    ]
    edges += [(cells[-1], "goal", [0, 10]), (cells[-1], "goal", [10, 0])]
    game = Game.from_edges(edges, dimensions=["x", "y"], initial=cells[0], targets=["goal"])
    result = check(game, [5, 5], **APTIME)
    assert (result.holds, result.stats["visits"]) == (False, len(cells))


def test_decides_a_chain_of_50000_vertices():
    size = 50_000
    game = Game(
        dimensions=("x", "y"),
        vertices=[str(vertex) for vertex in range(size)],
        tails=[*range(size - 1), size - 2],
        heads=[*range(1, size), size - 1],
        weights=([1] * (size - 2) + [0, 9], [1] * (size - 2) + [9, 0]),
        player2=frozenset(range(0, size - 2, 2)),
        targets=frozenset([size - 1]),
        initial=0,
    )
    assert check(game, [size, size], **APTIME).holds is False
    result = check(game, [size, size + 9], wants_strategy=True, **APTIME)
    assert (result.holds, len(result.strategy().states)) == (True, size)


def test_a_vertex_with_200_edges_needs_no_subsets():
    edges = [("hub", "goal", cost) for cost in range(200)]
    game = Game.from_edges(edges, dimensions=["cost"], initial="hub", targets=["goal"])
    assert check(game, [149, 50], permissive=True, **APTIME).holds
    assert check(game, [149, 49], permissive=True, **APTIME).holds is False


def doubling_game(size):
    """Player 2 picks among 2^size costs, and player 1 must answer each with its complement."""
    numbers = [2**i for i in [*range(size), *reversed(range(size))]]
    edges = [(i, i + 1, weight) for i, x in enumerate(numbers) for weight in ([x, 0], [0, x])]
    roles = {"initial": 0, "targets": [2 * size], "player2": range(size)}
    return Game.from_edges(edges, dimensions=["x", "y"], bound=[2**size - 1] * 2, **roles)


def peak_memory(game, options):
    check(doubling_game(1), solver_options=options, **APTIME)
    tracemalloc.start()
    try:
        assert check(game, solver_options=options, **APTIME).holds
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_memory_stays_small_with_the_cache_off_or_bounded():
    game = doubling_game(10)
    unbounded = peak_memory(game, {})
    assert peak_memory(game, {"cache": False}) < unbounded / 4
    assert peak_memory(game, {"cache_size": 90}) < unbounded / 4


def test_a_strategy_can_be_asked_for_afterwards_with_the_cache_off():
    game = doubling_game(4)
    strategy = check(game, solver_options={"cache": False}, **APTIME).strategy()
    assert verify(game, strategy)
    assert strategy.memory == 16


def test_a_timeout_leaves_the_bound_undecided():
    result = check(doubling_game(40), timeout=0.1, **APTIME)
    assert (result.holds, result.complete, result.limit) == (None, False, "time")
    with pytest.raises(LimitError):
        result.strategy()


def test_a_free_dimension_beside_a_weight_too_large_for_a_float():
    edges = [("s", "goal", [10**400, 1])]
    game = Game.from_edges(edges, dimensions=["x", "y"], initial="s", targets=["goal"])
    assert check(game, {"y": 1}, **APTIME).ensures == (10**400, 1)


def test_a_failure_is_explained_by_the_default_solver():
    game = reduce("subset-sum", {"format": "mwrg-subset-sum/1", "numbers": [3], "total": 2}).game
    result = check(game, solver="aptime")
    assert (result.solver, result.holds, result.nearest[0]) == ("aptime", False, (3, 0))
    assert verify(game, result.counter_strategy())


def test_other_questions_are_refused():
    game = doubling_game(1)
    with pytest.raises(InputError, match="use it with check"):
        solve(game, solver="aptime")
    with pytest.raises(InputError, match="componentwise order only"):
        check(game, [1, 1, 1], permissive=True, order="lexicographic", **APTIME)
    with pytest.raises(InputError, match="cache_size"):
        check(game, solver_options={"cache_size": -1}, **APTIME)
