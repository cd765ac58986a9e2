"""Giving scalars the types that a JSON Schema asks for.

YAML's own rules would turn the name `no` into false and the weight `010` into eight, and options
from a command line are all text. So the schema decides. What cannot be converted stays as it is,
for validation to refuse.
"""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from mwrg_core.base.errors import InputError
from mwrg_core.base.exact import MAX_DIGITS, parse_number
from mwrg_core.documents.schema_errors import SchemaError
from mwrg_core.documents.tree import Null, Numeral

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_KINDS = {str: "string", bool: "boolean", type(None): "null", list: "array", dict: "object"}
_TOO_LONG = 10**MAX_DIGITS


def referred(reference: str, root: Mapping[str, Any]) -> Any:
    """The part of `root` that a `$ref` points to; None if it points anywhere else."""
    first, *steps = reference.split("/")
    part: Any = root if first == "#" else None
    for step in steps:
        key = step.replace("~1", "/").replace("~0", "~")
        part = part.get(key) if isinstance(part, Mapping) else None
    return part


class Slot:
    """What may stand at one place in the data, by any of the schemas that could apply there."""

    def __init__(self, schemas: list[Any], root: Mapping[str, Any], in_file: bool) -> None:
        self._root, self._in_file = root, in_file
        self._schemas = _alternatives(schemas, root)
        self._inner: dict[str | int | None, Slot] = {}
        self._kinds: set[str] = set()
        self._words: set[str] = set()
        for schema in self._schemas:
            choices = [schema["const"]] if "const" in schema else schema.get("enum", ())
            self._words.update(word for word in choices if isinstance(word, str))
            kinds = schema.get("type", ())
            if choices:
                kinds = {_KINDS.get(type(choice), "number") for choice in choices} - {"string"}
            self._kinds.update([kinds] if isinstance(kinds, str) else kinds)
        self._is_free = not self._kinds and not self._words
        self._takes_number = bool(self._kinds & {"number", "integer"})
        self._takes_text = "string" in self._kinds
        self._named_keys = {key for s in self._schemas for key in s.get("properties", ())}
        self._has_patterns = any("patternProperties" in s for s in self._schemas)
        self._prefix = max((len(s.get("prefixItems", ())) for s in self._schemas), default=0)

    def typed(self, value: Any) -> Any:
        """A copy of `value` with the right types. The parsers limit the depth of the recursion."""
        kind = type(value)
        if kind is str and self._takes_text:
            return value
        if kind is int and self._takes_number and 0 <= value < _TOO_LONG:
            return str(value) if self._takes_text else value
        if kind is list or isinstance(value, tuple | range):
            return self._list(value)
        if kind is dict or isinstance(value, Mapping):
            return self._mapping(value)
        if self._is_free:
            return self._as_it_is(value)
        if not self._in_file and self._kinds == {"array"} and value is not None:
            parts = value.split(",") if isinstance(value, str) else [value]
            return self._list([x.strip() if isinstance(x, str) else x for x in parts if x != ""])
        if value is None or kind is Null:
            return self._null(value)
        return self._scalar(value)

    def _list(self, items: Any) -> list[Any]:
        result: list[Any] = []
        rest = self._item(self._prefix).typed
        try:
            for item in items:
                typed = self._item(len(result)).typed if len(result) < self._prefix else rest
                result.append(typed(item))
        except SchemaError as fault:
            fault.path = (len(result), *fault.path)
            raise
        return result

    def _mapping(self, mapping: Mapping[Any, Any]) -> dict[str, Any]:
        result = {}
        try:
            for key, value in mapping.items():
                result[str(key)] = (self._inner.get(key) or self._entry(str(key))).typed(value)
        except SchemaError as fault:
            fault.path = (str(key), *fault.path)
            raise
        return result

    def _item(self, index: int) -> Slot:
        if index not in self._inner:
            prefixes = [(s, s.get("prefixItems", ())) for s in self._schemas]
            rules = [
                first[index] if index < len(first) else s.get("items") for s, first in prefixes
            ]
            self._inner[index] = Slot(rules, self._root, self._in_file)
        return self._inner[index]

    def _entry(self, key: str) -> Slot:
        name = key if key in self._named_keys or self._has_patterns else None
        if name not in self._inner:
            rules = []
            for schema in self._schemas:
                patterns = schema.get("patternProperties", {})
                own = [rule for pattern, rule in patterns.items() if re.search(pattern, key)]
                if key in schema.get("properties", ()):
                    own.append(schema["properties"][key])
                rules += own or [schema.get("additionalProperties")]
            self._inner[name] = Slot(rules, self._root, self._in_file)
        return self._inner[name]

    def _as_it_is(self, value: Any) -> Any:
        if type(value) is Null:
            return str(value) or None
        return _number(value) if type(value) is Numeral else value

    def _null(self, value: Null | None) -> Any:
        if value == "<<":
            return "<<"
        # A slot for every kind of scalar holds a name, and there `null` is a word like any other.
        is_name = {"string", "boolean"} <= self._kinds and self._takes_number
        if value == "" and (is_name or "null" not in self._kinds):
            raise SchemaError("has no value")
        if value is None:
            return "null" if is_name and self._in_file else None
        is_text = is_name or value in self._words or self._takes_text > ("null" in self._kinds)
        return str(value) if is_text else None

    def _scalar(self, value: Any) -> Any:
        if isinstance(value, bool):
            is_text = self._takes_text and (self._takes_number or "boolean" not in self._kinds)
            return str(value).lower() if is_text else value
        if not isinstance(value, str | numbers.Number | os.PathLike):
            return value
        if isinstance(value, int) and abs(value) >= _TOO_LONG:
            raise SchemaError(f"has more than {MAX_DIGITS} digits")
        text = str(value)
        if self._takes_text or text in self._words:
            return text
        word = text.strip().lower()
        if "boolean" in self._kinds and word in _TRUTH:
            return _TRUTH[word]
        if "null" in self._kinds and word in ("", "~", "null"):
            return None
        return _number(value) if self._takes_number or type(value) is Numeral else value


def _number(value: Any) -> Any:
    """The exact number, of either sign, that `value` spells; or else its text."""
    text = str(value).strip()
    is_negative = text.startswith("-") and not text.startswith(("--", "-+"))
    try:
        number = parse_number(text[1:] if is_negative else value)
    except InputError as error:
        if error.cause.endswith("digits"):
            raise SchemaError(f"has more than {MAX_DIGITS} digits") from None
        return str(value)
    if not is_negative:
        return number
    return number.copy_negate() if isinstance(number, Decimal) else -number


def _alternatives(schemas: list[Any], root: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """The schemas, with every other that they refer to or branch into."""
    found: dict[int, Mapping[str, Any]] = {}
    pending = list(schemas)
    while pending:
        schema = pending.pop()
        if isinstance(schema, Mapping) and id(schema) not in found:
            found[id(schema)] = schema
            pending += [schema.get("then"), schema.get("else")]
            pending += [referred(schema.get("$ref", ""), root)]
            for keyword in ("allOf", "anyOf", "oneOf"):
                pending += schema.get(keyword, ())
    return list(found.values())
