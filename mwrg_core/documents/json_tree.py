"""JSON as a tree with exact numbers, no repeated keys and a limit on nesting."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from mwrg_core.base.errors import InputError
from mwrg_core.base.exact import MAX_DIGITS
from mwrg_core.documents.source import Source, line_at
from mwrg_core.documents.tree import MAX_DEPTH, TOO_DEEP, Numeral, Path, repeated

_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_TOKEN = rf"({_STRING})(\s*:)?|[\[\]{{}}]|[^\s\[\]{{}},:\"]+"
_ESCAPE = r"\\(?:ud[89ab]..\\ud[c-f]..|(ud[89a-f]..)|.)"
_SPACE = re.compile(r"[\s,:]*")


class NotJson(InputError):
    """The syntax is not JSON's. It may still be YAML's."""


def json_tree(source: Source) -> Any:
    text = source.text
    try:
        tree = json.loads(
            text,
            object_pairs_hook=_mapping,
            parse_float=Numeral,
            parse_constant=str,
            parse_int=_integer if "-0" in text else None,
        )
    except json.JSONDecodeError as error:
        raise _syntax_error(source, error) from None
    except (RecursionError, ValueError):
        raise _fault(source) from None
    if _is_too_deep(tree):
        raise _fault(source)
    if "\\ud" in text or "\\uD" in text:
        _refuse_half_characters(source)
    return tree


def json_line(source: Source, path: Path) -> int:
    """The line of the last key or item of `path` that the file has."""
    text = source.text
    place = position = _after_space(text, 0)
    for step in path:
        found = next((item for item in _members(text, position) if item[0] == step), None)
        if found is None:
            break
        _, place, position = found
    return line_at(text, place)


def _members(text: str, position: int) -> Iterator[tuple[str | int, int, int]]:
    """For the container at `position`: each key or index, its place and its value's place."""
    opening, index = text[position], 0
    if opening not in "[{":
        return
    decode = json.JSONDecoder().raw_decode
    while text[place := _after_space(text, position + (index == 0))] not in "]}":
        key, position = decode(text, place) if opening == "{" else (index, place)
        position = _after_space(text, position)
        yield key, place, position
        position, index = decode(text, position)[1], index + 1


def _after_space(text: str, position: int) -> int:
    space = _SPACE.match(text, position)
    return space.end() if space else position


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise ValueError
    return mapping


def _integer(text: str) -> int | Numeral:
    return Numeral(text) if text == "-0" else int(text)


def _is_too_deep(tree: Any) -> bool:
    level = [tree] if isinstance(tree, dict | list) else []
    for _ in range(MAX_DEPTH):
        inside = chain.from_iterable(x.values() if type(x) is dict else x for x in level)
        level = [x for x in inside if type(x) is dict or type(x) is list]
    return bool(level)


def _refuse_half_characters(source: Source) -> None:
    """An escape of a surrogate without its partner gives text that cannot be written anywhere."""
    for escape in re.finditer(_ESCAPE, source.text, re.IGNORECASE):
        if escape[1]:
            cause = f"the escape {escape[0]} is half of a character"
            raise source.error(cause, line_at(source.text, escape.start()))


def _fault(source: Source) -> InputError:
    """The first repeated key or passed limit, which the parser notices but does not place."""
    text = source.text
    keys: list[set[str]] = []
    for token in re.finditer(_TOKEN, text):
        word, cause = token[0], None
        if word in ("[", "{"):
            keys.append(set())
            cause = TOO_DEEP if len(keys) > MAX_DEPTH else None
        elif word in ("]", "}"):
            keys.pop()
        elif token[2]:
            key = json.loads(token[1]) if "\\" in word else token[1][1:-1]
            cause = repeated(key) if key in keys[-1] else None
            keys[-1].add(key)
        elif not token[1] and len(word) > MAX_DIGITS:
            cause = f"a number has more than {MAX_DIGITS} digits"
        if cause:
            return source.error(cause, line_at(text, token.start()))
    return source.error(TOO_DEEP)


def _syntax_error(source: Source, error: json.JSONDecodeError) -> InputError:
    text = source.text
    end = len(text.rstrip())
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    cause = cause[0].lower() + cause[1:]
    position = error.pos
    if position >= end or cause.startswith("unterminated"):
        cause = "the file ends too early"
    elif "trailing comma" in cause:  # Python says so itself from 3.13 on.
        cause = "a comma follows the last item"
    elif text[position] in "]}" and text[:position].rstrip().endswith(","):
        position, cause = text.rindex(",", 0, position), "a comma follows the last item"
    elif text.startswith(("//", "/*", "#"), position):
        cause = "it allows no comments"
    elif cause.startswith("expecting") and text[position] in "`'\xa0\u201c\u201d":
        cause += f", but column {error.colno} has {text[position]!r}"
    else:
        cause += f" at column {error.colno}"
    return NotJson(f"invalid JSON: {cause}", source.name, line_at(text, min(position, end)))
