"""Nothing better exists: one more round of the fixpoint improves no row of the table.

A row stands for the costs that are at least one of its points, and a vertex without a row has
the point zero. If no round adds a cost to a row, then by induction on the length of the longest
play, the value of every winning strategy from a vertex is in that vertex's row.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, product
from math import inf
from operator import itemgetter
from typing import Any

from mwrg_core.base.exact import Point
from mwrg_core.verifier.rules import EACH_DIMENSION, Cost, Flaw, Ordering, Rules, plus


class Row:
    """The costs that are at least one of some points, of which it keeps the minimal ones."""

    def __init__(self, points: Iterable[Cost], order: Ordering) -> None:
        self.order = order
        self.points: list[Cost] = []
        for point in sorted(set(points)):
            if point not in self:
                if order is not EACH_DIMENSION:  # Only then can a point beat an earlier one.
                    self.points = [x for x in self.points if not order.at_most(point, x)]
                self.points.append(point)

    def __contains__(self, cost: Cost) -> bool:
        return any(self.order.at_most(point, cost) for point in self.rivals(cost))

    def rivals(self, cost: Cost) -> Iterable[Cost]:
        """Points of which one is at most `cost`, if any is."""
        if self.order is not EACH_DIMENSION:
            return self.points
        # The points ascend. With two dimensions they also descend in the second.
        end = bisect_right(self.points, cost)
        return self.points[max(end - 1, 0) : end] if len(cost) <= 2 else reversed(self.points[:end])

    def joins(self, other: Row) -> Iterable[Cost]:
        """Points that stand for the costs in both rows."""
        if self.order is EACH_DIMENSION and self.points and len(self.points[0]) == 2:
            # Of the other row's points that start no later, the last has the least second entry.
            pairs: Iterable[tuple[Cost, Cost]] = [
                (x, y)
                for one, another in ((self, other), (other, self))
                for x in one.points
                for y in another.rivals((x[0], inf))
            ]
        else:
            pairs = product(self.points, other.points)
        return (self.order.join(x, y) for x, y in pairs)


class ClosedTable:
    def __init__(self, rules: Rules, rows: Mapping[str, Sequence[Point]]) -> None:
        self._rules = rules
        self._anything = Row([rules.zero], rules.plays)
        self._rows = {
            rules.vertex(name): Row([rules.cost(point, name) for point in points], rules.plays)
            for name, points in rows.items()
        }
        for vertex, row in self._rows.items():
            known = set(row.points)
            for cost in self._next_round(vertex):
                if cost not in known and cost not in row:
                    cause = f"one more round reaches {rules.text(cost)}, which its row rules out"
                    raise Flaw(cause, rules.game.vertices[vertex])

    def __getitem__(self, vertex: int) -> Row:
        return self._rows.get(vertex, self._anything)

    def _next_round(self, vertex: int) -> Iterable[Cost]:
        rules = self._rules
        options = [
            [plus(point, step) for point in self[edge.head].points]
            for edge in rules.game.edges_from(vertex)
            for step in [rules.step(edge)]
        ]
        return next_round(rules, vertex, options)


def next_round(rules: Rules, vertex: int, options: Sequence[Sequence[Cost]]) -> Iterable[Cost]:
    """What a round makes at a vertex, from what each of its edges offers with its own weight."""
    game = rules.game
    if game.is_target(vertex):
        return [rules.zero]
    if not options:
        return []
    if not game.is_player1(vertex):
        common = Row(options[0], rules.plays)
        for option in options[1:]:
            common = Row(common.joins(Row(option, rules.plays)), rules.plays)
        return common.points
    if not rules.question.permissive:
        return chain.from_iterable(options)
    penalties = [edge.penalty for edge in game.edges_from(vertex)]
    if rules.question.per_play:
        # The order is total, so a row has one point at most.
        least = [option[0] if option else None for option in options]
        return _thresholds(least, penalties, itemgetter(*rules.question.ranking))
    return _allowed_sets(options, penalties)


def _allowed_sets(options: Sequence[Sequence[Cost]], penalties: Sequence[int]) -> Iterator[Cost]:
    """For each budget for the costs that some set of edges needs, the least penalty within it."""
    budgets: set[Cost] = set()
    for option in options:
        own = {point[:-1] for point in option}
        # With one cost, the join of two budgets is one of them.
        if option and len(option[0]) > 2:
            budgets |= {EACH_DIMENSION.join(x, y) for x in budgets for y in own}
        budgets |= own
    rows = [Row(option, EACH_DIMENSION) for option in options]
    for budget in sorted(budgets):
        limit = (*budget, inf)
        least = [
            min(
                (x[-1:] for x in row.rivals(limit) if EACH_DIMENSION.at_most(x, limit)),
                default=None,
            )
            for row in rows
        ]
        yield budget + min(_thresholds(least, penalties, itemgetter(0)))


def _thresholds(
    needs: Sequence[Cost | None], penalties: Sequence[int], key: Callable[[Cost], Any]
) -> Iterator[Cost]:
    """The cost of allowing the edges that need at most t and blocking the rest, for each t.

    No other set of edges does better: to allow one more edge, which needs no more than an
    allowed one, only saves its penalty.
    """
    blocked = sum(penalties)
    possible = [(need, penalty) for need, penalty in zip(needs, penalties, strict=True) if need]
    for need, penalty in sorted(possible, key=lambda pair: key(pair[0])):
        blocked -= penalty
        yield (*need[:-1], need[-1] + blocked)
