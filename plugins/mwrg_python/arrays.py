"""Games from whole columns.

NumPy's arrays are handled through their own methods, so NumPy is never imported.
"""

from __future__ import annotations

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mwrg_core import Game, InputError, number_text, parse_number
from mwrg_core.base.exact import MAX_DIGITS

MAX_UNUSED_NUMBERS = 1_000_000
"""Every number up to the greatest becomes a vertex, so sparse ids would fill the memory."""

_PLAIN_NUMERAL = re.compile(rf"\d{{1,{MAX_DIGITS}}}(?:\.\d{{0,{MAX_DIGITS}}})?", re.ASCII)
_SAFE_DIGITS = {"e": 3, "f": 6, "d": 15}
"""By NumPy's code for a float: no two decimals of this many digits round to the same one."""


class _Scaled(NamedTuple):
    """Exact numbers, as integers over the least power of ten that serves."""

    amounts: Sequence[int]
    scale: int

    def over(self, scale: int) -> Sequence[int]:
        factor = scale // self.scale
        return self.amounts if factor == 1 else [amount * factor for amount in self.amounts]


def from_arrays(
    tails: Any,
    heads: Any,
    weights: Mapping[str, Any],
    penalties: Any,
    vertices: Sequence[str] | None,
    initial: int | None,
    targets: Iterable[int],
    player2: Iterable[int],
) -> Game:
    if not hasattr(weights, "items"):
        raise InputError('weights must map each dimension to its column, as in {"time": column}')
    names = None if vertices is None else _distinct_names(vertices)
    tails, heads = _column(tails, "tails"), _column(heads, "heads")
    limit = len(names) if names is not None else 2 * len(tails) + MAX_UNUSED_NUMBERS
    tails, heads = _vertex_numbers(tails, "tails", limit), _vertex_numbers(heads, "heads", limit)
    if names is None:
        names = tuple(map(str, range(1 + max(max(tails, default=-1), max(heads, default=-1)))))

    given = [(str(dimension), column) for dimension, column in weights.items()]
    priced = [] if penalties is None else [("penalties", penalties)]
    columns = [(what, _column(column, what)) for what, column in given + priced]
    for what, column in [("heads", heads), *columns]:
        if len(column) != len(tails):
            raise InputError(f"{what} has {len(column)} entries, but tails has {len(tails)}")
    exact = [_exact(column, what) for what, column in columns]
    scale = max((column.scale for column in exact), default=1)
    return Game(
        dimensions=tuple(dimension for dimension, _ in given),
        vertices=names,
        tails=tails,
        heads=heads,
        weights=tuple(column.over(scale) for column in exact[: len(given)]),
        penalties=exact[-1].over(scale) if priced else (),
        scale=scale,
        initial=None if initial is None else _vertex_number(initial, "initial", len(names)),
        targets=_vertex_set(targets, "targets", len(names)),
        player2=_vertex_set(player2, "player2", len(names)),
    )


def _column(values: Any, what: str) -> Any:
    """A one-dimensional NumPy array, or else a list."""
    if hasattr(values, "to_numpy"):
        values = values.to_numpy()
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a column, not {type(values).__name__}")
    if not hasattr(getattr(values, "dtype", None), "kind"):
        return list(values.tolist() if hasattr(values, "tolist") else values)
    numpy_array: Any = values
    if numpy_array.ndim != 1:
        raise InputError(f"{what} must be a column, but has the shape {numpy_array.shape}")
    if hasattr(numpy_array, "mask") and numpy_array.mask.any():
        raise InputError(f"{what}[{numpy_array.mask.argmax()}] is masked, and a number is needed")
    return numpy_array


def _distinct_names(vertices: Iterable[object]) -> tuple[str, ...]:
    names = tuple(map(str, _column(vertices, "vertices")))
    if len(set(names)) < len(names):
        raise InputError(f'two vertices are named "{Counter(names).most_common(1)[0][0]}"')
    return names


