from dataclasses import replace

import pytest

from mwrg_conformance import oracle
from mwrg_conformance.games import hard_games, random_game
from mwrg_core import Game, InputError, check, load_game, reduce, solve, verify
from support.tools import GAMES

EXTENDED = {"solver": "extended-game", "permissive": True}
LEXICOGRAPHIC = {"order": "lexicographic"}
READINGS = [
    {},
    LEXICOGRAPHIC,
    {**LEXICOGRAPHIC, "priority": "penalty"},
    {**LEXICOGRAPHIC, "per_play": True},
    {**LEXICOGRAPHIC, "per_play": True, "priority": "penalty"},
]


def star(degree, **roles):
    edges = [("hub", "goal", number) for number in range(degree)]
    return Game.from_edges(edges, dimensions=["cost"], initial="hub", targets=["goal"], **roles)


@pytest.mark.parametrize(
    ("file", "reading", "value"),
    [
        ("permissive-example", 0, [(6, 12), (16, 2)]),
        ("permissive-example", 1, [(6, 12)]),
        ("permissive-example", 2, [(16, 2)]),
        ("per-play", 1, [(10, 7)]),
        ("per-play", 3, [(10, 0)]),
    ],
)
@pytest.mark.parametrize("solver", ["extended-game", None])
def test_the_papers_examples_have_the_values_in_their_comments(file, reading, value, solver):
    game = load_game(GAMES / f"{file}.yaml")
    assert solve(game, solver=solver, permissive=True, **READINGS[reading]).value == value


@pytest.mark.parametrize("reading", READINGS, ids=str)
def test_agrees_with_brute_force_at_each_point_and_just_below(reading):
    seeds = range(READINGS.index(reading), 500, len(READINGS))
    for game in [*hard_games(), *(random_game(s, 1 + s % 2, max_vertices=6) for s in seeds)]:
        result = solve(game, **EXTENDED, **reading)
        frontier = oracle.frontier(game, result.question, game.initial)
        assert result.value == list(map(game.in_units, frontier)), game
        for vector in frontier:
            assert verify(game, result.strategy(game.in_units(vector))), game
            lower = [(*vector[:i], x - 1, *vector[i + 1 :]) for i, x in enumerate(vector) if x]
            for bound in [vector, *lower]:
                asked = check(game, game.in_units(bound), explain=False, **EXTENDED, **reading)
                assert asked.holds == (bound == vector), (game, bound)


@pytest.mark.parametrize("reading", READINGS, ids=str)
def test_gives_the_value_of_each_of_the_users_vertices_and_no_other(reading):
    for game in (random_game(seed, 2, max_vertices=5) for seed in range(30)):
        result = solve(game, all_vertices=True, **EXTENDED, **reading)
        assert dict(result.values) == {
            name: oracle.frontier(game, result.question, vertex)
            for vertex, name in enumerate(game.vertices)
        }


def test_too_many_edges_are_refused_with_the_other_solvers_name():
    assert len(solve(star(12), **EXTENDED).value) == 12
    for attempt in (
        lambda game: solve(game, **EXTENDED),
        lambda game: reduce("extended-game", game),
    ):
        with pytest.raises(InputError, match=r'at most 12 edges.*"hub" has 13.*label-setting'):
            attempt(star(13))


def test_too_many_wide_vertices_are_refused_before_anything_is_built():
    edges = [(vertex, vertex + 1, 1) for vertex in range(400) for _ in range(12)]
    game = Game.from_edges(edges, dimensions=["cost"], initial=0, targets=[400])
    with pytest.raises(InputError, match=r"11,468,400 edges.*label-setting"):
        solve(game, **EXTENDED)


def test_player_2_and_targets_may_have_any_number_of_edges():
    assert solve(star(200, player2=["hub"]), **EXTENDED).value == [(199, 0)]
    assert solve(star(200).with_roles(targets=["hub"]), **EXTENDED).value == [(0, 0)]


def test_plain_questions_are_refused():
    with pytest.raises(InputError, match="permissive questions only"):
        solve(star(2), solver="extended-game")


def test_a_timeout_stops_the_construction():
    edges = [(vertex, vertex + 1, 1) for vertex in range(300) for _ in range(12)]
    game = Game.from_edges(edges, dimensions=["cost"], initial=0, targets=[300])
    result = solve(game, timeout=0.05, **EXTENDED)
    assert (result.complete, result.limit, result.value) == (False, "time", [])


def test_the_reduction_is_the_papers_construction():
    edges = [("v", "x", 1, 10), ("v", "y", 2, 20), ("x", "y", 3, 30)]
    game = Game.from_edges(edges, dimensions=["cost"], targets=["y"], player2=["x"], bound=[5])
    extended = reduce("extended-game", game).game
    name = extended.vertices.__getitem__
    assert [(name(edge.tail), name(edge.head), edge.weight) for edge in extended.edges()] == [
        ("v", "v{x}", (0, 20)),
        ("v{x}", "x", (1, 0)),
        ("v", "v{y}", (0, 10)),
        ("v{y}", "y", (2, 0)),
        ("v", "v{x,y}", (0, 0)),
        ("v{x,y}", "x", (1, 0)),
        ("v{x,y}", "y", (2, 0)),
        ("x", "y", (3, 0)),
    ]
    assert set(map(name, extended.player2)) == {"x", "v{x}", "v{y}", "v{x,y}"}
    assert (extended.dimensions, extended.bound) == (("cost", "penalty"), (5, None))


def test_new_names_avoid_the_users_names_and_labels_and_each_other():
    edges = [("v", head, 1) for head in ("a", "b", "a,b", "v{a}")]
    game = Game.from_edges(edges, dimensions=["cost"], initial="v", targets=["a", "b"])
    game = replace(game, labels={"v{a}'": frozenset([0])})
    names = reduce("extended-game", game).game.vertices
    assert len(set(names)) == len(names) == 5 + 15
    assert {"v{a}''", "v{a,b}", "v{a,b}'"} <= set(names)
    assert "v{a}'" not in names


def test_a_game_with_a_dimension_named_penalty_is_refused():
    with pytest.raises(InputError, match="has already"):
        reduce("extended-game", reduce("extended-game", star(2)).game)
