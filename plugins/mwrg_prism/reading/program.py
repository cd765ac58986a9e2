"""The grammar of a model file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mwrg_core import Source, checkpoint
from mwrg_engine.commands.expressions import BOOL, INT, REAL
from mwrg_engine.commands.model import not_a_game
from mwrg_prism.reading.terms import Term, term
from mwrg_prism.reading.tokens import END, MODEL_TYPES, OTHER_TYPES, Token, Tokens

_TYPES = {"int": INT, "double": REAL, "bool": BOOL}
_REFUSED = {
    "system": "system ... endsystem is not read: PRISM-games does not build it either",
    **dict.fromkeys(("observable", "observables"), not_a_game("model with hidden state")),
    **dict.fromkeys(("clock", "invariant"), not_a_game("model with clocks")),
}


class Definition(NamedTuple):
    """A constant, which has a type and may lack a value; or a formula, which has no type."""

    name: Token
    type: str | None
    value: Term | None


class Declaration(NamedTuple):
    name: Token
    type: str
    low: Term | None
    high: Term | None
    start: Term | None


class Update(NamedTuple):
    probability: Term | None
    assignments: list[tuple[Token, Term]]


class Line(NamedTuple):
    """A command."""

    token: Token
    action: Token | None
    guard: Term
    updates: list[Update]


class Module(NamedTuple):
    name: Token
    variables: Sequence[Declaration] = ()
    lines: Sequence[Line] = ()
    base: Token | None = None
    renaming: Sequence[tuple[Token, Token]] = ()


class RewardItem(NamedTuple):
    token: Token
    is_of_states: bool
    action: Token | None
    guard: Term
    amount: Term


class Player(NamedTuple):
    name: Token
    modules: list[Token]
    actions: list[Token]


class Program:
    """A file's parts, as they are written."""

    def __init__(self, source: Source) -> None:
        self.tokens = tokens = Tokens(source)
        self.first = tokens.next
        self.type: Token | None = None
        self.start: Term | None = None
        self.definitions: list[Definition] = []
        self.globals: list[Declaration] = []
        self.modules: list[Module] = []
        self.labels: list[tuple[Token, Term]] = []
        self.rewards: list[tuple[Token, list[RewardItem]]] = []
        self.players: list[Player] = []
        while tokens.next.text != END:
            self._part(tokens)

    def _part(self, tokens: Tokens) -> None:
        word = tokens.next.text
        if word in MODEL_TYPES:
            if self.type:
                raise tokens.next.error(f"the model's type is given already, as {self.type.text}")
            self.type = tokens.take()
        elif word in ("const", "formula", "rate", "prob"):
            self.definitions.append(definition(tokens))
        elif word == "label":
            self.labels.append(label(tokens))
        elif tokens.accept("global"):
            self.globals.append(_declaration(tokens))
        elif tokens.accept("module"):
            self.modules.append(_module(tokens))
        elif tokens.accept("player"):
            self.players.append(_player(tokens))
        elif word == "rewards":
            name = tokens.take()._replace(text=f"reward{len(self.rewards) + 1}")
            name = tokens.title("a reward's name") if tokens.next.is_quoted else name
            self.rewards.append((name, _reward_items(tokens)))
        elif word == "init":
            if self.start:
                raise tokens.next.error("the model has an init block already")
            tokens.take()
            self.start = term(tokens)
            tokens.expect("endinit")
        elif word in OTHER_TYPES or word in _REFUSED:
            raise tokens.next.error(_REFUSED.get(word) or not_a_game(word))
        else:
            words = "module", "const", "formula", "global", "label", "rewards", "player", "init"
            raise tokens.unexpected(f"{', '.join(words)} or the model's type", *words, *MODEL_TYPES)


def definition(tokens: Tokens) -> Definition:
    word = tokens.take().text
    type = {"formula": None, "const": INT}.get(word, REAL)
    if word == "const" and tokens.next.text in _TYPES:
        type = _TYPES[tokens.take().text]
    name = tokens.name(f"a {'constant' if type else 'formula'}'s name")
    value = None if type and tokens.next.text == ";" else _after("=", tokens)
    tokens.expect(";")
    return Definition(name, type, value)


