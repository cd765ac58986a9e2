"""Searches on several threads, and in the other direction. `ci/sanitize --threads` runs these."""

import os
from dataclasses import replace
from fractions import Fraction

import pytest

from mwrg_conformance.games import hard_games, random_game
from mwrg_conformance.oracle import frontier
from mwrg_core import Game, generate, solve, verify

SOLVER = {"solver": "label-setting"}
SEEDS = int(os.environ.get("MWRG_SEEDS", 10))


@pytest.mark.parametrize("permissive", [False, True])
def test_tiny_games_against_brute_force(permissive, tactics):
    tactics("HURRIED")
    small = (random_game(seed, 2 + seed % 3, max_vertices=5) for seed in range(12 * SEEDS))
    for number, game in enumerate([*hard_games(), *small]):
        for each in (game, replace(game, player2=frozenset()))[: 2 - permissive]:
            result = solve(each, permissive=permissive, threads=2 + number % 4, **SOLVER)
            expected = frontier(each, result.question, each.initial)
            assert result.value == [each.in_units(x) for x in expected], each.name


@pytest.mark.parametrize("max_weight", [1, 6, 10**4, 10**12])
@pytest.mark.parametrize(
    ("dimensions", "permissive"),
    [(2, False), (3, False), (4, False), (6, False), (1, True), (2, True), (3, True)],
)
def test_a_wavefront_of_tiny_rounds_finds_what_one_search_does(
    dimensions, permissive, max_weight, tactics
):
    for seed in range(SEEDS // 2):
        shape = {"dimensions": dimensions, "max_weight": max_weight, "player2": seed % 2 / 4}
        game = generate(
            "random", seed=seed, vertices=200 // (dimensions + 2 * permissive), span=6, **shape
        )
        tactics("USUAL")
        # With every vertex asked for, there are no potentials, no mirror and no threads.
        expected = solve(game, permissive=permissive, all_vertices=True, **SOLVER).value
        tactics("HURRIED")
        for threads in (1, 2, 4, 7):
            assert solve(game, permissive=permissive, threads=threads, **SOLVER).value == expected


@pytest.mark.parametrize(
    ("dimensions", "side", "options"),
    [
        (2, 70, {}),
        (3, 15, {}),
        (4, 11, {}),
        (5, 10, {}),
        (1, 60, {"permissive": True}),
        (2, 13, {"permissive": True}),
        (2, 70, {"epsilon": "0.01"}),
        (3, 16, {"epsilon": "0.005"}),
        (4, 11, {"epsilon": "0.01"}),
    ],
)
def test_long_searches_give_the_same_with_any_number_of_threads(dimensions, side, options):
    game = generate("windy-grid", seed=1, side=side, dimensions=dimensions)
    alone = solve(game, threads=1, **options, **SOLVER)
    is_pair = dimensions + ("permissive" in options) == 2
    assert alone.stats["labels"] > (140_000 if is_pair else 10_000)
    for threads in (2, 5):
        together = solve(game, threads=threads, **options, **SOLVER)
        assert together.value == alone.value
    point = alone.value[len(alone.value) // 2]
    assert together.strategy(point) == alone.strategy(point)


@pytest.mark.parametrize("wind", [0, 0.3])
@pytest.mark.parametrize("max_weight", [10, 60, 300, 10**4])
def test_epsilon_on_two_weights_is_the_same_from_one_end_or_both(wind, max_weight):
    """Over these weights, labels go from never being near each other to crowding."""
    game = generate("windy-grid", seed=2, side=40, wind=wind, max_weight=max_weight)
    exact = solve(game, threads=1, **SOLVER).value
    for epsilon in ("0.002", "0.03", "0.4"):
        alone, *others = (solve(game, epsilon=epsilon, threads=n, **SOLVER) for n in (1, 2, 3, 5))
        assert [other.value for other in others] == [alone.value] * 3
        assert is_covered(alone.value, exact, 1)
        assert is_covered(exact, alone.value, 1 + Fraction(epsilon))
    assert len(alone.value) < len(exact) / 4


def is_covered(points, others, factor):
    return all(any(a <= x * factor and b <= y * factor for a, b in others) for x, y in points)


def funnel(stages, length):
    """A few stages of choices, and then a long road."""
    choices = [
        (stage, stage + 1, weight)
        for stage in range(stages)
        for weight in ([2**stage, 0, 1], [0, 2**stage, 1])
    ]
    road = [(place, place + 1, [1, 1, 1]) for place in range(stages, stages + length)]
    return Game.from_edges(
        choices + road, dimensions=["a", "b", "c"], initial=0, targets=[stages + length]
    )


def test_a_question_of_one_player_is_searched_in_its_better_direction():
    game = funnel(9, 1000)
    turned = replace(game, tails=game.heads, heads=game.tails, initial=1009, targets=frozenset([0]))
    one, other = (solve(each, threads=1, **SOLVER) for each in (game, turned))
    assert one.value == other.value
    assert len(one.value) == 2**9
    assert other.stats["labels"] < 2**9 * 1000 / 10
    assert verify(turned, other.strategy(other.value[100]))
