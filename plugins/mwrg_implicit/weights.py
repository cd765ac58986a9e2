"""Whole columns of a program's numbers as exact, scaled integers, with no call for each number."""

from array import array
from collections.abc import MutableSequence, Sequence
from decimal import Decimal
from typing import Any

from mwrg_core import Number, parse_number
from mwrg_core.base.exact import common_scale, scaled
from mwrg_implicit import gathering


class ScaledColumns:
    """Columns that grow, and share the least power of ten that makes all their numbers whole."""

    def __init__(self, count: int) -> None:
        self.scale = 1
        self._decimals: dict[Decimal, int] = {}
        self.columns: list[MutableSequence[int]] = [array("q") for _ in range(count)]

    def extend(self, place: int, numbers: list[Any]) -> None:
        """Raises `InputError` at what is no non-negative number."""
        is_small = gathering.native and self.scale < gathering.native.MOST_SCALE
        plain = gathering.native.scaled(numbers, self.scale, self._decimals) if is_small else None
        self._append(place, self._parsed(numbers) if plain is None else array("q", plain))

    def _parsed(self, numbers: list[Any]) -> Sequence[int]:
        kinds = set(map(type, numbers))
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
            self._decimals.clear()
            for place, column in enumerate(self.columns):
                self.columns[place] = array("q")
                self._append(place, [amount * factor for amount in column])
        amounts = {key: int(scaled(number, self.scale)) for key, number in exact.items()}
        if kinds == {Decimal} and len(self._decimals) < 1 << 16 and max(amounts.values()) < 1 << 63:
            self._decimals.update(amounts)
        return list(map(amounts.__getitem__, keys))

    def _append(self, place: int, amounts: Sequence[int]) -> None:
        column = self.columns[place]
        try:
            column += array("q", amounts)
        except OverflowError:
            self.columns[place] = column = column if isinstance(column, list) else list(column)
            column.extend(amounts)