def label(tokens: Tokens) -> tuple[Token, Term]:
    tokens.expect("label")
    found = tokens.title("a label's name"), _after("=", tokens)
    tokens.expect(";")
    return found


def _after(sign: str, tokens: Tokens) -> Term:
    tokens.expect(sign)
    return term(tokens)


def _declaration(tokens: Tokens) -> Declaration:
    name = tokens.name("a variable's name")
    tokens.expect(":")
    type, low, high = INT, None, None
    if tokens.next.text == "[":
        low, high = _after("[", tokens), _after("..", tokens)
        tokens.expect("]")
    elif tokens.next.text in ("bool", "int"):
        type = _TYPES[tokens.take().text]
    elif tokens.next.text == "clock":
        raise tokens.next.error(_REFUSED["clock"])
    else:
        raise tokens.unexpected("a range such as [0..3], bool or int", "bool", "int")
    start = term(tokens) if tokens.accept("init") else None
    tokens.expect(";")
    return Declaration(name, type, low, high, start)


def _module(tokens: Tokens) -> Module:
    name = tokens.name("a module's name")
    if tokens.accept("="):
        base, renaming = tokens.name("a module's name"), list[tuple[Token, Token]]()
        tokens.expect("[")
        while not renaming or tokens.accept(","):
            old = tokens.name("a name to replace")
            tokens.expect("=")
            renaming.append((old, tokens.name("a new name")))
        tokens.expect("]")
        tokens.expect("endmodule")
        return Module(name, base=base, renaming=renaming)
    variables, lines = [], []
    while not tokens.accept("endmodule"):
        checkpoint()
        if tokens.next.text == "[":
            lines.append(_line(tokens))
        elif tokens.ahead(1) == ":":
            variables.append(_declaration(tokens))
        elif tokens.next.text == "invariant":
            raise tokens.next.error(_REFUSED["invariant"])
        else:
            raise tokens.unexpected("a variable, a command or endmodule", "endmodule")
    return Module(name, variables, lines)


def _action(tokens: Tokens) -> Token | None:
    tokens.expect("[")
    action = None if tokens.next.text == "]" else tokens.name("an action's name")
    if tokens.next.text == ",":
        raise tokens.next.error(not_a_game("model with concurrent moves"))
    tokens.expect("]")
    return action


def _line(tokens: Tokens) -> Line:
    line = Line(tokens.next, _action(tokens), term(tokens), [])
    tokens.expect("->")
    while not line.updates or tokens.accept("+"):
        line.updates.append(_update(tokens))
    tokens.expect(";")
    return line


def _update(tokens: Tokens) -> Update:
    if tokens.next.text == "[":
        raise tokens.next.error("intervals of probabilities are not read: give a value from each")
    probability = None
    if tokens.ahead(2) != "'" and not (
        tokens.next.text == "true" and tokens.ahead(1) in (";", "+")
    ):
        probability = term(tokens)
        if not tokens.accept(":"):
            raise tokens.unexpected('":" after a probability (an update is written (x\'=1))')
    update = Update(probability, [])
    if not tokens.accept("true"):
        while not update.assignments or tokens.accept("&"):
            tokens.expect("(")
            name = tokens.name("a variable's name")
            tokens.expect("'")
            update.assignments.append((name, _after("=", tokens)))
            tokens.expect(")")
    return update


def _reward_items(tokens: Tokens) -> list[RewardItem]:
    items = []
    while not tokens.accept("endrewards"):
        token = tokens.next
        action = _action(tokens) if token.text == "[" else None
        items.append(
            RewardItem(token, token.text != "[", action, term(tokens), _after(":", tokens))
        )
        tokens.expect(";")
    return items


def _player(tokens: Tokens) -> Player:
    player = Player(tokens.name("a player's name"), [], [])
    while not tokens.accept("endplayer"):
        if (player.modules or player.actions) and not tokens.accept(","):
            raise tokens.unexpected('"," or endplayer', "endplayer")
        if tokens.accept("["):
            player.actions.append(tokens.name("an action's name"))
            tokens.expect("]")
        else:
            player.modules.append(tokens.name("a module, or an action in brackets"))
    return player
