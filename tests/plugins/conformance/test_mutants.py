"""The suite is measured by the faults that it catches. MWRG_ALL_MUTANTS=1 tries them all."""

import os

import pytest

from mwrg_core import ConformanceError, Solution, check_solver
from support.mutants import MUTANTS, registry_with_mutant
from support.plugins import registry_with_solver

IS_FULL = bool(os.environ.get("MWRG_ALL_MUTANTS"))
QUICK = [
    "ignores player 2's fourth edge",
    "keeps 16 points",
    "compares 4 dimensions",
    "stops after 10 rounds",
    "approximates too roughly",
]
GAMES = 100 if IS_FULL else 0


def test_the_solver_without_a_slip_passes(caplog):
    assert check_solver("trial", games=GAMES, registry=registry_with_mutant()) > 500
    assert not caplog.text


@pytest.mark.parametrize("slip", MUTANTS if IS_FULL else QUICK)
def test_a_slip_is_caught(monkeypatch, slip):
    if not IS_FULL:
        monkeypatch.setattr("mwrg_conformance.shrink.SECONDS", 0.2)
    with pytest.raises(ConformanceError, match=r"is wrong: (from|it says|it gives|its strategy)"):
        check_solver("trial", games=GAMES, registry=registry_with_mutant(slip))


def test_a_solver_that_cannot_finish_a_large_game_passes_with_a_note(caplog):
    def shallow(problem):
        if len(problem.game.vertices) > 12:
            raise RecursionError
        return Solution(points=problem.delegate().points)

    assert check_solver("trial", games=0, registry=registry_with_solver(shallow, rank=-1))
    assert 'solver "trial" is not tested on the game "' in caplog.text
