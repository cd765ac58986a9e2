"""The ensured points that miss a bound by the least."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import inf

from mwrg_core import Budget, Vector
from mwrg_proofs.pruned import PrunedTable, Searches

FIRST_SHARE = Fraction(1, 32)
"""How far beyond the bound the first search looks. Searches grow steeply with it."""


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


def around(searches: Searches, bound: Budget, start: int) -> tuple[list[Vector], PrunedTable]:
    """Some of a frontier that is not empty, with its `nearest` points, and a table for the first.

    A point whose shares sum to at most s lies within the bound times 1 + s. So the searches are
    bounded by such a box, which grows until it is known to hold the best point.
    """
    share = FIRST_SHARE
    table = searches.table(_box(bound, share))
    points = list(table[start])
    for i in (i for i, limit in enumerate(bound) if limit != inf):
        others = (*bound[:i], inf, *bound[i + 1 :])
        if not any(not any(excess(point, others)) for point in points):
            points += searches.least(others, i)
    while (least := min((sum(excess(x, bound)) for x in points), default=inf)) > share:
        share = Fraction(least) if points else max(4 * share, share**2)
        table = searches.table(_box(bound, share))
        points += table[start]
    return points, table


def _box(bound: Budget, share: Fraction) -> Budget:
    return tuple(x if x == inf else x + share * (x or 1) for x in bound)