def _vertex_numbers(column: Any, what: str, limit: int) -> array[int]:
    whole = _machine_integers(column, "i", limit)
    if whole is not None:
        return whole
    return array("i", (_vertex_number(x, f"{what}[{i}]", limit) for i, x in enumerate(column)))


def _vertex_number(value: Any, what: str, limit: int) -> int:
    try:
        number = parse_number(value)
    except InputError as error:
        raise InputError(f"{what}: vertices are given by number, and {error.cause}") from None
    if not isinstance(number, int) or number >= limit:
        raise InputError(f"{what}: there is no vertex {number}; they are numbered 0 to {limit - 1}")
    return number


def _vertex_set(values: Any, what: str, count: int) -> frozenset[int]:
    """Vertices given by number, or by one truth value for each."""
    column = _column(values, what)
    entries = column if isinstance(column, list) else column.tolist()
    if not entries or not all(type(entry).__name__ in ("bool", "bool_") for entry in entries):
        return frozenset(_vertex_numbers(column, what, count))
    if len(entries) != count:
        raise InputError(f"{what} has {len(entries)} truth values, but there are {count} vertices")
    return frozenset(vertex for vertex, is_member in enumerate(entries) if is_member)


def _machine_integers(column: Any, code: str, limit: int) -> array[int] | None:
    """The column in bulk, if all its entries are whole, at least 0 and below `limit`."""
    if not len(column):
        return array(code)
    if isinstance(column, list):
        fits = set(map(type, column)) == {int} and min(column) >= 0 and max(column) < limit
        return array(code, column) if fits else None
    if column.dtype.kind == "f":
        # Past 2^53 a float prints as a shorter number than it holds, and counts as that.
        limit = min(limit, 2**53)
    elif column.dtype.kind not in "iu":
        return None
    if not (column.min().item() >= 0 and column.max().item() < limit):
        return None
    whole = column.astype(code)
    return array(code, whole.tobytes()) if (whole == column).all() else None


def _exact(column: Any, what: str) -> _Scaled:
    whole = _machine_integers(column, "q", 2**63)
    if whole is not None:
        return _Scaled(whole, 1)
    return _short_floats(column) or _numerals(column, what)


def _short_floats(column: Any) -> _Scaled | None:
    """Floats that print with few digits, found without printing them.

    Division rounds correctly, so if `n / 10**k` gives a float back, then that decimal rounds to
    it; and being short, it is the decimal that the float prints as.
    """
    if isinstance(column, list) or column.dtype.char not in _SAFE_DIGITS or not column.min() >= 0:
        return None
    digits = _SAFE_DIGITS[column.dtype.char]
    doubles = column.astype("d")
    for scale in (10**places for places in range(1, digits + 1)):
        if doubles.max().item() * scale >= 10**digits:
            break
        amounts = (doubles * float(scale)).round()
        if ((amounts / float(scale)).astype(column.dtype) == column).all():
            return _Scaled(array("q", amounts.astype("q").tobytes()), scale)
    return None


def _numerals(column: Any, what: str) -> _Scaled:
    """Any numbers at all, by way of their digits."""
    if not isinstance(column, list) and column.dtype.kind == "f":
        column = column.astype(str).tolist()
    elif not isinstance(column, list):
        column = list(column) if column.dtype.kind in "mM" else column.tolist()
    texts = []
    for place, value in enumerate(column):
        text = repr(value) if type(value) is float else value
        if not (type(text) is str and _PLAIN_NUMERAL.fullmatch(text)):
            try:
                text = number_text(parse_number(value))
            except InputError as error:
                raise InputError(f"edge {place}: {what} {error.cause}") from None
        texts.append(text)
    if not any("." in text for text in texts):
        return _Scaled(list(map(int, texts)), 1)
    parts = [text.partition(".") for text in texts]
    places = max(len(after.rstrip("0")) for _, _, after in parts)
    amounts = [int(before + after[:places].ljust(places, "0")) for before, _, after in parts]
    return _Scaled(amounts, 10**places)
