"""The searches that proofs are made from."""

from __future__ import annotations

import os
from math import inf
from typing import Any

from mwrg_core import Budget, LimitError, Problem, Vector
from mwrg_labels._kernel import Until
from mwrg_labels.encoding import Encoding
from mwrg_labels.witness import ALL_LABELS
from mwrg_packed.source import Tabulator, axes_of, is_total


def tabulator(problem: Problem) -> Tabulator | None:
    question = problem.question
    axes = axes_of(question)
    encoding = Encoding(
        problem.game, question.permissive, [axes] if is_total(question) else [[i] for i in axes]
    )
    digits = encoding.spelling()
    return None if digits is None else KernelTables(problem, encoding, digits)


class KernelTables:
    def __init__(
        self, problem: Problem, encoding: Encoding, digits: list[tuple[int, int, int, int]]
    ) -> None:
        self._problem = problem
        self._encoding = encoding
        self._digits = digits

    def table(self, within: Budget, *, closed: bool = False, until_point: bool = False) -> bytes:
        encoding, until = self._encoding, Until.FIRST_POINT if until_point else Until.EXHAUSTED
        # A vertex's label and the way there may use the same edges, so each can reach the total.
        plays = 2 if closed and not is_total(self._problem.question) else 1
        table = encoding.game.tabulate(
            encoding.limits(within if self._problem.question.by_worst_sums else self._free, plays),
            encoding.bits + plays - 1,
            until=until,
            closed=closed,
            digits=self._digits,
            **self._settings(),
        )
        if table is None:
            raise LimitError
        return table

    def least(self, within: Budget, dimension: int) -> list[Vector]:
        game, question = self._problem.game, self._problem.question
        # Levels follow the first axis, and the penalty has to stay on the last.
        is_cost = dimension < len(game.dimensions)
        axes = sorted(axes_of(question), key=lambda i: is_cost and i != dimension)
        encoding = Encoding(game, question.permissive, [[i] for i in axes])
        labels = encoding.game.search(
            encoding.limits(within),
            encoding.bits,
            until=Until.FIRST_LEVEL if is_cost else Until.EXHAUSTED,
            keep_labels=False,
            epsilon_parts=0,
            **self._settings(),
        )
        if not labels.complete:
            raise LimitError
        found = memoryview(labels.frontier(self._problem.start, ALL_LABELS)).cast("I")
        points = sorted(encoding.decode(labels.point(label)) for label in found)
        least = min((point[dimension] for point in points), default=None)
        return [point for point in points if point[dimension] == least]

    @property
    def _free(self) -> Budget:
        return (inf,) * len(self._digits)

    def _settings(self) -> dict[str, Any]:
        problem = self._problem
        return {
            "should_stop": lambda settled: problem.should_stop(f"{settled:,} labels"),
            "start": None if problem.all_vertices else problem.start,
            "threads": problem.threads,
            "vector_instructions": not os.environ.get("MWRG_NO_AVX2"),
        }
