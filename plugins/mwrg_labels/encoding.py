"""The game in the kernel's coordinates: as few bits as its numbers allow, and never too few."""

from __future__ import annotations

import math
from array import array
from collections.abc import Collection, Sequence

from mwrg_core import Budget, Game, Vector
from mwrg_labels import _kernel
from mwrg_packed.numbers import WIDE

LIMB_BITS = 62
HEADROOM_BITS = 3
"""Sums in a search stay below 8 times the sum of their column."""


class Column:
    """One dimension's numbers, divided by their greatest common divisor."""

    def __init__(self, numbers: Sequence[int]) -> None:
        if isinstance(numbers, array):
            divisor, total = _kernel.measure(numbers)
        else:
            divisor, total = math.gcd(*numbers), sum(numbers)
        self.divisor = divisor or 1
        self.total = total // self.divisor
        """No frontier passes this, since a best strategy takes no edge twice in one play."""
        self._numbers = numbers

    def terms(self, shift: int) -> list[tuple[array[int], int, int]]:
        """The numbers times `2**shift`, as 64-bit columns for the kernel to add up."""
        if isinstance(self._numbers, array):
            return [(self._numbers, self.divisor, shift)]
        reduced = [number // self.divisor for number in self._numbers]
        mask = (1 << LIMB_BITS) - 1
        return [
            (array("q", [number >> low & mask for number in reduced]), 1, shift + low)
            for low in range(0, max(reduced).bit_length(), LIMB_BITS)
        ]


class Encoding:
    """Each of the kernel's axes spells some of the dimensions, the most important first.

    Sums never carry from one dimension into the next, so comparing numbers on an axis compares
    its dimensions lexicographically. The penalty is the dimension after the game's own, and
    lies on the last axis.
    """

    def __init__(self, game: Game, permissive: bool, axes: Sequence[Sequence[int]]) -> None:
        numbers = (*game.weights, game.penalties) if permissive else game.weights
        self._columns = [Column(column) for column in numbers]
        self._axes = [self._digits(dimensions) for dimensions in axes]
        self._is_identity = list(map(list, axes)) == [[i] for i in range(len(numbers))] and all(
            column.divisor == 1 for column in self._columns
        )
        self.totals = self.encode([column.total * column.divisor for column in self._columns])
        self.bits = (max(self.totals) + 1).bit_length() + HEADROOM_BITS

        penalty = len(game.weights)
        weights = [
            [term for i, shift in digits if i != penalty for term in self._columns[i].terms(shift)]
            for digits in self._axes
        ]
        shifts = dict(self._axes[-1])
        penalties = self._columns[penalty].terms(shifts[penalty]) if permissive else None
        player2, targets = (_mask(game, chosen) for chosen in (game.player2, game.targets))
        self.game = _kernel.Game(game.tails, game.heads, player2, targets, weights, penalties)

    def _digits(self, dimensions: Sequence[int]) -> list[tuple[int, int]]:
        """Each dimension with its shift."""
        digits, shift = [], 0
        for i in reversed(dimensions):
            digits.append((i, shift))
            shift += (2 * self._columns[i].total).bit_length()
        return digits[::-1]

    def encode(self, vector: Sequence[int]) -> Vector:
        return tuple(
            sum(vector[i] // self._columns[i].divisor << shift for i, shift in digits)
            for digits in self._axes
        )

    def decode(self, point: Vector) -> Vector:
        if self._is_identity:
            return point
        vector = [0] * len(self._columns)
        for rest, digits in zip(point, self._axes, strict=True):
            for i, shift in digits:
                digit, rest = divmod(rest, 1 << shift)
                vector[i] = digit * self._columns[i].divisor
        return tuple(vector)

    def spelling(self) -> list[tuple[int, int, int, int]] | None:
        """Each dimension's axis, shift, bits and factor; None if a native table cannot hold it."""
        if self.bits >= 127 or any(c.total * c.divisor >= WIDE // 4 for c in self._columns):
            return None
        return [
            (axis, shift, above - shift, self._columns[i].divisor)
            for axis, digits in enumerate(self._axes)
            for (i, shift), above in zip(
                digits, [digits[0][1] + 63, *(shift for _, shift in digits)], strict=False
            )
        ]

    def limits(self, bound: Budget, plays: int = 1) -> Vector:
        """A componentwise bound, rounded down to what so many plays can cost."""
        return self.encode(
            [
                math.floor(max(0, min(most, plays * column.total * column.divisor)))
                for most, column in zip(bound, self._columns, strict=True)
            ]
        )


def _mask(game: Game, chosen: Collection[int]) -> bytes:
    mask = bytearray(len(game.vertices))
    for vertex in chosen:
        mask[vertex] = 1
    return bytes(mask)
