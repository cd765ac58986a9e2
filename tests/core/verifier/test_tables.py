from dataclasses import replace
from decimal import Decimal

import pytest

from mwrg_core import CounterStrategy, Game, Question, check, load_game, solve, verify
from support.tools import GAMES

GAME = load_game(GAMES / "running-example.yaml").with_roles(initial="v4")
EXACT = {"v4": [(3, 5), (5, 3)], "v6": [(1, 1)], "v7": [(1, 1)]}


def counter(table, refutes=(4, 4), start="v4"):
    question = Question(dimensions=GAME.dimensions)
    return CounterStrategy(question=question, refutes=refutes, start=start, table=table)


@pytest.mark.parametrize(
    ("bound", "fails"),
    [((4, 4), True), ((2, None), True), ((Decimal("4.99"),) * 2, True), ((3, None), False)],
)
def test_a_table_refutes_the_bounds_that_reach_none_of_its_points(bound, fails):
    assert verify(GAME, counter(EXACT, bound)).valid == fails


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        ({}, "vertex v4: the table does not rule out time 0, energy 0"),
        ({"v4": []}, "vertex v4: one more round reaches time 4, energy 2"),
        ({**EXACT, "v4": [(3, 5)]}, "vertex v4: one more round reaches time 5, energy 3"),
        (dict.fromkeys(GAME.vertices, ()), "vertex v9: one more round reaches time 0, energy 0"),
        ({**EXACT, "moon": []}, "vertex moon: this game has no such vertex"),
        ({**EXACT, "v6": [(1,)]}, "vertex v6: a point has 1 number"),
    ],
)
def test_a_false_table_breaks_at_a_vertex(table, reason):
    verdict = verify(GAME, counter(table, (9, 9)))
    assert not verdict
    assert verdict.reason.startswith(reason)


def test_a_counter_strategy_from_another_vertex_is_invalid():
    assert "the game starts at v4" in verify(GAME, counter(EXACT, (0, 0), start="v6")).reason


def test_a_label_cannot_stand_for_a_vertex():
    game = replace(GAME, labels={"fork": frozenset([GAME.vertex("v4")])})
    assert not verify(game, counter({**EXACT, "fork": []}))


@pytest.mark.parametrize(
    ("value", "reason"),
    [
        ([(3, 5)], "does not rule out time 5, energy 3, which the claim leaves out"),
        ([], "does not rule out time 3, energy 5"),
        ([(3, 5), (4, 4), (5, 3)], "no state here has the claimed value time 4, energy 4"),
        ([(3, 5), (3, 5), (5, 3)], "repeated"),
        (None, "it must claim"),
    ],
)
def test_a_false_frontier_is_invalid(value, reason):
    verdict = verify(GAME, replace(solve(GAME).certificate(), value=value))
    assert not verdict
    assert reason in verdict.reason


def test_a_point_left_out_of_the_table_too_is_noticed():
    certificate = solve(GAME).certificate()
    forged = replace(certificate, value=[(3, 5)], table={**certificate.table, "v4": [(3, 5)]})
    assert "one more round reaches time 5, energy 3" in verify(GAME, forged).reason


def test_an_ensured_point_that_is_not_minimal_is_no_part_of_a_frontier():
    game = Game.from_edges([("a", "b", 1), ("a", "b", 2)], dimensions=["x"], targets=["b"])
    certificate = solve(game.with_roles(initial="a")).certificate()
    first, last = certificate.states
    costly = first._replace(moves=(first.moves[0]._replace(edge=1),))
    forged = replace(certificate, value=[(1,), (2,)], states=(first, last, costly))
    assert "beaten by another" in verify(game, forged).reason


def test_a_certificate_of_every_vertex_must_be_right_about_each():
    certificate = solve(GAME, all_vertices=True).certificate()
    assert verify(GAME, certificate).reason == "the value of every vertex is exact"
    for vertex in GAME.vertices:
        others = {v: points for v, points in certificate.values.items() if v != vertex}
        assert verify(GAME, replace(certificate, values=others)).vertex == vertex
        assert verify(GAME, replace(certificate, values={**others, vertex: []})).vertex == vertex
    assert not verify(GAME, replace(certificate, value=[(3, 5)]))


def test_the_definition_does_not_pass_for_the_per_play_reading():
    game = load_game(GAMES / "per-play.yaml")
    proof = check(game, [10, 0], permissive=True, order="lexicographic").counter_strategy()
    assert verify(game, proof)
    assert not verify(game, replace(proof, question=replace(proof.question, per_play=True)))


def test_a_vertex_with_many_edges_needs_no_subsets():
    edges = [("a", "b", cost, 1) for cost in range(200)]
    game = Game.from_edges(edges, dimensions=["x"], initial="a", targets=["b"])
    question = Question(dimensions=("x", "penalty"), permissive=True)
    row = [(cost, 199 - cost) for cost in range(200)]
    proof = CounterStrategy(question=question, refutes=(99, 99), start="a", table={"a": row})
    assert verify(game, proof)
    assert "x 7, penalty 192" in verify(game, replace(proof, table={"a": row[:7] + row[8:]})).reason
