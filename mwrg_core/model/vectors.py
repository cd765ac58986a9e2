"""Weights, bounds and points, in each of the ways that users write them."""

import math
from collections.abc import Iterable, Mapping, Sequence

from mwrg_core.base.errors import InputError, unknown
from mwrg_core.base.exact import Bound, Number, Point, number_text, parse_number
from mwrg_core.model.question import PENALTY

_FREE = ("", "null", "~", "inf", ".inf")


def parse_point(value: object, dimensions: Sequence[str], what: str) -> Point:
    """A list in dimension order, a mapping by name, or one number. `what` starts the messages."""
    entries = _entries(value, dimensions, what)
    for name, entry in zip(dimensions, entries, strict=True):
        if entry is None:
            raise InputError(f"{what} has no number for {name}")
    return tuple(_number(e, name, what) for e, name in zip(entries, dimensions, strict=True))


def parse_bound(value: object, dimensions: Sequence[str]) -> Bound:
    """Like a point, but a dimension that is left out, null or infinite is free."""
    entries = _entries(value, dimensions, "the bound")
    return tuple(
        None if _is_free(entry) else _number(entry, name, "the bound")
        for entry, name in zip(entries, dimensions, strict=True)
    )


def describe(point: Bound, dimensions: Sequence[str], relation: str = " ") -> str:
    """`time 3, energy 5`, without the free dimensions."""
    pairs = zip(dimensions, point, strict=True)
    return ", ".join(f"{name}{relation}{number_text(x)}" for name, x in pairs if x is not None)


def _entries(value: object, dimensions: Sequence[str], what: str) -> list[object]:
    if isinstance(value, Mapping):
        by_name = {str(name): entry for name, entry in value.items()}
        for name in by_name:
            if name not in dimensions:
                raise InputError(f"{what}: {unknown('dimension', name, dimensions)}")
        return [by_name.get(name) for name in dimensions]
    entries = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if len(entries) != len(dimensions):
        noun = "weight" if what.startswith("edge") else "number"
        # A permissive question has one dimension more than its game.
        owner = "question" if noun == "number" and PENALTY in dimensions[-1:] else "game"
        raise InputError(
            f"{what} has {counted(len(entries), noun)}, but the {owner} has "
            f"{counted(len(dimensions), 'dimension')} ({', '.join(dimensions)})"
        )
    return entries


def _is_free(entry: object) -> bool:
    return entry.strip().lower() in _FREE if isinstance(entry, str) else entry in (None, math.inf)


def _number(entry: object, dimension: str, what: str) -> Number:
    try:
        return parse_number(entry)
    except InputError as error:
        raise InputError(f"{what}: {dimension} {error.cause}") from None


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`1 edge`, `1,200 edges`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
