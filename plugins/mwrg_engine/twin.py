"""The explorer in plain Python, for where there is no native build."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

OPEN, PLAYER1, PLAYER2, CHANCE, DEAD_END, DEAD_END_OF_PLAYER2 = range(6)
"""The kinds of vertex. A state is open until it is expanded."""
DEAD_ENDS = DEAD_END, DEAD_END_OF_PLAYER2

TaggedChoice = tuple[int, int, list[tuple[bytes, int]]]
"""Its tag, its name, and the state and the tag of each outcome."""


def gather(table: Sequence[int], places: Sequence[int], into: Any) -> None:
    """Looks each place up in the table."""
    for number, place in enumerate(places):
        into[number] = table[place]


class Vertices:
    """Packed states and vertices of chance, numbered as they are found."""

    def __init__(self, words: int) -> None:
        self._numbers: dict[bytes, int] = {}
        self._found: list[tuple[bytes, int]] = []
        self._chances: dict[bytes, list[int]] = {}
        self._kinds = bytearray()

    def __len__(self) -> int:
        return len(self._found)

    def state_count(self) -> int:
        return len(self._numbers)

    def add(self, state: bytes) -> int:
        vertex = self._numbers.setdefault(state, len(self))
        return self._next(state, 0, OPEN) if vertex == len(self) else vertex

    def _add_chance(self, tail: int, name: int) -> int:
        self._chances.setdefault(self.state(tail), []).append(len(self))
        return self._next(self.state(tail), name, CHANCE)

    def _next(self, state: bytes, name: int, kind: int) -> int:
        self._found.append((state, name))
        self._kinds.append(kind)
        return len(self) - 1

    def find(self, state: bytes) -> int:
        """Its vertex, or -1."""
        return self._numbers.get(state, -1)

    def state(self, vertex: int) -> bytes:
        """For a vertex of chance, the state that it comes from."""
        return self._found[vertex][0]

    def kind(self, vertex: int) -> int:
        return self._kinds[vertex]

    def kinds(self) -> bytes:
        return bytes(self._kinds)

    def chances_of(self, vertex: int) -> list[int]:
        return self._chances.get(self.state(vertex), [])

    def chance_name(self, vertex: int) -> int:
        return self._found[vertex][1]

    def put_states_first(self) -> bytes:
        """Renumbers the vertices so that those of chance come last, and gives the new numbers."""
        order = sorted(range(len(self)), key=lambda vertex: self._kinds[vertex] == CHANCE)
        new = array("i", sorted(range(len(self)), key=order.__getitem__))
        self._numbers = {state: new[vertex] for state, vertex in self._numbers.items()}
        self._chances = {state: [new[v] for v in old] for state, old in self._chances.items()}
        self._found = [self._found[vertex] for vertex in order]
        self._kinds = bytearray(self._kinds[vertex] for vertex in order)
        return new.tobytes()


class Explorer:
    """Turns states' moves into edges. Without a native generator, it is told every move."""

    def __init__(self, vertices: Vertices, generator: object, sorts_outcomes: bool) -> None:
        self._vertices, self._sorts_outcomes = vertices, sorts_outcomes
        self._edges = array("i")

    def expand(self, vertex: int) -> bool:
        """Whether the generator could expand this open state."""
        return False

    def advance(self, vertex: int, most_states: int) -> int:
        """Has the generator expand open states from this one on, briefly, and tells how far."""
        while vertex < len(self._vertices) and self._vertices.kind(vertex) != OPEN:
            vertex += 1
        return vertex

    def add(self, tail: int, is_player2: bool, choices: list[TaggedChoice]) -> None:
        vertices = self._vertices
        for tag, name, outcomes in choices:
            if len(outcomes) == 1:
                self._edges.extend((tail, vertices.add(outcomes[0][0]), tag))
                continue
            chance = vertices._add_chance(tail, name)
            self._edges.extend((tail, chance, tag))
            edges = [(chance, vertices.add(state), own_tag) for state, own_tag in outcomes]
            for edge in sorted(edges, key=lambda edge: edge[1] * self._sorts_outcomes):
                self._edges.extend(edge)
        vertices._kinds[tail] = ((PLAYER1, PLAYER2) if choices else DEAD_ENDS)[is_player2]

    def take_edges(self) -> tuple[bytes, bytes, bytes]:
        """The tails, heads and tags of the edges that have not been taken yet."""
        edges, self._edges = self._edges, array("i")
        return edges[0::3].tobytes(), edges[1::3].tobytes(), edges[2::3].tobytes()
