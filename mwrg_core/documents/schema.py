"""Applying JSON Schemas, with jsonschema, to files and to options."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from mwrg_core.base.errors import InputError
from mwrg_core.documents.coercion import Slot
from mwrg_core.documents.compiled_schema import compiled_test
from mwrg_core.documents.schema_errors import SchemaError as SchemaError, first_error
from mwrg_core.documents.tree import collector_paused

LONG = 50
"""From this many members on, those that pass the compiled test are not shown to jsonschema."""

_ERRORS_COMPARED = 20


@cache
def load_schema(name: str) -> dict[str, Any]:
    """One of the published schemas, such as `game`. Callers share it and must not change it."""
    package = Path(__file__).parents[1]
    # A wheel holds the schemas inside the package, and a checkout beside it.
    folder = package / "schemas" if (package / "schemas").is_dir() else package.parent / "schemas"
    schema: dict[str, Any] = json.loads((folder / f"{name}.schema.json").read_bytes())
    return schema


def conform(data: Any, schema: Mapping[str, Any], what: str) -> Any:
    """Options that come from no file, typed and validated. `what` is what they are for.

    Where the schema wants only a list, text is split at its commas.

    >>> conform({"side": "12"}, {"properties": {"side": {"type": "integer"}}}, "the grid")
    {'side': 12}
    """
    try:
        return typed_and_checked(data, schema, in_file=False)
    except SchemaError as fault:
        if fault.path:
            raise InputError(f"{what}: {fault.cause(what)}") from None
        complaint = fault.complaint.replace("has an unknown key", "has no option", 1)
        complaint = complaint.replace("The keys are", "Its options are", 1)
        if fault.key is None:
            complaint = complaint.replace("has no", "needs the option", 1)
        raise InputError(f"{what} {complaint}") from None


def typed_and_checked(data: Any, schema: Mapping[str, Any], *, in_file: bool) -> Any:
    """A copy of `data` with the types that `schema` asks for, or else a `SchemaError`."""
    with collector_paused():
        typed = Slot([schema], schema, in_file).typed(data)
        # Games alone may pass whole by the compiled test: every command starts by reading one.
        if schema is load_schema("game") and compiled_test(schema, schema)(typed):
            return typed
        errors = _validator(schema).iter_errors(typed)
        fault = first_error(islice(errors, _ERRORS_COMPARED))
    if fault is not None:
        raise fault
    return typed


def _validator(root: Mapping[str, Any]) -> Any:
    from jsonschema import Draft202012Validator, validators
    from referencing import Registry

    standard: Any = validators.validator_for(root, default=Draft202012Validator)

    def items(validator: Any, rule: Any, value: Any, schema: Any) -> Iterator[Any]:
        if type(value) is list and len(value) >= LONG and _is_alone(rule, schema, "prefixItems"):
            yield from doubtful(validator, rule, enumerate(value))
        else:
            yield from standard.VALIDATORS["items"](validator, rule, value, schema)

    def entries(validator: Any, rule: Any, value: Any, schema: Any) -> Iterator[Any]:
        others = ("properties", "patternProperties")
        if type(value) is dict and len(value) >= LONG and _is_alone(rule, schema, *others):
            yield from doubtful(validator, rule, value.items())
        else:
            yield from standard.VALIDATORS["additionalProperties"](validator, rule, value, schema)

    def unique(validator: Any, rule: Any, value: Any, schema: Any) -> Iterator[Any]:
        # Comparing all pairs takes long, and a list that is too long is refused anyway.
        if type(value) is list and len(value) <= schema.get("maxItems", len(value)):
            yield from standard.VALIDATORS["uniqueItems"](validator, rule, value, schema)

    def doubtful(validator: Any, rule: Any, members: Any) -> Iterator[Any]:
        is_valid = compiled_test(rule, root)
        for step, member in members:
            if not is_valid(member):
                yield from validator.descend(member, rule, path=step)

    quicker = {"items": items, "additionalProperties": entries, "uniqueItems": unique}
    extend: Any = validators.extend
    # With a registry of its own, jsonschema fetches nothing that a `$ref` names.
    return extend(standard, quicker)(root, registry=Registry())


def _is_alone(rule: Any, schema: Mapping[str, Any], *rivals: str) -> bool:
    """Whether `rule` is a schema that applies to every member."""
    return isinstance(rule, Mapping) and not any(rival in schema for rival in rivals)
