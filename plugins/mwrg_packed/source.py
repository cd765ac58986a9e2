"""What a solver offers if it can give the table of its own search."""

from __future__ import annotations

from typing import Protocol

from mwrg_core import Budget, Question, Vector
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC


def has_tables(question: Question) -> bool:
    """Whether a table can speak about the question. It knows nothing of a plugin's order."""
    return question.order in (COMPONENTWISE, LEXICOGRAPHIC)


def is_total(question: Question) -> bool:
    """Whether a row has one label at most, since any two of them compare."""
    return not question.by_worst_sums or len(question.dimensions) == 1


def axes_of(question: Question) -> tuple[int, ...]:
    """The dimensions, in the order in which a table has them."""
    return question.ranking if is_total(question) else tuple(range(len(question.dimensions)))


class Tabulator(Protocol):
    """Searches from one problem's start or, with `all_vertices`, from every vertex."""

    def table(self, within: Budget, *, closed: bool = False, until_point: bool = False) -> bytes:
        """A table whose labels are ensured, with at least the start's points that are `within`.

        Where rows have one label, `within` may be ignored. With `until_point`, one point is
        enough. In a `closed` table, a round makes only points that their row covers, or that
        with their potential are not `within` or are covered by the start's row.
        """

    def least(self, within: Budget, dimension: int) -> list[Vector]:
        """Of the start's componentwise frontier `within` a bound, what is least in a dimension."""
