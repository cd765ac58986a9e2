"""Tiny games against brute force, through each width of number and each kind of front."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from mwrg_conformance.games import hard_games, random_game
from mwrg_conformance.oracle import frontier
from mwrg_core import check, solve, verify

SOLVER = {"solver": "label-setting"}
EXTRA_BITS = {"32 bits": 0, "64 bits": 40, "128 bits": 90, "any size": 200}


def widened(game, bits, seed):
    """The game with larger numbers, which share no divisor. Zeros and most ties stay."""
    chance = random.Random(seed)

    def column(numbers):
        odd = chance.choice([place for place, x in enumerate(numbers) if x] or [None])
        return [(x << bits) + (place == odd) for place, x in enumerate(numbers)]

    if not bits:
        return game
    return replace(game, weights=tuple(map(column, game.weights)), penalties=column(game.penalties))


def games(count, bits, dimensions=(1, 2, 2, 3, 3, 4, 5, 9), max_vertices=7, **shape):
    for seed in range(bits * 1000, bits * 1000 + count):
        size = dimensions[seed % len(dimensions)]
        # Brute force lists every strategy's value, and many dimensions make them all differ.
        vertices = max_vertices if size < 3 else max_vertices - (2 if size < 5 else 3)
        game = random_game(seed, size, max_vertices=vertices, **shape)
        yield seed, widened(game, bits, seed)


def questions(game, seed, permissive):
    names = [*game.dimensions, *["penalty"] * permissive]
    priority = random.Random(seed).sample(names, len(names))
    yield {"permissive": permissive}
    yield {"permissive": permissive, "order": "lexicographic", "priority": priority}
    if permissive:
        yield {"permissive": True, "order": "lexicographic", "priority": priority, "per_play": True}


def assert_proved(game, result, points):
    for point in points:
        strategy = result.strategy(point)
        assert strategy.ensures == point
        verdict = verify(game, strategy)
        assert verdict, (game.name, verdict.reason)


def assert_exact(game, seed, question):
    everywhere = seed % 3 == 0
    result = solve(game, all_vertices=everywhere, wants_strategy=seed % 5 < 2, **question, **SOLVER)
    expected = frontier(game, result.question, game.initial)
    assert result.value == [game.in_units(x) for x in expected], (game.name, question)
    assert_proved(game, result, result.value[:: 1 + len(expected) // 4])
    for vertex, name in enumerate(game.vertices if everywhere else ()):
        expected = frontier(game, result.question, vertex)
        assert result.values[name] == [game.in_units(x) for x in expected], (game.name, question)


@pytest.mark.parametrize("permissive", [False, True])
def test_hard_cases(permissive):
    for seed, game in enumerate(hard_games()):
        for question in questions(game, seed, permissive):
            assert_exact(game, seed, question)


@pytest.mark.parametrize("bits", EXTRA_BITS.values(), ids=EXTRA_BITS)
def test_plain_values_and_strategies(bits):
    for seed, game in games(260, bits):
        for question in questions(game, seed, permissive=False):
            assert_exact(game, seed, question)


@pytest.mark.parametrize("bits", EXTRA_BITS.values(), ids=EXTRA_BITS)
def test_permissive_values_and_strategies(bits):
    for seed, game in games(140, bits, dimensions=(1, 1, 2, 2, 3, 4, 8), max_vertices=6):
        for question in questions(game, seed, permissive=True):
            assert_exact(game, seed, question)


@pytest.mark.parametrize("bits", [0, 200])
def test_vertices_with_many_edges(bits):
    for seed, game in games(12, bits, dimensions=(1, 2), max_vertices=2, max_degree=9):
        assert_exact(game, seed, {})
        if len(game.dimensions) == 1:
            assert_exact(game, seed, {"permissive": True})


@pytest.mark.parametrize("bits", EXTRA_BITS.values(), ids=EXTRA_BITS)
def test_bounds_hold_at_each_point_and_fail_just_below(bits):
    for seed, game in games(60, bits, dimensions=(1, 2, 3, 4), max_vertices=6):
        options = {"permissive": seed % 3 == 0, "wants_strategy": seed % 5 < 2, **SOLVER}
        for point in solve(game, **options).value[:3]:
            axis = seed % len(point)
            result = check(game, [None if i == axis else x for i, x in enumerate(point)], **options)
            assert result.holds
            assert_proved(game, result, [result.ensures])
            assert check(game, point, **options).ensures == point
            if point[axis]:
                below = [*point[:axis], point[axis] - 1, *point[axis + 1 :]]
                assert check(game, below, explain=False, **options).holds is False


@pytest.mark.parametrize("way", ["MERGING", "HURRIED"])
@pytest.mark.parametrize("bits", EXTRA_BITS.values(), ids=EXTRA_BITS)
def test_epsilon_points_are_ensured_and_near_every_exact_one(bits, way, tactics):
    tactics(way)
    for seed, game in games(80, bits, dimensions=(1, 2, 3, 5, 2), max_vertices=6, max_weight=12):
        epsilon = ["0.01", "0.2", "0.5", "3"][seed % 4]
        result = solve(game, epsilon=epsilon, permissive=seed % 3 == 0, **SOLVER)
        assert_proved(game, result, result.value)
        for exact in frontier(game, result.question, game.initial):
            allowed = [x * (1 + Fraction(epsilon)) for x in exact]
            assert any(all(map(Fraction.__ge__, allowed, near)) for near in result.value), game.name


@pytest.mark.parametrize("bits", [31, 63, 127])
@pytest.mark.parametrize("dimensions", [1, 2, 3, 4])
def test_sums_at_the_edge_of_each_width(bits, dimensions, tactics):
    for seed, game in games(24, 0, dimensions=(dimensions,), max_vertices=5):
        most = 2 ** (bits - 3 + seed % 2) - 4

        def column(numbers, most=most):
            return [x * most // (sum(numbers) or 1) for x in numbers]

        weights = tuple(map(column, game.weights))
        large = replace(game, weights=weights, penalties=column(game.penalties))
        tactics("HURRIED" if seed % 3 else "MERGING")
        assert_exact(large, seed, {"permissive": seed % 4 < 2})
        assert_proved(large, near := solve(large, epsilon=1, **SOLVER), near.value)
