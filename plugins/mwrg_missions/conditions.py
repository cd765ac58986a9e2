"""Which vertices meet a condition.

A set of vertices is one long integer with a byte for each, so that `&`, `|` and `!` take no loop.
"""

import logging
import math
import operator
import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, reduce
from itertools import chain, compress, islice
from typing import Any

from mwrg_core import Game, InputError, checkpoint
from mwrg_core.base.errors import did_you_mean
from mwrg_core.model.game import vertex_named
from mwrg_missions.syntax import COMPARISONS, Node, Phrase, parsed
from mwrg_missions.variables import Variables

CONNECTIVES = ("!", "&", "|", "->", "<->")
_LISTED = 20
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "*": operator.mul,
    "abs": abs,
    "min": min,
    "max": max,
    "floor": math.floor,
    "ceil": math.ceil,
    **dict.fromkeys(("%", "mod"), lambda x, y: x % abs(y)),
    "-": lambda *x: x[0] - x[1] if len(x) > 1 else -x[0],
    "/": lambda x, y: Fraction(x) / y,
}


def vertices_where(game: Game, text: str, with_chance: bool) -> Collection[int]:
    """For a text that is no name. Its errors are those of a name where it looks like one."""
    conditions = Conditions(game)
    phrase = Phrase(text, "the condition", game.file)
    found = conditions.mask(phrase, conditions.condition(phrase))
    if 1 not in found and not game._is_partial:
        note_unmet(text)
    vertices = range(len(found))
    return {*compress(vertices, found), *compress(vertices, game.chance if with_chance else ())}


def note_unmet(text: str) -> None:
    logging.getLogger("mwrg").warning("no vertex meets the condition %s", text)


