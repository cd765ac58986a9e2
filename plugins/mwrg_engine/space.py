"""Exploring some rules on demand."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from mwrg_engine.exploration import Exploration
from mwrg_engine.rules import Rules
from mwrg_engine.twin import OPEN
from mwrg_engine.views import marks_of, vertex_name
from mwrg_implicit.space import NewEdges, Part, StateSpace


class Space(StateSpace):
    """`partial(Space, rules, most_states)` is an explorer for `on_demand`."""

    def __init__(self, rules: Rules, most_states: int | None, ends_at_targets: bool) -> None:
        super().__init__()
        self.exploration = Exploration(rules, most_states, is_whole=False)
        self.rules, self.vertices = rules, self.exploration.vertices
        self._ends_at = rules.target if ends_at_targets else None
        self._is_end = bytearray()
        self._mark_ends()

    def _mark_ends(self) -> None:
        new = range(len(self._is_end), len(self))
        if self._ends_at is None:
            self._is_end += bytes(len(new))
        else:
            self._is_end += self.rules.marks(self._ends_at, self.vertices, new)

    def __len__(self) -> int:
        return len(self.vertices)

    def name(self, vertex: int) -> str:
        return vertex_name(self.rules, self.vertices, vertex)

    def is_open(self, vertex: int) -> bool:
        return self.vertices.kind(vertex) == OPEN and not self._is_end[vertex]

    def expand(self, vertices: Sequence[int]) -> NewEdges:
        found, first = self.exploration, len(self.exploration.tails)
        try:
            found.expand(vertices)
        finally:
            self._mark_ends()
        weights, _ = found.steps.columns(found.tags[first:])
        return NewEdges(found.tails[first:], found.heads[first:], weights, found.steps.scale)

    def part(self) -> Part:
        found = self.exploration
        unexpanded = compress(range(len(self)), marks_of(self.vertices.kinds(), OPEN))
        return Part(
            **found.fields(found.tails[:], found.heads[:], found.tags[:], with_chance=True),
            open=[vertex for vertex in unexpanded if not self._is_end[vertex]],
        )
