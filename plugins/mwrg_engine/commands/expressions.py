"""Typed expressions about a state. Making one checks its types and works out what is constant."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from mwrg_core import InputError
from mwrg_engine.commands.arithmetic import Undefined, Value, applied

BOOL, INT, REAL = "a truth value", "a whole number", "a real number"
MAX_DEPTH = 200
MAX_SIZE = 5_000_000
TOO_DEEP = f"an expression is nested more than {MAX_DEPTH} deep, which is the limit"


class Place(Protocol):
    """Where something stands in a model's file."""

    def error(self, cause: str) -> InputError: ...


@dataclass(eq=False, slots=True)
class Expression:
    """Its operation is `constant`, `variable`, `and`, `or`, `cases`, or one of arithmetic.py's.

    The parts of `cases` are pairs of a condition and a value, and then the value otherwise.
    """

    operation: str
    type: str
    parts: tuple[Expression, ...] = ()
    value: Value = None
    """A constant's value, or a variable's number."""
    place: Place | None = None
    size: int = 1
    """How many operations it takes, with what is shared counted each time."""
    depth: int = 1

    @property
    def is_constant(self) -> bool:
        return self.operation == "constant"


def constant(value: Value, type: str | None = None) -> Expression:
    own = BOOL if isinstance(value, bool) else INT if isinstance(value, int) else REAL
    return Expression("constant", type or own, value=value)


TRUE, FALSE, ZERO, ONE = map(constant, (True, False, 0, 1))


def variable(number: int, type: str) -> Expression:
    return Expression("variable", type, value=number)


def typed(expression: Expression, type: str, what: str, place: Place) -> Expression:
    """The expression, if it can stand for `what`. A whole number can stand for a real one."""
    if expression.type != type and (expression.type, type) != (INT, REAL):
        wanted = "a number" if type == REAL else type
        raise place.error(f"{what} must be {wanted}, and this is {expression.type}")
    return expression


def operation(sign: str, parts: Sequence[Expression], place: Place) -> Expression:
    """An operator or function, by PRISM's name for it, applied to the parts."""
    if sign == "?":
        return _conditional(parts, place)
    is_logical = sign in ("!", "&", "|", "=>", "<=>")
    takes = BOOL if is_logical or (sign in ("=", "!=") and parts[0].type == BOOL) else REAL
    for part in parts:
        typed(part, INT if sign == "mod" else takes, f"each operand of {sign}", place)
    number = REAL if any(part.type == REAL for part in parts) else INT

    def of(name: str, type: str, *parts: Expression) -> Expression:
        return made(name, type, parts, place)

    first, last = parts[0], parts[-1]
    if sign in _DIRECT:
        name, type = _DIRECT[sign]
        return of(name, type or number, *(parts[::-1] if sign in (">", ">=") else parts))
    if sign == "=>":
        return of("or", BOOL, *(of("not", BOOL, part) for part in parts[:-1]), last)
    if sign == "!=":
        return of("not", BOOL, of("equal", BOOL, *parts))
    if sign == "pow":
        return of("power" if number == REAL else "whole power", number, *parts)
    if number == INT:
        return first
    if sign == "ceil":
        return of("minus", INT, of("floor", INT, of("minus", REAL, first)))
    if sign == "round":
        return of("floor", INT, of("sum", REAL, first, constant(Fraction(1, 2))))
    return of(sign, INT, first)  # It is "floor", or "whole", which refuses a fraction.


_DIRECT: dict[str, tuple[str, str | None]] = {
    "!": ("not", BOOL),
    "&": ("and", BOOL),
    "|": ("or", BOOL),
    **dict.fromkeys(("=", "<=>"), ("equal", BOOL)),
    **dict.fromkeys(("<", ">"), ("less", BOOL)),
    **dict.fromkeys(("<=", ">="), ("at most", BOOL)),
    "+": ("sum", None),
    "-": ("minus", None),
    "*": ("product", None),
    "/": ("inverse", REAL),
    "min": ("min", None),
    "max": ("max", None),
    "mod": ("modulo", INT),
    "log": ("log", REAL),
}
"""`-` and `/` take one part: a difference is a sum with a negation, and so for a quotient."""


