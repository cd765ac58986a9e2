"""JANI's variables and automata, as the engine's variables and commands."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from mwrg_core import checkpoint
from mwrg_core.base.errors import unknown
from mwrg_engine.commands.expressions import (
    BOOL,
    INT,
    ONE,
    REAL,
    TRUE,
    Expression,
    all_of,
    constant,
    equals,
    made,
    variable,
)
from mwrg_engine.commands.model import (
    Assignment,
    Command,
    Cost,
    Outcome,
    Variable,
    ranged,
    starting_at,
)
from mwrg_jani.edge_order import in_edge_order
from mwrg_jani.scope import Scope, basic_type
from mwrg_jani.tree import Lacking, Node


def word(name: str) -> str:
    """A JANI name may be any text, but a state's name gives some characters a meaning."""
    return re.sub(r'[\s",()\ud800-\udfff]', "_", name) or "_"


def is_transient(declaration: Node) -> bool:
    flag = declaration.optional("transient")
    return flag is not None and flag.of_shape(bool)


def assigned_in(automaton: Node) -> set[str]:
    edges = list(automaton.items("edges"))
    holders = [*edges, *(x for edge in edges for x in edge.items("destinations"))]
    subjects = (x.member("ref").value for holder in holders for x in holder.items("assignments"))
    return {name for name in subjects if isinstance(name, str)}


def action_at(name: Node | None, actions: Mapping[str, int]) -> str | None:
    if name is None or name.value is None:
        return None
    if (action := name.of_shape(str)) not in actions:
        raise name.error(unknown("action", action, actions))
    return action


def condition(holder: Node, key: str, scope: Scope) -> Expression:
    found = holder.optional(key)
    return TRUE if found is None else scope.typed(found.member("exp"), BOOL, f'"{key}"')


@dataclass(eq=False)
class Transient:
    """It is no part of a state: it has its initial value, unless a location gives it another."""

    declaration: Node
    type: str
    default: Expression
    dimension: int | None = None
    set_by: list[tuple[Expression, Node, Scope]] = field(default_factory=list)
    """Where it has another value, and which."""
    is_open: bool = False
    _value: Expression | None = None

    def in_state(self, use: Node) -> Expression:
        if _is_in_assignment(use):
            raise Lacking("assignments that read a transient variable", use)
        if self._value is None:
            if self.is_open:
                raise use.error(f"{self.declaration.text('name')} is defined in terms of itself")
            self.is_open = True
            cases = [
                x
                for at, value, scope in self.set_by
                for x in (at, scope.typed(value, self.type, "the value"))
            ]
            self._value = made("cases", self.type, [*cases, self.default], self.declaration)
        return self._value


def _is_in_assignment(node: Node) -> bool:
    while isinstance(node.parent, Node) and node.key != "assignments":
        node = node.parent
    return node.key == "assignments"


class Declarations:
    """The variables of the model, or of one automaton."""

    def __init__(self, holder: Node, prefix: str, scope: Scope, assigned: set[str]) -> None:
        self.holder, self.scope = holder, scope
        self.state: dict[str, Node] = {}
        """By the name that each has in a state."""
        self.fixed: dict[str, Expression] = {}
        """Those that nothing assigns. They count as constants, and are in no state's name."""
        self.transient: dict[str, Transient] = {}
        for name, declaration in holder.by_name("variables").items():
            type = basic_type(declaration.member("type"))
            if is_transient(declaration):
                value = scope.value(
                    declaration.member("initial-value"), type, f"the start of {name}"
                )
                own = self.transient[name] = Transient(declaration, type, constant(value, type))
                scope.declare(declaration, own.in_state)
            elif type == REAL:
                raise declaration.error(f"{name} is real, so it must be transient")
            elif name not in assigned and declaration.optional("initial-value") is not None:
                (value,) = self._read(name, declaration)[1]
                self.fixed[word(prefix + name)] = constant(bool(value) if type == BOOL else value)
                scope.declare(declaration, self.fixed[word(prefix + name)])
            else:
                self.state[prefix + name] = declaration

    def declare(self, title: str, number: int) -> tuple[Variable, range]:
        """The variable, and what it may start with."""
        declared, starts = self._read(title, self.state[title])
        self.scope.declare(self.state[title], variable(number, declared.type))
        return declared, starts

    def _read(self, title: str, declaration: Node) -> tuple[Variable, range]:
        name, type = declaration.text("name"), declaration.member("type")
        bounds = [
            type.optional(key) if isinstance(type.value, dict) else None
            for key in ("lower-bound", "upper-bound")
        ]
        low, high = (x and self.scope.value(x, INT, f"a bound of {name}") for x in bounds)
        declared = ranged(word(title), basic_type(type), low, high, declaration)
        start = declaration.optional("initial-value")
        if start is None:
            return declared, range(declared.low, declared.high + 1)
        value = self.scope.value(start, declared.type, f"the start of {name}")
        return declared, starting_at(declared, value, start)


