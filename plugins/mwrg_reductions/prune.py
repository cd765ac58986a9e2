"""Pruning. Every vertex that stays keeps its value, under any order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from mwrg_core import Bound, Edge, Game, InputError, Point, Question, WayBack


def prune(game: Game, keep_penalties: bool, keep_unreachable: bool) -> tuple[Game, WayBack]:
    won = _attractor(game)

    def matters(edge: Edge) -> bool:
        if game.is_target(edge.tail):
            return False
        if not game.is_player1(edge.tail):
            # Player 2 keeps every edge where it loses, and where it wins, those by which it does.
            return (edge.tail in won) == (edge.head in won)
        # A useless edge is never taken, but a multi-strategy pays for blocking it.
        is_useful = edge.head in won and edge.head != edge.tail
        return is_useful or (edge.tail in won and keep_penalties and edge.penalty > 0)

    if game.initial is None:
        kept = set(won or range(len(game.vertices))[:1])
    else:
        kept = {game.initial, *(won if keep_unreachable else ())}
    edges, stack = [], list(kept)
    while stack:
        for edge in filter(matters, game.edges_from(stack.pop())):
            edges.append(edge.number)
            if edge.head not in kept:
                kept.add(edge.head)
                stack.append(edge.head)
    edges.sort()
    lost = frozenset(name for vertex, name in enumerate(game.vertices) if vertex not in won)
    way_back = FromPruned(edges, lost, keep_penalties, has_every_value=won <= kept)
    return _restricted(game, sorted(kept), edges), way_back


def _attractor(game: Game) -> set[int]:
    """The vertices from which player 1 can force a target."""
    won = set(game.targets)
    escapes = Counter(game.tails)
    stack = list(won)
    while stack:
        for edge in game.edges_to(stack.pop()):
            escapes[edge.tail] -= 1
            if edge.tail not in won and (game.is_player1(edge.tail) or not escapes[edge.tail]):
                won.add(edge.tail)
                stack.append(edge.tail)
    return won


def _restricted(game: Game, vertices: Sequence[int], edges: Sequence[int]) -> Game:
    numbers = {old: new for new, old in enumerate(vertices)}

    def renumbered(group: frozenset[int]) -> frozenset[int]:
        return frozenset(numbers[vertex] for vertex in group if vertex in numbers)

    return replace(
        game,
        vertices=[game.vertices[vertex] for vertex in vertices],
        tails=[numbers[game.tails[edge]] for edge in edges],
        heads=[numbers[game.heads[edge]] for edge in edges],
        weights=tuple([column[edge] for edge in edges] for column in game.weights),
        penalties=[game.penalties[edge] for edge in edges],
        actions={new: game.actions[old] for new, old in enumerate(edges) if old in game.actions},
        player2=renumbered(game.player2),
        targets=renumbered(game.targets),
        initial=None if game.initial is None else numbers[game.initial],
        labels={label: renumbered(group) for label, group in game.labels.items()},
        file=None,
    )


@dataclass(frozen=True)
class FromPruned(WayBack):
    origins: Sequence[int]
    lost: frozenset[str]
    has_penalties: bool
    has_every_value: bool
    """Whether only lost vertices were dropped."""

    def question(self, asked: Question, bound: Bound | None, all_vertices: bool) -> Question:
        if asked.permissive and not self.has_penalties:
            raise InputError("a permissive question needs the option keep_penalties")
        if all_vertices and not self.has_every_value:
            raise InputError("every vertex's value needs the option keep_unreachable")
        return asked

    def path(self, edge: int) -> Sequence[int]:
        return (self.origins[edge],)

    def value(self, vertex: str, values: Mapping[str, list[Point]]) -> list[Point]:
        return [] if vertex in self.lost else values[vertex]
