"""The body of a counter-strategy or a certificate: a potential and some labels for each vertex."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from mwrg_core import InputError, Point, Question, Vector
from mwrg_core.base.exact import unscaled
from mwrg_core.limits.allowance import polled
from mwrg_core.model.question import COMPONENTWISE
from mwrg_packed import native
from mwrg_packed.numbers import Cursor, malformed, unfolded
from mwrg_packed.source import axes_of


class Row(NamedTuple):
    """Its vectors are in the order of the question's dimensions."""

    potential: Vector
    labels: list[Vector]
    ranks: Sequence[int]


class Table:
    """Rows stay packed until they are read."""

    def __init__(self, content: bytes | memoryview, question: Question, scale: int) -> None:
        self.content = memoryview(content)
        self.scale = scale
        self.file: str | None = None
        """Where it was read from, for messages."""
        self.spelt_out: Callable[[], Any] | None = None
        """Makes the same proof with its vertices named, which takes the game and its solver."""
        self._question = question
        self._places = [axes_of(question).index(i) for i in range(len(question.dimensions))]

    def __len__(self) -> int:
        return len(self._ends) // 2

    def has_row(self, vertex: int) -> bool:
        return self._ends[2 * vertex] < self._ends[2 * vertex + 1]

    def row(self, vertex: int) -> Row | None:
        if not self.has_row(vertex):
            return None
        content = self.content[self._ends[2 * vertex] : self._ends[2 * vertex + 1]]
        size = len(self._places)
        found = native.checker and native.checker.read_row(content, size)
        numbers = array("q", found) if found else _row_numbers(content, size)
        columns = [numbers[size + place :: size + 1] for place in self._places]
        potential = tuple(numbers[place] for place in self._places)
        return Row(potential, list(zip(*columns, strict=True)), numbers[2 * size :: size + 1])

    def labels(self, vertex: int) -> list[Vector]:
        row = self.row(vertex)
        return [] if row is None else row.labels

    def value(self, vertex: int) -> list[Vector]:
        """The least of the vertex's labels, in the question's order."""
        labels, ranking = self.labels(vertex), self._question.ranking
        if self._question.order == COMPONENTWISE:
            return labels
        return sorted(labels, key=lambda label: [label[i] for i in ranking])[:1]

    @cached_property
    def _ends(self) -> Sequence[int]:
        if found := native.checker and native.checker.part_ends(self.content):
            return array("q", found)
        cursor, ends = Cursor(self.content), array("q")
        for _ in polled(range(cursor.count())):
            size = len(cursor.part())
            ends.extend((cursor.place - size, cursor.place))
        cursor.close()
        return ends

    def field(self, name: str) -> Any:
        if self.spelt_out is None:
            raise InputError(
                "a packed table can be verified and saved as .proof, and not spelt out: "
                "for JSON, solve the game again",
                self.file,
            )
        return getattr(self.spelt_out(), name)

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (bytes(self.content), self._question, self.scale)


def _row_numbers(content: memoryview, size: int) -> list[int]:
    """The potential, and then each label with its rank."""
    cursor = Cursor(content)
    numbers = [cursor.number() for _ in range(size)]
    rank, last = cursor.number(), [0] * (size + 1)
    for count in polled(range(cursor.count())):
        label = [last[0] + cursor.number()]
        label += [x + unfolded(cursor.number()) for x in last[1:size]]
        label.append(rank or last[size] + unfolded(cursor.number()))
        if min(label) < 0:
            raise malformed("a label has a negative number")
        if count and label[:size] <= last[:size]:
            raise malformed("the labels of a row do not ascend")
        numbers += (last := label)
    cursor.close()
    return numbers


class Values(Mapping[str, Sequence[Point]]):
    """What a table claims for every vertex, by name and in the user's units."""

    def __init__(self, table: Table, names: Sequence[str]) -> None:
        self.table = table
        self.names = names

    def __getitem__(self, name: str) -> list[Point]:
        points = self.table.value(self._numbers[name])
        return [tuple([unscaled(x, self.table.scale) for x in point]) for point in points]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        return repr(dict(self))
