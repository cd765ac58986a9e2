"""The part of a task that bears on one purpose, and how its states are to be judged."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Any

from mwrg_core import checkpoint
from mwrg_pddl import packing
from mwrg_pddl.landmarks import NEVER, Landmarks
from mwrg_pddl.lifted import Atom
from mwrg_pddl.purpose import Outcomes, Purpose
from mwrg_pddl.relevance import both_ways, is_gain, relevant
from mwrg_pddl.symmetry import Twin, twins_in
from mwrg_pddl.task import Action, Task, state_of

# Proofs rest on names and estimates, so these count work and not time.
_LARGEST_THAT_FORGETS = 200_000
_LARGEST_WITH_TWINS = 500_000
_WORK_FOR_AN_ESTIMATE = 2_000_000
_WORK_FOR_TRIALS = 10_000_000
_MOST_TRIALS = 64
_DEAREST_NATIVE = 10**12
"""Sums of such costs stay within 64 bits. Larger ones are left to Python."""
_LAST = 2**31 - 1


class Scope:
    def __init__(self, task: Task, purpose: Purpose, is_native: bool = True) -> None:
        self.purpose, self._is_native = purpose, is_native and task.dearest <= _DEAREST_NATIVE
        self.has_goal = not purpose.prunes or purpose.ends_at_goal or purpose.watches_goal
        if purpose.targets is not None:
            task = _with_targets(task, purpose.targets)
        if purpose.avoided:
            task = _avoiding(task, purpose.avoided)
        goal = task.literals_in(task.goal) if self.has_goal else set()
        watched = {2 * task.numbers[fact] for fact in purpose.watched if fact in task.numbers}
        wanted = goal | both_ways(watched | goal if purpose.watches_goal else watched)
        self._needed = set(range(2 * len(task.facts)))
        if purpose.prunes:
            actions, self._needed = relevant(task, wanted, purpose.for_dropping)
            task = replace(task, actions=actions, goal=task.goal if self.has_goal else ())
        self.task = task
        self.kept = state_of(literal >> 1 for literal in self._needed)
        self.watched = state_of(literal >> 1 for literal in wanted)
        """The facts that matter even if no action reads them."""
        self.forgets = purpose.prunes and self._size <= _LARGEST_THAT_FORGETS
        self.twins: Sequence[Twin] = ()
        if purpose.for_dropping is not Outcomes.NONE and self._size <= _LARGEST_WITH_TWINS:
            self.twins = twins_in(task, {name for fact in purpose.watched for name in fact[1:]})

    @cached_property
    def _packed(self) -> Sequence[int]:
        numbers = packing.packed(self.task)
        return array("q", numbers) if self._is_native else numbers

    @property
    def _size(self) -> int:
        """About how much work one pass over the task is."""
        return len(self._packed) // 2 + len(self.task.facts)

    @cached_property
    def native(self) -> Any:
        if not (self._is_native and packing.native):
            return None
        return packing.native.Task(array("q", self._packed).tobytes(), checkpoint)

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "native"}

    def landmarks(self) -> Any:
        return self._landmarks(self._picks)

    def _landmarks(self, picks: Sequence[int]) -> Any:
        most_cuts = _WORK_FOR_AN_ESTIMATE // self._size
        if self.native is None:
            return Landmarks(self.task, picks, most_cuts)
        return packing.native.Landmarks(self.native, array("i", picks).tobytes(), most_cuts)

    @cached_property
    def _picks(self) -> Sequence[int]:
        """The outcome of each action that makes the start look worst, among some that are tried."""
        task, actions = self.task, self.task.actions
        if self.purpose.for_estimates is not Outcomes.ANY:
            return [0] * len(actions) if self.purpose.for_estimates is Outcomes.FIRST else []
        start, dimensions = task.as_bytes(task.initial), range(len(task.dimensions))

        def worth(picks: Sequence[int]) -> int:
            landmarks = self._landmarks(picks)
            return sum(landmarks.estimate(start, dimension) for dimension in dimensions)

        best = array("i", map(self._least_helpful, actions))
        spans, first = [], 0
        for _, schema in groupby(actions, key=lambda action: action.name[0]):
            counts = [len(action.outcomes) for action in schema]
            spans.append((first, first := first + len(counts), max(counts)))
        trials = [(a, b, pick) for a, b, count in spans if count > 1 for pick in range(count)]
        trials[:0] = [(0, len(actions), _LAST), (0, len(actions), 0)] if trials else []
        most = worth(best) if trials else 0
        for first, last, pick in trials[: min(_MOST_TRIALS, 2 + _WORK_FOR_TRIALS // self._size)]:
            picks = best[:first] + array("i", [pick]) * (last - first) + best[last:]
            if most < NEVER and picks != best and (found := worth(picks)) > most:
                best, most = picks, found
        return best

    def _least_helpful(self, action: Action) -> int:
        def gains(place: int) -> int:
            literals = (x for change in action.outcomes[place] for x in change.literals)
            return sum(is_gain(x, action, place) for x in self._needed.intersection(literals))

        return min(range(len(action.outcomes)), key=gains) if len(action.outcomes) > 1 else 0


def _avoiding(task: Task, facts: frozenset[Atom]) -> Task:
    """A play is lost where one holds, so the estimates may know that nothing follows there."""
    safe = tuple(2 * task.numbers[fact] + 1 for fact in sorted(facts) if fact in task.numbers)
    actions = [Action(name, test + safe, outcomes) for name, test, outcomes in task.actions]
    return replace(task, actions=actions, goal=task.goal + safe)


def _with_targets(task: Task, facts: frozenset[Atom]) -> Task:
    options = [(2 * task.numbers[fact],) for fact in sorted(facts) if fact in task.numbers]
    goal = () if facts & task.always else (2 * len(task.facts) + len(task.disjunctions),)
    return replace(task, disjunctions=[*task.disjunctions, options], goal=goal)
