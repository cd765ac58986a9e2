"""A stored result's strategies, by the names of vertices and actions, with the edges' weights.

Edge numbers would not outlast a change to the game. All strategies share one list of states, in
which each state comes after those that it leads to.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mwrg_core import Edge, Game, Number, Point, Strategy
from mwrg_core.limits.allowance import polled
from mwrg_core.model.strategy import states_of
from mwrg_pipeline.gate.losses import Guarantee

MAX_SIZE = 50_000
"""States and edges, so that the file stays fit to commit."""
MAX_WORK = 500_000
"""States that are looked at."""


class NamedEdge(NamedTuple):
    to: str
    action: str | None
    weight: Point
    penalty: Number
    fault: bool

    @staticmethod
    def of(game: Game, edge: Edge) -> NamedEdge:
        *weight, penalty = game.in_units((*edge.weight, edge.penalty))
        fault = bool(game.faulty and game.faulty[edge.number])
        return NamedEdge(game.vertices[edge.head], edge.action, tuple(weight), penalty, fault)


class Vertex(NamedTuple):
    player: int
    edges: tuple[NamedEdge, ...]


class MemoState(NamedTuple):
    vertex: str
    moves: tuple[tuple[int, int], ...]
    """Each is a place among the vertex's edges, and the next state."""


_USUAL = {"action": None, "penalty": 1, "fault": False}


@dataclass
class Memo:
    vertices: dict[str, Vertex] = field(default_factory=dict)
    states: list[MemoState] = field(default_factory=list)
    starts: dict[Guarantee, int] = field(default_factory=dict)
    is_full: bool = False
    _numbers: dict[MemoState, int] = field(default_factory=dict)
    _size: int = 0
    _work: int = 0

    def add(self, game: Game, guarantee: Guarantee, strategy: Strategy) -> None:
        """Takes a valid strategy in, unless there is no room for it."""
        states = states_of(strategy)
        self._work += len(states)
        if len(states) > MAX_SIZE or self._work > MAX_WORK:
            self.is_full = True
            return
        numbers: dict[int, int] = {}
        stack = [strategy.start]
        while stack:
            name, moves = states[stack[-1]]
            if waiting := [move.next for move in moves if move.next not in numbers]:
                stack += waiting
                continue
            edges = game.edges_from(game.vertex(name)) if moves else []
            if moves and name not in self.vertices:
                player = 1 if game.is_player1(game.vertex(name)) else 2
                self.vertices[name] = Vertex(player, tuple(NamedEdge.of(game, x) for x in edges))
                self._size += len(edges)
            places = {edge.number: place for place, edge in enumerate(edges)}
            state = MemoState(name, tuple((places[x.edge], numbers[x.next]) for x in moves))
            if self._numbers.setdefault(state, len(self.states)) == len(self.states):
                self.states.append(state)
            numbers[stack.pop()] = self._numbers[state]
        self.starts[guarantee] = numbers[strategy.start]
        self.is_full = self._size + len(self.states) > MAX_SIZE

    def to_dict(self) -> dict[str, Any]:
        def entry(edge: NamedEdge) -> dict[str, Any]:
            return {key: x for key, x in edge._asdict().items() if x != _USUAL.get(key, ...)}

        return {
            "starts": [
                {"from": start, "ensures": point, "state": state}
                for (start, point), state in sorted(self.starts.items())
            ],
            "states": [[vertex, *moves] for vertex, moves in self.states],
            "vertices": {
                name: {"player": player, "edges": list(map(entry, edges))}
                for name, (player, edges) in sorted(self.vertices.items())
            },
        }

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Memo:
        """Raises `LookupError`, `TypeError` or `ValueError` if it is damaged."""
        memo = Memo()
        for name, vertex in data["vertices"].items():
            edges = ({**_USUAL, **x, "weight": tuple(x["weight"])} for x in vertex["edges"])
            memo.vertices[name] = Vertex(vertex["player"], tuple(NamedEdge(**x) for x in edges))
        for name, *moves in polled(data["states"]):
            if not all(0 <= following < len(memo.states) for _, following in moves):
                raise ValueError("a state leads to a later one")
            memo.states.append(MemoState(name, tuple(map(tuple, moves))))
        for start in data["starts"]:
            memo.starts[Guarantee(start["from"], tuple(start["ensures"]))] = start["state"]
        return memo


def spread(items: Sequence[Guarantee]) -> Iterable[Guarantee]:
    """In an order whose every beginning covers the whole frontier evenly."""
    order = sorted(range(len(items)), key=lambda place: -(place & -place or len(items)))
    return map(items.__getitem__, order)
