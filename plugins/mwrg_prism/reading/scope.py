"""What the names in a term stand for."""

from __future__ import annotations

from collections.abc import Mapping

from mwrg_core.base.errors import did_you_mean, unknown
from mwrg_engine.commands.arithmetic import Undefined, Value, numeral
from mwrg_engine.commands.constants import GivenConstants
from mwrg_engine.commands.evaluation import fixed_value
from mwrg_engine.commands.expressions import (
    FALSE,
    INT,
    MAX_DEPTH,
    REAL,
    TOO_DEEP,
    TRUE,
    Expression,
    constant,
    operation,
    typed,
)
from mwrg_prism.reading.program import Definition
from mwrg_prism.reading.terms import Term
from mwrg_prism.reading.tokens import Token

_ARGUMENTS = {"min": 0, "max": 0, "floor": 1, "ceil": 1, "round": 1, "pow": 2, "mod": 2, "log": 2}
"""How many each function takes, where 0 is any number."""


class Names:
    """A model's constants, formulas and variables. Each may be used before it is defined."""

    def __init__(self, given: GivenConstants) -> None:
        self.given = given
        self.definitions: dict[str, Definition] = {}
        self.variables: dict[str, Expression] = {}
        self.labels: dict[str, Expression] | None = None
        """Only a property may speak of them."""
        self.plain = Scope(self, {})

    def claim(self, name: Token) -> None:
        if name.text in self.definitions or name.text in self.variables:
            raise name.error(
                f'the name "{name.text}" is taken by another constant, formula or variable'
            )

    def define(self, definition: Definition) -> None:
        self.claim(definition.name)
        self.definitions[definition.name.text] = definition


class Scope:
    """A module's view of the names. As in PRISM, its renaming reaches into the formulas."""

    def __init__(self, names: Names, renaming: Mapping[str, str]) -> None:
        self._names, self.renaming = names, renaming
        self._known: dict[str, Expression] = {"true": TRUE, "false": FALSE}
        self._pending: set[str] = set()

    def renamed(self, name: Token) -> Token:
        return name._replace(text=self.renaming[name.text]) if name.text in self.renaming else name

    def typed(self, term: Term, type: str, what: str) -> Expression:
        return typed(self.expression(term), type, what, term.token)

    def value(self, term: Term, type: str, what: str) -> Value:
        return fixed_value(self.typed(term, type, what), what, term.token)

    def expression(self, term: Term, depth: int = 0) -> Expression:
        sign, token, terms = term
        if depth > MAX_DEPTH:
            raise token.error(TOO_DEEP)
        if sign in ("name", "number"):
            if token.text not in self._known:
                self._known[token.text] = (
                    self._named(token, depth) if sign == "name" else _number(token)
                )
            return self._known[token.text]
        if sign == "label":
            return self._label(token)
        if sign == "call":
            sign = _function(self.renamed(token), len(terms))
        return operation(sign, [self.expression(part, depth + 1) for part in terms], token)

    def _named(self, written: Token, depth: int) -> Expression:
        names, name = self._names, self.renamed(written)
        if name.text in names.variables:
            return names.variables[name.text]
        if name.text not in names.definitions:
            known = [*names.variables, *names.definitions]
            hint = did_you_mean(name.text, known, only_typos=True)
            raise name.error(f'no variable, constant or formula is named "{name.text}".{hint}')
        _, type, term = names.definitions[name.text]
        if type and self is not names.plain:
            return names.plain.expression(Term("name", name), depth)
        if term is None:
            assert type is not None
            if name.text not in names.given:
                raise name.error(f"it needs --const {name.text}=...")
            return names.given.value(name.text, type)
        if name.text in self._pending:
            raise name.error(f"{name.text} is defined in terms of itself")
        self._pending.add(name.text)
        try:
            found = self.expression(term, depth + 1)
        finally:
            self._pending.remove(name.text)
        if type is None:
            return found
        what = f"the constant {name.text}"
        return constant(fixed_value(typed(found, type, what, term.token), what, term.token), type)

    def _label(self, name: Token) -> Expression:
        labels = self._names.labels
        if labels is None:
            raise name.error("a label cannot stand in a model's expression: use a formula")
        if name.text not in labels:
            raise name.error(unknown("label", name.text, labels))
        return labels[name.text]


def _number(token: Token) -> Expression:
    try:
        return constant(numeral(token.text), INT if token.text.isdigit() else REAL)
    except Undefined as error:
        raise token.error(str(error)) from None


def _function(name: Token, count: int) -> str:
    if name.text not in _ARGUMENTS:
        raise name.error(f'no function is named "{name.text}". There are: {", ".join(_ARGUMENTS)}')
    if (wanted := _ARGUMENTS[name.text]) not in (0, count):
        raise name.error(f"{name.text} takes {wanted} argument{'s' * (wanted > 1)}, not {count}")
    return name.text
