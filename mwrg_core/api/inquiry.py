"""One question about one game: puts it to solvers, and checks the shape of what they return."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from typing import Any, NamedTuple

from mwrg_core.api.choice import choose_solver, load_likely_solver
from mwrg_core.api.watch import Watch
from mwrg_core.errors import InputError, LimitError, PluginError
from mwrg_core.exact import Bound, Point, Vector, scaled
from mwrg_core.model.game import Game
from mwrg_core.model.question import COMPONENTWISE, PENALTY, Question
from mwrg_core.plugin.comparison import Budget, Comparison
from mwrg_core.plugin.kinds import Order, Solver
from mwrg_core.plugin.problem import Problem, Solution, Table
from mwrg_core.plugin.registry import Registry, blamed, checked_options, default_registry, title

MAX_THREADS = 1024
PARTIAL_POINTS = 10_000
"""A partial result lists about this many points at most: listing millions would pass the limit."""


class Answer(NamedTuple):
    solver: Solver
    problem: Problem
    solution: Solution


class Inquiry:
    def __init__(
        self,
        game: Game,
        *,
        order: str = COMPONENTWISE,
        priority: Sequence[str] | str = (),
        order_options: Mapping[str, Any] | None = None,
        permissive: bool = False,
        per_play: bool = False,
        solver: str | None = None,
        solver_options: Mapping[str, Any] | None = None,
        threads: int | None = None,
        timeout: float | None = None,
        max_memory: int | str | None = None,
        wants_strategy: bool = False,
        registry: Registry | None = None,
    ) -> None:
        if not isinstance(game, Game):
            raise InputError(f"a Game is needed, not a {type(game).__name__}: see load_game")
        if threads is not None and not 1 <= threads <= MAX_THREADS:
            raise InputError(f"the number of threads must be 1 to {MAX_THREADS}, not {threads}")
        if solver_options and solver is None:
            raise InputError("solver options need the solver's name")
        self.game = game
        self.registry = registry or default_registry()
        self.watch = Watch(timeout, max_memory)
        self.question = Question(
            dimensions=(*game.dimensions, PENALTY) if permissive else game.dimensions,
            order=order,
            priority=(priority,) if isinstance(priority, str) else tuple(priority),
            order_options=checked_options(self.registry.get(Order, order), order_options),
            permissive=permissive,
            per_play=per_play,
        )
        self.order = comparison(self.question, self.registry)
        self._solver = solver
        self._solver_options = solver_options
        if solver is not None:
            self._solver_options = checked_options(
                self.registry.get(Solver, solver), solver_options
            )
        else:
            load_likely_solver(self.registry)
        self._problem = Problem(
            game=game,
            question=self.question,
            order=self.order,
            start=game.initial or 0,
            wants_strategy=wants_strategy,
            threads=threads or core_count(),
            should_stop=self.watch.should_stop,
            delegate=self._not_started,
        )

    def budget(self, bound: Bound) -> Budget:
        """A bound or a point in the game's scale, unrounded."""
        return tuple(math.inf if x is None else scaled(x, self.game.scale) for x in bound)

    def ask(self, **changes: Any) -> Answer:
        """Asks the solver that the user chose. `changes` are fields of `Problem`."""
        return self._ask(self._problem, self._solver, (), changes)

    def ask_best(self, **changes: Any) -> Answer:
        """Asks the best solver for the problem so changed, whichever the user chose."""
        return self._ask(self._problem, None, (), changes)

    def _ask(
        self, base: Problem, name: str | None, askers: tuple[str, ...], changes: dict[str, Any]
    ) -> Answer:
        if "question" in changes and "order" not in changes:
            changes = {**changes, "order": comparison(changes["question"], self.registry)}
        problem = replace(base, **changes)
        solver = choose_solver(self.registry, problem, name, besides=askers)

        options = (self._solver_options or {}) if name else checked_options(solver, None)
        problem = replace(problem, options=options)
        try:
            with self.watch.running():
                solution = self._solve(solver, problem, askers)
                if problem.all_vertices and solution.table is None and solution.complete:
                    table = self._vertex_by_vertex(solver, problem, askers)
                    solution = replace(solution, table=table, complete=table is not None)
        except LimitError:
            solution = Solution(points=[], complete=False)
        return Answer(solver, problem, solution)

    def _solve(self, solver: Solver, problem: Problem, askers: tuple[str, ...]) -> Solution:
        def delegate(**changes: Any) -> Solution:
            return self._ask(problem, None, (*askers, solver.name), changes).solution

        problem = replace(problem, delegate=delegate)
        if solver.obeys_limits or not self.watch.is_explicit or not hasattr(os, "fork"):
            return _checked_solution(solver, problem)
        from mwrg_core.api.apart import solve_apart

        return solve_apart(_checked_solution, solver, problem, self.watch)

    def _vertex_by_vertex(
        self, solver: Solver, problem: Problem, askers: tuple[str, ...]
    ) -> Table | None:
        table = []
        for vertex in range(len(problem.game.vertices)):
            # A bound would let the solver stop at its first point, so each vertex goes without.
            one = replace(problem, start=vertex, all_vertices=False, bound=None)
            solution = self._solve(solver, one, askers)
            if not solution.complete:
                return None
            table.append(solution.points)
        return table

    @staticmethod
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


def _checked_solution(solver: Solver, problem: Problem) -> Solution:
    with blamed(solver):
        solution: object = solver.solve(problem)
        if not isinstance(solution, Solution):
            raise _malformed(solver, f"{type(solution).__name__} in place of a Solution")
        most = None if solution.complete or problem.bound is not None else PARTIAL_POINTS
        points = checked_points(solver, problem, islice(solution.points, most))
        if solution.complete and problem.bound is None:
            # Neighbours only: comparing every pair could take longer than the solve.
            for x, y in pairwise(points):
                if problem.order.total or problem.order.at_most(x, y):
                    raise _malformed(solver, f"the points {x} and {y}, one of them not minimal")
        if solution.table is not None and len(solution.table) != len(problem.game.vertices):
            raise _malformed(solver, f"a table of {len(solution.table)} vertices")
        counts = {str(name): int(count) for name, count in solution.counts.items()}
    return replace(solution, points=points, counts=counts)


def checked_points(solver: Solver, problem: Problem, points: Iterable[Vector]) -> list[Vector]:
    """The points as tuples, in ascending order."""
    size = len(problem.question.dimensions)
    vectors = [tuple(point) for point in points]
    for vector in vectors:
        if len(vector) != size or not all(type(x) is int and x >= 0 for x in vector):
            raise _malformed(solver, f"the point {vector!r}, not {size} non-negative integers")
    return sorted(set(vectors))


def _malformed(solver: Solver, what: str) -> PluginError:
    return PluginError(f"{title(solver)} returned a malformed result: {what}")


class NamedTable(Mapping[str, list[Point]]):
    """A solver's table by vertex name and in the user's units, converted as it is read."""

    def __init__(self, answer: Answer, table: Table, most: int | None = None) -> None:
        self._answer = answer
        self._most = most
        self._table = table
        self._game = answer.problem.game

    def __getitem__(self, name: str) -> list[Point]:
        try:
            vertex = self._game.vertex(name)
        except InputError:
            raise KeyError(name) from None
        solver, problem, _ = self._answer
        with blamed(solver):
            points = checked_points(solver, problem, islice(self._table[vertex], self._most))
        return [self._game.in_units(point) for point in points]

    def __iter__(self) -> Iterator[str]:
        return iter(self._game.vertices)

    def __len__(self) -> int:
        return len(self._game.vertices)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return dict, (dict(self),)
