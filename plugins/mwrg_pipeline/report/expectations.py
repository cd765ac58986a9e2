"""Compares a result with what its step expects. Each function gives its complaints, in lines."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from mwrg_core import Bound, InputError, Point, Registry, Result, Verdict
from mwrg_core.model.vectors import counted, describe, parse_point
from mwrg_core.solving.inquiry import comparison
from mwrg_pipeline.gate.losses import first_within

BOUND_FAILS = "the bound does not hold"
SHOWN = 20


def holds(result: Result, expected: bool | None) -> list[str]:
    if expected is None or result.holds == expected:
        return []
    return [BOUND_FAILS if expected else "the bound was expected to fail, but holds"]


def value(result: Result, expected: Any) -> list[str]:
    found, wanted = _value(result), _points(result, expected)
    lines = shortened(_apart(result, "expected, but not found", wanted, found))
    lines += shortened(_apart(result, "found, but not expected", found, wanted))
    return ["the value is not the expected one", *lines] if lines else []


def contains(result: Result, expected: Any) -> list[str]:
    lines = _apart(result, "not found", _points(result, expected), _value(result))
    return ["the value lacks an expected point", *shortened(lines)] if lines else []


def points(result: Result, expected: int) -> list[str]:
    count = len(_value(result))
    return [] if count == expected else [f"expected {counted(expected, 'point')}, found {count:,}"]


ON_RESULT: Mapping[str, Callable[[Result, Any], list[str]]] = {
    "holds": holds,
    "value": value,
    "contains": contains,
    "points": points,
}
"""The expectations that need nothing but the result."""


def valid(verdict: Verdict, expected: bool) -> list[str]:
    if verdict.valid == expected:
        return []
    return [f"not valid: {verdict.reason}" if expected else "valid, but expected not to be"]


def agrees_with(result: Result, other: Result, name: str, registry: Registry) -> list[str]:
    """Two values are equal, two verdicts are equal, or a verdict follows from a value."""
    heading = f'does not agree with "{name}"'
    if result.bound and other.bound:
        verdicts = "holds here and fails there" if result.holds else "fails here and holds there"
        return [] if result.holds == other.holds else [f"{heading}: the bound {verdicts}"]
    if len(result.question.dimensions) != len(other.question.dimensions):
        return [f"{heading}: the two have different dimensions"]
    if result.bound or other.bound:
        checked, solved = (result, other) if result.bound else (other, result)
        order = comparison(checked.question, registry)
        is_met = first_within(order, _value(solved), checked.bound or ()) is not None
        verdicts = "holds, but no point" if checked.holds else "fails, but a point"
        cause = f"{heading}: the bound {verdicts} of the value is within it"
        return [] if is_met == checked.holds else [cause]
    lines = []
    for where, here, there in _paired(result, other):
        lines += _apart(result, f"only here{where}", here, there)
        lines += _apart(result, f"only there{where}", there, here)
    return [heading, *shortened(lines)] if lines else []


def _paired(result: Result, other: Result) -> list[tuple[str, list[Point], list[Point]]]:
    """The two results' values from each vertex that both solved, with words for the vertex."""
    if result.values is None or other.values is None:
        return [("", _value(result), _value(other))]
    # The two may start from different vertices.
    starts = [] if result.start == other.start else [("", _value(result), _value(other))]
    vertices = dict.fromkeys([*other.values, *result.values])
    here, there = result.values, other.values
    return starts + [(f" from {v}", here.get(v, []), there.get(v, [])) for v in vertices]


def _value(result: Result) -> list[Point]:
    if result.value is None:
        raise InputError('the game has no initial vertex, so there is no value: give "from"')
    return result.value


def _points(result: Result, written: Any) -> list[Point]:
    dimensions = result.question.dimensions
    is_one = not isinstance(written, list) or (
        len(written) > 0
        and len(dimensions) > 1
        and not any(isinstance(x, list | Mapping) for x in written)
    )
    listed = [written] if is_one else written
    return [parse_point(point, dimensions, "an expected point") for point in listed]


def _apart(result: Result, label: str, these: Sequence[Point], those: Sequence[Point]) -> list[str]:
    apart = sorted(set(these) - set(those))
    return [f"{label}: {_described(result, point)}" for point in apart]


def _described(result: Result, point: Bound) -> str:
    return describe(point, result.question.dimensions)


def shortened(lines: list[str], most: int = SHOWN) -> list[str]:
    if len(lines) <= most + 1:
        return lines
    return [*lines[:most], f"and {len(lines) - most:,} more"]
