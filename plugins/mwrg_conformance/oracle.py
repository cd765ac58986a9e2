"""The right answer for a tiny game, by trying every strategy.

It shares no code with any solver or order. It drops a strategy only for one that is no worse in
any dimension.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import combinations
from operator import le

from mwrg_core import Edge, Game, Question, Vector
from mwrg_core.model.question import COMPONENTWISE


def frontier(game: Game, question: Question, start: int) -> list[Vector]:
    """The least ensured vectors from `start`, under the componentwise or lexicographic order."""

    def by_priority(x: Vector) -> list[int]:
        return [x[i] for i in question.ranking]

    def worst_of(x: Vector, y: Vector) -> Vector:
        return tuple(map(max, x, y)) if question.by_worst_sums else max(x, y, key=by_priority)

    values = _strategy_values(game, question.permissive, worst_of, start)
    if question.order != COMPONENTWISE:
        return [min(values, key=by_priority)] if values else []
    return values


def _unbeaten(values: Iterable[Vector]) -> list[Vector]:
    kept: list[Vector] = []
    for x in sorted(set(values)):
        if not any(all(map(le, y, x)) for y in reversed(kept)):
            kept.append(x)
    return kept


def _strategy_values(
    game: Game, permissive: bool, worst_of: Callable[[Vector, Vector], Vector], start: int
) -> list[Vector]:
    """The best worst outcomes of the winning strategies whose plays visit no vertex twice.

    The others are no better: player 1 can play at the first visit as it would at the last.
    """
    zero = (0,) * (len(game.dimensions) + permissive)

    @cache
    def values(vertex: int, visited: frozenset[int]) -> list[Vector]:
        if vertex in game.targets:
            return [zero]
        if vertex in visited:
            return []
        found = []
        edges = [edge for edge in game.edges() if edge.tail == vertex]
        for allowed in _choices(edges, vertex not in game.player2, permissive):
            penalty = sum(edge.penalty for edge in edges if edge not in allowed)
            worst = [zero]
            for edge in allowed:
                step = (*edge.weight, penalty) if permissive else edge.weight
                after = values(edge.head, visited | {vertex})
                plays = [tuple(a + b for a, b in zip(step, x, strict=True)) for x in after]
                worst = _unbeaten(worst_of(x, y) for x in worst for y in plays)
            found += worst
        return _unbeaten(found)

    return values(start, frozenset())


def _choices(edges: list[Edge], is_player1: bool, permissive: bool) -> Iterator[tuple[Edge, ...]]:
    """Each set of edges that a strategy can leave open."""
    sizes = range(1, len(edges) + 1)
    for size in (sizes if permissive else sizes[:1]) if is_player1 else sizes[-1:]:
        yield from combinations(edges, size)
