"""The right answer for a tiny game, by trying every strategy.

It shares no code with any solver or order, and drops no strategy until the very end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations

from mwrg_core.exact import Vector
from mwrg_core.model.game import Edge, Game
from mwrg_core.model.question import COMPONENTWISE, Question


def frontier(game: Game, question: Question, start: int) -> list[Vector]:
    """The least ensured vectors from `start`, under the componentwise or lexicographic order."""

    def by_priority(x: Vector) -> list[int]:
        return [x[i] for i in question.ranking]

    def worst_of(x: Vector, y: Vector) -> Vector:
        return tuple(map(max, x, y)) if question.by_worst_sums else max(x, y, key=by_priority)

    values = _strategy_values(game, question.permissive, worst_of, start)
    if question.order != COMPONENTWISE:
        return [min(values, key=by_priority)] if values else []
    least: list[Vector] = []
    for x in sorted(values):
        if not any(all(a <= b for a, b in zip(y, x, strict=True)) for y in least):
            least.append(x)
    return least


def _strategy_values(
    game: Game, permissive: bool, worst_of: Callable[[Vector, Vector], Vector], start: int
) -> set[Vector]:
    """The worst outcome of each winning strategy whose plays visit no vertex twice.

    The others are no better: player 1 can play at the first visit as it would at the last.
    """
    zero = (0,) * (len(game.dimensions) + permissive)

    @cache
    def values(vertex: int, visited: frozenset[int]) -> set[Vector]:
        if vertex in game.targets:
            return {zero}
        if vertex in visited:
            return set()
        found: set[Vector] = set()
        edges = [edge for edge in game.edges() if edge.tail == vertex]
        for allowed in _choices(edges, vertex not in game.player2, permissive):
            penalty = sum(edge.penalty for edge in edges if edge not in allowed)
            worst = {zero}
            for edge in allowed:
                step = (*edge.weight, penalty) if permissive else edge.weight
                after = values(edge.head, visited | {vertex})
                plays = [tuple(a + b for a, b in zip(step, x, strict=True)) for x in after]
                worst = {worst_of(x, y) for x in worst for y in plays}
            found |= worst
        return found

    return values(start, frozenset())


def _choices(edges: list[Edge], is_player1: bool, permissive: bool) -> Iterator[tuple[Edge, ...]]:
    """Each set of edges that a strategy can leave open."""
    sizes = range(1, len(edges) + 1)
    for size in (sizes if permissive else sizes[:1]) if is_player1 else sizes[-1:]:
        yield from combinations(edges, size)
