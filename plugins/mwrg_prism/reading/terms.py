"""The grammar of PRISM's expressions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mwrg_engine.commands.expressions import MAX_DEPTH, TOO_DEEP
from mwrg_prism.reading.tokens import Token, Tokens


class Term(NamedTuple):
    """Its sign is `name`, `label`, `number`, `call`, or one that the engine's `operation` takes."""

    sign: str
    token: Token
    parts: Sequence[Term] = ()


_LEVELS = ("?", "=>", "<=>", "|", "&", "!", "= !=", "< <= > >=", "+ -", "* / %", "^", "-x")
"""From the loosest binding to the tightest."""
_LEVEL = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_CHAINS = {"=>": "=>", "|": "|", "&": "&", "+": "+", "-": "+", "*": "*", "/": "*"}
"""A run of these is one term, however long it is."""


def term(tokens: Tokens, least: int = 0, depth: int = 0) -> Term:
    """The longest term from here whose operators bind at least as tightly as the level `least`."""
    if depth > MAX_DEPTH:
        raise tokens.next.error(TOO_DEEP)
    left = _operand(tokens, depth + 1)
    while (sign := tokens.next.text) != "!" and (level := _LEVEL.get(sign, -1)) >= least:
        token, parts = tokens.next, [left]
        if sign == "?":
            while tokens.accept("?"):
                parts.append(term(tokens, 0, depth + 1))
                tokens.expect(":")
                parts.append(term(tokens, level + 1, depth + 1))
        elif sign in _CHAINS:
            sign = _CHAINS[sign]
            while _CHAINS.get(tokens.next.text) == sign:
                own = tokens.take()
                part = term(tokens, level + 1, depth + 1)
                parts.append(part if own.text == sign else Term(own.text, own, [part]))
        else:
            tokens.take()
            parts.append(term(tokens, level + (sign != "^"), depth + 1))
        left = Term({"^": "pow", "%": "mod"}.get(sign, sign), token, parts)
    return left


def _operand(tokens: Tokens, depth: int) -> Term:
    token = tokens.next
    if token.text in ("!", "-"):
        tokens.take()
        return Term(
            token.text, token, [term(tokens, _LEVEL["!" if token.text == "!" else "-x"], depth)]
        )
    if tokens.accept("("):
        inner = term(tokens, 0, depth)
        tokens.expect(")")
        return inner
    if token.text.isascii() and token.text.lstrip(".")[:1].isdigit():
        return Term("number", tokens.take())
    if token.is_quoted:
        return Term("label", tokens.title("a label's name"))
    if token.text in ("true", "false"):
        return Term("name", tokens.take())
    tokens.name("an expression")
    if not tokens.accept("("):
        return Term("name", token)
    if token.text == "func":
        token = tokens.name("a function's name")
        tokens.expect(",")
    arguments = [term(tokens, 0, depth)]
    while tokens.accept(","):
        arguments.append(term(tokens, 0, depth))
    tokens.expect(")")
    return Term("call", token, arguments)
