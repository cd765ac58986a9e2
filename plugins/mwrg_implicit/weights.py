"""Whole columns of a program's numbers as exact, scaled integers, with no call for each number."""

from array import array
from collections.abc import MutableSequence, Sequence
from contextlib import suppress
from itertools import repeat
from operator import mul, truediv
from typing import Any

from mwrg_core import Number, parse_number
from mwrg_core.base.exact import common_scale, scaled

_EXACT_FLOATS = 10**15
"""No two decimals of fewer digits round to the same float."""


class ScaledColumns:
    """Columns that grow, and share the least power of ten that makes all their numbers whole."""

    def __init__(self, count: int) -> None:
        self.scale = 1
        self.columns: list[MutableSequence[int]] = [array("q") for _ in range(count)]

    def extend(self, place: int, numbers: list[Any]) -> None:
        """Raises `InputError` at what is no non-negative number."""
        kinds = set(map(type, numbers))
        amounts = self._plain(numbers, kinds) if kinds <= {int, float} else None
        self._append(place, self._parsed(numbers, kinds) if amounts is None else amounts)

    def _plain(self, numbers: list[Any], kinds: set[type]) -> Sequence[int] | None:
        scale = self.scale
        if not numbers or not (min(numbers) >= 0 and max(numbers) < _EXACT_FLOATS // scale):
            return None
        if float not in kinds:
            return numbers if scale == 1 else list(map(mul, numbers, repeat(scale)))
        with suppress(ValueError, OverflowError):
            # Division rounds correctly, so a short decimal that gives the float back is its own.
            amounts = list(map(round, map(mul, numbers, repeat(scale))))
            if list(map(truediv, amounts, repeat(scale))) == numbers:
                return amounts
        return None

    def _parsed(self, numbers: list[Any], kinds: set[type]) -> Sequence[int]:
        # Equal numbers of two types may count differently: a float counts as it prints.
        keys = numbers if len(kinds) == 1 else list(zip(map(type, numbers), numbers, strict=True))
        exact: dict[Any, Number]
        try:
            exact = {
                key: parse_number(x) for key, x in dict(zip(keys, numbers, strict=True)).items()
            }
        except TypeError:  # One of them is not hashable.
            keys, exact = list(range(len(numbers))), dict(enumerate(map(parse_number, numbers)))
        if (finer := common_scale(exact.values())) > self.scale:
            factor, self.scale = finer // self.scale, finer
            for place, column in enumerate(self.columns):
                self.columns[place] = array("q")
                self._append(place, [amount * factor for amount in column])
        amounts = {key: int(scaled(number, self.scale)) for key, number in exact.items()}
        return list(map(amounts.__getitem__, keys))

    def _append(self, place: int, amounts: Sequence[int]) -> None:
        column = self.columns[place]
        try:
            column += array("q", amounts)
        except OverflowError:
            self.columns[place] = column = column if isinstance(column, list) else list(column)
            column.extend(amounts)
