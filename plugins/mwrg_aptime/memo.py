"""A cache of bounded size in which a vector answers for every vector that it dominates."""

from bisect import bisect_left, bisect_right
from collections import deque
from operator import le
from typing import Generic, TypeVar

from mwrg_core import Vector

Note = TypeVar("Note")


class Memo(Generic[Note]):
    """For each vertex, the minimal vectors in ascending order, each with a note."""

    def __init__(self, size: int, is_lexicographic: bool) -> None:
        self._size = size
        self._is_lexicographic = is_lexicographic
        self._fronts: dict[int, tuple[list[Vector], list[Note]]] = {}
        self.history: deque[tuple[int, Vector, Note]] = deque()
        """What was added, oldest first. The fronts hold nothing else."""

    def find(self, vertex: int, x: Vector) -> Note | None:
        """The note of a vector that is at most `x`."""
        if vertex not in self._fronts:
            return None
        vectors, notes = self._fronts[vertex]
        for place in reversed(range(bisect_right(vectors, x))):
            if self._at_most(vectors[place], x):
                return notes[place]
            if len(x) <= 2:
                break  # The second entries descend, so the earlier vectors are worse still.
        return None

    def add(self, vertex: int, x: Vector, note: Note) -> None:
        if not self._size or self.find(vertex, x) is not None:
            return
        if len(self.history) == self._size:
            self._forget(*self.history.popleft())
        self.history.append((vertex, x, note))
        vectors, notes = self._fronts.setdefault(vertex, ([], []))
        first = place = bisect_left(vectors, x)
        while place < len(vectors):
            if self._at_most(x, vectors[place]):
                del vectors[place], notes[place]
            elif len(x) <= 2:
                break
            else:
                place += 1
        vectors.insert(first, x)
        notes.insert(first, note)

    def withdraw(self) -> tuple[int, Vector]:
        """Takes back the newest entry."""
        vertex, x, note = self.history.pop()
        self._forget(vertex, x, note)
        return vertex, x

    def _forget(self, vertex: int, x: Vector, note: Note) -> None:
        vectors, notes = self._fronts[vertex]
        place = bisect_left(vectors, x)
        if place < len(vectors) and vectors[place] == x and notes[place] is note:
            del vectors[place], notes[place]

    def _at_most(self, x: Vector, y: Vector) -> bool:
        return x <= y if self._is_lexicographic else all(map(le, x, y))
