"""Grounds the usual kind of action a column at a time, which is several times quicker."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product, repeat
from typing import Any

from mwrg_pddl.lifted import TRUE, Atom, Block, Effect, Formula, Literal, OneOf, Problem, Schema
from mwrg_pddl.task import Action, Change

_NO_MATTER = -1
_MOST_OUTCOMES = 16


class PlainSchemas:
    """Those with no quantifier, disjunction, conditional effect or increase."""

    def __init__(
        self, problem: Problem, numbers: Mapping[Atom, int], always: Iterable[Atom]
    ) -> None:
        self._changed = problem.changed
        self._claims: dict[bool, dict[Atom, int | None]] = {
            True: {**numbers, **dict.fromkeys(always, _NO_MATTER)},
            False: {**{x: number + 1 for x, number in numbers.items()}, **dict.fromkeys(always)},
        }
        """By sign. None stands for a literal that is never true."""

    def shape(self, schema: Schema) -> list[list[Literal]] | None:
        """The literals of the precondition and then of each outcome, if the schema is plain."""
        tests, outcomes = _conjunction(schema.precondition), _outcomes(schema.effect)
        if tests is None or outcomes is None:
            return None
        # The others have been tested on the way to these arguments.
        return [[test for test in tests if test.atom[0] in self._changed], *outcomes]

    def actions(
        self,
        schema: Schema,
        shape: list[list[Literal]],
        rows: Sequence[Atom],
        cost: tuple[int, ...],
    ) -> Iterator[Action]:
        columns = dict(zip(schema.parameters, zip(*rows, strict=True), strict=False))

        def claims(literal: Literal) -> Iterator[int | None]:
            atoms = zip(
                *(columns.get(x) or repeat(x, len(rows)) for x in literal.atom), strict=True
            )
            missing = None if literal.is_positive else _NO_MATTER
            return map(self._claims[literal.is_positive].get, atoms, repeat(missing))

        def conjunctions(literals: Sequence[Literal]) -> list[Any]:
            found = zip(*map(claims, literals), strict=True) if literals else [()] * len(rows)
            return [x if _NO_MATTER not in x else tuple(filter(_matters, x)) for x in found]

        tests, *effects = map(conjunctions, shape)
        outcomes = zip(
            *([(Change((), x, cost),) for x in column] for column in effects), strict=True
        )
        for row, test, results in zip(rows, tests, outcomes, strict=True):
            if None not in test:
                yield Action((schema.name, *row), test, results)


def _matters(claim: int | None) -> bool:
    return claim != _NO_MATTER


def _conjunction(formula: Formula) -> list[Literal] | None:
    if isinstance(formula, Literal):
        return [formula]
    if formula.variables or not formula.is_all:
        return None
    parts = list(map(_conjunction, formula.parts))
    return None if None in parts else [literal for part in parts for literal in part or ()]


def _outcomes(effect: Effect) -> list[list[Literal]] | None:
    if isinstance(effect, Literal):
        return [[effect]]
    if isinstance(effect, OneOf):
        is_choice, inners = True, effect.branches
    elif isinstance(effect, Block) and not effect.variables and effect.condition is TRUE:
        is_choice, inners = False, effect.parts
    else:
        return None
    parts, count = [], 1
    for inner in inners:
        if (part := _outcomes(inner)) is None:
            return None
        parts.append(part)
        count = count + len(part) if is_choice else count * len(part)
        if count > _MOST_OUTCOMES:
            return None
    if is_choice:
        return [outcome for part in parts for outcome in part]
    return [[literal for part in chosen for literal in part] for chosen in product(*parts)]