class Automaton:
    """One element of the system. Its location is a variable of the state.

    Where an automaton stands for several elements, the later ones get the names that Storm gives.
    """

    def __init__(self, node: Node, copy: int, model: Declarations) -> None:
        name, self._prefix = node.text("name"), f"Copy__{copy}_Of" if copy else ""
        self.node, self.name, self._model = node, name, model
        self.title = f"{self._prefix}_loc_{name}"
        self.scope = Scope(model.scope, node.by_name("functions"))
        self.variables = Declarations(node, f"{self._prefix}{name}_", self.scope, assigned_in(node))
        self._locations = {name: number for number, name in enumerate(node.by_name("locations"))}
        self._number = 0

    def declare(self, number: int) -> tuple[Variable, Sequence[int]]:
        """The variable that holds its location, and what it may start with."""
        self._number = number
        starts = sorted(
            set(map(self._location, self.node.items("initial-locations", may_lack=False)))
        )
        if not starts:
            raise self.node.error(f"the automaton {self.name} has no initial location")
        texts = tuple(map(word, self._locations))
        if len(set(texts)) < len(texts):
            raise self.node.error("two locations differ only in spaces, commas, quotes or brackets")
        if self._prefix:
            return Variable(word(self.title), INT, 0, len(texts) - 1, self.node), starts
        return Variable(word(self.name), INT, 0, len(texts) - 1, self.node, texts), starts

    def set_transients(self) -> None:
        for place, location in enumerate(self.node.items("locations")):
            for item in location.items("transient-values"):
                subject = self._subject(item)
                if not isinstance(subject, Transient):
                    raise item.error("a location can set only a transient variable")
                subject.set_by.append((self._is_at(place), item.member("value"), self.scope))

    def _location(self, name: Node) -> int:
        if name.of_shape(str) not in self._locations:
            raise name.error(unknown("location", name.value, self._locations))
        return self._locations[name.value]

    def _is_at(self, location: int) -> Expression:
        return equals(self._number, location) if len(self._locations) > 1 else TRUE

    def _subject(self, assignment: Node) -> Transient | Expression:
        reference = assignment.member("ref")
        if isinstance(reference.value, dict):
            raise Lacking("arrays", reference)
        name = reference.of_shape(str)
        for owner in (self.variables, self._model):
            if name in owner.transient:
                return owner.transient[name]
            if (
                isinstance(found := owner.scope.names.get(name), Expression)
                and not found.is_constant
            ):
                return found
        raise reference.error(f'no variable is named "{name}"')

    def commands(self, actions: Mapping[str, int]) -> Iterator[tuple[str | None, Command]]:
        """Each with its action, whose numbers start at 1."""
        leaving: dict[int, list[tuple[str | None, Command]]] = defaultdict(list)
        for edge in self.node.items("edges"):
            checkpoint()
            if (rate := edge.optional("rate")) is not None:
                raise rate.error("an edge with a rate needs continuous time")
            location = self._location(edge.member("location"))
            guard = all_of([self._is_at(location), condition(edge, "guard", self.scope)])
            outcomes = [self._outcome(edge, x) for x in edge.items("destinations", may_lack=False)]
            action = action_at(edge.optional("action"), actions)
            leaving[location].append((action, Command(guard, outcomes, edge)))
        for edges in leaving.values():
            numbers = [0 if action is None else actions[action] for action, _ in edges]
            yield from map(edges.__getitem__, in_edge_order(numbers))

    def _outcome(self, edge: Node, destination: Node) -> Outcome:
        assignments, costs = [], []
        for item in (*edge.items("assignments"), *destination.items("assignments")):
            subject, index = self._subject(item), item.optional("index")
            level = 0 if index is None else index.of_shape(int)
            if abs(level) >= 2**31:
                raise item.error("the index is beyond 32 bits")
            if isinstance(subject, Expression):
                value = self.scope.typed(item.member("value"), subject.type, "the new value")
                assignments.append(Assignment(subject.value, value, item, level))
            elif subject.dimension is not None:
                amount = self.scope.typed(item.member("value"), REAL, "a reward")
                costs.append(Cost(subject.dimension, amount, item))
                if level and not amount.is_constant:
                    raise Lacking("rewards that are assigned with an index", item)
        if len(self._locations) > 1:
            place = destination.member("location")
            assignments.append(Assignment(self._number, constant(self._location(place)), place))
        else:
            self._location(destination.member("location"))
        chance = destination.optional("probability")
        probability = (
            ONE if chance is None else self.scope.typed(chance.member("exp"), REAL, "a probability")
        )
        return Outcome(probability, assignments, costs)
