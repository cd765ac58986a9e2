import random
from dataclasses import replace
from itertools import pairwise

import pytest

import mwrg_fixpoint
import mwrg_orders
from mwrg_core import (
    Game,
    PluginError,
    Registry,
    Solution,
    Solver,
    check,
    hookimpl,
    load_game,
    solve,
    verify,
)
from support.proofs import KINDS, bounds_around, games, is_within, options_for, true_value
from support.tools import GAMES


def registry_with(answer, rank):
    class Custom(Solver):
        name = "custom"
        orders = None
        obeys_limits = True

        def solve(self, problem):
            return answer(problem)

    class Plugin:
        @hookimpl
        def mwrg_solvers(self):
            return [Custom()]

    Custom.rank = rank
    return Registry(mwrg_orders, mwrg_fixpoint, Plugin(), installed=False)


def choice_of(*weights):
    edges = [("a", "b", weight) for weight in weights]
    return Game.from_edges(edges, dimensions=["time", "fuel"], initial="a", targets=["b"])


def assert_is_a_play(game, play):
    vertices = [game.vertex(name) for name in play.vertices]
    edges = [game.edge(number) for number in play.edges]
    assert vertices[0] == game.initial
    assert [(edge.tail, edge.head) for edge in edges] == list(pairwise(vertices))
    assert not game.targets.intersection(vertices[:-1])
    sums = [sum(edge.weight[i] for edge in edges) for i in range(len(game.dimensions))]
    assert play.cost[: len(sums)] == game.in_units(sums)
    assert game.is_target(vertices[-1]) == (play.ending == "target")
    if play.ending != "target":
        assert (
            vertices[-1] in vertices[:-1]
            if play.ending == "loop"
            else game.is_dead_end(vertices[-1])
        )


@pytest.mark.parametrize("kind", KINDS)
def test_the_plays_show_the_loss_and_the_nearest_values_are_minimal(kind):
    chance, failures = random.Random(kind), 0
    for game in games(kind):
        options = options_for(kind, game)
        question = solve(game, **options).question
        value = true_value(game, question)
        for bound in bounds_around(value, len(question.dimensions), chance):
            result = check(game, bound, wants_strategy=chance.random() < 0.5, **options)
            if result.holds:
                assert (result.nearest, result.plays) == (None, None)
                continue
            failures += 1
            assert set(result.nearest) <= set(value)
            assert bool(result.nearest) == bool(value)
            for play in result.plays:
                assert_is_a_play(game, play)
                assert (play.ending == "target") == bool(value)
            assert len(result.plays) == 1 or kind in ("cost-first", "penalty-first")
            worst = [max(column) for column in zip(*(p.cost for p in result.plays), strict=True)]
            assert not value or not is_within(question, worst, bound)
    assert failures > 30


def test_cost_and_penalty_can_need_a_play_each():
    game = load_game(GAMES / "per-play.yaml")
    result = check(game, [10, 6], permissive=True, order="lexicographic")
    assert [play.cost for play in result.plays] == [(10, 0), (1, 7)]
    result = check(game, [9, 6], permissive=True, order="lexicographic")
    assert [play.cost for play in result.plays] == [(10, 0)]


def test_nearest_is_the_least_excess_then_the_best_way_to_relax_each_dimension():
    game = choice_of([1, 900], [10, 200], [11, 105], [12, 102], [14, 100], [50, 1])
    assert check(game, [10, 100]).nearest == [(11, 105), (14, 100), (10, 200)]
    assert check(game, {"time": 0}).nearest == [(1, 900)]


def test_a_limit_on_the_explanation_keeps_the_verdict(monkeypatch, caplog):
    monkeypatch.setattr("mwrg_proofs.explanation.PATIENCE", 0)

    def endless(problem):
        while not problem.should_stop():
            pass
        return Solution(points=[], complete=False)

    registry = registry_with(endless, rank=99)
    result = check(choice_of([2, 2]), [1, 1], solver="fixpoint", timeout=0.3, registry=registry)
    assert (result.holds, result.complete, result.limit) == (False, False, "time")
    assert (result.nearest, result.plays) == (None, None)
    assert "the bound fails, and the explanation takes longer" in caplog.text


def test_solvers_that_disagree_are_a_plugin_error():
    options = {"solver": "custom", "registry": registry_with(lambda _: Solution(points=[]), rank=0)}
    game = choice_of([2, 2])
    with pytest.raises(PluginError, match=r'"fixpoint" ensures time 2, fuel 2.*"custom" denies'):
        check(game, [3, 3], **options)
    for bound in ([3, 3], [None, None]):
        with pytest.raises(PluginError, match='"custom"'):
            check(game, bound, explain=False, **options).counter_strategy()
    for all_vertices in (False, True):
        with pytest.raises(PluginError, match='"custom"'):
            solve(game, all_vertices=all_vertices, **options).certificate()


def test_a_value_that_cannot_be_ensured_gets_no_certificate():
    registry = registry_with(lambda _: Solution(points=[(0, 0)]), rank=99)
    with pytest.raises(PluginError, match="claims time 0, fuel 0 from a, which cannot be ensured"):
        solve(choice_of([2, 2]), registry=registry).certificate()


@pytest.mark.parametrize("targets", [["200"], []])
def test_only_the_rows_that_are_needed_are_read(targets):
    read = set()

    class Watched(list):
        def __getitem__(self, vertex):
            read.add(vertex)
            return super().__getitem__(vertex)

    def watched(problem):
        solution = problem.delegate()
        return replace(solution, table=Watched(solution.table))

    edges = [(0, 0, 1), *((v, v + 1, 1) for v in range(200))]
    game = Game.from_edges(edges, dimensions=["x"], initial=0, targets=targets)
    game = game.with_roles(player2=[] if targets else [0])
    result = check(game, [5], registry=registry_with(watched, rank=99))
    assert result.complete
    assert verify(game, result.counter_strategy())
    assert len(read) < 10
