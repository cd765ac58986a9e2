"""A problem without variables, in numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mwrg_pddl.lifted import Atom, Vocabulary

Condition = tuple[int, ...]
"""All of these claims. The literal 2f says that fact f is true, and 2f + 1 that it is false. The
claims after the literals are the task's disjunctions, in order."""


class Change(NamedTuple):
    condition: Condition
    literals: tuple[int, ...]
    """What it brings about. A fact that one outcome both deletes and adds is true."""
    cost: tuple[int, ...]


Outcome = tuple[Change, ...]
"""The first change has no condition."""


class Action(NamedTuple):
    name: Atom
    precondition: Condition
    outcomes: tuple[Outcome, ...]
    """In the first, each `oneof` takes its first branch."""


@dataclass(frozen=True, eq=False)
class Task:
    dimensions: tuple[str, ...]
    scale: int
    dearest: int
    """No outcome costs more, in any dimension."""
    vocabulary: Vocabulary
    always: frozenset[Atom]
    """The facts that are true in every state. They have no numbers."""
    facts: Sequence[Atom]
    disjunctions: Sequence[Sequence[Condition]]
    """Each holds if one of its conditions does. Those speak only of earlier disjunctions."""
    actions: Sequence[Action]
    initial: int
    """A state has a bit for each fact."""
    goal: Condition

    @property
    def words(self) -> int:
        return len(self.facts) // 64 + 1

    @cached_property
    def numbers(self) -> dict[Atom, int]:
        return {fact: number for number, fact in enumerate(self.facts)}

    def as_bytes(self, state: int) -> bytes:
        return state.to_bytes(8 * self.words, "little")

    def truth_in(self, state: int) -> Callable[[Condition], bool]:
        """Tells which conditions hold in a state."""
        truths = [(state >> fact ^ sign) & 1 for fact in range(len(self.facts)) for sign in (0, 1)]

        def holds(condition: Condition) -> bool:
            return all(map(truths.__getitem__, condition))

        for options in self.disjunctions:
            truths.append(any(map(holds, options)))
        return holds

    def literals_in(self, claims: Iterable[int]) -> set[int]:
        """Those among the claims, and within them."""
        first, found = 2 * len(self.facts), set(claims)
        queue = [claim for claim in found if claim >= first] if self.disjunctions else []
        for claim in queue:
            inner = set().union(*self.disjunctions[claim - first]) - found
            found |= inner
            queue += [claim for claim in inner if claim >= first]
        return found.difference(queue)

    def read_by(self, action: Action) -> set[int]:
        """The facts that decide whether it applies, and what it does."""
        tests = [x for outcome in action.outcomes for c in outcome[1:] for x in c.condition]
        return {literal >> 1 for literal in self.literals_in([*action.precondition, *tests])}


def state_of(facts: Iterable[int]) -> int:
    state = 0
    for fact in facts:
        state |= 1 << fact
    return state


def facts_in(state: int) -> Iterator[int]:
    digits, fact = f"{state:b}"[::-1], -1
    while (fact := digits.find("1", fact + 1)) >= 0:
        yield fact
