"""The ensured points that miss a bound by the least."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import inf

from mwrg_core import Budget, Vector
from mwrg_proofs.pruned import PrunedTable, Searches

NEAR = Fraction(1, 8)
"""A search that looks this share beyond the bound costs little more than the verdict did."""


def nearest(points: Iterable[Vector], bound: Budget) -> list[Vector]:
    """The point that is over by the least, then for each dimension the best over in it alone."""
    shares = {point: excess(point, bound) for point in sorted(points)}
    by_excess = sorted(shares, key=lambda point: sum(shares[point]))
    found = by_excess[:1]
    relaxed = set()
    for point in by_excess:
        over = [i for i, share in enumerate(shares[point]) if share]
        if len(over) == 1 and over[0] not in relaxed:
            relaxed.add(over[0])
            found.append(point)
    return list(dict.fromkeys(found))


def excess(point: Vector, bound: Budget) -> list[Fraction | int]:
    """By what share of the bound each dimension is over. Shares compare across units."""
    return [
        (x - Fraction(limit)) / Fraction(limit or 1) if x > limit else 0
        for x, limit in zip(point, bound, strict=True)
    ]


def around(
    searches: Searches, bound: Budget, start: int, closed: bool
) -> tuple[list[Vector], PrunedTable]:
    """Some of a frontier that is not empty, with its `nearest` points, and a table for the first.

    A point whose shares sum to at most s lies within the bound times 1 + s. So one search is
    bounded by such a box, once any point is known. Until then, the box grows.
    """
    points: list[Vector] = []

    def least_share() -> Fraction | float:
        return min((sum(excess(point, bound)) for point in points), default=inf)

    def relax(dimension: int) -> None:
        others = (*bound[:dimension], inf, *bound[dimension + 1 :])
        if all(any(excess(point, others)) for point in points):
            points.extend(searches.least(others, dimension))

    pending = [i for i, limit in enumerate(bound) if limit != inf]
    while pending and least_share() > NEAR:
        relax(pending.pop(0))
    # A slightly larger box tends to hold the other dimensions' points, and spares their searches.
    share = Fraction(least_share()) * (Fraction(3, 2) if pending else 1) if points else NEAR
    while True:
        table = searches.table(_box(bound, share), closed=closed)
        points += table[start]
        if least_share() <= share:
            break
        share = Fraction(least_share()) if points else max(4 * share, share**2)
    for dimension in pending:
        relax(dimension)
    return points, table


def _box(bound: Budget, share: Fraction) -> Budget:
    return tuple(x if x == inf else x + share * (x or 1) for x in bound)
