"""Writing JSON with exact numbers, laid out one item a line so that diffs stay readable."""

import json
from decimal import Decimal
from typing import Any

from mwrg_core.base.exact import number_text

_WIDTH = 100
_CONTAINERS = (dict, list, tuple)
_WHOLE = frozenset([int])
_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False)


def json_text(data: Any) -> str:
    """`data` as JSON. A `Decimal` becomes a number with all its digits."""
    # A lone surrogate, as in an undecodable file name, has no UTF-8 form but has a JSON escape.
    return (_spread(data, "") + "\n").encode(errors="backslashreplace").decode()


def _spread(data: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(data, dict):
        lines = [f"{inner}{_line(key)}: {_fitted(item, inner)}" for key, item in data.items()]
        opening, closing = "{}"
    elif isinstance(data, list | tuple):
        lines = [inner + _fitted(item, inner) for item in data]
        opening, closing = "[]"
    else:
        return _line(data)
    return f"{opening}\n" + ",\n".join(lines) + f"\n{indent}{closing}" if lines else _line(data)


def _fitted(data: Any, indent: str) -> str:
    if not isinstance(data, _CONTAINERS):
        return _line(data)
    if len(data) < _WIDTH and len(line := _line(data)) <= 2 * _WIDTH:
        return line
    return _spread(data, indent)


def _line(data: Any) -> str:
    if isinstance(data, Decimal):
        return number_text(data)
    if type(data) is list and _WHOLE.issuperset(map(type, data)):
        return repr(data)  # A frontier is mostly these, and the encoder is slow to start.
    try:
        return _ENCODER.encode(data)
    except TypeError:  # There is a Decimal inside.
        if isinstance(data, dict):
            return "{" + ", ".join(f"{_line(k)}: {_line(v)}" for k, v in data.items()) + "}"
        if isinstance(data, list | tuple):
            return "[" + ", ".join(map(_line, data)) + "]"
        raise
