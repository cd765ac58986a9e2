"""Which facts and actions can ever occur, if nothing is deleted: the least model of some rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mwrg_core import checkpoint
from mwrg_pddl.lifted import (
    Atom,
    Binding,
    Block,
    Effect,
    Formula,
    Increase,
    Junction,
    Literal,
    OneOf,
    Problem,
    Variables,
    bound,
)
from mwrg_pddl.syntax import Group

MAX_ATOMS = 3_000_000
# No name in a file starts with one of these marks.
_ACTION, _DELETED, _INCREASED = "#", "-", "+"


class Reachable(NamedTuple):
    """Each holds at least what occurs in some play."""

    facts: set[Atom]
    deleted: set[Atom]
    increased: set[Atom]
    arguments: list[list[Atom]]
    """For each schema."""


class _Step(NamedTuple):
    """Extends a binding by the facts that match an atom."""

    atom: Atom
    known: Atom
    """The predicate, and the terms whose values are known by now."""
    places: tuple[int, ...]
    """Where those stand."""
    new: Sequence[tuple[str, int, frozenset[str]]]
    """Each other term, its place and its objects."""


@dataclass
class _Rule:
    variables: Variables
    body: list[Atom]
    """The atoms with variables."""
    missing: set[Atom]
    """Those without, that have not been reached yet."""
    tests: list[Literal]
    """Literals that no action changes, and that bind no variable."""
    place: Group
    heads: list[Atom] = field(default_factory=list)
    plans: dict[int | None, list[_Step]] = field(default_factory=dict)


def reachable(problem: Problem) -> Reachable:
    model = _Model(problem)
    for number, schema in enumerate(problem.schemas):
        action = (f"{_ACTION}{number}", *schema.parameters)
        rule = model.rule(schema.parameters, [], schema.precondition, schema.place)
        rule.heads.append(action)
        model.add_heads(schema.effect, rule, action)
    model.complete()
    found = Reachable(set(), set(), set(), [[] for _ in problem.schemas])
    marked = {_DELETED: found.deleted, _INCREASED: found.increased}
    for predicate, atoms in model.atoms.items():
        if predicate[0] == _ACTION:
            found.arguments[int(predicate[1:])] = [atom[1:] for atom in atoms]
        elif predicate[0] in marked:
            marked[predicate[0]].update((predicate[1:], *atom[1:]) for atom in atoms)
        else:
            found.facts.update(atoms)
    return found


def _conjuncts(formula: Formula) -> Iterator[Literal]:
    """Literals that the formula implies."""
    if not isinstance(formula, Junction):
        yield formula
    elif not formula.variables and (formula.is_all or len(formula.parts) == 1):
        for part in formula.parts:
            yield from _conjuncts(part)


class _Model:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._rules: list[_Rule] = []
        self._seen = set(problem.initial)
        self._queue = [atom for atom in problem.initial if atom[0] in problem.changed]
        self.atoms: dict[str, list[Atom]] = defaultdict(list)
        """What has left the queue, by predicate."""
        self._indexes: dict[str, dict[tuple[int, ...], dict[Atom, list[Atom]]]] = defaultdict(dict)
        self._triggers: dict[str, list[tuple[_Rule, int]]] = defaultdict(list)
        for atom in problem.initial.difference(self._queue):
            self.atoms[atom[0]].append(atom)

    def rule(self, variables: Variables, body: list[Atom], test: Formula, place: Group) -> _Rule:
        checkpoint()
        rule = _Rule(variables, body, set(), [], place)
        for literal in _conjuncts(test):
            atom = literal.atom
            is_static = atom[0] not in self._problem.changed
            is_ground = variables.keys().isdisjoint(atom)
            if is_static and (is_ground or atom[0] == "=" or not literal.is_positive):
                rule.tests.append(literal)
            elif literal.is_positive:
                (rule.missing.add if is_ground else body.append)(atom)
        self._rules.append(rule)
        return rule

    def add_heads(self, effect: Effect, rule: _Rule, action: Atom) -> None:
        if isinstance(effect, Literal | Increase):
            mark = _INCREASED if isinstance(effect, Increase) else _DELETED * (not effect[1])
            rule.heads.append((mark + effect[0][0], *effect[0][1:]))
            return
        if isinstance(effect, Block) and effect.variables:
            variables = {**rule.variables, **effect.variables}
            rule = self.rule(variables, [action], effect.condition, rule.place)
        elif isinstance(effect, Block) and len(rule.variables) >= len(action):
            # Under a `forall`, the condition may rule out most of the objects.
            rule = self.rule(rule.variables, rule.body.copy(), effect.condition, rule.place)
        for part in effect.branches if isinstance(effect, OneOf) else effect.parts:
            self.add_heads(part, rule, action)

    def complete(self) -> None:
        waiting: dict[Atom, list[_Rule]] = defaultdict(list)
        for rule in self._rules:
            rule.heads = list(dict.fromkeys(rule.heads))
            for atom in rule.missing:
                waiting[atom].append(rule)
            if rule.heads and not rule.missing:
                self._start(rule)
        while self._queue:
            atom = self._queue.pop()
            self.atoms[atom[0]].append(atom)
            for places, index in self._indexes.get(atom[0], {}).items():
                index.setdefault(tuple([atom[i] for i in places]), []).append(atom)
            for rule, first in self._triggers.get(atom[0], ()):
                self._fire(rule, first, atom)
            for rule in waiting.get(atom, ()):
                rule.missing.remove(atom)
                if rule.heads and not rule.missing:
                    self._start(rule)

    def _start(self, rule: _Rule) -> None:
        for first, atom in enumerate(rule.body):
            self._triggers[atom[0]].append((rule, first))
        self._fire(rule, None, None)

    def _fire(self, rule: _Rule, first: int | None, new: Atom | None) -> None:
        """Draws the conclusions in which `new` matches the body's atom `first`; or all of them."""
        checkpoint()
        if first not in rule.plans:
            rule.plans[first] = _plan(rule, first)
        bindings: list[Binding] = [{}]
        for step in rule.plans[first]:
            if new is not None:
                index, new = {tuple([new[i] for i in step.places]): [new]}, None
            else:
                index = self._index(step)
            bindings = self._limited(rule, _joined(bindings, step, index))
            if not bindings:
                return
        for name in rule.variables.keys() - bindings[0].keys():
            objects = rule.variables[name]
            bindings = self._limited(rule, ({**b, name: x} for b in bindings for x in objects))
        for test, is_positive in rule.tests:
            bindings = [b for b in bindings if self._holds(bound(test, b)) == is_positive]
        seen, queue = self._seen, self._queue
        for binding in bindings:
            for head in rule.heads:
                if (atom := bound(head, binding)) not in seen:
                    seen.add(atom)
                    queue.append(atom)
            _check_size(rule, len(seen))

    def _holds(self, atom: Atom) -> bool:
        return atom[1] == atom[2] if atom[0] == "=" else atom in self._problem.initial

    def _index(self, step: _Step) -> dict[Atom, list[Atom]]:
        indexes = self._indexes[step.atom[0]]
        if step.places not in indexes:
            index = indexes[step.places] = {}
            for atom in self.atoms[step.atom[0]]:
                index.setdefault(tuple([atom[i] for i in step.places]), []).append(atom)
        return indexes[step.places]

    @staticmethod
    def _limited(rule: _Rule, bindings: Iterable[Binding]) -> list[Binding]:
        found: list[Binding] = []
        for binding in bindings:
            found.append(binding)
            if not len(found) % 4096:
                checkpoint()
                _check_size(rule, len(found))
        return found


