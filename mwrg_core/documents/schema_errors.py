"""Saying in a user's words why data does not fit its schema."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from mwrg_core.base.errors import did_you_mean
from mwrg_core.documents.tree import Path, shortened

if TYPE_CHECKING:
    from jsonschema import ValidationError

_NOUNS = {
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a mapping",
    "null": "null",
}
_LIMITS = {
    "minimum": "at least",
    "maximum": "at most",
    "exclusiveMinimum": "more than",
    "exclusiveMaximum": "less than",
}
_COUNTS = {"Items": "item", "Properties": "key", "Length": "character"}


class SchemaError(Exception):
    """The value at `path` does not fit. `complaint` is a sentence without its subject."""

    def __init__(self, complaint: str, path: Path = (), key: str | int | None = None) -> None:
        self.complaint = complaint
        self.path = path
        self.key = key
        """The key or index within that value which is to blame, if there is one."""

    def place(self) -> Path:
        return self.path if self.key is None else (*self.path, self.key)

    def cause(self, whole: str) -> str:
        """The sentence. `whole` is what to call the value at the empty path."""
        steps = (f"[{s}]" if isinstance(s, int) else f".{shortened(s)}" for s in self.path)
        return f"{''.join(steps).removeprefix('.') or whole} {self.complaint}"


def first_error(errors: Iterable[ValidationError]) -> SchemaError | None:
    """The error that best explains the others, or None if there are none."""
    error = min(errors, key=_urgency, default=None)
    if error is None:
        return None
    while error.context and (meant := _meant_branch(error)):
        error = min(meant, key=_urgency)
    complaint, key = _complaint(error)
    return SchemaError(complaint, tuple(error.absolute_path), key)


def _urgency(error: ValidationError) -> int:
    # A file of another kind has wrong keys, and a misspelt key leaves a required one missing.
    if list(error.absolute_path) == ["format"]:
        return 0
    return {"additionalProperties": 1, "required": 3}.get(str(error.validator), 2)


def _meant_branch(error: ValidationError) -> list[ValidationError]:
    """The errors of the alternative that the value comes nearest to, among those of its type."""
    branches: dict[Any, list[ValidationError]] = {}
    for inner in error.context:
        branches.setdefault(inner.relative_schema_path[0], []).append(inner)
    fitting = [
        errors
        for errors in branches.values()
        if not any(e.validator == "type" and not e.relative_path for e in errors)
    ]
    return min(fitting, key=len, default=[])


def _complaint(error: ValidationError) -> tuple[str, str | int | None]:
    keyword = str(error.validator)
    value: Any = error.instance
    rule: Any = error.validator_value
    schema: Any = error.schema
    if keyword == "additionalProperties":
        return _unknown_key(value, schema)
    if keyword == "required":
        return f'has no "{next(key for key in rule if key not in value)}"', None
    if keyword == "uniqueItems" and isinstance(value, list):
        place = next((i for i, item in enumerate(value) if item in value[:i]), 0)
        return f"lists {_shown(value[place])} twice", place
    if keyword[:3] in ("min", "max") and keyword[3:] in _COUNTS:
        if rule == 1 and not value:
            return "must not be empty", None
        limit = "at least" if keyword[:3] == "min" else "at most"
        noun = _COUNTS[keyword[3:]] + "s" * (rule != 1)
        return f"must have {limit} {rule:,} {noun}, not {len(value):,}", None
    wanted = _wanted(error, keyword, rule, schema)
    if wanted is None:
        return f"is not allowed: {shortened(error.message)}", None
    hint = ""
    if keyword == "enum" and isinstance(value, str):
        hint = did_you_mean(value, map(str, rule))
    return f"must be {wanted}, not {_shown(value)}{hint and '.'}{hint}", None


def _wanted(error: ValidationError, keyword: str, rule: Any, schema: Any) -> str | None:
    if keyword in ("type", "pattern") and "title" in schema and schema["title"].startswith("a "):
        return str(schema["title"])
    if keyword == "type":
        return _either(_NOUNS[kind] for kind in _listed(rule))
    if keyword in ("anyOf", "oneOf") and error.context:
        kinds = (_listed(e.validator_value) for e in error.context if e.validator == "type")
        return _either(_NOUNS[kind] for some in kinds for kind in some)
    if keyword in ("enum", "const"):
        return _either(map(_shown, rule if keyword == "enum" else [rule]))
    if keyword == "pattern":
        return f"text that matches {rule}"
    return f"{_LIMITS[keyword]} {rule}" if keyword in _LIMITS else None


def _unknown_key(mapping: Any, schema: Any) -> tuple[str, str]:
    known = [key for key in schema.get("properties", {}) if not key.startswith("$")]
    patterns = schema.get("patternProperties", {})
    key = next(
        key
        for key in mapping
        if key not in schema.get("properties", {}) and not any(re.search(p, key) for p in patterns)
    )
    choices = f" The keys are: {', '.join(known)}." if known else " It takes none."
    hint = did_you_mean(key, known, only_typos=True) or choices
    return f'has an unknown key "{shortened(key)}".{hint}', key


def _listed(rule: Any) -> list[str]:
    return [rule] if isinstance(rule, str) else list(rule)


def _either(choices: Iterable[str]) -> str:
    *others, last = dict.fromkeys(choices) or ["nothing"]
    return f"{', '.join(others)} or {last}" if others else last


def _shown(value: object) -> str:
    if isinstance(value, str):
        return f'"{shortened(value)}"'
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        return shortened(str(value))
    kinds = {list: "a list", dict: "a mapping", type(None): "null"}
    return kinds.get(type(value), f"a {type(value).__name__}")
