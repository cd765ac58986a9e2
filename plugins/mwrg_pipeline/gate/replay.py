"""Plays a stored strategy in today's game, to find the plays that break it."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial, reduce
from operator import add, gt, itemgetter
from typing import NamedTuple

from mwrg_core import Budget, Comparison, Edge, Game, Question, Vector, forwards
from mwrg_core.limits.allowance import polled
from mwrg_pipeline.gate.memo import Memo, NamedEdge

Node = tuple[int, int]
"""A state of the strategy, and a vertex of the game or of its product with the mission."""


class Turn(NamedTuple):
    """One edge as it was and as it is. Either may be missing."""

    vertex: str
    old: NamedEdge | None
    new: Edge | None
    blocked: tuple[Turn, ...] = ()
    """The edges that a multi-strategy shuts here."""


class Breach(NamedTuple):
    turns: list[Turn]
    cost: Vector | None = None
    """If the play is won, but at too great a cost."""
    ending: str = ""
    """Otherwise, what goes wrong at its end."""
    gone: tuple[Turn, ...] = ()


class _Link(NamedTuple):
    turn: Turn
    cost: Vector
    next: Node


class Replay:
    def __init__(self, game: Game, question: Question, memo: Memo, start: int) -> None:
        """`game` starts where the state `start` is."""
        self._game, self._question, self._memo = game, question, memo
        product = forwards.product_of(game) if game.mission else None
        self._arena = product.game if product else game
        self._origin: Sequence[int] = product.columns.edge if product else range(game.edge_count)
        self._matches = cache(self._matched)
        self._root = start, self._arena.initial or 0
        self._links: dict[Node, list[_Link]] = {}
        self.broken: Breach | None = None
        """The shortest play that the strategy does not win."""
        ways: dict[Node, tuple[Node, Turn] | None] = {self._root: None}
        queue = [self._root]
        for node in polled(queue):
            self._links[node], breach = self._moves(node)
            if breach and not self.broken:
                self.broken = breach._replace(turns=[*_way_to(node, ways), *breach.turns])
            for link in self._links[node]:
                if link.next not in ways:
                    ways[link.next] = node, link.turn
                    queue.append(link.next)

    def _matched(self, name: str) -> dict[int, int]:
        """For the number of each edge out of this vertex, its place among the stored ones."""
        game, old = self._game, self._memo.vertices[name].edges
        new = {x.number: NamedEdge.of(game, x) for x in game.edges_from(game.vertex(name))}
        places: dict[int, int] = {}
        # First the edges that are as they were; last, those that have only their head in common.
        for size in (5, 3, 2, 1):
            taken, free = set(places.values()), defaultdict[object, deque[int]](deque)
            for place, edge in enumerate(old):
                free[edge[:size]].extend([place] * (place not in taken))
            for number, edge in new.items():
                if number not in places and free[edge[:size]]:
                    places[number] = free[edge[:size]].popleft()
        return places

    def _moves(self, node: Node) -> tuple[list[_Link], Breach | None]:
        (name, moves), vertex = self._memo.states[node[0]], node[1]
        if self._arena.is_target(vertex):
            return [], None
        if not moves:
            unmet = "where the mission is no longer complete"
            return [], Breach([], ending=unmet if self._game.mission else "which is no target now")
        old, places, answers = self._memo.vertices[name].edges, self._matches(name), dict(moves)
        links, others = [], []
        for edge in self._arena.edges_from(vertex):
            own = self._game.edge(self._origin[edge.number])
            place = places.get(own.number)
            turn = Turn(name, None if place is None else old[place], own)
            if place in answers:
                links.append(_Link(turn, own.weight, (answers[place], edge.head)))
            else:
                others.append(turn)
        is_own = self._arena.is_player1(vertex)
        if self._question.permissive:
            blocked = tuple(others) if is_own else ()
            penalty = sum(turn.new.penalty for turn in blocked if turn.new)
            links = [_Link(x._replace(blocked=blocked), (*y, penalty), z) for x, y, z in links]
        if others and not is_own:
            is_taken_over = self._memo.vertices[name].player == 1
            why = f", since {name} is now player 2's" if is_taken_over else ""
            return links, Breach(others[:1], ending=f"a move that it has no answer to{why}")
        if links:
            return links, None
        gone = tuple(Turn(name, old[x], None) for x in answers if x not in places.values())
        if len(gone) == len(answers):
            return [], Breach([], ending="where its next move is gone", gone=gone)
        return [], Breach([], ending="where the mission now fails")

    def too_costly(self, order: Comparison, promised: Budget) -> Breach | None:
        """A play that is won, at a cost that is over the promise."""
        plays = [play for choose in self._choosers(order) if (play := self._worst(choose))]
        over = [play for play in plays if not order.at_most(play.cost or (), promised)]
        worst = [max(column) for column in zip(*(play.cost or () for play in plays), strict=True)]
        if (
            not over
            and plays
            and self._question.by_worst_sums
            and not order.at_most(worst, promised)
        ):
            # A multi-strategy's worst cost and its worst penalty may lie on different plays.
            over = [x for x in plays if any(map(gt, x.cost or (), promised))]
        return over[0] if over else None

    def _choosers(self, order: Comparison) -> Iterator[Callable[[list[Vector]], Vector]]:
        if order.total and not self._question.by_worst_sums:
            yield partial(reduce, order.join)
            return
        for dimension in self._question.ranking:
            yield partial(max, key=itemgetter(dimension))

    def _worst(self, choose: Callable[[list[Vector]], Vector]) -> Breach | None:
        rest: dict[Node, tuple[Vector, _Link | None]] = {}
        for node in polled(sorted(self._links)):  # A state leads only to earlier ones.
            if self._arena.is_target(node[1]):
                rest[node] = (0,) * len(self._question.dimensions), None
            elif links := [link for link in self._links[node] if link.next in rest]:
                costs = [tuple(map(add, link.cost, rest[link.next][0])) for link in links]
                rest[node] = (worst := choose(costs)), links[costs.index(worst)]
        if self._root not in rest:
            return None
        turns, node = [], self._root
        while link := rest[node][1]:
            turns.append(link.turn)
            node = link.next
        return Breach(turns, rest[self._root][0])


def _way_to(node: Node, ways: dict[Node, tuple[Node, Turn] | None]) -> list[Turn]:
    turns = []
    while way := ways[node]:
        node = way[0]
        turns.append(way[1])
    return turns[::-1]