def _conditional(parts: Sequence[Expression], place: Place) -> Expression:
    for condition in parts[:-1:2]:
        typed(condition, BOOL, "the condition of a choice of values", place)
    types = {part.type for part in (*parts[1::2], parts[-1])}
    if BOOL in types and len(types) > 1:
        raise place.error("a choice of values has both a truth value and a number")
    return made("cases", REAL if REAL in types else types.pop(), parts, place)


def made(name: str, type: str, parts: Sequence[Expression], place: Place | None) -> Expression:
    """For parts whose types are known to fit."""
    if name in ("and", "or"):
        parts = _deciding(name, parts)
        if len(parts) < 2:
            return parts[0] if parts else constant(name == "and")
    elif name == "cases":
        parts = _possible(parts)
        if len(parts) == 1:
            return parts[0] if parts[0].type == type else made("sum", type, parts, place)
    elif all(part.is_constant for part in parts):
        with suppress(Undefined):  # That is an error only where a state needs the value.
            return constant(applied(name, [part.value for part in parts]), type)
    size = 1 + sum([part.size for part in parts])
    depth = 1 + max([part.depth for part in parts])
    if place is not None and depth > MAX_DEPTH:
        raise place.error(TOO_DEEP)
    if place is not None and size > MAX_SIZE:
        cause = f"written out, an expression has more than {MAX_SIZE:,} parts, which is the limit"
        raise place.error(cause)
    return Expression(name, type, tuple(parts), None, place, size, depth)


def all_of(parts: Iterable[Expression]) -> Expression:
    return made("and", BOOL, list(parts), None)


def any_of(parts: Iterable[Expression]) -> Expression:
    return made("or", BOOL, list(parts), None)


def equals(number: int, value: int) -> Expression:
    """Whether the variable with this number has the value. True is 1."""
    return made("equal", BOOL, [variable(number, INT), constant(int(value))], None)


def conjuncts(condition: Expression) -> tuple[Expression, ...]:
    return condition.parts if condition.operation == "and" else (condition,)


def _deciding(name: str, parts: Sequence[Expression]) -> list[Expression]:
    kept: list[Expression] = []
    for part in parts:
        if not part.is_constant:
            kept += part.parts if part.operation == name and len(part.parts) < 64 else [part]
        elif part.value == (name == "or"):
            return [part]
    return kept


def _possible(parts: Sequence[Expression]) -> list[Expression]:
    kept: list[Expression] = []
    for condition, value in zip(parts[:-1:2], parts[1::2], strict=True):
        if not condition.is_constant:
            kept += condition, value
        elif condition.value:
            return [*kept, value]
    return [*kept, parts[-1]]


def tested_range(test: Expression) -> tuple[int, float, float] | None:
    """The variable, and its least and greatest value, if the test only holds one to a range."""
    if test.operation == "variable":
        return test.value, 1, 1
    if test.operation == "not" and test.parts[0].operation == "variable":
        return test.parts[0].value, 0, 0
    if test.operation not in ("equal", "less", "at most"):
        return None
    left, right = test.parts
    subject, limit = (right, left) if left.is_constant else (left, right)
    if subject.operation != "variable" or not limit.is_constant or not isinstance(limit.value, int):
        return None
    value, gap = int(limit.value), test.operation == "less"
    if test.operation == "equal":
        return subject.value, value, value
    endless = float("inf")
    return (
        (subject.value, -endless, value - gap)
        if subject is left
        else (subject.value, value + gap, endless)
    )


def rewritten(whole: Expression, replacement: Callable[[int], Expression | None]) -> Expression:
    """With each variable replaced for whose number there is a replacement."""
    done: dict[Expression, Expression] = {}

    def visit(part: Expression) -> Expression:
        if part.operation == "variable":
            return replacement(part.value) or part
        if part.parts and part not in done:
            done[part] = made(part.operation, part.type, list(map(visit, part.parts)), part.place)
        return done.get(part, part)

    return visit(whole)