def _check_size(rule: _Rule, size: int) -> None:
    if size > MAX_ATOMS:
        cause = f"grounding passes {MAX_ATOMS:,} facts and actions here, which is the limit"
        raise rule.place.error(cause)


def _joined(
    bindings: Iterable[Binding], step: _Step, index: dict[Atom, list[Atom]]
) -> Iterator[Binding]:
    for binding in bindings:
        for atom in index.get(bound(step.known, binding), ()):
            extended = binding.copy()
            for name, place, objects in step.new:
                value = atom[place]
                if value not in objects or extended.setdefault(name, value) != value:
                    break
            else:
                yield extended


def _plan(rule: _Rule, first: int | None) -> list[_Step]:
    """Next comes an atom that shares a variable with those before, and adds the fewest."""
    free, rest = set(rule.variables), rule.body.copy()
    steps: list[_Step] = []

    def breadth(atom: Atom) -> tuple[bool, int]:
        new = free.intersection(atom)
        return len(new) == len(rule.variables.keys() & atom), len(new)

    while rest:
        atom = rest.pop(rest.index(min(rest, key=breadth)) if first is None or steps else first)
        places = tuple(i for i, term in enumerate(atom) if term not in free)
        new = [(term, i, rule.variables[term]) for i, term in enumerate(atom) if term in free]
        steps.append(_Step(atom, tuple(atom[i] for i in places), places, new))
        free.difference_update(atom)
    return steps
