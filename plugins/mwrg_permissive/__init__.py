"""The paper's extended game, which turns questions about multi-strategies into plain ones."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mwrg_core import Reduction, Solver, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Game, Options, Problem, Solution, WayBack


class ExtendedGameSolver(Solver):
    """Permissive questions, by solving the paper's extended game with its subsets of edges."""

    name = "extended-game"
    rank = 40
    orders = None
    permissive = True
    obeys_limits = True

    def refusal(self, problem: Problem) -> str | None:
        if not problem.question.permissive:
            return "it answers permissive questions only"
        from mwrg_permissive.construction import too_large

        return too_large(problem.game)

    def solve(self, problem: Problem) -> Solution:
        from mwrg_permissive.solver import solve_extended

        return solve_extended(problem)


class ExtendedGameReduction(Reduction):
    """A game in which player 1 chooses sets of edges, and the penalty is one more weight."""

    name = "extended-game"

    def reduce(self, original: Game, options: Options) -> tuple[Game, WayBack]:
        from mwrg_permissive.reduction import reduce_to_extended

        return reduce_to_extended(original)


@hookimpl
def mwrg_solvers() -> list[Solver]:
    return [ExtendedGameSolver()]


@hookimpl
def mwrg_reductions() -> list[Reduction]:
    return [ExtendedGameReduction()]
