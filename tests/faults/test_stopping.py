"""The limits cover every stage of every command, up to the printing of the result."""

import signal
import time
from pathlib import Path

import pytest

from mwrg_core import Game, Solution, export, solve
from mwrg_core.limits import memory
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy
from mwrg_core.solving.answer import PARTIAL_POINTS
from support.faults import CASES
from support.plugins import registry_with_solver

GAME = CASES["player 1's parallel edges"].game
MANY = [(x, 30_000 - x) for x in range(30_000)]


@pytest.fixture
def memory_runs_out(mwrg, monkeypatch):
    """Gives a step in which the machine's memory runs out, and which waits to be interrupted."""
    export(GAME, "game.json")

    def step(*_, **__):
        with monkeypatch.context() as patch:
            patch.setattr(memory, "share_left", lambda after: 0.01)
            patch.setattr(memory, "_OWN_SHARE", -(1 << 40))
            for _ in range(5000):
                time.sleep(0.001)
        pytest.fail("the work was not stopped")

    return step


def test_a_partial_result_lists_a_bounded_share_of_what_the_solver_holds():
    rounds = [[MANY[:count], [(0, 0)]] for count in (0, 5, 20_000, 30_000)]
    stopped = Solution(points=MANY, table=rounds[-1], rounds=rounds, complete=False)
    registry = registry_with_solver(lambda _: stopped, traces=True)
    result = solve(GAME, solver="trial", registry=registry, all_vertices=True, trace=True)
    assert result.value == MANY[:PARTIAL_POINTS]
    assert result.values == {"s": MANY[: PARTIAL_POINTS // 2 + 1], "t": [(0, 0)]}
    assert [len(step["s"]) for step in result.trace] == [0, 5, 20_000]


def test_a_value_that_is_too_long_to_convert_is_cut(monkeypatch):
    def memory_runs_out(_, vector):
        if vector == MANY[0]:
            monkeypatch.setattr(memory, "share_left", lambda after: 0.01)
            monkeypatch.setattr(memory, "_OWN_SHARE", -(1 << 40))
            time.sleep(0.05)
        return vector

    monkeypatch.setattr(Game, "in_units", memory_runs_out)
    registry = registry_with_solver(lambda _: Solution(points=MANY))
    result = solve(GAME, solver="trial", registry=registry)
    assert (result.complete, result.limit) == (False, "memory")
    assert result.value == MANY[:PARTIAL_POINTS]


def test_a_table_that_is_too_long_to_print_is_left_out(mwrg, memory_runs_out, monkeypatch):
    whole = Result.to_dict
    monkeypatch.setattr(
        Result, "to_dict", lambda r, stats: (memory_runs_out if r.values else whole)(r, stats=stats)
    )
    outcome = mwrg("solve", "game.json", "--all", "--json")
    assert (outcome.code, outcome.json["complete"], outcome.json["limit"]) == (3, False, "memory")
    assert outcome.json["value"] == [[0, 10], [10, 0]] and "values" not in outcome.json


def test_a_proof_that_is_too_long_to_write_keeps_the_answer(mwrg, memory_runs_out, monkeypatch):
    monkeypatch.setattr(Strategy, "to_dict", memory_runs_out)
    outcome = mwrg("solve", "game.json", "--strategy", "s.json", "--json")
    assert (outcome.code, outcome.json["value"]) == (3, [[0, 10], [10, 0]])
    assert "s.json is not written: the memory limit" in outcome.err
    assert not Path("s.json").exists()


@pytest.mark.parametrize(
    "command",
    [
        "export game.json --out out.json",
        "reduce prune game.json --out out.json",
        "generate exponential --stages 2 --out out.json",
        "play game.json",
        "verify game.json game.json",
        "solve game.json",
    ],
)
def test_each_command_stops_before_memory_runs_out(mwrg, memory_runs_out, monkeypatch, command):
    monkeypatch.setattr(Game, "__post_init__", memory_runs_out)
    assert mwrg(*command.split()) == (3, "", "the memory limit stopped the work\n")
    assert not Path("out.json").exists()


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_arrives_where_python_drops_errors_still_stops(mwrg, monkeypatch, sent):
    class Finalised:
        def __del__(self):
            signal.raise_signal(sent)

    def step(_):
        Finalised()
        time.sleep(5)

    export(GAME, "game.json")
    monkeypatch.setattr(Game, "__post_init__", step)
    assert mwrg("solve", "game.json") == (128 + sent, "", "interrupted\n")
