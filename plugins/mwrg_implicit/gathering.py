"""Calls a program's successor function, numbers the states, and lays the moves out in columns."""

from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from mwrg_core import GameBuilder, InputError, LimitError, checkpoint
from mwrg_core.model.vectors import parse_point

try:
    from mwrg_implicit import _gathering as native
except ImportError:
    native = None  # type: ignore[assignment]

__all__ = ["Gathered", "Gatherer", "Rules", "native"]

_MOVE_KEYS = ("to", "weight", "penalty", "action", "fault")
_SHAPE = "(next state, weight[, penalty[, action[, fault]]])"

Test = Callable[[Any], bool]


class Rules(NamedTuple):
    initial: Hashable
    moves: Callable[[Any], Iterable[Any]]
    dimensions: Sequence[str]
    is_target: Test | None
    is_player2: Test | None
    labels: Mapping[str, Test]
    name_of: Callable[[Any], str]
    max_states: int | None


class Gathered(NamedTuple):
    tails: Sequence[int]
    heads: Sequence[int]
    columns: list[list[Any]]
    """The numbers as they were given: for each dimension, and then the penalties."""
    faults: dict[int, Any]
    """By edge, where one was given."""


class Gatherer:
    """The native loop reads its members, and calls its methods for whatever is unusual."""

    def __init__(self, rules: Rules) -> None:
        self._rules, self.moves = rules, rules.moves
        self.dimensions = GameBuilder(rules.dimensions).build().dimensions
        self.require_hashable(rules.initial)
        self.numbers: dict[Hashable, int] = {rules.initial: 0}
        self.states: list[Any] = [rules.initial]
        self.actions: dict[int, str] = {}
        self.edge_count = 0

    def gather(self, vertices: Sequence[int]) -> Gathered:
        """A weight is read at once, since the function may change it for its next move."""
        if native is None:
            found = self._in_python(vertices)
        else:
            tails, heads, columns, faults = native.gather(self, vertices)
            found = Gathered(array("i", tails), array("i", heads), columns, faults)
        self.edge_count += len(found.tails)
        self.poll()
        return found

    def _in_python(self, vertices: Sequence[int]) -> Gathered:
        tails, heads = array("i"), array("i")
        found = Gathered(tails, heads, [[] for _ in range(len(self.dimensions) + 1)], {})
        for vertex in vertices:
            for given in self.as_iterator(vertex, self.moves(self.states[vertex])):
                move, edge = self.as_tuple(vertex, given), self.edge_count + len(tails)
                state, _, penalty, action, fault = (*move, None, None, None)[:5]
                amounts = (*self.point(vertex, move), 1 if penalty is None else penalty)
                for column, amount in zip(found.columns, amounts, strict=True):
                    column.append(amount)
                if action is not None:
                    self.actions[edge] = str(action)
                if fault is not None:
                    found.faults[edge] = fault
                self.require_hashable(state)
                heads.append(self.numbers.setdefault(state, len(self.states)))
                self.states += [state] * (heads[-1] == len(self.states))
                tails.append(vertex)
                if len(tails) % 256 == 0:
                    self.poll()
        return found

    def poll(self) -> None:
        most = self._rules.max_states
        if most is not None and len(self.states) > most:
            raise LimitError(f"the game has more than {most:,} states: raise max_states")
        checkpoint(f"explored {len(self.states):,} states")

    def as_iterator(self, vertex: int, found: Any) -> Iterator[Any]:
        try:
            return iter(found)  # type: ignore[no-any-return]
        except TypeError:
            cause = f"moves({self.states[vertex]!r}) gave {found!r}, but must yield {_SHAPE}"
            raise InputError(cause) from None

    def as_tuple(self, vertex: int, move: Any) -> tuple[Any, ...]:
        if isinstance(move, tuple | list) and 2 <= len(move) <= len(_MOVE_KEYS):
            return tuple(move)
        if isinstance(move, Mapping) and {"to", "weight"} <= move.keys() <= set(_MOVE_KEYS):
            return tuple(map(move.get, _MOVE_KEYS))
        raise InputError(f"moves({self.states[vertex]!r}) gave {move!r}, but a move is {_SHAPE}")

    def point(self, vertex: int, move: tuple[Any, ...]) -> tuple[Any, ...]:
        try:
            return tuple(parse_point(move[1], self.dimensions, ""))
        except InputError:  # Only now are the names worth making.
            tail, head = map(self._rules.name_of, (self.states[vertex], move[0]))
            return tuple(parse_point(move[1], self.dimensions, f"edge {tail} -> {head}"))

    def require_hashable(self, state: object) -> None:
        try:
            hash(state)
        except TypeError:
            advice = "use tuples, frozensets or frozen dataclasses"
            raise InputError(f"the state {state!r} is not hashable: {advice}") from None
