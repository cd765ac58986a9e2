"""One question about one game: puts it to solvers, within limits."""

from __future__ import annotations

import logging
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from mwrg_core.base.errors import InputError, LimitError, PluginError
from mwrg_core.base.exact import Bound, scaled
from mwrg_core.hooks.calling import blamed, checked_options, title
from mwrg_core.hooks.comparison import Budget, Comparison
from mwrg_core.hooks.kinds import Order, Solver
from mwrg_core.hooks.problem import Problem, Solution, Table
from mwrg_core.hooks.registry import Registry, is_bundled
from mwrg_core.limits.allowance import GRACE, Limits, may_interrupt
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question
from mwrg_core.solving.answer import Answer, checked_solution
from mwrg_core.solving.choice import choose_solver

MAX_THREADS = 1024


@dataclass(frozen=True, kw_only=True)
class Method:
    """How a question is answered, which does not change the answer."""

    solver: str | None = None
    solver_options: Mapping[str, Any] | None = None
    threads: int | None = None
    wants_strategy: bool = False

    def __post_init__(self) -> None:
        if self.threads is not None and not 1 <= self.threads <= MAX_THREADS:
            cause = f"the number of threads must be 1 to {MAX_THREADS}, not {self.threads}"
            raise InputError(cause)
        if self.solver_options and self.solver is None:
            raise InputError("solver options need the solver's name")


@dataclass(frozen=True)
class Inquiry:
    game: Game
    question: Question
    method: Method
    limits: Limits
    registry: Registry

    @cached_property
    def order(self) -> Comparison:
        return comparison(self.question, self.registry)

    def budget(self, bound: Bound) -> Budget:
        """A bound or a point in the game's scale, unrounded."""
        return budget_in(self.game, bound)

    def problem(self) -> Problem:
        return Problem(
            game=self.game,
            question=self.question,
            order=self.order,
            start=self.game.initial or 0,
            wants_strategy=self.method.wants_strategy,
            threads=self.method.threads or core_count(),
            should_stop=self.limits.should_stop,
            delegate=_not_started,
        )

    def ask(self, **changes: Any) -> Answer:
        """Asks the solver that the user chose. `changes` are fields of `Problem`."""
        return self._ask(self.problem(), self.method.solver, (), changes)

    def ask_best(self, **changes: Any) -> Answer:
        """Asks the best solver for the problem so changed, whichever the user chose."""
        return self._ask(self.problem(), None, (), changes)

    def _ask(
        self, base: Problem, name: str | None, askers: tuple[str, ...], changes: dict[str, Any]
    ) -> Answer:
        if "question" in changes and "order" not in changes:
            changes = {**changes, "order": comparison(changes["question"], self.registry)}
        problem = replace(base, **changes)
        solver = choose_solver(self.registry, problem, name, besides=askers)
        options = (self.method.solver_options or {}) if name else checked_options(solver, None)
        problem = replace(problem, options=options)
        try:
            with self.limits.running():
                solution = self._solve(solver, problem, askers)
                if problem.all_vertices and solution.table is None and solution.complete:
                    table = self._vertex_by_vertex(solver, problem, askers)
                    solution = replace(solution, table=table, complete=table is not None)
        except LimitError as error:
            solution = Solution(points=[], complete=False)
            if not self.limits.must_stop:
                logging.getLogger("mwrg").warning("%s stopped: %s", title(solver), error)
        if not solution.complete and self.limits.reached == "time":
            self.limits.last_moment = GRACE / 2  # For the proofs of the partial result.
        return Answer(solver, problem, solution)

    def _solve(self, solver: Solver, problem: Problem, askers: tuple[str, ...]) -> Solution:
        def delegate(**changes: Any) -> Solution:
            return self._ask(problem, None, (*askers, solver.name), changes).solution

        problem = replace(problem, delegate=delegate)
        # A third party's word that it polls is taken only where it can be made to.
        will_stop = solver.obeys_limits and (may_interrupt() or is_bundled(self.registry, solver))
        if will_stop or not self.limits.is_explicit or not hasattr(os, "fork"):
            return checked_solution(solver, problem)
        from mwrg_core.solving.isolation import solve_in_child

        return solve_in_child(solver, problem)

    def _vertex_by_vertex(
        self, solver: Solver, problem: Problem, askers: tuple[str, ...]
    ) -> Table | None:
        table = []
        for vertex in range(len(problem.game.vertices)):
            # A bound would let the solver stop at its first point, so each vertex goes without.
            one = replace(problem, start=vertex, all_vertices=False, bound=None)
            solution = self._solve(solver, one, askers)
            if not solution.complete or self.limits.should_stop():
                return None
            table.append(solution.points)
        return table


def _not_started(**_: Any) -> Solution:
    raise PluginError("a solver can delegate only while it solves")


def comparison(question: Question, registry: Registry) -> Comparison:
    order = registry.get(Order, question.order)
    with blamed(order):
        found: object = order.comparison(question)
    if not isinstance(found, Comparison):
        raise PluginError(f"{title(order)} returned {found!r}, which is not a Comparison")
    return found


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def budget_in(game: Game, bound: Bound) -> tuple[int | Fraction | float, ...]:
    """A game on demand has no scale until it is explored, so there the user's units serve."""
    scale = 1 if game._is_implicit else game.scale
    return tuple(math.inf if x is None else scaled(x, scale) for x in bound)
