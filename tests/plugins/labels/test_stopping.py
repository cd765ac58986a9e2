"""Limits, Ctrl-C, and an installation without the kernel."""

import signal
import sys
import threading
from dataclasses import replace

import pytest

from mwrg_core import Game, generate, solve, verify
from mwrg_labels import LabelSetting

SOLVER = {"solver": "label-setting"}
TOTAL = 2**40 - 1
PARTIAL_POINTS = 10_000


def doubling(before=(), after=(), stages=40):
    """Each stage adds its power of two to one of two dimensions, so every play is optimal."""
    edges = [
        (stage, stage + 1, [*before, *weight, *after])
        for stage in range(stages)
        for weight in ([2**stage, 0], [0, 2**stage])
    ]
    names = [f"w{i}" for i in range(len(edges[0][2]))]
    return Game.from_edges(edges, dimensions=names, initial=0, targets=[stages])


@pytest.fixture
def stop_when(monkeypatch):
    """Replaces the limits by a rule on the progress text, which the machine's load cannot sway."""
    unlimited = LabelSetting.solve

    def apply(rule):
        def limited(solver, problem):
            return unlimited(solver, replace(problem, should_stop=lambda text="": rule(text)))

        monkeypatch.setattr(LabelSetting, "solve", limited)

    return apply


@pytest.mark.parametrize("options", [{"threads": 1}, {"threads": 2}, {"all_vertices": True}])
def test_a_stopped_search_gives_the_first_points_of_the_frontier(options, stop_when):
    stop_when(lambda progress: len(progress) >= len("1,000,000 labels"))
    game = doubling()
    result = solve(game, **options, **SOLVER)
    assert not result.complete
    assert result.value == [(x, TOTAL - x) for x in range(PARTIAL_POINTS)]
    assert verify(game, result.strategy())
    if result.values is not None:
        assert result.values["39"] == [(0, 2**39)]
        assert sum(map(len, result.values.values())) <= PARTIAL_POINTS


@pytest.mark.parametrize(
    ("before", "after", "options"),
    [
        ([], [1], {"threads": 1}),
        ([], [1], {"threads": 3}),
        ([0], [], {}),
        ([0, 0], [], {}),
        ([], [2**200], {}),
        ([], [], {"permissive": True}),
        ([], [], {"epsilon": "0.0000001"}),
    ],
)
def test_every_kind_of_search_can_be_stopped(before, after, options):
    result = solve(doubling(before, after), timeout=0.2, **options, **SOLVER)
    assert (result.complete, result.limit) == (False, "time")
    assert all(sum(point[len(before) :][:2]) >= TOTAL for point in result.value)


def test_listing_a_finished_frontier_can_be_stopped(stop_when):
    stop_when(lambda progress: not progress)
    result = solve(doubling(stages=15), **SOLVER)
    assert (result.complete, len(result.value)) == (False, PARTIAL_POINTS)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_interrupts_a_search_that_lets_python_run(threads):
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            solve(doubling(), threads=threads, timeout=20, **SOLVER)
    finally:
        timer.join()


def test_without_the_kernel_the_solver_says_why_and_another_serves(monkeypatch):
    monkeypatch.setitem(sys.modules, "mwrg_labels._kernel", None)
    assert "no C++20 compiler worked at install time" in LabelSetting().missing()
    assert solve(generate("exponential", seed=1, stages=2)).solver == "fixpoint"
