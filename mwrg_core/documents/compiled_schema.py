"""A test, compiled from a schema, that spares jsonschema data which is plainly valid.

Importing jsonschema takes about as long as the rest of a small solve, and it needs minutes for a
million edges. The test knows the common keywords. Whatever it does not accept, for whatever
reason, goes to jsonschema, which alone refuses data.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from mwrg_core.documents.coercion import referred

Test = Callable[[Any], bool]

_NUMBERS = (int, Decimal)
_TYPES: dict[str, tuple[type, ...]] = {
    "string": (str,),
    "integer": (int,),
    "number": _NUMBERS,
    "boolean": (bool,),
    "null": (type(None),),
    "array": (list,),
    "object": (dict,),
}
_REMARKS = {"title", "description", "default", "examples", "$comment", "$defs", "$schema"}
_MAPPING_KEYWORDS = {"properties", "patternProperties", "additionalProperties", "required"}


def compiled_test(schema: Any, root: Mapping[str, Any]) -> Test:
    """A test that is true only of values that fit `schema`, a part of `root`."""
    if not isinstance(schema, Mapping):
        return lambda value: schema is True

    def inner(part: Any) -> Test:
        return compiled_test(part, root)

    keywords = [key for key in schema if key not in _REMARKS and key not in _MAPPING_KEYWORDS]
    tests = [_keyword_test(key, schema[key], root, inner) for key in keywords]
    if _MAPPING_KEYWORDS & schema.keys():
        tests.append(_mapping_test(schema, inner))
    test = tests.pop() if tests else lambda value: True
    for other in tests:
        test = _both(other, test)
    return test


def _both(first: Test, second: Test) -> Test:
    return lambda value: first(value) and second(value)


def _keyword_test(
    keyword: str, rule: Any, root: Mapping[str, Any], inner: Callable[[Any], Test]
) -> Test:
    match keyword:
        case "type":
            types = {
                t for kind in ([rule] if isinstance(rule, str) else rule) for t in _TYPES[kind]
            }
            return lambda value: type(value) in types
        case "$ref":
            # A schema may refer to itself, so the other part is compiled only once it is needed.
            target = cache(lambda: inner(referred(rule, root)))
            return lambda value: target()(value)
        case "anyOf":
            choices = [inner(choice) for choice in rule]
            return lambda value: any(choice(value) for choice in choices)
        case "enum":
            return lambda value: type(value) is str and value in rule
        case "const":
            return lambda value: (
                type(value) in (str, int) and (type(value), value) == (type(rule), rule)
            )
        case "uniqueItems":
            return lambda value: not isinstance(value, list) or _are_distinct_texts(value)
        case "minimum":
            return lambda value: value >= rule if type(value) in _NUMBERS else _is_plain(value)
        case "pattern":
            search = re.compile(rule).search
            return lambda value: bool(search(value)) if type(value) is str else _is_plain(value)
        case "minItems":
            return lambda value: not isinstance(value, list) or len(value) >= rule
        case "maxItems":
            return lambda value: not isinstance(value, list) or len(value) <= rule
        case "items":
            item = inner(rule)
            return lambda value: not isinstance(value, list) or all(map(item, value))
    return lambda value: False


def _are_distinct_texts(items: list[Any]) -> bool:
    return all(type(item) is str for item in items) and len(set(items)) == len(items)


def _is_plain(value: object) -> bool:
    return type(value) in (str, int, Decimal, bool, type(None), list, dict)


def _mapping_test(schema: Mapping[str, Any], inner: Callable[[Any], Test]) -> Test:
    named = {key: inner(rule) for key, rule in schema.get("properties", {}).items()}
    other = inner(schema.get("additionalProperties", True))
    patterns = [(re.compile(p), inner(r)) for p, r in schema.get("patternProperties", {}).items()]
    required = set(schema.get("required", ()))

    def test(value: Any) -> bool:
        if not isinstance(value, dict):
            return True
        for key, entry in value.items():
            matching = [fits for found, fits in patterns if found.search(key)] if patterns else ()
            if matching and not all(fits(entry) for fits in matching):
                return False
            if (key in named or not matching) and not named.get(key, other)(entry):
                return False
        return value.keys() >= required

    return test
