"""Tables from the best solver's own search, where it offers them. They cost about one solve."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from math import inf

from mwrg_core import Budget, Frontier, Solution, Solver, Vector
from mwrg_core.hooks.calling import blamed
from mwrg_core.model.proofs import Proof
from mwrg_core.model.question import COMPONENTWISE
from mwrg_core.solving.answer import Answer
from mwrg_core.solving.choice import choose_solver
from mwrg_core.solving.inquiry import Inquiry, comparison
from mwrg_packed.source import Tabulator, has_tables
from mwrg_packed.table import Table
from mwrg_proofs.frontiers import SolverTable


class PrunedTable(SolverTable):
    """Of each vertex's frontier, the points that can matter from the start."""

    def __init__(self, answer: Answer, packed: Table) -> None:
        self.answer = answer
        self.packed = packed

    def __missing__(self, vertex: int) -> Frontier:
        self[vertex] = self.packed.labels(vertex)
        return self[vertex]


class Searches:
    def __init__(self, inquiry: Inquiry, answer: Answer, tabulator: Tabulator) -> None:
        self._inquiry = inquiry
        self._tabulator = tabulator
        self.answer = answer
        """Who searches, and for what. It has no points."""

    @staticmethod
    def of(
        inquiry: Inquiry, solver: Solver | None = None, all_vertices: bool = False
    ) -> Searches | None:
        question = inquiry.question
        if not has_tables(question):
            return None
        problem = replace(inquiry.problem(), all_vertices=all_vertices)
        solver = solver or choose_solver(inquiry.registry, problem)
        with blamed(solver):
            tabulator = solver.tabulator(problem) if hasattr(solver, "tabulator") else None
        if question.by_worst_sums:
            rows = replace(question, order=COMPONENTWISE, priority=(), order_options={})
            problem = replace(problem, question=rows, order=comparison(rows, inquiry.registry))
        answer = Answer(solver, problem, Solution(points=[]))
        return None if tabulator is None else Searches(inquiry, answer, tabulator)

    def table(
        self, within: Budget, *, closed: bool = False, until_point: bool = False
    ) -> PrunedTable:
        with blamed(self.answer.solver):
            content = self._tabulator.table(within, closed=closed, until_point=until_point)
        inquiry = self._inquiry
        return PrunedTable(self.answer, Table(content, inquiry.question, inquiry.game.scale))

    def closed(self, limits: dict[int, int]) -> PrunedTable:
        """A table that shows that nothing else is within the limits of some dimensions."""
        dimensions = range(len(self._inquiry.question.dimensions))
        return self.table(tuple(limits.get(i, inf) for i in dimensions), closed=True)

    def least(self, within: Budget, dimension: int) -> list[Vector]:
        with blamed(self.answer.solver):
            return self._tabulator.least(within, dimension)


def on_demand(inquiry: Inquiry, spell_out: Callable[[], Proof]) -> Callable[[], Proof]:
    @cache
    def once() -> Proof:
        with inquiry.limits.running():
            return spell_out()

    return once
