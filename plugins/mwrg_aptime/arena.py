"""The game as the search sees it: limited dimensions first, and each move with its least cost."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from heapq import heappop, heappush
from operator import add, le

from mwrg_core import Budget, Edge, Game, LimitError, Problem, Vector


class Arena:
    """A budget has an entry for each limited dimension. A cost has those, and then the others.

    So budgets that differ only where the bound is free are equal, and no number is a float.
    """

    def __init__(self, problem: Problem, bound: Budget) -> None:
        self.game = game = problem.game
        self.is_lexicographic = problem.question.order == "lexicographic"
        ranking = problem.question.ranking
        limited = _limited(ranking, bound, self.is_lexicographic)
        self.budget: Vector = tuple(math.floor(bound[i]) for i in limited)
        self._axes = [*limited, *(i for i in ranking if i not in limited)]
        self.zero: Vector = (0,) * len(ranking)
        penalty = len(game.dimensions)
        self.penalty_axis = self._axes.index(penalty) if problem.question.permissive else None
        self.floors = self._floors(problem.should_stop)
        """For each vertex from which a target can be forced, what that needs at the least."""
        self.edges_from = cache(self._edges_from)

    def fits(self, cost: Vector, budget: Vector) -> bool:
        if self.is_lexicographic:
            return cost[: len(budget)] <= budget
        return all(map(le, cost, budget))

    def worst(self, x: Vector, y: Vector) -> Vector:
        return max(x, y) if self.is_lexicographic else tuple(map(max, x, y))

    def in_dimension_order(self, cost: Vector) -> Vector:
        return tuple(x for _, x in sorted(zip(self._axes, cost, strict=True)))

    def _edges_from(self, vertex: int) -> list[Edge]:
        """With each weight laid out as a cost, and the most promising for the owner first."""
        edges = []
        for edge in self.game.edges_from(vertex):
            weight = (*edge.weight, 0)
            edges.append(edge._replace(weight=tuple(weight[i] for i in self._axes)))

        def least_cost(edge: Edge) -> Vector:
            # An edge that loses outright comes first: it is refused at once, and its penalty known.
            cost = tuple(map(add, edge.weight, self.floors.get(edge.head, ())))
            return cost if self.is_lexicographic else (sum(cost),)

        return sorted(edges, key=least_cost, reverse=not self.game.is_player1(vertex))

    def _floors(self, should_stop: Callable[..., bool]) -> dict[int, Vector]:
        game = self.game
        entering: list[list[int]] = [[] for _ in game.vertices]
        for edge, head in enumerate(game.heads):
            entering[head].append(edge)
        won = _least_sums(game, entering, [0] * game.edge_count, True, should_stop)
        columns = []
        # With no limit at all, one column still gives the search a sense of direction.
        for place, dimension in enumerate(self._axes[: len(self.budget) or 1]):
            is_cost = dimension < len(game.weights)
            weights = game.weights[dimension] if is_cost else _certain_penalties(game, won)
            # Lexicographically, player 2 gives up a later dimension for the sake of the first.
            opposed = not (self.is_lexicographic and place)
            columns.append(_least_sums(game, entering, weights, opposed, should_stop))
        return {vertex: tuple(column[vertex] for column in columns) for vertex in won}


def _limited(ranking: Sequence[int], bound: Budget, is_lexicographic: bool) -> list[int]:
    """The dimensions in which the bound can be passed."""
    limited = []
    for i in ranking:
        is_free = bound[i] == math.inf
        if not is_free:
            limited.append(i)
        if is_lexicographic and (is_free or bound[i] % 1):
            break  # No whole cost ties with this entry, so the later ones never decide.
    return limited


def _certain_penalties(game: Game, won: dict[int, int]) -> list[int]:
    """For each edge, the penalty at its tail for the edges that lose outright."""
    blocked = [0] * len(game.vertices)
    for tail, head, penalty in zip(game.tails, game.heads, game.penalties, strict=True):
        if head not in won and game.is_player1(tail):
            blocked[tail] += penalty
    return [blocked[tail] for tail in game.tails]


def _least_sums(
    game: Game,
    entering: Sequence[Sequence[int]],
    weights: Sequence[int],
    opposed: bool,
    should_stop: Callable[..., bool],
) -> dict[int, int]:
    """Dijkstra's algorithm for one weight, with player 2 as an opponent or else as a helper."""
    unanswered = Counter(tail for tail in game.tails if opposed and not game.is_player1(tail))
    queue = [(0, target) for target in sorted(game.targets)]
    sums: dict[int, int] = {}
    while queue:
        total, vertex = heappop(queue)
        # Sums arrive in ascending order: player 1 takes the first, and player 2 the last.
        unanswered[vertex] -= 1
        if vertex in sums or (unanswered[vertex] > 0 and not game.is_target(vertex)):
            continue
        if should_stop("lower bounds"):
            raise LimitError
        sums[vertex] = total
        for edge in entering[vertex]:
            if game.tails[edge] not in sums:
                heappush(queue, (total + weights[edge], game.tails[edge]))
    return sums
