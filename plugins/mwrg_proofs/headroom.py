"""How much more a multi-strategy can allow in each state and still ensure its point."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from operator import add, itemgetter, le

from mwrg_core import Edge, Game, Question, Vector
from mwrg_core.model.question import LEXICOGRAPHIC

Node = tuple[int, tuple[tuple[int, int], ...]]
"""A vertex, and its moves as (edge, place of the next node in the same list), by edge."""


class Weights:
    """The edges from some vertices. Vectors here are by priority, and include the penalty."""

    def __init__(self, game: Game, question: Question, vertices: Iterable[int]) -> None:
        self.question = question
        self.ranked: Callable[[Vector], Vector] = itemgetter(*question.ranking)
        self.zero = (0,) * len(question.dimensions)
        self.axis = question.ranking.index(len(game.dimensions))
        """Where the penalty is."""
        self.worst: Callable[[Vector, Vector], Vector] = max if question.per_play else _maxima
        self.edges: dict[int, Edge] = {}
        self.choices: dict[int, list[Edge]] = {}
        """The edges of each vertex where player 1 can block."""
        for vertex in vertices:
            if not game.is_target(vertex):
                edges = [
                    Edge(number, tail, head, self.ranked((*weight, 0)), penalty, None)
                    for number, tail, head, weight, penalty, _ in game.edges_from(vertex)
                ]
                self.edges.update((edge.number, edge) for edge in edges)
                if game.is_player1(vertex):
                    self.choices[vertex] = edges

    def charged(self, cost: Vector, penalty: int) -> Vector:
        axis = self.axis
        return (*cost[:axis], cost[axis] + penalty, *cost[axis + 1 :]) if penalty else cost


@dataclass(slots=True)
class Standing:
    """A state, with the penalty that it pays and the worst cost from its moves on."""

    place: int
    blocked: int
    onward: Vector


class Headroom:
    """The worst costs `before` each state and `after` it. The latter include its own penalty."""

    def __init__(self, weights: Weights, nodes: Sequence[Node], ensures: Vector) -> None:
        self.weights = weights
        self.after = [weights.zero] * len(nodes)
        self.before = [weights.zero] * len(nodes)
        blocked = [self.state(i, v, dict(moves)).blocked for i, (v, moves) in enumerate(nodes)]
        for place in reversed(range(len(nodes))):
            paid = weights.charged(self.before[place], blocked[place])
            for edge, to in nodes[place][1]:
                cost = _sum(paid, weights.edges[edge].weight)
                self.before[to] = weights.worst(self.before[to], cost)
        self._limit = weights.ranked(ensures)
        self._is_lexicographic = weights.question.order == LEXICOGRAPHIC
        self._elsewhere: list[int] | None = None
        if self._is_lexicographic and not weights.question.per_play:
            # Here one dimension's worst sum decides how large the next may be, on whichever play.
            self._elsewhere = self._penalties_elsewhere(nodes, blocked)
            self._reached = weights.charged(self.after[-1], -self.after[-1][weights.axis])
        elif not all(map(le, self.after[-1], self._limit)) and not self._is_lexicographic:
            self._limit = self.after[-1]  # Under any other order, what raises no sum is safe.

    def state(self, place: int, vertex: int, moves: Mapping[int, int]) -> Standing:
        """Brings `after` up to date for a state whose successors' entries are."""
        weights = self.weights
        onward = weights.zero
        for edge, to in moves.items():
            onward = weights.worst(onward, _sum(weights.edges[edge].weight, self.after[to]))
        choices = weights.choices.get(vertex, ())
        blocked = sum([edge.penalty for edge in choices if edge.number not in moves])
        self.after[place] = weights.charged(onward, blocked)
        return Standing(place, blocked, onward)

    def admits(self, state: Standing, edge: Edge, after: Vector) -> bool:
        """Whether the point holds if `edge` is allowed and leads to a state that costs `after`."""
        onward = self.weights.worst(state.onward, _sum(edge.weight, after))
        cost = self.weights.charged(
            _sum(self.before[state.place], onward), state.blocked - edge.penalty
        )
        if self._elsewhere is not None:
            others = self.weights.charged(self.weights.zero, self._elsewhere[state.place])
            cost = tuple(map(max, cost, others, self._reached))
        return cost <= self._limit if self._is_lexicographic else all(map(le, cost, self._limit))

    def allow(self, state: Standing, edge: Edge, following: int) -> None:
        weights = self.weights
        state.onward = weights.worst(state.onward, _sum(edge.weight, self.after[following]))
        state.blocked -= edge.penalty
        self.after[state.place] = after = weights.charged(state.onward, state.blocked)
        if self._elsewhere is not None:
            self._reached = _maxima(self._reached, _sum(self.before[state.place], after))

    def _penalties_elsewhere(self, nodes: Sequence[Node], blocked: Sequence[int]) -> list[int]:
        """For each state, the worst penalty of the plays that miss it.

        Places fall along a play, so such a play has a move that leaps over the state's place, or
        it ends above it.
        """
        axis = self.weights.axis
        penalties = [0] * len(nodes)
        leaps = [(0, -1)]
        for place in reversed(range(len(nodes))):
            while leaps[0][1] >= place:
                heappop(leaps)
            penalties[place] = -leaps[0][0]
            paid = self.before[place][axis] + blocked[place]
            for _, to in nodes[place][1]:
                heappush(leaps, (-paid - self.after[to][axis], to))
            if not nodes[place][1]:
                heappush(leaps, (-paid, -1))
        return penalties


class Box:
    """States, as a k-d tree on their costs that is split as far as searches need."""

    __slots__ = ("_corner", "_halves", "_members")

    def __init__(self, members: list[tuple[Vector, int]]) -> None:
        self._members = members
        costs = [cost for cost, _ in members]
        self._corner = tuple(map(min, *costs)) if len(costs) > 1 else costs[0]
        self._halves: list[Box] = []

    def where(self, admits: Callable[[Vector], bool]) -> Iterator[int]:
        """The states whose cost passes a test, which all smaller costs must pass too."""
        stack = [self]
        while stack:
            box = stack.pop()
            if not admits(box._corner):
                continue
            if len(box._members) == 1:
                yield box._members[0][1]
            else:
                stack += box._halves or box._split()

    def _split(self) -> list[Box]:
        columns = zip(*(cost for cost, _ in self._members), strict=True)
        widths = [max(column) - min(column) for column in columns]
        axis = widths.index(max(widths))
        members = sorted(self._members, key=lambda member: member[0][axis])
        middle = len(members) // 2
        self._halves = [Box(members[middle:]), Box(members[:middle])]
        return self._halves


def _sum(x: Vector, y: Vector) -> Vector:
    return tuple(map(add, x, y))


def _maxima(x: Vector, y: Vector) -> Vector:
    return tuple(map(max, x, y))
