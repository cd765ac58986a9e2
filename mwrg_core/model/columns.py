"""How a game stores its edges: in columns that native code can read in place."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate


def typed_column(code: str, numbers: Sequence[int]) -> array[int]:
    """The numbers as an array of this type, not copied if they are one already."""
    fits = isinstance(numbers, array) and numbers.typecode == code
    return numbers if fits and isinstance(numbers, array) else array(code, iter(numbers))


def number_column(numbers: Sequence[int]) -> array[int] | tuple[int, ...]:
    """64-bit numbers if they all fit, and otherwise Python's own."""
    try:
        return typed_column("q", numbers)
    except OverflowError:
        return tuple(numbers)


def compressed_rows(ends: Sequence[int], rows: int) -> tuple[Sequence[int], Sequence[int]]:
    """Edge numbers grouped by one of their ends, and where each vertex's group starts."""
    counts = [0] * rows
    for vertex in ends:
        counts[vertex] += 1
    grouped = sorted(range(len(ends)), key=ends.__getitem__)
    return array("i", accumulate(counts, initial=0)), array("i", grouped)
