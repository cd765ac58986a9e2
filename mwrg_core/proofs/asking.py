"""Getting the material for a proof from the best solver, whichever solver gave the answer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from mwrg_core.api.inquiry import Answer, Inquiry, checked_points
from mwrg_core.errors import PluginError
from mwrg_core.exact import Vector
from mwrg_core.model.vectors import describe
from mwrg_core.plugin.comparison import Budget, Frontier
from mwrg_core.plugin.registry import blamed, title


def ask_fully(inquiry: Inquiry, **changes: Any) -> Answer:
    """Like `ask_best`, but a partial answer, which proves nothing, is a `LimitError`."""
    answer = inquiry.ask_best(**changes)
    if not answer.solution.complete:
        raise inquiry.watch.error()
    return answer


class SolverTable(dict[int, Frontier]):
    """The frontiers of an answer for all vertices. Only those that are looked up are converted."""

    def __init__(self, answer: Answer) -> None:
        self.answer = answer

    def __missing__(self, vertex: int) -> Frontier:
        solver, problem, solution = self.answer
        with blamed(solver):
            self[vertex] = checked_points(solver, problem, (solution.table or ())[vertex])
        return self[vertex]


def disagreement(answer: Answer, what: str) -> PluginError:
    return PluginError(f"{title(answer.solver)} {what}")


def refuse_if_within(
    inquiry: Inquiry, denier: str, answer: Answer, points: Iterable[Vector], bound: Budget
) -> None:
    """Raises if one of the answer's `points` meets a bound that the solver `denier` says fails."""
    for point in points:
        if inquiry.order.at_most(point, bound):
            ensured = describe(inquiry.game.in_units(point), inquiry.question.dimensions)
            raise disagreement(
                answer, f'ensures {ensured}, within a bound that solver "{denier}" says fails'
            )
