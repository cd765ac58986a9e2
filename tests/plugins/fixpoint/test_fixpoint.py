import pytest

from mwrg_conformance import oracle
from mwrg_conformance.games import random_game
from mwrg_core import check_solver, load_game, solve, verify
from support.tools import GAMES

PAPER = GAMES / "running-example.yaml"
TABLE = {
    "v0": [(8, 8)],
    "v1": [(4, 6), (6, 4)],
    "v2": [(4, 6), (6, 4)],
    "v3": [(4, 4)],
    "v4": [(3, 5), (5, 3)],
    "v5": [(3, 3)],
    "v6": [(1, 1)],
    "v7": [(1, 1)],
    "v8": [(2, 2)],
    "v9": [(0, 0)],
    "v10": [(1, 1)],
}
both_solvers = pytest.mark.parametrize("solver", ["fixpoint", None], ids=["fixpoint", "default"])


@both_solvers
def test_gives_the_papers_table_under_both_orders(solver):
    game = load_game(PAPER)
    assert solve(game, all_vertices=True, solver=solver).values == TABLE
    least = {vertex: points[:1] for vertex, points in TABLE.items()}
    assert solve(game, all_vertices=True, solver=solver, order="lexicographic").values == least


@pytest.mark.parametrize("order", ["componentwise", "lexicographic"])
def test_reaches_the_papers_fixpoint_in_round_4(order):
    result = solve(load_game(PAPER), order=order, trace=True)
    assert (result.solver, result.stats["rounds"], len(result.trace)) == ("fixpoint", 4, 5)
    assert (result.trace[3]["v0"], result.trace[4]["v0"]) == ([], [(8, 8)])


@both_solvers
def test_ensuring_8_8_depends_on_the_way_to_v4(solver):
    strategy = solve(load_game(PAPER), solver=solver).strategy([8, 8])

    def choice_at_v4_after(vertex):
        (first,) = [move for move in strategy.states[strategy.start].moves if move.to == vertex]
        (to_v4,) = strategy.states[first.next].moves
        return [move.to for move in strategy.states[to_v4.next].moves]

    assert (choice_at_v4_after("v1"), choice_at_v4_after("v2")) == (["v7"], ["v6"])
    assert strategy.memory == 2


@pytest.mark.parametrize("first", range(0, 1000, 250))
def test_agrees_with_the_oracle_and_the_verifier(first):
    for seed in range(first, first + 250):
        game = random_game(seed)
        lexicographic = {"order": "lexicographic", "priority": game.dimensions[-1:]}
        for options in ({}, lexicographic):
            result = solve(game, solver="fixpoint", **options)
            assert result.value == oracle.frontier(game, result.question, game.initial), seed
            for point in result.value:
                strategy = result.strategy(point)
                assert verify(game, strategy), seed
                assert strategy.memory == 1 or not options, seed


def test_passes_the_conformance_suite():
    assert check_solver("fixpoint", games=20) > 500
