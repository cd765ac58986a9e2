import hashlib
import random
from itertools import product

import pytest

from mwrg_conformance import oracle
from mwrg_core import InputError, check, generate, solve

FAMILIES = ["windy-grid", "random", "subset-sum", "exponential"]


def fingerprint(game):
    facts = [[*map(tuple, game.edges())], sorted(game.player2), sorted(game.targets), game.bound]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides_the_game(family):
    assert generate(family, seed=1) == generate(family, seed=1)
    assert generate(family, seed=1) != generate(family, seed=2)


def test_a_seed_gives_the_game_that_it_has_always_given():
    assert [fingerprint(generate(family, seed=1)) for family in FAMILIES] == [
        "462f2bc179c9",
        "ba1651948bc7",
        "eb1b88de5b00",
        "b7a582e66cfe",
    ]


def test_a_calm_grid_has_one_player_and_draws_its_weights_in_order():
    game = generate("windy-grid", seed=5, side=4, wind=0, dimensions=3)
    assert (len(game.vertices), game.edge_count, game.player2) == (16, 48, frozenset())
    assert (game.vertices[game.initial], game.targets) == ("1", {game.vertex(16)})
    chance = random.Random(5)
    chance.random()
    assert game.edge(0).weight == tuple(chance.randint(1, 10) for _ in range(3))


def test_a_gust_lands_the_robot_where_it_aimed_or_beside_that():
    side = 5
    game = generate("windy-grid", seed=1, side=side, wind=1)
    assert game.player2 == set(range(side * side, len(game.vertices))) != set()
    for gust in game.player2:
        (move,) = game.edges_to(gust)
        (row, column) = divmod(move.tail, side)
        landings = [divmod(edge.head, side) for edge in game.edges_from(gust)]
        assert move.weight == (0, 0)
        assert [sorted([abs(r - row), abs(c - column)]) for r, c in landings] == [[0, 1], [1, 1]]


@pytest.mark.parametrize("seed", range(10))
def test_a_winnable_arena_is_won_from_every_vertex(seed):
    game = generate("random", seed=seed, vertices=30, player2=0.6)
    assert all(solve(game, all_vertices=True, order="lexicographic").values.values())


def test_other_arenas_have_lost_vertices():
    game = generate("random", seed=1, vertices=30, player2=0.6, winnable=False)
    assert not all(solve(game, all_vertices=True, order="lexicographic").values.values())


@pytest.mark.parametrize("seed", range(10))
def test_a_random_arena_is_solved_as_the_oracle_solves_it(seed):
    result = solve(game := generate("random", seed=seed, vertices=6, span=2))
    assert result.value == oracle.frontier(game, result.question, game.initial)


@pytest.mark.parametrize(("numbers", "quantified"), list(product([1, 2, 5, 6], [True, False])))
def test_a_planted_total_can_be_hit(numbers, quantified):
    for seed in range(5):
        game = generate(
            "subset-sum", seed=seed, numbers=numbers, quantified=quantified, planted=True
        )
        assert len(game.player2) == (numbers // 2 if quantified else 0)
        assert check(game).holds


def test_the_bound_holds_just_when_some_subset_has_the_total():
    verdicts = set()
    for seed in range(20):
        game = generate("subset-sum", seed=seed, numbers=6, quantified=False)
        sums = {sum(taken) for taken in product(*((0, x) for x in game.weights[0][::2]))}
        assert check(game, explain=False).holds == (game.bound[0] in sums)
        verdicts.add(game.bound[0] in sums)
    assert verdicts == {True, False}


@pytest.mark.parametrize("stages", [0, 1, 6])
def test_the_exponential_frontier_has_every_split_of_the_total(stages):
    points = solve(generate("exponential", seed=3, stages=stages)).value
    assert points == [(taken, 2**stages - 1 - taken) for taken in range(2**stages)]


def test_weights_pass_64_bits():
    assert max(generate("exponential", seed=1, stages=70).weights[0]) == 2**69


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"side": 0}, "side"),
        ({"wind": 1.5}, "wind"),
        ({"sied": 3}, 'Did you mean "side"'),
        ({"side": 10_000}, "at most 100,000,000 weights"),
        ({"seed": -1}, "the seed: -1 is negative"),
        ({"seed": 1.5}, "whole number"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        generate("windy-grid", **{"seed": 1, **options})
