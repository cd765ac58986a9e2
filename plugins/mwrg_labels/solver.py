"""Turns a problem into searches of the kernel, and their labels into a solution."""

import math
import os
from collections.abc import Iterator, Sequence
from functools import partial
from typing import overload

from mwrg_core import LimitError, Problem, Solution, Vector, Witness
from mwrg_labels._kernel import EPSILON_BITS, Labels, Tactics, Until
from mwrg_labels.encoding import Encoding
from mwrg_labels.witness import ALL_LABELS, StrategyReader

PARTIAL_POINTS = 10_000
"""A stopped search lists about this many points at most: listing millions would pass the limit."""
TACTICS = Tactics.USUAL


def solve(problem: Problem) -> Solution:
    search = Search(problem)
    labels = search.for_values()
    points: list[Vector] = []
    complete = labels.complete
    for point in search.points(labels, problem.start, ALL_LABELS if complete else PARTIAL_POINTS):
        if len(points) >= PARTIAL_POINTS and len(points) % 256 == 0 and problem.should_stop():
            complete = False
            del points[PARTIAL_POINTS:]
            break
        points.append(point)
    return Solution(
        points=points,
        witness=partial(search.witness, labels),
        table=Frontiers(search, labels, complete) if problem.all_vertices else None,
        complete=complete,
        counts={"labels": labels.settled},
    )


class Search:
    """The searches that answer one problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        question = problem.question
        penalty = len(problem.game.dimensions)
        if question.by_worst_sums:
            axes = [[i] for i in sorted(question.ranking, key=lambda i: i == penalty)]
        else:
            axes = [list(question.ranking)]
        self._encoding = Encoding(problem.game, question.permissive, axes)
        self._limits = self._encoding.totals
        self._until = Until.EXHAUSTED
        self._epsilon_parts = 0
        if problem.order.total:
            self._until = Until.FIRST_LEVEL
        elif problem.bound is not None:
            self._limits = self._encoding.limits(problem.bound)
            self._until = Until.FIRST_POINT
        elif len(axes) > 1:
            self._epsilon_parts = math.floor(min(problem.epsilon, 1) * 2**EPSILON_BITS)
        # From one vertex, points are found without storing labels, on any number of threads.
        # Strategies come from searches of their own, which do not depend on that.
        self._keeps_labels = problem.all_vertices

    def for_values(self) -> Labels:
        problem, question = self.problem, self.problem.question
        penalty = len(problem.game.dimensions)
        if question.by_worst_sums and question.ranking[0] == penalty and not problem.all_vertices:
            # The penalty must be the last axis. Where it comes first, its least value is a limit.
            alone = Encoding(problem.game, True, [[penalty]])
            labels = self._run(alone, alone.totals, self._until, keep_labels=False)
            for label in _frontier(labels, problem.start, 1):
                self._limits = (*self._limits[:-1], *labels.point(label))
        return self._run(self._encoding, self._limits, self._until, self._keeps_labels)

    def witness(self, labels: Labels, vector: Vector) -> Witness:
        point = self._encoding.encode(vector)
        if not labels.are_kept:
            if self._until == Until.EXHAUSTED:
                labels = self._run(self._encoding, point, Until.FIRST_POINT, keep_labels=True)
            else:
                labels = self._run(self._encoding, self._limits, self._until, keep_labels=True)
            if not labels.complete:
                raise LimitError("a limit stopped the search for a strategy")
        reader = StrategyReader(self.problem, self._encoding, labels)
        return Witness(reader.start(point), reader.moves)

    def points(self, labels: Labels, vertex: int, at_most: int) -> Iterator[Vector]:
        found = map(self._encoding.decode, map(labels.point, _frontier(labels, vertex, at_most)))
        order = self.problem.order
        return iter(order.minimal(found)) if order.total else found

    def _run(self, encoding: Encoding, limits: Vector, until: Until, keep_labels: bool) -> Labels:
        problem = self.problem
        return encoding.game.search(
            limits,
            encoding.bits,
            should_stop=lambda settled: problem.should_stop(f"{settled:,} labels"),
            start=None if problem.all_vertices else problem.start,
            until=until,
            keep_labels=keep_labels,
            epsilon_parts=self._epsilon_parts if until == Until.EXHAUSTED else 0,
            threads=problem.threads,
            vector_instructions=not os.environ.get("MWRG_NO_AVX2"),
            tactics=TACTICS,
        )


def _frontier(labels: Labels, vertex: int, at_most: int) -> Sequence[int]:
    return memoryview(labels.frontier(vertex, at_most)).cast("I")


class Frontiers(Sequence[Sequence[Vector]]):
    """Every vertex's frontier. The points stay in the kernel's memory until they are read."""

    def __init__(self, search: Search, labels: Labels, complete: bool) -> None:
        self._search = search
        self._labels = labels
        self._vertices = range(len(search.problem.game.vertices))
        self._at_most = ALL_LABELS if complete else 1 + PARTIAL_POINTS // len(self._vertices)

    def __len__(self) -> int:
        return len(self._vertices)

    @overload
    def __getitem__(self, index: int) -> Sequence[Vector]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sequence[Vector]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Vector] | Sequence[Sequence[Vector]]:
        if isinstance(index, slice):
            return [self[vertex] for vertex in self._vertices[index]]
        return sorted(self._search.points(self._labels, self._vertices[index], self._at_most))
