"""Which facts and actions can ever occur, if nothing is deleted: the least model of some rules."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mwrg_core import checkpoint
from mwrg_pddl.joins import Database, Plan
from mwrg_pddl.lifted import (
    Atom,
    Block,
    Effect,
    Formula,
    Increase,
    Junction,
    Literal,
    OneOf,
    Problem,
    Variables,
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


@dataclass(eq=False)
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
    plans: dict[int, Plan] = field(default_factory=dict)
    """By the atom of the body with which they start."""
    matched: list[int] | None = None
    """For each atom of the body, how many of its predicate have been tried."""

    def plan(self, first: int) -> Plan:
        if first not in self.plans:
            atoms = (*self.body, *self.heads, *(test.atom for test in self.tests))
            names = {term: None for atom in atoms for term in atom if term not in self.variables}
            self.plans[first] = Plan(tuple(names), self.variables, self.body, first)
        return self.plans[first]

    def admit(self, size: int) -> None:
        checkpoint()
        if size > MAX_ATOMS:
            cause = f"grounding passes {MAX_ATOMS:,} facts and actions here, which is the limit"
            raise self.place.error(cause)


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
    for predicate, atoms in model.known.atoms.items():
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
        self._seen: set[Atom] = set()
        self.known = Database()
        self._readers: dict[str, list[_Rule]] = defaultdict(list)
        self._waiting: dict[Atom, list[_Rule]] = defaultdict(list)
        self._due: deque[_Rule] = deque()
        self._is_due: set[_Rule] = set()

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
        for rule in filter(lambda rule: rule.heads, self._rules):
            rule.heads = list(dict.fromkeys(rule.heads))
            for atom in rule.missing:
                self._waiting[atom].append(rule)
            if not rule.missing:
                self._wake([rule])
        for atom in self._problem.initial:
            self._learn(atom[0], {atom})
        while self._due:
            self._is_due.remove(rule := self._due.popleft())
            tried, rule.matched = rule.matched, [len(self.known.atoms[x[0]]) for x in rule.body]
            if tried is None:
                for predicate in {atom[0] for atom in rule.body}:
                    self._readers[predicate].append(rule)
                self._fire(rule, rule.matched.index(min(rule.matched)) if rule.body else 0, 0)
            for first, since in enumerate(tried or ()):
                if since < rule.matched[first]:
                    self._fire(rule, first, since)

    def _wake(self, rules: Sequence[_Rule]) -> None:
        self._due += [rule for rule in rules if rule not in self._is_due]
        self._is_due.update(rules)

    def _fire(self, rule: _Rule, first: int, since: int) -> None:
        plan, initial = rule.plan(first), self._problem.initial
        rows = self.known.rows(plan, since, rule.admit)
        for test, is_positive in rule.tests if rows else ():
            pick = plan.picker(test)
            if test[0] == "=":
                rows = [row for row in rows if (len(set(pick(row)[1:])) == 1) == is_positive]
            else:
                rows = [row for row in rows if (pick(row) in initial) == is_positive]
        for head in rule.heads if rows else ():
            if new := set(map(plan.picker(head), rows)) - self._seen:
                rule.admit(len(self._seen) + len(new))
                self._learn(head[0], new)

    def _learn(self, predicate: str, atoms: set[Atom]) -> None:
        self._seen |= atoms
        self.known.atoms[predicate] += atoms
        self._wake(self._readers.get(predicate, ()))
        for atom in self._waiting.keys() & atoms:
            for rule in self._waiting[atom]:
                rule.missing.remove(atom)
                self._wake(() if rule.missing else [rule])
