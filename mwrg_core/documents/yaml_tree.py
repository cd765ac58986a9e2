"""YAML as a tree of text, built from the parser's events so that nothing is retyped."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml
from yaml import (
    AliasEvent,
    DocumentStartEvent,
    MappingEndEvent,
    MappingStartEvent,
    ScalarEvent,
    SequenceEndEvent,
    SequenceStartEvent,
)

from mwrg_core.base.errors import InputError
from mwrg_core.documents.source import Source, line_at
from mwrg_core.documents.tree import MAX_DEPTH, TOO_DEEP, Null, Path, repeated, shortened

MAX_ALIASED = 100_000
"""How many values aliases may add, beyond `ALIASED_PER_CHARACTER` for the text before them."""
ALIASED_PER_CHARACTER = 1

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = {word: Null(word) for word in ("", "~", "null", "Null", "NULL")}
_MERGE = Null("<<")
_WORDS = {**_NULLS, "<<": _MERGE}
_TAG = re.compile(r"!|tag:yaml\.org,2002:(str|int|float|bool|null|seq|map|merge|timestamp)")
_UNPRINTABLE = "[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]"


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end is still to come."""

    start: Any
    size_before: int
    items: list[Any] = field(default_factory=list)
    """The values so far. In a mapping, keys and values take turns."""
    height: int = 1


class _Builder:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        """Each anchor's value, with its size and height once aliases are expanded."""
        self._aliased = 0

    def tree(self) -> Any:
        top = _Open(None, 0)
        stack, size = [top], 0
        for event in _events(self._source):
            kind = type(event)
            if kind is ScalarEvent:
                value = event.value
                if event.tag is not None:
                    self._check_tag(event)
                elif value in _WORDS and not event.style:
                    value = _WORDS[value]
                size += 1 + len(value) // 16
                if event.anchor is not None:
                    self._anchors[event.anchor] = (value, 1 + len(value) // 16, 0)
                top.items.append(value)
            elif kind is MappingStartEvent or kind is SequenceStartEvent:
                if event.tag is not None:
                    self._check_tag(event)
                if len(stack) > MAX_DEPTH:
                    raise self._error(TOO_DEEP, event)
                self._anchors.pop(event.anchor, None)
                top = _Open(event, size)
                stack.append(top)
                size += 1
            elif kind is MappingEndEvent or kind is SequenceEndEvent:
                done = stack.pop()
                top = stack[-1]
                value = self._mapping(done) if kind is MappingEndEvent else done.items
                if done.start.anchor is not None:
                    self._anchors[done.start.anchor] = (value, size - done.size_before, done.height)
                top.items.append(value)
                top.height = max(top.height, done.height + 1)
            elif kind is AliasEvent:
                value, added, height = self._aliased_value(event, len(stack) - 1)
                size += added
                top.items.append(value)
                top.height = max(top.height, height + 1)
            elif kind is DocumentStartEvent and top.items:
                top.start = top.start or event
        documents = [item for item in top.items if item is not _NULLS[""]]
        if len(documents) > 1:
            raise self._error("a second YAML document starts here, and a file holds one", top.start)
        if not documents:
            raise self._source.error("the file is empty")
        return documents[0]

    def _aliased_value(self, event: Any, depth: int) -> tuple[Any, int, int]:
        if event.anchor not in self._anchors:
            name = shortened(event.anchor)
            raise self._error(f"*{name} names no anchor that ends before it", event)
        value, size, height = self._anchors[event.anchor]
        self._aliased += size
        limit = MAX_ALIASED + ALIASED_PER_CHARACTER * _place(event)
        if self._aliased > limit:
            raise self._error(f"aliases expand to more than the limit of {limit:,} values", event)
        if depth + height > MAX_DEPTH:
            raise self._error(TOO_DEEP, event)
        return value, size, height

    def _mapping(self, done: _Open) -> dict[str, Any]:
        keys, values = done.items[::2], done.items[1::2]
        try:
            mapping = dict(zip(keys, values, strict=True))
        except TypeError:
            raise self._error("a key must be text, not a list or a mapping", done.start) from None
        if len(mapping) < len(keys):
            raise self._duplicate(done, keys)
        if "<<" not in mapping or not any(key is _MERGE for key in keys):
            return mapping
        merged = mapping.pop("<<")
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, dict):
                raise self._error("<< merges a mapping or a list of mappings", done.start)
            for key, value in other.items():
                mapping.setdefault(key, value)
        return mapping

    def _duplicate(self, done: _Open, keys: list[str]) -> InputError:
        first: dict[str, int] = {}
        place = next(i for i, key in enumerate(keys) if first.setdefault(key, i) != i)
        events = _events(self._source)
        start = _place(done.start)
        next(e for e in events if type(e) is MappingStartEvent and _place(e) == start)
        for _ in range(2 * place):
            _skip(next(events), events)
        return self._error(repeated(keys[place]), next(events))

    def _check_tag(self, event: Any) -> None:
        if not _TAG.fullmatch(event.tag):
            cause = f"the tag {shortened(event.tag)} has no meaning here"
            raise self._error(f"{cause}. Quote a name that starts with !", event)

    def _error(self, cause: str, event: Any) -> InputError:
        return self._source.error(cause, _line(event))


