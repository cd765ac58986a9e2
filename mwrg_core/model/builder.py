"""Making a game edge by edge."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from mwrg_core.base.errors import InputError, unknown
from mwrg_core.base.exact import Bound, Number, common_scale, scaled
from mwrg_core.model.game import Game
from mwrg_core.model.question import PENALTY
from mwrg_core.model.vectors import parse_bound, parse_point

_EDGE_KEYS = ("from", "to", "weight", "penalty", "action", "fault")


class GameBuilder:
    """Collects vertices and edges in the user's names and units, and checks each number.

    Its errors name no place: a reader adds the file and the line.
    """

    def __init__(self, dimensions: Sequence[str]) -> None:
        self._dimensions = tuple(map(str, dimensions))
        self._numbers: dict[str, int] = {}
        self._objects: dict[str, object] = {}
        self._tails = array("i")
        self._heads = array("i")
        self._weights: list[list[Number]] = [[] for _ in self._dimensions]
        self._penalties: list[Number] = []
        self._actions: dict[int, str] = {}
        self._faulty = bytearray()

    def add_vertex(self, name: object) -> int:
        """The number of the vertex with this name, which is added if it is new."""
        if (text := str(name)) is not name:
            self._objects.setdefault(text, name)
        return self._numbers.setdefault(text, len(self._numbers))

    def add_edge(
        self,
        tail: object,
        head: object,
        weight: object,
        penalty: object = 1,
        action: object = None,
        fault: object = False,
    ) -> None:
        """Adds an edge. `weight` is a list, a mapping by dimension, or one number."""
        point = _plain_point(weight, len(self._dimensions)) or parse_point(
            weight, self._dimensions, f"edge {tail} -> {head}"
        )
        prices = [1 if penalty is None else penalty]
        (price,) = _plain_point(prices, 1) or parse_point(
            prices, [PENALTY], f"edge {tail} -> {head}"
        )
        if fault not in (True, False, None):
            raise InputError(f"edge {tail} -> {head}: fault is true or false, not {fault!r}")
        self._faulty.append(bool(fault))
        if action is not None:
            self._actions[len(self._tails)] = str(action)
        self._tails.append(self.add_vertex(tail))
        self._heads.append(self.add_vertex(head))
        self._penalties.append(price)
        for column, number in zip(self._weights, point, strict=True):
            column.append(number)

    def add_row(self, row: Sequence[Any] | Mapping[str, Any]) -> None:
        """Adds an edge given as a game file's mapping, or as the arguments of `add_edge`."""
        what = f"edge {len(self._tails)}"
        if isinstance(row, Mapping):
            for key in row:
                if key not in _EDGE_KEYS:
                    raise InputError(f"{what}: {unknown('key', str(key), _EDGE_KEYS)}")
            for key in _EDGE_KEYS[:3]:
                if key not in row:
                    raise InputError(f'{what} has no "{key}"')
            row = [row.get(key) for key in _EDGE_KEYS]
        if isinstance(row, str) or not 3 <= len(row) <= len(_EDGE_KEYS):
            raise InputError(f"{what} must be (from, to, weight[, penalty[, action[, fault]]])")
        self.add_edge(*row)

    def build(self, *, name: str | None = None, bound: object = None) -> Game:
        """The game so far. `Game.with_roles` gives it a start, targets and a player 2."""
        scale = common_scale(chain(self._penalties, *self._weights))
        return Game(
            dimensions=self._dimensions,
            vertices=tuple(self._numbers),
            tails=self._tails[:],
            heads=self._heads[:],
            weights=tuple(scaled_column(column, scale) for column in self._weights),
            penalties=scaled_column(self._penalties, scale),
            actions=dict(self._actions),
            faulty=bytes(self._faulty) if 1 in self._faulty else b"",
            scale=scale,
            bound=None if bound is None else default_bound(bound, self._dimensions),
            name=name,
            _objects=(tuple(self._objects), tuple(self._objects.values())),
        )


def from_edges(
    edges: Iterable[Sequence[Any] | Mapping[str, Any]],
    dimensions: Sequence[str],
    vertices: Iterable[object],
    bound: object,
    name: str | None,
) -> Game:
    builder = GameBuilder(dimensions)
    for vertex in vertices:
        builder.add_vertex(vertex)
    for edge in edges:
        builder.add_row(edge)
    return builder.build(name=name, bound=bound)


def _plain_point(weight: object, size: int) -> list[int] | None:
    """The weight, if it is a list of small whole numbers. Most are, and they need no parsing."""
    if not isinstance(weight, list | tuple) or len(weight) != size:
        return None
    point = []
    for entry in weight:
        if type(entry) is str and len(entry) < 19 and entry.isascii() and entry.isdigit():
            entry = int(entry)
        elif type(entry) is not int or not 0 <= entry < 1 << 63:
            return None
        point.append(entry)
    return point


def scaled_column(numbers: Sequence[Any], scale: int) -> Sequence[int]:
    """Numbers that `parse_number` gave, times a scale that makes them whole."""
    return numbers if scale == 1 else [int(scaled(number, scale)) for number in numbers]


def default_bound(bound: object, dimensions: tuple[str, ...]) -> Bound:
    """A game's own bound, which may limit the penalty too."""
    if isinstance(bound, Mapping):
        has_penalty = PENALTY in bound
    else:
        has_penalty = isinstance(bound, list | tuple) and len(bound) == len(dimensions) + 1
    if has_penalty and PENALTY not in dimensions:
        dimensions = (*dimensions, PENALTY)
    return parse_bound(bound, dimensions)


def with_edges(game: Game, order: Sequence[int]) -> Game:
    """The game with only the edges of these numbers, in this order."""

    def picked(column: Sequence[int]) -> list[int]:
        return [column[number] for number in order]

    return replace(
        game,
        tails=picked(game.tails),
        heads=picked(game.heads),
        weights=tuple(map(picked, game.weights)),
        penalties=picked(game.penalties),
        faulty=game.faulty and bytes(picked(game.faulty)),
        actions={new: game.actions[old] for new, old in enumerate(order) if old in game.actions},
    )
