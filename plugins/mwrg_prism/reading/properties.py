"""What a model takes from its properties files: constants, labels, and named goals."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress

from mwrg_core import InputError, Source
from mwrg_engine.commands.expressions import BOOL
from mwrg_engine.commands.model import Model
from mwrg_prism.reading.program import Definition, definition, label
from mwrg_prism.reading.scope import Names
from mwrg_prism.reading.terms import Term, term
from mwrg_prism.reading.tokens import END, Token, Tokens


class Properties:
    """Such a file is written for a model checker, so whatever else it holds is passed over."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.constants: dict[str, Definition] = {}
        self._labels: list[tuple[Token, Term]] = []
        self._goals: list[tuple[Token, Term]] = []
        for tokens in map(Tokens, sources):
            while tokens.next.text != END:
                self._part(tokens)

    def _part(self, tokens: Tokens) -> None:
        following = tokens.place + 1
        if tokens.next.text == "const":
            with _noted("a constant"):
                constant = definition(tokens)
                self.constants.setdefault(constant.name.text, constant)
        elif tokens.next.text == "label":
            with _noted("a label"):
                self._labels.append(label(tokens))
        elif tokens.next.is_quoted and tokens.ahead(1) == ":":
            with suppress(InputError):
                self._goals.append((tokens.title("a property's name"), _goal(tokens)))
        tokens.move_to(following)

    def add_to(self, model: Model, names: Names) -> None:
        if not (self.constants or self._labels or self._goals):
            return
        names.labels = {**model.labels, "init": model.is_initial(), "deadlock": model.deadlock()}
        own = [
            x
            for name, x in self.constants.items()
            if name not in (*names.definitions, *names.variables)
        ]
        for constant in own:
            names.define(constant)
        for constant in own:
            with nullcontext() if constant.name.text in names.given else suppress(InputError):
                model.terms[constant.name.text] = names.plain.expression(
                    Term("name", constant.name)
                )
        for name, written in self._labels:
            with _noted(f'the label "{name.text}"'):
                if name.text in names.labels:
                    raise name.error("there is such a label already")
                model.goals[name.text] = names.labels[name.text] = names.plain.typed(
                    written, BOOL, "a label"
                )
        for name, written in self._goals:
            with _noted(f'the goal of "{name.text}"'):
                model.goals.setdefault(name.text, names.plain.typed(written, BOOL, "a goal"))


@contextmanager
def _noted(what: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        logging.getLogger("mwrg").warning("%s (so %s is left out)", error, what)


def _goal(tokens: Tokens) -> Term:
    """The condition in a property such as `Pmax=? [F condition]`, without any bound on `F`."""
    while not tokens.accept("["):
        if tokens.take().text in (END, ";"):
            raise tokens.unexpected("a path")
    if tokens.next.text == "true" and tokens.ahead(1) == "U":
        tokens.take()
    elif tokens.next.text not in ("F", "Fc", "F0"):
        raise tokens.unexpected("F")
    tokens.take()
    if tokens.next.text in ("<", "<="):
        tokens.take()
        if tokens.next.is_name:
            tokens.take()  # Brackets after it belong to the condition.
        else:
            term(tokens)
    goal = term(tokens)
    tokens.expect("]")
    if tokens.next.text in ("&", "|", "=>", "<=>", "+", "-", "*", "/", "?"):
        raise tokens.unexpected("the property's end")
    return goal
