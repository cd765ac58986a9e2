"""What a solver returned, once its shape has been checked."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import Any, NamedTuple

from mwrg_core.base.errors import InputError
from mwrg_core.base.exact import Point, Vector
from mwrg_core.hooks.calling import blamed, malformed
from mwrg_core.hooks.kinds import Solver
from mwrg_core.hooks.problem import Problem, Solution, Table

PARTIAL_POINTS = 10_000
"""A partial result lists about this many points at most: listing millions would pass the limit."""


class Answer(NamedTuple):
    solver: Solver
    problem: Problem
    solution: Solution


def checked_solution(solver: Solver, problem: Problem) -> Solution:
    with blamed(solver):
        solution: object = solver.solve(problem)
        if not isinstance(solution, Solution):
            raise malformed(solver, f"{type(solution).__name__} in place of a Solution")
        most = None if solution.complete or problem.bound is not None else PARTIAL_POINTS
        points = checked_points(solver, problem, islice(solution.points, most))
        if solution.complete and problem.bound is None:
            # Neighbours only: comparing every pair could take longer than the solve.
            for x, y in pairwise(points):
                if problem.order.total or problem.order.at_most(x, y):
                    raise malformed(solver, f"the points {x} and {y}, one of them not minimal")
        if solution.table is not None and len(solution.table) != len(problem.game.vertices):
            raise malformed(solver, f"a table of {len(solution.table)} vertices")
        counts = {str(name): int(count) for name, count in solution.counts.items()}
    return replace(solution, points=points, counts=counts)


def checked_points(solver: Solver, problem: Problem, points: Iterable[Vector]) -> list[Vector]:
    """The points as tuples, in ascending order."""
    size = len(problem.question.dimensions)
    vectors = list(map(tuple, points))
    numbers = list(chain.from_iterable(vectors))
    if {*map(len, vectors)} - {size} or {*map(type, numbers)} - {int} or min(numbers or [0]) < 0:
        wrong = (
            x for x in vectors if len(x) != size or any(type(n) is not int or n < 0 for n in x)
        )
        raise malformed(solver, f"the point {next(wrong)!r}, not {size} non-negative integers")
    return sorted(dict.fromkeys(vectors))  # A dict keeps the solver's order, which often ascends.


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
