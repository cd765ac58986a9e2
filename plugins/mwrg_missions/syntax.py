"""The grammar of conditions and formulas. From the loosest to the tightest:

<->    ->    |    &    U    ! X F G    = != < <= > >=    + -    * / %    unary -
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from mwrg_core import InputError

MAX_DEPTH = 100
TEMPORAL = ("X", "F", "G", "U")
COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")
FUNCTIONS = {
    "abs": (1, 1),
    "floor": (1, 1),
    "ceil": (1, 1),
    "mod": (2, 2),
    "min": (2, 99),
    "max": (2, 99),
}
"""The least and the most arguments of each."""

_TOKEN = re.compile(
    r"""\s*(?:(?P<number>[0-9]{1,200}(?:\.[0-9]{1,200})?(?![\w.]))|(?P<name>\w[\w.']*)"""
    r"""|(?P<quoted>"(?:[^"\\]|\\.)*")|(?P<sign><->|<=>|->|=>|&&|\|\||[=!<>]=|[-+*/%!&|=<>(),]))""",
    re.DOTALL,
)
_SPELLINGS = {"&&": "&", "||": "|", "==": "=", "=>": "->", "<=>": "<->"}
_LEVELS = {
    "<->": 1,
    "->": 2,
    "|": 3,
    "&": 4,
    "U": 5,
    **dict.fromkeys(COMPARISONS, 7),
    "+": 8,
    "-": 8,
    "*": 9,
    "/": 9,
    "%": 9,
}
_NEGATION, _MINUS = 6, 10


@dataclass(frozen=True)
class Node:
    """An operator or function with its operands; or a `name`, `quoted` or `number` with a word."""

    kind: str
    parts: tuple[Node, ...] = ()
    word: str = ""
    start: int = field(default=0, compare=False)
    end: int = field(default=0, compare=False)
    depth: int = field(default=1, compare=False)
    is_temporal: bool = field(default=False, compare=False)


class Phrase(NamedTuple):
    """A text as the user gave it, and what to call it in an error."""

    text: str
    what: str
    file: str | None = None

    def error(self, place: int, cause: str) -> InputError:
        left = max(0, place - 60)
        shown = re.sub(r"\s", " ", self.text[left : place + 40])
        pointer = f"\n  {shown}\n  {' ' * (place - left)}^"
        return InputError(f"{self.what}, column {place + 1}: {cause}{pointer}", self.file)

    def of(self, node: Node) -> str:
        return " ".join(self.text[node.start : node.end].split())


class _Token(NamedTuple):
    kind: str
    word: str
    start: int
    end: int


def parsed(phrase: Phrase, *, is_formula: bool) -> Node:
    """Only in a formula are X, F, G and U operators."""
    parser = _Parser(phrase, is_formula)
    node = parser.expression(0, 1)
    parser.expect("end", "an operator such as &")
    return node


class _Parser:
    def __init__(self, phrase: Phrase, is_formula: bool) -> None:
        self._phrase = phrase
        text, place, tokens = phrase.text, 0, []
        while match := _TOKEN.match(text, place):
            kind, place = str(match.lastgroup), match.end()
            word = match[kind]
            is_operator = kind == "sign" or (is_formula and word in TEMPORAL)
            role = _SPELLINGS.get(word, word) if is_operator else kind
            tokens.append(_Token(role, word, match.start(kind), place))
        if rest := text[place:].lstrip():
            cause = (
                "this quote is not closed" if rest[0] == '"' else f"{rest[0]} has no meaning here"
            )
            raise phrase.error(len(text) - len(rest), cause)
        self._tokens = [_Token("end", "", place, place), *reversed(tokens)]
        self._end = 0

    def _take(self) -> _Token:
        self._end = self._tokens[-1].end
        return self._tokens.pop()

    def expect(self, kind: str, wanted: str) -> None:
        if self._tokens[-1].kind != kind:
            raise self._unexpected(wanted)
        self._take()

    def _unexpected(self, wanted: str) -> InputError:
        token = self._tokens[-1]
        found = "the text ends" if token.kind == "end" else f"{token.word} stands"
        return self._phrase.error(token.start, f"{found} where {wanted} is needed")

    def expression(self, loosest: int, nesting: int) -> Node:
        start = self._tokens[-1].start
        if nesting > MAX_DEPTH:
            raise self._too_deep(start)
        node = self._operand(nesting)
        while (level := _LEVELS.get(kind := self._tokens[-1].kind, -1)) >= loosest:
            self._take()
            parts = [node, self.expression(level + (kind not in ("->", "U")), nesting + 1)]
            while kind in ("&", "|") and self._tokens[-1].kind == kind:
                self._take()
                parts.append(self.expression(level + 1, nesting + 1))
            if kind in COMPARISONS and self._tokens[-1].kind in COMPARISONS:
                cause = "comparisons cannot be chained: join them with &"
                raise self._phrase.error(self._tokens[-1].start, cause)
            node = self._node(kind, parts, start)
        return node

    def _operand(self, nesting: int) -> Node:
        kind, word, start, end = self._tokens[-1]
        if kind not in ("!", "X", "F", "G", "-", "(", "name", "quoted", "number"):
            raise self._unexpected("a name, a number or a bracket")
        self._take()
        if kind == "(":
            inner = self.expression(0, nesting + 1)
            self.expect(")", "a closing bracket")
            return inner
        if kind == "name" and word in FUNCTIONS and self._tokens[-1].kind == "(":
            return self._call(word, start, nesting)
        if kind in ("name", "quoted", "number"):
            word = re.sub(r"(?s)\\(.)", r"\1", word[1:-1]) if kind == "quoted" else word
            return Node(kind, (), word, start, end)
        operand = self.expression(_MINUS if kind == "-" else _NEGATION, nesting + 1)
        return self._node(kind, [operand], start)

    def _call(self, name: str, start: int, nesting: int) -> Node:
        arguments: list[Node] = []
        while not arguments or self._tokens[-1].kind == ",":
            self._take()
            arguments.append(self.expression(0, nesting + 1))
        self.expect(")", "a closing bracket")
        least, most = FUNCTIONS[name]
        if not least <= len(arguments) <= most:
            raise self._phrase.error(start, f"{name} cannot take {len(arguments)} arguments")
        return self._node(name, arguments, start)

    def _node(self, kind: str, parts: list[Node], start: int) -> Node:
        depth = 1 + max(part.depth for part in parts)
        if depth > MAX_DEPTH:
            raise self._too_deep(start)
        is_temporal = kind in TEMPORAL or any(part.is_temporal for part in parts)
        if is_temporal and kind not in (*TEMPORAL, "!", "&", "|", "->", "<->"):
            raise self._phrase.error(
                start, f"{kind} is about one vertex, so it takes no X, F, G or U"
            )
        return Node(kind, tuple(parts), "", start, self._end, depth, is_temporal)

    def _too_deep(self, place: int) -> InputError:
        return self._phrase.error(
            place, f"it is nested more than {MAX_DEPTH} deep, which is the limit"
        )
