"""The native kernel. Its points are in the coordinates of `mwrg_labels.encoding`."""

import enum
from array import array
from collections.abc import Callable, Sequence
from typing import TypeAlias

_Terms: TypeAlias = Sequence[tuple[array[int], int, int]]
"""Gives each edge the sum of `column[edge] // divisor << shift` over (column, divisor, shift)."""

EPSILON_BITS: int

def measure(column: array[int], /) -> tuple[int, int]:
    """The greatest common divisor and the sum of 64-bit natural numbers."""

class Until(enum.Enum):
    EXHAUSTED = ...
    FIRST_LEVEL = ...
    """The start has all its points that are least in the first dimension."""
    FIRST_POINT = ...

class Tactics(enum.Enum):
    """Tests take small games down the paths of large ones."""

    USUAL = ...
    HURRIED = ...
    """Turn to the mirror image and to threads after the first labels."""
    MERGING = ...
    """With epsilon, do not try the exact search first."""

class Labels:
    """What a search recorded. Labels are numbered in the order in which they were settled."""

    complete: bool
    are_kept: bool
    """Whether it has the labels of every vertex, and not only the start's."""
    settled: int
    """How many labels were settled, recorded or not."""

    def frontier(self, vertex: int, at_most: int) -> bytes:
        """The minimal labels among the vertex's first `at_most`, as 32-bit numbers, ascending."""

    def point(self, label: int, /) -> tuple[int, ...]: ...
    def cheapest(self, vertex: int, budget: Sequence[int], before: int, /) -> int | None:
        """Of the vertex's earlier labels within the budget, one least in the last dimension."""

class Game:
    def __init__(
        self,
        tails: Sequence[int],
        heads: Sequence[int],
        player2: bytes,
        targets: bytes,
        weights: Sequence[_Terms],
        penalties: _Terms | None,
    ) -> None:
        """With `penalties` the game is permissive: they are added to the last dimension."""

    def search(
        self,
        limits: Sequence[int],
        bits: int,
        should_stop: Callable[[int], bool],
        start: int | None,
        until: Until,
        keep_labels: bool,
        epsilon_parts: int,
        threads: int,
        vector_instructions: bool,
        tactics: Tactics = ...,
    ) -> Labels:
        """Finds the points within `limits` of the start or, without one, of every vertex.

        `bits` must hold 8 times any dimension's sum over the edges, and no limit may pass that
        sum. Epsilon is `epsilon_parts / 2**EPSILON_BITS`. The search runs without the GIL, and
        takes it about every 10 ms to call `should_stop` with the number of labels so far.
        """

    def tabulate(
        self,
        limits: Sequence[int],
        bits: int,
        should_stop: Callable[[int], bool],
        start: int | None,
        until: Until,
        closed: bool,
        digits: Sequence[tuple[int, int, int, int]],
        threads: int,
        vector_instructions: bool,
    ) -> bytes | None:
        """Like `search`, but gives the table of a `.proof` file, or None if it was stopped.

        `bits` is below 128, and must hold 8 times any limit. For each (axis, shift, bits, factor)
        of `digits`, a label has the coordinate `(its number on the axis >> shift) % 2**bits *
        factor`. Only a `closed` table shows that nothing is better.
        """
