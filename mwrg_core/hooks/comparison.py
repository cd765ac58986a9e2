"""An order on cost vectors, and the operations on upward-closed sets that follow from it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction

from mwrg_core.base.exact import Vector

Frontier = list[Vector]
"""The minimal vectors of an upward-closed set, in ascending order. `[]` is the empty set."""
Budget = Sequence[int | Fraction | float]
"""A vector or a bound, in the game's scale. The only float is `math.inf`, a free dimension."""


class Comparison(ABC):
    """A partial order in which zero is least, and which adding a vector to both sides preserves.

    A total order defines `at_most` alone. Any other also sets `total` and defines `join`.
    """

    total: bool = True

    @abstractmethod
    def at_most(self, x: Budget, y: Budget) -> bool:
        """Whether `x` is as good as `y`, or better."""

    def join(self, x: Vector, y: Vector) -> Vector:
        """The least vector that both are at most."""
        return y if self.at_most(x, y) else x

    def minimal(self, vectors: Iterable[Vector]) -> Frontier:
        """The vectors that no other is better than. Of equally good ones, the first is kept."""
        kept: Frontier = []
        for x in sorted(set(vectors)):
            if not any(self.at_most(y, x) for y in kept):
                kept = [y for y in kept if not self.at_most(x, y)]
                kept.append(x)
        return kept

    def union(self, frontiers: Iterable[Frontier]) -> Frontier:
        """What is in some of the sets: player 1 chooses."""
        return self.minimal(x for frontier in frontiers for x in frontier)

    def intersection(self, frontiers: Iterable[Frontier]) -> Frontier:
        """What is in all of the sets, of which there is at least one: player 2 chooses."""
        common, *others = frontiers
        for other in others:
            common = self.minimal(self.join(x, y) for x in common for y in other)
        return common
