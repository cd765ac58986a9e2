"""From a problem with variables to a task, by way of what is reachable."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product, repeat
from operator import add

from mwrg_core import InputError, checkpoint, parse_number
from mwrg_core.base.exact import common_scale
from mwrg_core.model.game import MAX_DIMENSIONS
from mwrg_pddl.lifted import (
    TRUE,
    Amount,
    Atom,
    Binding,
    Effect,
    Formula,
    Increase,
    Literal,
    Lookup,
    OneOf,
    Problem,
    Schema,
    Variables,
    bound,
    written,
)
from mwrg_pddl.plain_schemas import PlainSchemas
from mwrg_pddl.reachable import reachable
from mwrg_pddl.task import Action, Change, Condition, Outcome, Task, state_of

MAX_OUTCOMES = 65_536
MAX_PARTS = 30_000_000
"""Literals and outcomes in all, with each quantifier spelt out."""
_MOST_COPIED = 1000
"""Estimates copy a precondition for each conditional effect, so a long one becomes one claim."""


def grounded(problem: Problem) -> Task:
    return _Grounder(problem).task()


class _Grounder:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._place, self._parts = problem, problem.place, 0
        self._found = found = reachable(problem)
        vocabulary = problem.vocabulary
        self._always = problem.initial - found.deleted
        self._facts = self._in_order(found.facts - self._always, list(vocabulary.predicates))
        self._numbers = {atom: 2 * number for number, atom in enumerate(self._facts)}
        plain = {(name,) for name in problem.increased if not vocabulary.functions[name]}
        self._terms = self._in_order(found.increased | plain, list(vocabulary.functions))
        if len(self._terms) > MAX_DIMENSIONS:
            cause = f"actions increase {len(self._terms):,} functions, each of which is a dimension"
            raise self._place.error(f"{cause}: the limit is {MAX_DIMENSIONS}")
        self._zero = (0,) * max(1, len(self._terms))
        self._disjunctions: dict[tuple[Condition, ...], int] = {}
        self._scale = self._dearest = 1
        self._finest = 1
        """The scale that the costs met so far need."""

    def _in_order(self, atoms: set[Atom], names: Sequence[str]) -> list[Atom]:
        place = {name: i for i, name in enumerate(names)}
        return sorted(atoms, key=lambda atom: (place[atom[0]], self._places(atom[1:])))

    def _places(self, objects: Atom) -> list[int]:
        return list(map(self._problem.vocabulary.objects.__getitem__, objects))

    def task(self) -> Task:
        problem = self._problem
        goal = self._condition(problem.goal, {})
        goal = [self._disjunction([])] if goal is None else goal
        actions = list(self._actions())
        if self._finest > 1:
            self._scale, self._parts = self._finest, 0
            actions = list(self._actions())
        names = [f"{x[0]}({' '.join(x[1:])})" if x[1:] else x[0] for x in self._terms]
        return Task(
            dimensions=tuple(names or ["steps"]),
            scale=self._scale,
            dearest=self._dearest,
            vocabulary=problem.vocabulary,
            always=self._always,
            facts=self._facts,
            disjunctions=list(self._disjunctions),
            actions=actions,
            initial=state_of(self._numbers[x] >> 1 for x in problem.initial - self._always),
            goal=_tidy(goal),
        )

    def _actions(self) -> Iterator[Action]:
        plain = PlainSchemas(self._problem, self._numbers, self._always)
        for schema, found in zip(self._problem.schemas, self._found.arguments, strict=True):
            checkpoint()
            self._place, rows = schema.place, sorted(found, key=self._places)
            if shape := len(rows) > 1 and plain.shape(schema):
                self._count(len(rows) * (len(shape) + sum(map(len, shape))))
                yield from plain.actions(schema, shape, rows, self._zero if self._terms else (1,))
            else:
                yield from filter(None, map(self._action, repeat(schema), rows))

    def _action(self, schema: Schema, arguments: Atom) -> Action | None:
        checkpoint()
        binding = dict(zip(schema.parameters, arguments, strict=True))
        precondition = self._condition(schema.precondition, binding)
        if precondition is None:
            return None
        step = [] if self._terms else [Change((), (), (1,))]
        outcomes = self._outcomes([(schema.effect, binding)], (), step)
        if len(precondition) * (sum(map(len, outcomes)) - 2 * len(outcomes)) > _MOST_COPIED:
            precondition = [self._disjunction([precondition])]
        name = (schema.name, *arguments)
        return Action(name, _tidy(precondition), tuple(map(self._merged, outcomes)))

    def _condition(self, formula: Formula, binding: Binding) -> list[int] | None:
        """None if it is never true."""
        if isinstance(formula, Literal):
            atom = bound(formula.atom, binding)
            if (number := self._numbers.get(atom)) is not None:
                return [number + (not formula.is_positive)]
            is_true = atom[1] == atom[2] if atom[0] == "=" else atom in self._always
            return [] if is_true == formula.is_positive else None
        options = []
        for inner in self._bindings(formula.variables, binding, len(formula.parts)):
            for part in formula.parts:
                claims = self._condition(part, inner)
                if claims:
                    options.append(claims)
                elif (claims is None) == formula.is_all:
                    return claims
        if formula.is_all or len(options) == 1:
            return [claim for option in options for claim in option]
        return [self._disjunction(options)] if options else None

    def _disjunction(self, options: Sequence[list[int]]) -> int:
        key = tuple(dict.fromkeys(map(_tidy, options)))
        return 2 * len(self._facts) + self._disjunctions.setdefault(key, len(self._disjunctions))

    def _bindings(self, variables: Variables, outer: Binding, parts: int) -> Iterator[Binding]:
        self._count(math.prod(map(len, variables.values())) * max(parts, 1))
        if not variables:
            yield outer
            return
        place = self._problem.vocabulary.objects.__getitem__
        for objects in product(*(sorted(x, key=place) for x in variables.values())):
            checkpoint()
            yield {**outer, **dict(zip(variables, objects, strict=True))}

    def _count(self, parts: int) -> None:
        self._parts += parts
        if self._parts > MAX_PARTS:
            cause = f"grounding passes {MAX_PARTS:,} literals here, which is the limit"
            raise self._place.error(cause)

    def _outcomes(
        self, effects: list[tuple[Effect, Binding]], condition: Condition, common: list[Change]
    ) -> list[list[Change]]:
        """The changes of each outcome, if all the effects happen under the condition."""
        literals: list[int] = []
        choices: list[list[list[Change]]] = []
        effects.reverse()
        while effects:
            effect, binding = effects.pop()
            if isinstance(effect, Literal):
                if (number := self._numbers.get(bound(effect.atom, binding))) is not None:
                    literals.append(number + (not effect.is_positive))
            elif isinstance(effect, Increase):
                common.append(Change(condition, (), self._cost(effect, binding)))
            elif isinstance(effect, OneOf):
                branches = (self._outcomes([(x, binding)], condition, []) for x in effect.branches)
                choices.append([outcome for branch in branches for outcome in branch])
            else:
                plain: list[tuple[Effect, Binding]] = []
                for inner in self._bindings(effect.variables, binding, len(effect.parts)):
                    parts = [(part, inner) for part in effect.parts]
                    formula = effect.condition
                    test = [] if formula is TRUE else self._condition(formula, inner)
                    if test:
                        choices.append(self._outcomes(parts, _tidy([*condition, *test]), []))
                    elif test is not None:
                        plain += parts
                effects += reversed(plain)
        common.append(Change(condition, tuple(literals), self._zero))
        if not choices:
            return [common]
        if (count := math.prod(map(len, choices))) > MAX_OUTCOMES:
            cause = f"this action has more than {MAX_OUTCOMES:,} outcomes, which is the limit"
            raise self._place.error(cause)
        self._count(count * (len(choices) + len(literals)))
        return [[*common, *(x for part in parts for x in part)] for parts in product(*choices)]

    def _merged(self, changes: list[Change]) -> Outcome:
        """One change for each condition. An action's first change has none."""
        merged: dict[Condition, Change] = {}
        for change in changes:
            if known := merged.get(change.condition):
                cost = known.cost
                cost = cost if change.cost is self._zero else tuple(map(add, cost, change.cost))
                change = Change(change.condition, known.literals + change.literals, cost)
            merged[change.condition] = change
        if self._terms:
            self._dearest = max(self._dearest, sum(max(change.cost) for change in changes))
        return tuple([x for x in merged.values() if not x.condition or x.literals or any(x.cost)])

    def _cost(self, effect: Increase, binding: Binding) -> tuple[int, ...]:
        term = bound(effect.term, binding)
        if term not in self._terms:
            return self._zero  # Its condition is never true.
        try:
            amount = self._value(effect.amount, binding)
            self._finest = max(self._finest, common_scale([parse_number(amount)]))
        except ZeroDivisionError:
            raise effect.place.error(f"the increase of {written(term)} divides by zero") from None
        except InputError as error:
            raise effect.place.error(f"the increase of {written(term)}: {error.cause}") from None
        return tuple(int(amount * self._scale) * (term == other) for other in self._terms)

    def _value(self, amount: Amount, binding: Binding) -> Fraction:
        if isinstance(amount, Fraction):
            return amount
        if isinstance(amount, Lookup):
            term = bound(amount.term, binding)
            if term not in self._problem.values:
                raise InputError(f"the problem's :init gives {written(term)} no value")
            return self._problem.values[term]
        first, *rest = (self._value(part, binding) for part in amount.parts)
        if amount.operator == "-":
            return first - rest[0] if rest else -first
        if amount.operator == "/":
            return first / rest[0]
        return sum(rest, first) if amount.operator == "+" else math.prod(rest, start=first)


def _tidy(claims: list[int]) -> Condition:
    return tuple(sorted(set(claims)))
