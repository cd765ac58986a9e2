"""A JSON value that knows its place in the file, and checks its own shape."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeVar

from mwrg_core import InputError, Source
from mwrg_core.documents.json_tree import _after_space, _members
from mwrg_core.documents.tree import Numeral
from mwrg_engine.commands.model import error_at

Shape = TypeVar("Shape")
_SHAPES = {
    dict: "an object",
    list: "a list",
    str: "text",
    bool: "true or false",
    int: "a whole number",
}
_MAX_NESTING = 900
"""Below what Python's own parser manages."""


class Node(NamedTuple):
    value: Any
    parent: Node | Source
    key: str | int = ""

    def error(self, cause: str) -> InputError:
        path: list[str | int] = []
        node: Node | Source = self
        while isinstance(node, Node):
            path.append(node.key)
            node = node.parent
        position = _after_space(node.text, 0)
        try:
            for step in reversed(path[:-1]):
                position = next(at for key, _, at in _members(node.text, position) if key == step)
        except (RecursionError, ValueError):
            pass  # The place of what holds it has to do.
        return error_at(node, position, cause)

    def of_shape(self, shape: type[Shape]) -> Shape:
        if type(self.value) is not shape:
            what = f'"{self.key}"' if isinstance(self.key, str) and self.key else "this"
            raise self.error(f"{what} must be {_SHAPES[shape]}")
        return self.value

    def optional(self, key: str) -> Node | None:
        members = self.of_shape(dict)
        return Node(members[key], self, key) if key in members else None

    def member(self, key: str) -> Node:
        found = self.optional(key)
        if found is None:
            raise self.error(f'"{key}" is missing')
        return found

    def text(self, key: str) -> str:
        return self.member(key).of_shape(str)

    def items(self, key: str, may_lack: bool = True) -> Iterator[Node]:
        listed = self.optional(key) if may_lack else self.member(key)
        if listed is not None:
            for place, item in enumerate(listed.of_shape(list)):
                yield Node(item, listed, place)

    def by_name(self, key: str) -> dict[str, Node]:
        found: dict[str, Node] = {}
        for item in self.items(key):
            if found.setdefault(item.text("name"), item) is not item:
                raise item.error(f'two {key} are named "{item.text("name")}"')
        return found


class Lacking(Exception):
    """The model is right, for all we know, but the engine lacks this."""

    def __init__(self, feature: str, place: Node) -> None:
        self.feature, self.place = feature, place


def parsed(source: Source) -> Node:
    """Unlike mwrg's own files, a model may nest deeply, and hold very long numbers."""
    try:
        tree = json.loads(
            source.text, parse_float=Numeral, parse_int=_whole, parse_constant=lambda _: None
        )
    except json.JSONDecodeError as error:
        raise error_at(
            source, error.pos, f"this is not JSON: {error.msg.removesuffix(' at')}"
        ) from None
    except RecursionError:
        raise source.error(
            f"the JSON is nested more than {_MAX_NESTING} deep, which is the limit"
        ) from None
    return Node(tree, source)


def _whole(text: str) -> int | Numeral:
    return int(text) if len(text) < 100 else Numeral(text)
