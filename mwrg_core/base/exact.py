"""Exact numbers.

Users see whole numbers as `int` and the others as `Decimal`. Solvers see only integers: the
user's numbers times the game's `scale`, a power of ten. No step rounds.
"""

import operator
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from mwrg_core.base.errors import InputError

Number = int | Decimal
"""A user's number: an `int` if it is whole."""
Point = tuple[Number, ...]
"""One number for each dimension, in the user's units."""
Bound = tuple[Number | None, ...]
"""Like a point, with None for a free dimension."""
Vector = tuple[int, ...]
"""One integer for each dimension, in the game's scale."""

MAX_DIGITS = 1000
"""On each side of the decimal point, in a number that a user gives."""

_NUMERAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)


def parse_number(value: object) -> Number:
    """The non-negative number that `value` is or spells. A float counts as it prints.

    >>> parse_number("010"), parse_number("1e3"), parse_number(0.1)
    (10, 1000, Decimal('0.1'))
    """
    if not isinstance(value, bool | str) and hasattr(value, "__index__"):
        whole = operator.index(value)
        if whole.bit_length() > 4 * MAX_DIGITS:
            raise InputError(f"a number has more than {MAX_DIGITS} digits")
        value = whole
    elif isinstance(value, Fraction):
        scale = 10 ** min(value.denominator.bit_length(), MAX_DIGITS)
        if scale % value.denominator:
            raise InputError(f"{value} has no exact decimal form")
        value = unscaled(value.numerator * (scale // value.denominator), scale)
    text = str(value).strip()
    shown = text if len(text) <= 40 else f"{text[:40]}..."
    match = _NUMERAL.fullmatch(text)
    if match is None:
        raise InputError(f'"{shown}" is not a number')
    sign, before, after, exponent = match.groups("")
    significant = (before + after).strip("0")
    if not significant:
        return 0
    if sign == "-":
        raise InputError(f"{shown} is negative")
    trailing_zeros = len(before + after) - len((before + after).rstrip("0"))
    power = int(exponent or 0) - len(after) + trailing_zeros if len(exponent) < 12 else None
    if power is None or max(len(significant) + power, -power) > MAX_DIGITS:
        raise InputError(f"{shown} has more than {MAX_DIGITS} digits")
    return int(significant) * int(10**power) if power >= 0 else Decimal(f"{significant}e{power}")


def common_scale(numbers: Iterable[Number]) -> int:
    """The least power of ten that makes every one of `numbers` whole."""
    exponents = (int(x.as_tuple().exponent) for x in numbers if isinstance(x, Decimal))
    return int(10 ** max(0, -min(exponents, default=0)))


def scaled(number: Number, scale: int) -> int | Fraction:
    """`number` times `scale`: an `int` where that is whole."""
    numerator, denominator = number.as_integer_ratio()
    whole, rest = divmod(numerator * scale, denominator)
    return Fraction(numerator * scale, denominator) if rest else whole


def unscaled(amount: int, scale: int) -> Number:
    """`amount` over `scale`, a power of ten."""
    whole, rest = divmod(amount, scale)
    if not rest:
        return whole
    sign = "-" if amount < 0 else ""
    whole, rest = divmod(abs(amount), scale)
    return Decimal(f"{sign}{whole}.{str(scale + rest)[1:].rstrip('0')}")


def difference(x: Number, y: Number) -> Number:
    """`x - y`, which `Decimal` itself would round."""
    scale = common_scale((x, y))
    return unscaled(int(scaled(x, scale) - scaled(y, scale)), scale)


def number_text(number: Number) -> str:
    """The number in plain digits, with no exponent."""
    return f"{number:f}" if isinstance(number, Decimal) else str(number)
