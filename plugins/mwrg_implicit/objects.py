"""The states of a program's own successor function."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, compress, count, islice, repeat
from operator import itemgetter, sub
from typing import Any, NamedTuple

from mwrg_core import Game, GameBuilder, InputError, LimitError, checkpoint
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.vectors import parse_point
from mwrg_implicit.space import NewEdges, Part, StateSpace, ordinary
from mwrg_implicit.weights import ScaledColumns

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


class ObjectSpace(StateSpace):
    """Moves are gathered for many states, and then numbered and checked a column at a time."""

    def __init__(self, rules: Rules, ends_at_targets: bool) -> None:
        super().__init__()
        self._rules, self._ends_at_targets = rules, ends_at_targets
        self._dimensions = GameBuilder(rules.dimensions).build().dimensions
        self._numbers: dict[Hashable, int] = defaultdict(count().__next__)
        self._states: list[Any] = []
        self._names: list[str] = []
        self._taken: set[str] = set()
        self._open = bytearray()
        self._tests = [rules.is_target, rules.is_player2, *rules.labels.values()]
        self._members: list[list[int]] = [[] for _ in self._tests]
        self._tails, self._heads = array("i"), array("i")
        self._amounts = ScaledColumns(len(self._dimensions) + 1)
        self._actions: dict[int, str] = {}
        self._faulty: list[int] = []
        self._numbered([rules.initial])

    def __len__(self) -> int:
        return len(self._states)

    def name(self, vertex: int) -> str:
        return self._names[vertex]

    def is_open(self, vertex: int) -> bool:
        return bool(self._open[vertex])

    def expand(self, vertices: Sequence[int]) -> NewEdges:
        first, size = len(self._tails), len(self._dimensions)
        for start in range(0, len(vertices), 2048):
            batch = vertices[start : start + 2048]
            moves, amounts, ends = self._gathered(batch)
            self._heads.extend(self._numbered(list(map(itemgetter(0), moves))))
            counts = map(sub, ends, chain([0], ends))
            self._tails.extend(chain.from_iterable(map(repeat, batch, counts)))
            self._add_details(moves, amounts)
            checkpoint(f"explored {len(self._states):,} states")
        weights = [column[first:] for column in self._amounts.columns[:size]]
        return NewEdges(self._tails[first:], self._heads[first:], weights, self._amounts.scale)

    def _gathered(self, vertices: Sequence[int]) -> tuple[list[Any], list[Any], list[int]]:
        """The moves, their weights in one row, and where each state's moves end.

        A weight is read at once, since the function may change it for its next move.
        """
        moves: list[Any] = []
        amounts: list[Any] = []
        ends: list[int] = []
        size, by_name, moves_of = (
            len(self._dimensions),
            itemgetter(*self._dimensions),
            self._rules.moves,
        )
        add_named = amounts.extend if size > 1 else amounts.append
        for vertex in vertices:
            if len(ends) % 64 == 0:
                checkpoint()
            self._open[vertex] = 0
            found = moves_of(self._states[vertex])
            try:
                found = iter(found)
            except TypeError:
                cause = f"moves({self._states[vertex]!r}) gave {found!r}, but must yield {_SHAPE}"
                raise InputError(cause) from None
            for move in found:
                if not len(moves) & 0xFFF:
                    self._require_room(moves[-0x1000:])
                if type(move) is not tuple or not 2 <= len(move) <= 5:
                    move = self._as_tuple(vertex, move)
                moves.append(move)
                kind = type(weight := move[1])
                if (kind is tuple or kind is list) and len(weight) == size:
                    amounts += weight
                elif kind is dict and len(weight) == size:
                    try:
                        add_named(by_name(weight))
                    except KeyError:
                        amounts += self._point(vertex, move)
                elif size == 1 and (kind is int or kind is float):
                    amounts.append(weight)
                else:
                    amounts += self._point(vertex, move)
            ends.append(len(moves))
        return moves, amounts, ends

    def _require_room(self, latest: list[Any]) -> None:
        """One state's moves may never end."""
        checkpoint()
        self._numbered([move[0] for move in latest])

    def _as_tuple(self, vertex: int, move: Any) -> tuple[Any, ...]:
        if isinstance(move, Mapping) and {"to", "weight"} <= move.keys() <= set(_MOVE_KEYS):
            return tuple(map(move.get, _MOVE_KEYS))
        if isinstance(move, tuple | list) and 2 <= len(move) <= len(_MOVE_KEYS):
            return tuple(move)
        raise InputError(f"moves({self._states[vertex]!r}) gave {move!r}, but a move is {_SHAPE}")

    def _point(self, vertex: int, move: tuple[Any, ...]) -> Sequence[Any]:
        what = f"edge {self._names[vertex]} -> {self._rules.name_of(move[0])}"
        return parse_point(move[1], self._dimensions, what)

    def _numbered(self, states: list[Any]) -> list[int]:
        rules, numbers, known = self._rules, self._numbers, len(self._states)
        try:
            vertices = list(map(numbers.__getitem__, states))
        except TypeError:
            advice = "use tuples, frozensets or frozen dataclasses"
            state = next(state for state in states if not _is_hashable(state))
            raise InputError(f"the state {state!r} is not hashable: {advice}") from None
        if rules.max_states is not None and len(numbers) > rules.max_states:
            raise LimitError(
                f"the game has more than {rules.max_states:,} states: raise max_states"
            )
        new = list(islice(reversed(numbers), len(numbers) - known))[::-1]
        self._states += new
        names = list(map(str, new if rules.name_of is str else map(rules.name_of, new)))
        self._names += names
        self._taken.update(names)
        if len(self._taken) < len(self._names):
            raise self._namesakes()
        self._open += b"\1" * len(new)
        for test, members in zip(self._tests, self._members, strict=True):
            found = list(compress(count(known), map(test, new))) if test else []
            members += found
            for target in found if self._ends_at_targets and members is self._members[0] else ():
                self._open[target] = 0
        return vertices

    def _namesakes(self) -> InputError:
        first: dict[str, int] = {}
        vertex = next(v for v, name in enumerate(self._names) if first.setdefault(name, v) != v)
        name = self._names[vertex]
        return InputError(
            f"the states {self._states[first[name]]!r} and {self._states[vertex]!r} are both "
            f'named "{name}": give a name_of that tells them apart'
        )

    def _add_details(self, moves: list[tuple[Any, ...]], amounts: list[Any]) -> None:
        size, first = len(self._dimensions), len(self._tails) - len(moves)
        penalties = [1] * len(moves)
        longest = max(map(len, moves), default=0)
        if longest > 2:
            penalties = [1 if len(move) < 3 or move[2] is None else move[2] for move in moves]
        if longest > 3:
            given = enumerate((move[3] if len(move) > 3 else None for move in moves), first)
            self._actions.update({edge: str(x) for edge, x in given if x is not None})
        faults = [move[4] if len(move) > 4 else None for move in moves] if longest > 4 else []
        try:
            if any(fault not in (True, False, None) for fault in faults):
                raise InputError("a fault is true or false")
            self._faulty += compress(count(first), faults)
            for place in range(size):
                self._amounts.extend(place, amounts[place::size])
            self._amounts.extend(size, penalties)
        except InputError:  # The builder, which takes one edge at a time, says which and why.
            for edge, move in enumerate(moves, first):
                ends = self._names[self._tails[edge]], self._names[self._heads[edge]]
                weight = amounts[(edge - first) * size :][:size]
                GameBuilder(self._dimensions).add_edge(*ends, weight, *move[2:])
            raise

    def part(self) -> Part:
        names = tuple(self._names)
        *weights, penalties = (column[:] for column in self._amounts.columns)
        targets, player2, *labelled = map(frozenset, self._members)
        faulty = bytearray(len(self._tails) if self._faulty else 0)
        for edge in self._faulty:
            faulty[edge] = 1
        return Part(
            dimensions=self._dimensions,
            vertices=names,
            tails=self._tails[:],
            heads=self._heads[:],
            weights=tuple(weights),
            penalties=penalties,
            actions=dict(self._actions),
            scale=self._amounts.scale,
            player2=player2,
            targets=targets,
            initial=0,
            labels=dict(zip(map(str, self._rules.labels), labelled, strict=True)),
            faulty=bytes(faulty),
            _objects=(names, self._states),
            open=array("i", compress(count(), self._open)),
        )


def explore(rules: tuple[Any, ...], ends_at_targets: bool, name: str | None) -> Game:
    """`Game.explore`: the whole game, numbered breadth first."""
    space = ObjectSpace(Rules(*rules), ends_at_targets)
    with Limits().running():  # It shows progress, and stops before memory runs out.
        space.exhaust()
    return ordinary(replace(space.part(), name=name))


def _is_hashable(state: object) -> bool:
    try:
        hash(state)
    except TypeError:
        return False
    return True