class Conditions:
    def __init__(self, game: Game) -> None:
        self._game = game
        self._variables = Variables(game)
        self._size = len(game.vertices)
        self._all = _packed(b"\1" * self._size)
        self._mentioned = 0

    def condition(self, phrase: Phrase) -> Node:
        """A text that names a label or a vertex means that, whatever signs it holds."""
        if self._named(phrase.text) is not None:
            return Node("quoted", (), phrase.text, 0, len(phrase.text))
        try:
            node = parsed(phrase, is_formula=False)
        except InputError:
            if re.search(r'[&|!<>"]', phrase.text):
                raise
            if self._game._is_partial and "," in phrase.text:  # As in `x=3,y=4`: a state's name.
                return Node("quoted", (), phrase.text, 0, len(phrase.text))
            node = None
        is_lone = node is None or node.kind not in (*CONNECTIVES, *COMPARISONS)
        if node is None or (is_lone and self._leaf(phrase, node) is None):
            if node is None and re.fullmatch(r"[\w\s]*=[^,]*", phrase.text):
                parsed(phrase, is_formula=False)
            raise InputError(
                self._unknown(node.word if node and node.word else phrase.text), phrase.file
            )
        return node

    def mask(self, phrase: Phrase, node: Node) -> bytes:
        """1 for each vertex that meets it. A vertex of chance counts only where it is named."""
        self._mentioned = 0
        found = self._truth(phrase, node)
        found &= (self._all ^ _packed(self._game.chance)) | self._mentioned
        return found.to_bytes(self._size, "little")

    def _truth(self, phrase: Phrase, node: Node) -> int:
        checkpoint()
        if node.kind in CONNECTIVES:
            first, *rest = (self._truth(phrase, part) for part in node.parts)
            if node.kind in ("&", "|"):
                return reduce(operator.and_ if node.kind == "&" else operator.or_, rest, first)
            return (
                self._all ^ first ^ rest[0]
                if node.kind == "<->"
                else reduce(operator.or_, rest, self._all ^ first)
            )
        if node.kind in COMPARISONS:
            return self._compared(phrase, node)
        found = self._leaf(phrase, node)
        if found is None:
            name = node.word or phrase.of(node)
            is_value = any(leaf.word in self._variables.names for leaf in _leaves(node))
            cause = f"{name} is not true or false: compare it, as in {name} > 0"
            raise phrase.error(node.start, cause if is_value else self._unknown(name))
        return found

    def _yet_to_be_found(self, name: str) -> Collection[int]:
        """On demand a name may be that of a later state. It may also be a slip of the pen."""
        if len(self._game.vertices) == 1 and (hint := did_you_mean(name, self._game.labels)):
            notice = 'no label is named "%s", so it is taken for the name of a state.%s'
            logging.getLogger("mwrg").warning(notice, name, hint)
        return ()

    def _leaf(self, phrase: Phrase, node: Node) -> int | None:
        """Names such as `7` and `dock-2` need no quotes where a truth value stands."""
        name = phrase.of(node) if node.parts else node.word
        if node.kind == "name" and name in ("true", "false"):
            return self._all if name == "true" else 0
        members = self._named(name)
        if members is None and name == "target" and name not in self._variables.names:
            members = self._game.targets
        if members is None and node.kind == "quoted" and self._game._is_partial:
            members = None if name in self._variables.names else self._yet_to_be_found(name)
        if members is not None:
            marks = bytearray(self._size)
            for vertex in members:
                marks[vertex] = 1
            self._mentioned |= (found := _packed(marks))
            return found
        if name in self._variables.names:
            values = self._variables.values(name)
            if set(map(type, values)) <= {bool, type(None)}:
                return _packed(bytes(map(bool, values)))
        return None

    def _named(self, name: str) -> Collection[int] | None:
        if name in self._game.labels:
            return self._game.labels[name]
        vertex = vertex_named(self._game, name)
        return None if vertex is None else [vertex]

    def _compared(self, phrase: Phrase, node: Node) -> int:
        """Evaluated once for each combination of values that occurs."""
        known = self._variables.names
        leaves = list(_leaves(node))
        names = list(
            dict.fromkeys(x.word for x in leaves if x.kind != "number" and x.word in known)
        )
        columns = list(map(self._variables.values, names))
        for leaf in leaves:
            is_literal = leaf.kind == "number" or leaf.word in (*names, "true", "false")
            # As in `place = dock`, where some vertex has that value.
            is_literal = is_literal or (leaf.kind == "quoted" and self._game._is_partial)
            if not is_literal and not any(leaf.word in column for column in columns):
                listing = f" The variables are: {_listed(known)}." if known else ""
                hint = did_you_mean(leaf.word, known, only_typos=True) or listing
                raise phrase.error(leaf.start, f'no state variable is named "{leaf.word}".{hint}')

        @cache
        def holds(*values: Any) -> bool:
            checkpoint()
            if None not in values:
                with suppress(ZeroDivisionError):
                    return bool(_value(phrase, node, dict(zip(names, values, strict=True))))
            return False

        return _packed(bytes(map(holds, *columns))) if columns else self._all * holds()

    def _unknown(self, name: str) -> str:
        game, variables = self._game, self._variables.names
        if name in variables:
            return f"{name} is not true or false: compare it, as in {name} > 0"
        hint = did_you_mean(name, chain(game.labels, variables, game.vertices))
        listing = f" The labels are: {_listed(game.labels)}." if game.labels else ""
        listing += " Put a state that is yet to be explored in double quotes." * game._is_partial
        return f'no vertex{" or label" * bool(game.labels)} is named "{name}".{hint}{listing}'


def _value(phrase: Phrase, node: Node, state: dict[str, Any]) -> Any:
    if node.kind == "number":
        return Fraction(node.word) if "." in node.word else int(node.word)
    if not node.parts:
        return state.get(node.word, {"true": True, "false": False}.get(node.word, node.word))
    values = [_value(phrase, part, state) for part in node.parts]
    sorts = {_sort(value) for value in values}
    if node.kind in CONNECTIVES:
        raise phrase.error(node.start, f"{node.kind} cannot stand inside a comparison: use <->")
    if len(sorts) > 1 or (sorts != {"a number"} and node.kind not in ("=", "!=")):
        raise phrase.error(node.start, f"{node.kind} cannot take {' and '.join(sorted(sorts))}")
    return _OPERATIONS[node.kind](*values)


def _sort(value: object) -> str:
    return {bool: "a truth value", str: "text"}.get(type(value), "a number")


def _leaves(node: Node) -> Iterator[Node]:
    if not node.parts:
        yield node
    for part in node.parts:
        yield from _leaves(part)


def _listed(names: Collection[str]) -> str:
    return ", ".join(islice(names, _LISTED)) + (", ..." if len(names) > _LISTED else "")


def _packed(marks: bytes | bytearray) -> int:
    return int.from_bytes(marks, "little")
