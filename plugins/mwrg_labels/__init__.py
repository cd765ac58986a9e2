"""Label setting in a native kernel: the default solver."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from mwrg_core import Problem, Solution, Solver, hookimpl

if TYPE_CHECKING:
    from mwrg_packed.source import Tabulator


class LabelSetting(Solver):
    """Settles labels in order, back from the targets, in a native kernel."""

    name = "label-setting"
    rank = 100
    orders = ("componentwise", "lexicographic")
    permissive = True
    obeys_limits = True

    def missing(self) -> str | None:
        try:
            import_module("mwrg_labels._kernel")
            import_module("mwrg_labels.solver")
        except ModuleNotFoundError:
            return (
                "its native kernel was not built, because no C++20 compiler worked at install "
                "time; install one and then reinstall mwrg"
            )
        except ImportError as error:
            return f"its native kernel does not load ({error}); reinstall mwrg"
        return None

    def solve(self, problem: Problem) -> Solution:
        from mwrg_labels.solver import solve

        return solve(problem)

    def tabulator(self, problem: Problem) -> Tabulator | None:
        """The tables that proofs are made from, unless the game's numbers are too large."""
        from mwrg_labels.tables import tabulator

        return tabulator(problem)


@hookimpl
def mwrg_solvers() -> list[Solver]:
    return [LabelSetting()]
