"""The body of a strategy: its states and moves, in columns."""

from __future__ import annotations

import json
from array import array
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise, repeat
from operator import sub
from typing import Any, TypeVar, overload

from mwrg_core import Move, State, checkpoint
from mwrg_core.documents.tree import collector_paused
from mwrg_packed import native
from mwrg_packed.numbers import WIDE, Cursor, folded, malformed, packed, unfolded

Item = TypeVar("Item")


@dataclass(frozen=True)
class Graph:
    names: Sequence[str]
    """The vertices that have states, each once."""
    places: array[int]
    """For each state, the place of its vertex in `names`."""
    first: array[int]
    """The moves of a state are those from `first[state]` up to `first[state + 1]`."""
    edges: array[int]
    next: array[int]

    @staticmethod
    def at_vertices(vertices: Sequence[Any], name: Callable[[Any], str], *moves: Any) -> Graph:
        """From each state's vertex, and the columns `first`, `edges` and `next`."""
        places = {vertex: place for place, vertex in enumerate(dict.fromkeys(vertices))}
        column = array("q", map(places.__getitem__, vertices))
        return Graph(list(map(name, places)), column, *(array("q", x) for x in moves))

    @staticmethod
    def of(states: Sequence[State]) -> Graph | None:
        """None for states that columns would not give back as they are."""
        moves = [move for state in states for move in state.moves]
        for edge, to, following in moves:
            if not (type(edge) is type(following) is int and 0 <= edge < WIDE):
                return None
            if not (0 <= following < len(states) and states[following].vertex == to):
                return None
        return Graph.at_vertices(
            [state.vertex for state in states],
            str,
            accumulate((len(state.moves) for state in states), initial=0),
            [move.edge for move in moves],
            [move.next for move in moves],
        )

    @staticmethod
    def read(content: memoryview) -> Graph:
        cursor = Cursor(content)
        try:
            names = json.loads(str(cursor.part(), "utf-8"))
        except (ValueError, RecursionError):
            names = None
        if not are_names(names):
            raise malformed("its vertices are no list of different names")
        places, counts, edges, following = (_read_column(cursor.part()) for _ in range(4))
        cursor.close()
        if len(counts) != len(places) or not sum(counts) == len(edges) == len(following):
            raise malformed("its columns differ in length")
        if max(places, default=-1) >= len(names) or max(following, default=-1) >= len(places):
            raise malformed("it refers to a vertex or a state that it does not list")
        return Graph(names, places, array("q", accumulate(counts, initial=0)), edges, following)

    @property
    def content(self) -> bytes:
        counts = array("q", map(sub, self.first[1:], self.first))
        parts = [json.dumps(list(self.names), separators=(",", ":")).encode()]
        parts += map(_written_column, (self.places, counts, self.edges, self.next))
        return b"".join(packed([len(part)]) + part for part in parts)

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def memory(self) -> int:
        return max(Counter(self.places).values(), default=0)

    def vertex(self, state: int) -> str:
        return self.names[self.places[state]]

    def moves(self, state: int) -> range:
        return range(self.first[state], self.first[state + 1])

    @property
    def states(self) -> Sequence[State]:
        return Computed(len(self), self._state)

    def _state(self, state: int) -> State:
        steps = [(self.edges[move], self.next[move]) for move in self.moves(state)]
        moves = [Move(edge, self.vertex(following), following) for edge, following in steps]
        return State(self.vertex(state), tuple(moves))

    def field(self, name: str) -> tuple[State, ...]:
        """A strategy's `states`."""
        new = tuple.__new__  # A named tuple's own constructor is Python code.
        with collector_paused():
            vertices = list(map(self.names.__getitem__, self.places))
            heads = map(vertices.__getitem__, self.next)
            moves = tuple(map(new, repeat(Move), zip(self.edges, heads, self.next, strict=True)))
            checkpoint()
            own = (moves[first:end] for first, end in pairwise(self.first))
            states: Any = tuple(map(new, repeat(State), zip(vertices, own, strict=True)))
        return tuple(states)


class Computed(Sequence[Item]):
    """A sequence whose items are made when they are looked up."""

    def __init__(self, length: int, item: Callable[[int], Item]) -> None:
        self._places = range(length)
        self._item = item

    def __len__(self) -> int:
        return len(self._places)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | Sequence[Item]:
        places = self._places[index]
        return list(map(self._item, places)) if isinstance(places, range) else self._item(places)


def are_names(names: Any) -> bool:
    return type(names) is list and set(map(type, names)) <= {str} and len(set(names)) == len(names)


def _read_column(content: memoryview) -> array[int]:
    if found := native.checker and native.checker.read_column(content):
        return array("q", found)
    cursor, column, last = Cursor(content), array("q"), 0
    while cursor.place < len(content):
        last += unfolded(cursor.number())
        if not 0 <= last < WIDE:
            raise malformed("a number in its columns is out of range")
        column.append(last)
    return column


def _written_column(column: array[int]) -> bytes:
    found = native.checker and native.checker.write_column(column)
    return found or packed(map(folded, map(sub, column, chain([0], column))))
