"""An explored game's names, labels and actions, which are made when they are asked for."""

from __future__ import annotations

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import compress, repeat
from operator import is_not
from typing import Any

from mwrg_core import checkpoint
from mwrg_core.model.names import LazyNames
from mwrg_engine.renumbering import renumbered
from mwrg_engine.rules import Rules, state_at
from mwrg_engine.twin import CHANCE, Vertices

_BATCH = 1 << 14


def marks_of(kinds: bytes, *wanted: int) -> bytes:
    return kinds.translate(bytes(kind in wanted for kind in range(256)))


def marked(marks: bytes) -> frozenset[int]:
    if marks.count(1) > len(marks) // 16:
        return frozenset(compress(range(len(marks)), marks))
    found = [-1]
    while (vertex := marks.find(1, found[-1] + 1)) >= 0:
        found.append(vertex)
    return frozenset(found[1:])


def batches(vertices: range) -> Iterator[range]:
    for start in range(0, len(vertices), _BATCH):
        checkpoint()
        yield vertices[start : start + _BATCH]


def free_label(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "_"
    return name


def note_chance(file: str, label: str, count: int | None) -> None:
    logging.getLogger("mwrg").warning(
        "%s: probabilities are read as the worst case: player 2 picks the outcome, at the "
        'vertices with the label "%s"%s. If you give --player2, name that label too',
        file,
        label,
        "" if count is None else f" ({count})",
    )


class Names(LazyNames):
    """Of the vertices that are there now. More may be found later."""

    def __init__(self, rules: Rules, vertices: Vertices, starts: int = 1) -> None:
        self.rules, self.vertices = rules, vertices
        self.renumbered = renumbered if starts > 1 else None
        """The verifier passes each proof through it."""
        self.chance = marks_of(vertices.kinds(), CHANCE)

    def __len__(self) -> int:
        return len(self.chance)

    def name(self, vertex: int) -> str:
        return vertex_name(self.rules, self.vertices, vertex)

    def __iter__(self) -> Iterator[str]:
        rules, vertices = self.rules, self.vertices
        for batch in batches(range(len(self))):
            for vertex, name in zip(batch, rules.names(vertices, batch), strict=True):
                if self.chance[vertex]:
                    name = f"{name}/{rules.chance_name(vertices.chance_name(vertex))}"
                yield name

    def number(self, name: str) -> int | None:
        found = self._state(name)
        if not found and "/" in name:
            tails = self._state(name.rpartition("/")[0])
            found = [v for t in tails for v in self.vertices.chances_of(t) if self.name(v) == name]
        return found[0] if found and found[0] < len(self) else None

    def _state(self, name: str) -> list[int]:
        state = self.rules.state_named(name)
        if state is None or self.rules.name(state) != name:
            return []
        vertex = self.vertices.find(state.to_bytes(8 * self.rules.words, "little"))
        return [vertex] if vertex >= 0 else []

    def variables(self) -> Collection[str]:
        return self.rules.variables()

    def values(self, variable: str) -> Sequence[Any]:
        values: list[Any] = []
        for batch in batches(range(len(self))):
            values += self.rules.values(variable, self.vertices, batch)
        for vertex in compress(range(len(self)), self.chance) if 1 in self.chance else ():
            values[vertex] = None
        return values


def vertex_name(rules: Rules, vertices: Vertices, vertex: int) -> str:
    name = rules.name(state_at(vertices, vertex))
    if vertices.kind(vertex) == CHANCE:
        return f"{name}/{rules.chance_name(vertices.chance_name(vertex))}"
    return name


class Labels(Mapping[str, frozenset[int]]):
    """The rules' labels, and if asked for, one for the vertices of chance."""

    def __init__(self, names: Names, with_chance: bool) -> None:
        self._names = names
        self._found: dict[str, frozenset[int] | None] = dict.fromkeys(names.rules.labels)
        self.chance = free_label("chance", self._found)
        if with_chance:
            self._found[self.chance] = None

    def __getitem__(self, label: str) -> frozenset[int]:
        found = self._found[label]
        if found is None:
            found = self._found[label] = marked(self._marks(label))
        return found

    def _marks(self, label: str) -> bytes:
        names = self._names
        if label == self.chance:
            return names.chance
        parts = (names.rules.marks(label, names.vertices, x) for x in batches(range(len(names))))
        marks = int.from_bytes(b"".join(parts), "little") & ~int.from_bytes(names.chance, "little")
        return marks.to_bytes(len(names), "little")

    def __contains__(self, label: object) -> bool:
        return label in self._found

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)


class Actions(Mapping[int, str]):
    """Each edge's action, by way of its tag."""

    def __init__(self, tags: Sequence[int], actions: Sequence[str | None]) -> None:
        self._tags, self._actions = tags, actions

    def __getitem__(self, edge: int) -> str:
        action = self._actions[self._tags[edge]] if 0 <= edge < len(self._tags) else None
        if action is None:
            raise KeyError(edge)
        return action

    def _has_action(self) -> Iterator[bool]:
        return map(is_not, map(self._actions.__getitem__, self._tags), repeat(None))

    def __iter__(self) -> Iterator[int]:
        return compress(range(len(self._tags)), self._has_action())

    def __len__(self) -> int:
        return sum(self._has_action())

    def __bool__(self) -> bool:
        return any(self._has_action())
