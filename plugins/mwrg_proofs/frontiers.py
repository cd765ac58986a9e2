"""Getting the material for a proof from the best solver, whichever solver gave the answer."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from mwrg_core import Budget, Edge, Frontier, InputError, PluginError, Question, Vector
from mwrg_core.hooks.calling import blamed, title
from mwrg_core.model.question import LEXICOGRAPHIC
from mwrg_core.model.vectors import describe
from mwrg_core.solving.answer import Answer, checked_points
from mwrg_core.solving.inquiry import Inquiry


def ask_fully(inquiry: Inquiry, **changes: Any) -> Answer:
    """Like `ask_best`, but a partial answer, which proves nothing, is a `LimitError`."""
    answer = inquiry.ask_best(**changes)
    if not answer.solution.complete:
        raise inquiry.limits.error()
    return answer


class SolverTable(dict[int, Frontier]):
    """The frontier of every vertex. Only those that are looked up are converted."""

    def __init__(self, inquiry: Inquiry, **changes: Any) -> None:
        self.answer = ask_fully(inquiry, all_vertices=True, **changes)

    def __missing__(self, vertex: int) -> Frontier:
        solver, problem, solution = self.answer
        with blamed(solver):
            self[vertex] = checked_points(solver, problem, (solution.table or ())[vertex])
        return self[vertex]


class LostRegion:
    """Where player 1 cannot force a target. The solver `denier` says that the game starts there."""

    def __init__(self, inquiry: Inquiry, denier: str) -> None:
        self._game = game = inquiry.game
        table = None
        # Who wins is the same for every question, and this one needs only one label a vertex.
        with suppress(InputError):
            plain = Question(dimensions=game.dimensions, order=LEXICOGRAPHIC)
            table = SolverTable(inquiry, question=plain)
        self._table = SolverTable(inquiry) if table is None else table
        if self._table[game.initial or 0]:
            raise fault(self._table.answer, f'forces a target, and solver "{denier}" does not')

    def edges_from(self, vertex: int) -> list[Edge]:
        """The edges that stay in the region. Player 1 has no others."""
        game = self._game
        edges = game.edges_from(vertex)
        staying = [edge for edge in edges if not self._table[edge.head]]
        needed = len(edges) if game.is_player1(vertex) else min(len(edges), 1)
        if game.is_target(vertex) or len(staying) < needed:
            raise fault(self._table.answer, f"wrongly says that {game.vertices[vertex]} is lost")
        return staying


def fault(answer: Answer, what: str) -> PluginError:
    return PluginError(f"{title(answer.solver)} {what}")


def refuse_if_within(
    inquiry: Inquiry, denier: str, answer: Answer, points: Iterable[Vector], bound: Budget
) -> None:
    """Raises if one of the answer's `points` meets a bound that the solver `denier` says fails."""
    for point in points:
        if inquiry.order.at_most(point, bound):
            ensured = describe(inquiry.game.in_units(point), inquiry.question.dimensions)
            raise fault(answer, f'ensures {ensured}, within a bound that solver "{denier}" denies')