def yaml_tree(source: Source) -> Any:
    return _Builder(source).tree()


def yaml_line(source: Source, path: Path) -> int:
    """The line of the last key or item of `path` that the file spells out."""
    events = _events(source)
    node = next(e for e in events if isinstance(e, yaml.NodeEvent) and not _is_nothing(e))
    line = _line(node)
    for step in path:
        if not isinstance(node, yaml.CollectionStartEvent):
            break
        is_mapping, index = type(node) is MappingStartEvent, 0
        while True:
            first = next(events)
            if isinstance(first, yaml.CollectionEndEvent):
                return line
            node = next(events) if is_mapping else first
            if (getattr(first, "value", None) if is_mapping else index) == step:
                break
            _skip(node, events)
            index += 1
        line = _line(first)
    return line


def _is_nothing(event: Any) -> bool:
    return type(event) is ScalarEvent and not (event.value or event.style or event.tag)


def _place(event: Any) -> int:
    return int(event.start_mark.index)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _skip(event: Any, events: Iterator[Any]) -> None:
    """Reads to the end of the value that `event` starts."""
    depth = int(isinstance(event, yaml.CollectionStartEvent))
    while depth:
        event = next(events)
        depth += isinstance(event, yaml.CollectionStartEvent)
        depth -= isinstance(event, yaml.CollectionEndEvent)


def _events(source: Source) -> Iterator[Any]:
    text = source.text
    try:
        yield from iter(_Loader(text).get_event, None)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(source, error) from None
    except (yaml.YAMLError, ValueError, OverflowError):
        found = re.search(_UNPRINTABLE, text)
        if found is None:
            raise source.error("invalid YAML: an escape names no character") from None
        cause = f"invalid YAML: the control character U+{ord(found[0]):04X} is not allowed"
        raise source.error(cause, line_at(text, found.start())) from None


def _syntax_error(source: Source, error: Any) -> InputError:
    text, mark, opening = source.text, error.problem_mark, error.context_mark
    cause = f"invalid YAML: {error.problem}"
    line = min(mark.line + 1, line_at(text, len(text.rstrip())))
    if text[mark.index : mark.index + 1] == "\t" or "tab character" in error.problem:
        cause = "invalid YAML: a tab stands where only spaces may"
    elif "nesting depth" in error.problem:  # The parser's own limit, met while it looks ahead.
        cause = TOO_DEEP
    elif re.search(r"(?m)[:-]\xa0|^ *\xa0", text[: mark.index + 1]):
        line = line_at(text, text.rindex("\xa0", 0, mark.index + 1))
        return source.error("invalid YAML: a no-break space stands for a plain one", line)
    elif "cannot start any token" in error.problem:
        cause = f"invalid YAML: unquoted text cannot start with {text[mark.index : mark.index + 1]}"
    elif not text[mark.index :].strip():
        cause = f"invalid YAML: the file ends too early ({error.problem})"
    if opening is not None and opening.line + 1 < line:
        cause += f", {error.context} that starts on line {opening.line + 1}"
    return source.error(cause, line)
