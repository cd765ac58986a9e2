"""A YAML or JSON file, whose scalars a schema types and whose errors name their line."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from mwrg_core.base.errors import InputError
from mwrg_core.documents.json_tree import NotJson, json_line, json_tree
from mwrg_core.documents.schema import SchemaError, load_schema, typed_and_checked
from mwrg_core.documents.source import Source
from mwrg_core.documents.tree import Path, collector_paused

_FORMAT = r"(mwrg-[a-z-]+)/([0-9]{1,9})"


class Document:
    """A parsed file. Make one with `Document.parse`.

    `data` is made of dicts, lists and scalars as they were typed. YAML's scalars are all text.
    JSON's are text too, apart from plain integers, `true`, `false` and `null`.

    >>> document = Document.parse(Source("a.yaml", b"name: 010\\nsize: 010"))
    >>> document.conform({"properties": {"name": {"type": "string"}, "size": {"type": "integer"}}})
    {'name': '010', 'size': 10}
    >>> print(document.error(["size"], "too large"))
    a.yaml:2: too large
    """

    def __init__(self, source: Source, data: Any, locate: Callable[[Source, Path], int]) -> None:
        self.source = source
        self.data = data
        self._locate = locate

    @staticmethod
    def parse(source: Source) -> Document:
        """The file as JSON if it is that, and otherwise as YAML."""
        with collector_paused():
            is_named_json = source.name.lower().removesuffix(".gz").endswith(".json")
            if not re.match(r"\s*[\[{/`]" if is_named_json else r"\s*[\[{]", source.text):
                return _yaml_document(source)
            try:
                return Document(source, json_tree(source), json_line)
            except NotJson as error:
                if is_named_json:
                    raise
                not_json = error
            try:
                return _yaml_document(source)
            except InputError:
                if re.match(r'\s*\{\s*"', source.text):
                    raise not_json from None
                raise

    def line(self, path: Sequence[str | int]) -> int:
        """The line of the value that these keys and indexes lead to, or of the nearest above it."""
        return self._locate(self.source, tuple(path))

    def error(self, path: Sequence[str | int], cause: str) -> InputError:
        """An error to raise about the value at `path`."""
        return self.source.error(cause, self.line(path))

    def conform(self, schema: Mapping[str, Any] | str, path: Sequence[str | int] = ()) -> Any:
        """A copy of the data at `path`, typed as a JSON Schema says and validated by it.

        Text stays text wherever the schema allows a string. Numbers become `int` or `Decimal`.
        One of mwrg's own schemas may be given by name, such as `"game"`.
        """
        data = self.data
        for step in path:
            data = data[step]
        try:
            rules = load_schema(schema) if isinstance(schema, str) else schema
            _refuse_later_format(data, rules)
            return typed_and_checked(data, rules, in_file=True)
        except SchemaError as fault:
            fault.path = (*path, *fault.path)
            raise self.error(fault.place(), fault.cause("the file")) from None


def _refuse_later_format(data: Any, schema: Mapping[str, Any]) -> None:
    """Anything else that does not fit such a file follows from this, and would mislead."""
    rule = schema.get("properties", {}).get("format")
    if isinstance(data, dict) and isinstance(rule, dict):
        known = re.fullmatch(_FORMAT, str(rule.get("const")))
        given = re.fullmatch(_FORMAT, str(data.get("format")))
        if known and given and given[1] == known[1] and int(given[2]) > int(known[2]):
            complaint = f"is {given[0]}, and this version reads up to {known[0]}: upgrade mwrg"
            raise SchemaError(complaint, ("format",))


def _yaml_document(source: Source) -> Document:
    from mwrg_core.documents.yaml_tree import yaml_line, yaml_tree

    return Document(source, yaml_tree(source), yaml_line)
