"""One exploration of some rules, natively where it can be, and the game that it has found."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from typing import Any

from mwrg_core import Game, LimitError, checkpoint, parse_number
from mwrg_core.base.exact import common_scale
from mwrg_engine import twin
from mwrg_engine.rules import Exact, Rules, Step, state_at
from mwrg_engine.twin import CHANCE, DEAD_END_OF_PLAYER2, PLAYER2
from mwrg_engine.views import Actions, Labels, Names, marked, marks_of

try:
    from mwrg_engine import _explorer as engine
except ImportError:
    engine = twin  # type: ignore[misc]

_MOST = 2**31 - 1


def is_native() -> bool:
    return engine is not twin


class Exploration:
    """With `is_whole`, a choice's outcomes come in the order of their vertices, not as written."""

    def __init__(self, rules: Rules, most_states: int | None, is_whole: bool) -> None:
        self.rules, self._most_states = rules, most_states or _MOST
        self.vertices = engine.Vertices(rules.words)
        generator = rules.generator() if is_native() else None
        self._explorer = engine.Explorer(self.vertices, generator, is_whole)
        self.tails, self.heads, self.tags = array("i"), array("i"), array("i")
        self.steps = Steps(rules)
        for state in rules.initial():
            self.vertices.add(self._packed(state))
            self._poll()
        self._starts = len(self.vertices)

    def expand(self, vertices: Iterable[int]) -> None:
        """Finds the moves of these open states."""
        for count, vertex in enumerate(vertices):
            self._expand(vertex)
            if count % 256 == 0:
                self._poll()
        self._poll()

    def exhaust(self) -> None:
        """Expands every open state, breadth first."""
        vertex = 0
        while (vertex := self._explorer.advance(vertex, self._most_states)) < len(self.vertices):
            self._poll()
            self._expand(vertex)
        self._poll()

    def _expand(self, vertex: int) -> None:
        if self._explorer.expand(vertex):
            return
        moves, tag = self.rules.moves(state_at(self.vertices, vertex)), self.steps.tag
        choices = [
            (tag(step), name, [(self._packed(state), tag(own)) for state, own in outcomes])
            for step, name, outcomes in moves.choices
        ]
        self._explorer.add(vertex, moves.is_player2, choices)

    def _packed(self, state: int) -> bytes:
        return state.to_bytes(8 * self.rules.words, "little")

    def _poll(self) -> None:
        columns = self.tails, self.heads, self.tags
        for column, taken in zip(columns, self._explorer.take_edges(), strict=True):
            column.frombytes(taken)
        count = self.vertices.state_count()
        if count > self._most_states:
            cause = f"the model has more than {self._most_states:,} states"
            raise LimitError(f"{cause}: raise the option max_states", self.rules.file)
        if len(self.tails) > _MOST:
            raise LimitError(f"the game has more than {_MOST:,} edges", self.rules.file)
        checkpoint(f"exploring: {count:,} states, {len(self.tails):,} edges")

    def whole_game(self) -> Game:
        """Explores all that is left, and ends the exploration. Vertices of chance come last."""
        self.exhaust()
        has_chance = self.vertices.state_count() < len(self.vertices)
        if has_chance:
            renumbered = array("i", self.vertices.put_states_first())
            for column in (self.tails, self.heads):
                engine.gather(renumbered, column, column)
        return Game(**self.fields(self.tails, self.heads, self.tags, has_chance))

    def fields(
        self, tails: array[int], heads: array[int], tags: array[int], with_chance: bool
    ) -> dict[str, Any]:
        """The fields of a `Game` with these edges. `with_chance` gives it the label `chance`."""
        rules, names = self.rules, Names(self.rules, self.vertices, self._starts)
        labels, weights, steps = Labels(names, with_chance), *self.steps.columns(tags)
        faults = array("B", [step.is_faulty for step in steps])
        return {
            "dimensions": rules.dimensions,
            "vertices": names,
            "tails": tails,
            "heads": heads,
            "weights": weights,
            "scale": self.steps.scale,
            "actions": Actions(tags, [step.action for step in steps]),
            "faulty": _gathered(faults, tags).tobytes() if any(faults) else b"",
            "chance": names.chance if 1 in names.chance else b"",
            "player2": marked(
                marks_of(self.vertices.kinds(), PLAYER2, DEAD_END_OF_PLAYER2, CHANCE)
            ),
            "labels": labels,
            "targets": labels[rules.target] if rules.target else frozenset(),
            "initial": 0 if self._starts == 1 else None,
            "file": rules.file,
        }


class Steps:
    """What the tags stand for. The generator's count up from 0, and Python's down from -1."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._native: list[Step] = []
        self._own: dict[Step, int] = {}
        self._table: list[Step] = []
        self._scaled: list[Sequence[int]] = [() for _ in rules.dimensions]
        self.scale = 1

    def tag(self, step: Step) -> int:
        return self._own.setdefault(step, ~len(self._own))

    def columns(self, tags: array[int]) -> tuple[tuple[Sequence[int], ...], list[Step]]:
        """The scaled weights of edges with these tags, and the table that a tag indexes."""
        if is_native():
            self._native += self._rules.steps(len(self._native))
        if len(self._table) < len(self._native) + len(self._own):
            self._table = [*self._native, *reversed(self._own)]
            weights = list(zip(*(step.weight for step in self._table), strict=True))
            self.scale = common_scale(map(parse_number, set().union(*weights)))
            self._scaled = [_scaled(column, self.scale) for column in weights]
        return tuple(_weights(column, tags) for column in self._scaled), self._table


def _scaled(amounts: Iterable[Exact], scale: int) -> Sequence[int]:
    scaled = [amount.numerator * scale // amount.denominator for amount in amounts]
    return array("q", scaled) if max(scaled) < 2**63 else scaled


def _weights(table: Sequence[int], tags: array[int]) -> Sequence[int]:
    return _gathered(table, tags) if isinstance(table, array) else [table[tag] for tag in tags]


def _gathered(table: array[int], tags: array[int]) -> array[int]:
    column = array(table.typecode, [0]) * len(tags)
    if tags:
        engine.gather(table, tags, column)
    checkpoint()
    return column
