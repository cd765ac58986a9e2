"""A task for the engine: a state has a bit for each fact, and is named by those that are true."""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from operator import add, sub
from typing import Any

from mwrg_engine.rules import Choice, Moves, Rules, Step, state_at
from mwrg_engine.twin import Vertices
from mwrg_pddl import packing
from mwrg_pddl.forgetting import Forgetting
from mwrg_pddl.lifted import Atom, written
from mwrg_pddl.scope import Scope
from mwrg_pddl.symmetry import redundant
from mwrg_pddl.task import Condition, Outcome, facts_in, state_of

GOAL = "goal"
_FACT = re.compile(r"\([^()]*\)")


class PlanningRules(Rules):
    """For one exploration."""

    def __init__(self, scope: Scope, facts: Mapping[str, Atom], file: str) -> None:
        """`facts` become labels."""
        self.scope, self.task, self._facts = scope, scope.task, facts
        self.words, self.dimensions, self.file = self.task.words, self.task.dimensions, file
        self.target = GOAL if scope.has_goal else None
        self.labels = [*[GOAL] * scope.has_goal, *facts]

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "_successors"}

    @cached_property
    def _successors(self) -> Any:
        scope, as_bytes = self.scope, self.task.as_bytes
        watched = as_bytes(scope.watched) if scope.forgets else b""
        if scope.native is None:
            return None
        twins = packing.packed_twins(self.task, scope.twins)
        return packing.native.Successors(scope.native, as_bytes(scope.kept), watched, twins)

    def generator(self) -> Any:
        return self._successors

    def steps(self, first: int) -> Sequence[Step]:
        if self._successors is None:
            return []
        numbers, width = array("q", self._successors.steps(first)), 2 + len(self.dimensions)
        rows = (numbers[at : at + width] for at in range(0, len(numbers), width))
        return [self._step(row[0], row[2:], bool(row[1])) for row in rows]

    def _step(self, action: int, cost: Iterable[int], is_faulty: bool = False) -> Step:
        scale = self.task.scale
        weight = tuple([amount if scale == 1 else Fraction(amount, scale) for amount in cost])
        return Step(
            None if action < 0 else written(self.task.actions[action].name), weight, is_faulty
        )

    def initial(self) -> list[int]:
        if self._successors is None:
            return [self._reduced(self.task.initial)]
        start = self._successors.reduced(self.task.as_bytes(self.task.initial))
        return [int.from_bytes(start, "little")]

    def moves(self, state: int) -> Moves:
        """An action's edge carries what all its outcomes cost, and each outcome's edge the rest."""
        holds, choices = self.task.truth_in(state), []
        left_out = redundant(self.scope.twins, state)
        for number, action in enumerate(self.task.actions):
            if holds(action.precondition) and left_out.isdisjoint(action.name[1:]):
                results = [self._after(state, outcome, holds) for outcome in action.outcomes]
                least = list(map(min, zip(*(cost for _, cost in results), strict=True)))
                outcomes = [
                    (result, self._step(-1, map(sub, cost, least), place > 0))
                    for place, (result, cost) in enumerate(results)
                ]
                choices.append(Choice(self._step(number, least), number, outcomes))
        return Moves(False, choices)

    def _after(
        self, state: int, outcome: Outcome, holds: Callable[[Condition], bool]
    ) -> tuple[int, Sequence[int]]:
        literals, cost = list(outcome[0].literals), outcome[0].cost
        for change in outcome[1:]:
            if holds(change.condition):
                literals += change.literals
                cost = tuple(map(add, cost, change.cost))
        state &= ~state_of(literal >> 1 for literal in literals)
        return self._reduced(state | state_of(x >> 1 for x in literals if not x & 1)), cost

    def _reduced(self, state: int) -> int:
        state &= self.scope.kept
        return self._forgetting.applied_to(state) if self.scope.forgets else state

    @cached_property
    def _forgetting(self) -> Forgetting:
        return Forgetting(self.task, self.scope.watched)

    @cached_property
    def _texts(self) -> list[str]:
        return list(map(written, self.task.facts))

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {text: number for number, text in enumerate(self._texts)}

    def name(self, state: int) -> str:
        return f"{{{' '.join(map(self._texts.__getitem__, facts_in(state)))}}}"

    def state_named(self, name: str) -> int | None:
        try:
            return (
                state_of(map(self._numbers.__getitem__, _FACT.findall(name)))
                if name[-1:] == "}"
                else None
            )
        except KeyError:
            return None

    def chance_name(self, name: int) -> str:
        """Where two actions have one name, the later gets a prime."""
        return self._chance_names[name]

    @cached_property
    def _chance_names(self) -> list[str]:
        names: dict[str, None] = {}
        for action in self.task.actions:
            name = written(action.name)
            while name in names:
                name += "'"
            names[name] = None
        return list(names)

    def marks(self, label: str, vertices: Vertices, among: range) -> bytes:
        task = self.task
        if label == GOAL and self.scope.native:
            return bytes(self.scope.native.targets(vertices, among.start, among.stop))
        if label == GOAL:
            return bytes(task.truth_in(state_at(vertices, vertex))(task.goal) for vertex in among)
        if (fact := task.numbers.get(self._facts[label])) is None:
            return bytes([self._facts[label] in task.always]) * len(among)
        byte, bit = divmod(fact, 8)
        return bytes([vertices.state(vertex)[byte] >> bit & 1 for vertex in among])

    def deciding_facts(self) -> int:
        """Those on which the labels depend."""
        task = self.task
        named = [task.numbers[fact] for fact in self._facts.values() if fact in task.numbers]
        return state_of([*named, *(literal >> 1 for literal in task.literals_in(task.goal))])
