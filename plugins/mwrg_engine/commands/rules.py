"""A model of guarded commands, as the explorer sees it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mwrg_core import Options, checkpoint
from mwrg_core.base.errors import InputError
from mwrg_core.documents.tree import collector_paused
from mwrg_engine.commands.evaluation import Fault, evaluated
from mwrg_engine.commands.expressions import BOOL, REAL, Expression, variable
from mwrg_engine.commands.model import Model
from mwrg_engine.commands.moves import Meaning
from mwrg_engine.commands.starts import initial_states
from mwrg_engine.exploration import is_native
from mwrg_engine.rules import Moves, Rules, Step, state_at
from mwrg_engine.twin import DEAD_ENDS, OPEN, Vertices
from mwrg_engine.views import marks_of

if TYPE_CHECKING:
    from mwrg_engine.commands.compiling import Compiled


class CommandRules(Rules):
    """They are pickled as the way to read them, since expressions may be too deep for that."""

    def __init__(self, read: Callable[[], Model], options: Options, file: str) -> None:
        self._read, self._options, self.file = read, options, file
        with collector_paused():
            self.model = model = read()
            unit = 10 ** options["decimals"] if "decimals" in options else None
            self._meaning = Meaning(model, self._coalition(), unit)
        self._layout = self._meaning.layout
        self.words, self.dimensions = self._layout.words, tuple(model.dimensions)
        self._variables = {
            x.name: variable(number, x.type) for number, x in enumerate(model.variables)
        }
        self._terms = model.terms | self._variables
        goals = {name: goal for name, goal in model.goals.items() if name not in self._terms}
        self._labels = goals | model.labels | {"init": model.is_initial()}
        self.labels = sorted({*self._labels, "deadlock"})
        usual = (
            name for own in (model.labels, goals) for name in ("goal", "target") if name in own
        )
        self.target = next(usual, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return CommandRules, (self._read, self._options, self.file)

    def _coalition(self) -> set[int]:
        players = self.model.players
        for name in self._options.get("player1", ()):
            if name not in players:
                known = ", ".join(players) or "none"
                raise InputError(f'no player is named "{name}". There are: {known}', self.file)
        return set(map(players.index, self._options.get("player1", players[:1])))

    @cached_property
    def _compiled(self) -> Compiled | None:
        if not is_native():
            return None
        from mwrg_engine.commands.compiling import Compiled

        with collector_paused():
            return Compiled(self._meaning)

    def generator(self) -> object:
        return self._compiled and self._compiled.generator

    def steps(self, first: int) -> Sequence[Step]:
        return self._compiled.steps(first) if self._compiled else ()

    def initial(self) -> Iterator[int]:
        states = map(self._layout.packed, initial_states(self.model))
        first = next(states, None)
        if first is None:
            raise self.model.place.error("no state meets the condition on the initial states")
        yield first
        yield from states

    @contextmanager
    def _in(self, state: int) -> Iterator[list[int]]:
        try:
            yield self._layout.unpacked(state)
        except Fault as fault:
            raise fault.place.error(f"{fault.cause}, in the state {self.name(state)}") from None

    def moves(self, state: int) -> Moves:
        with self._in(state) as values:
            return self._meaning.moves(values)

    def name(self, state: int) -> str:
        return self._layout.name(self._layout.unpacked(state))

    def names(self, vertices: Vertices, among: range) -> Iterator[str]:
        if not self._variables or not self._compiled:
            return super().names(vertices, among)
        return self._layout.names(
            self._column(x, vertices, among) for x in self._variables.values()
        )

    def state_named(self, name: str) -> int | None:
        return self._layout.state_named(name)

    def chance_name(self, name: int) -> str:
        return str(~name if name < 0 else self._meaning.actions[name])

    def marks(self, label: str, vertices: Vertices, among: range) -> bytes:
        if label == "deadlock":
            kinds = bytes(map(vertices.kind, among))
            if OPEN not in kinds:
                return marks_of(kinds, *DEAD_ENDS)
        test = self._deadlock if label == "deadlock" else self._labels[label]
        return bytes(self._column(test, vertices, among))

    @cached_property
    def _deadlock(self) -> Expression:
        return self.model.deadlock()

    def variables(self) -> Collection[str]:
        return [*self._variables, *self.model.terms]

    def values(self, variable: str, vertices: Vertices, among: range) -> list[Any]:
        term = self._terms[variable]
        column = self._column(term, vertices, among, may_fail=True)
        if term.type == BOOL:
            return list(map({0: False, 1: True}.get, column))
        if variable in self._variables and (texts := self.model.variables[term.value].texts):
            return list(map(texts.__getitem__, column))
        return column

    def _column(
        self, term: Expression, vertices: Vertices, among: range, may_fail: bool = False
    ) -> list[Any]:
        """Its value in each vertex's state. With `may_fail`, None stands where it has none."""
        column: list[Any] = []
        while len(column) < len(among):
            if self._compiled:
                node, first = self._compiled.node(term), among[len(column)]
                found = memoryview(
                    self._compiled.generator.column(node, vertices, first, among.stop)
                )
                numbers = found.cast("q").tolist()
                column += (
                    map(Fraction, numbers[::2], numbers[1::2]) if term.type == REAL else numbers
                )
            if len(column) < len(among):
                checkpoint()
                column.append(self._value(term, state_at(vertices, among[len(column)]), may_fail))
        return column

    def _value(self, term: Expression, state: int, may_fail: bool) -> Any:
        with self._in(state) as values:
            try:
                value = evaluated(term, values)
            except Fault:
                if not may_fail:
                    raise
                return None
        return None if isinstance(value, float) else value
