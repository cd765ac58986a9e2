"""Compares a result with a stored one."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from mwrg_core import Bound, Budget, Comparison, InputError, Point, Registry, Result
from mwrg_core.base.exact import scaled
from mwrg_core.model.question import question_fields
from mwrg_core.solving.inquiry import comparison
from mwrg_pipeline.plan.matrix import value_text


class Guarantee(NamedTuple):
    start: str | None
    point: Point


def guarantees(result: Result) -> Iterator[Guarantee]:
    """Those from the initial vertex come first."""
    yield from (Guarantee(result.start, point) for point in result.value or ())
    for vertex, points in (result.values or {}).items():
        yield from (Guarantee(vertex, point) for point in points if vertex != result.start)


def value_from(result: Result, start: str | None) -> list[Point]:
    if start == result.start and result.value is not None:
        return result.value
    return (result.values or {}).get(str(start), [])


def differences(result: Result, stored: Result) -> list[str]:
    """How the two questions differ, as in `order was lexicographic, and is now componentwise`."""
    old, new = (
        {**question_fields(x.question), "from": x.start, "bound": x.bound and list(x.bound)}
        for x in (stored, result)
    )
    # Another order brings another priority, and a permissive question another dimension.
    follows = {"priority": ("order", "dimensions"), "dimensions": ("permissive",)}
    keys = [key for key in {**old, **new} if old.get(key) != new.get(key)]
    return [
        f"{key} was {_setting(old.get(key))}, and is now {_setting(new.get(key))}"
        for key in keys
        if not any(cause in keys for cause in follows.get(key, ()))
    ]


def _setting(value: Any) -> str:
    return "not set" if value in (None, []) else value_text(value)


def lost(result: Result, stored: Result, registry: Registry) -> list[Guarantee]:
    """The stored guarantees that are no longer met. Raises if the two cannot be compared."""
    if found := differences(result, stored):
        raise InputError(f"answers another question: {'; '.join(found)}. --update replaces it")
    if stored.values is not None and result.values is None:
        raise InputError('has every vertex\'s value, so the step needs "all"')
    order = comparison(result.question, registry)
    kept = set(guarantees(result))
    return [
        old
        for old in guarantees(stored)
        if old not in kept and first_within(order, value_from(result, old.start), old.point) is None
    ]


def first_within(order: Comparison, points: Sequence[Point], bound: Bound) -> Point | None:
    budget = as_budget(bound)
    return next((point for point in points if order.at_most(as_budget(point), budget)), None)


def as_budget(bound: Bound) -> Budget:
    return tuple(math.inf if x is None else scaled(x, 1) for x in bound)
