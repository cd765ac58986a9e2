"""What each operation does to values. Numbers are exact.

A float is only ever infinite or not a number, as a division by zero makes it in PRISM.
"""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

MAX_DIGITS = 20_000
_MAX_BITS = MAX_DIGITS * 10 // 3
_TOO_LONG = f"a number has more than {MAX_DIGITS:,} digits, which is the limit"

Value = Any
"""A `bool`, an `int`, a `Fraction`, or a float that is not finite."""


class Undefined(ArithmeticError):
    """An operation has no value. The message says why."""


def numeral(text: str) -> int | Fraction:
    """The value of digits, perhaps with a sign, a point and an exponent."""
    if len(text) < 19 and text.isdigit():
        return int(text)
    digits, _, exponent = text.lower().partition("e")
    if len(exponent) > 9 or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise Undefined(_TOO_LONG)
    number: int | Fraction = _settled(Fraction(Decimal(text)))
    return number


def shown(value: Value) -> str:
    if isinstance(value, bool | float):
        return str(value).lower()
    if _bits(value) > 200:
        return f"about {Decimal(value.numerator) / Decimal(value.denominator):.6g}"
    is_decimal = value.denominator > 1 and 10**12 % value.denominator == 0
    return f"{Decimal(value.numerator) / value.denominator:f}" if is_decimal else str(value)


def _bits(number: int | Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _settled(number: Value) -> Value:
    """A float that is finite counts as it prints."""
    if isinstance(number, float):
        return _settled(Fraction(repr(number))) if math.isfinite(number) else number
    if _bits(number) > _MAX_BITS:
        raise Undefined(_TOO_LONG)
    return number.numerator if number.denominator == 1 else number


def _folding(operation: Callable[[Value, Value], Value]) -> Callable[..., Value]:
    def folded(total: Value, *numbers: Value) -> Value:
        for number in numbers:
            total = _settled(operation(total, number))
        return total

    return folded


def _extreme(pick: Callable[..., Value]) -> Callable[..., Value]:
    return lambda *numbers: math.nan if any(x != x for x in numbers) else pick(numbers)


def _inverse(number: Value) -> Value:
    return _settled(Fraction(1) / number) if number else math.inf


def _floor(number: Value) -> int:
    if isinstance(number, float):
        raise Undefined("what is rounded is not finite: it divides by zero")
    whole: int = math.floor(number)
    return whole


def _whole(number: Value) -> int:
    if not isinstance(number, int):
        raise Undefined(f"{shown(number)} is not a whole number")
    return number


def _modulo(number: int, divisor: int) -> int:
    if divisor <= 0:
        raise Undefined(f"the divisor of a modulo is {shown(divisor)}, and it must be positive")
    return number % divisor


def _whole_power(base: int, exponent: int) -> Value:
    if exponent < 0:
        raise Undefined(f"a whole number's exponent is {shown(exponent)}: write the base as a real")
    return _power(base, exponent)


def _power(base: Value, exponent: Value) -> Value:
    if base == 0 and exponent < 0:
        return math.inf
    if isinstance(exponent, float) and abs(base) == 1:
        return math.nan
    if isinstance(exponent, int) and not isinstance(base, float):
        if (_bits(base) - 1) * abs(exponent) > _MAX_BITS:
            raise Undefined(_TOO_LONG)
        return _settled(Fraction(base) ** exponent)
    try:
        return _settled(math.pow(base, exponent))
    except ValueError:
        return math.nan


def _logarithm(number: Value, base: Value) -> Value:
    above, below = (math.log(x) if x > 0 else math.nan if x else -math.inf for x in (number, base))
    return _settled(above / below if below else above * math.inf)


_OPERATIONS: dict[str, Callable[..., Value]] = {
    "not": operator.not_,
    "equal": lambda x, y: x == y or (x != x and y != y),  # As in PRISM, NaN equals itself.
    "less": operator.lt,
    "at most": operator.le,
    "minus": operator.neg,
    "sum": _folding(operator.add),
    "product": _folding(operator.mul),
    "inverse": _inverse,
    "min": _extreme(min),
    "max": _extreme(max),
    "floor": _floor,
    "whole": _whole,
    "modulo": _modulo,
    "whole power": _whole_power,
    "power": _power,
    "log": _logarithm,
}


def applied(operation: str, values: list[Value]) -> Value:
    try:
        return _OPERATIONS[operation](*values)
    except (OverflowError, ValueError):
        raise Undefined("a number is beyond the range of floating point") from None
