"""A domain and a problem as they are written, with variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from mwrg_pddl.syntax import Group

Atom = tuple[str, ...]
"""A predicate, a function or an action, and then its arguments. A variable starts with `?`."""
Variables = Mapping[str, frozenset[str]]
"""The objects that each can stand for. No two variables of one action have the same name."""
Binding = dict[str, str]


class Literal(NamedTuple):
    atom: Atom
    is_positive: bool


class Junction(NamedTuple):
    """All, or else any, of the parts under all, or else any, values of the variables."""

    is_all: bool
    parts: Sequence[Formula]
    variables: Variables = {}


Formula = Literal | Junction
"""Negation stands only before an atom. Equality is the predicate `=`."""
TRUE = Junction(True, ())


class Arithmetic(NamedTuple):
    operator: str
    parts: Sequence[Amount]


class Lookup(NamedTuple):
    term: Atom


Amount = Fraction | Lookup | Arithmetic


class Increase(NamedTuple):
    term: Atom
    amount: Amount
    place: Group


class Block(NamedTuple):
    """`and`, `forall` and `when`."""

    parts: Sequence[Effect]
    variables: Variables = {}
    condition: Formula = TRUE


class OneOf(NamedTuple):
    branches: Sequence[Effect]


Effect = Literal | Increase | Block | OneOf


class Schema(NamedTuple):
    name: str
    parameters: Variables
    precondition: Formula
    effect: Effect
    place: Group


class Vocabulary(NamedTuple):
    """What is declared, in the order of the files."""

    predicates: dict[str, int]
    functions: dict[str, int]
    """The number of arguments of each."""
    objects: dict[str, int]
    """The place of each."""
    members: dict[str, frozenset[str]]
    """The objects of each type."""


class Problem(NamedTuple):
    name: str
    vocabulary: Vocabulary
    schemas: Sequence[Schema]
    changed: frozenset[str]
    """The predicates that stand in effects."""
    increased: frozenset[str]
    initial: frozenset[Atom]
    values: Mapping[Atom, Fraction]
    goal: Formula
    place: Group


def bound(atom: Atom, binding: Binding) -> Atom:
    return tuple(map(binding.get, atom, atom))


def written(atom: Atom) -> str:
    return f"({' '.join(atom)})"
