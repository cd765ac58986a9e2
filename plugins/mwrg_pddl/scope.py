"""The part of a task that bears on one purpose, and how its states are to be judged."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from mwrg_core import checkpoint
from mwrg_pddl import packing
from mwrg_pddl.landmarks import Landmarks
from mwrg_pddl.lifted import Atom
from mwrg_pddl.purpose import Outcomes, Purpose
from mwrg_pddl.relevance import both_ways, gains, relevant
from mwrg_pddl.task import Task, state_of

# Proofs rest on names and estimates, so these count work and not time.
_LARGEST_THAT_FORGETS = 200_000
_WORK_FOR_AN_ESTIMATE = 2_000_000
_WORK_FOR_TRIALS = 10_000_000
_MOST_TRIALS = 64
_LAST = 2**31 - 1


class Scope:
    def __init__(self, task: Task, purpose: Purpose) -> None:
        self.purpose = purpose
        self.has_goal = not purpose.prunes or purpose.ends_at_goal or purpose.watches_goal
        if purpose.targets is not None:
            task = _with_targets(task, purpose.targets)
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
        self.forgets = purpose.prunes and task.size <= _LARGEST_THAT_FORGETS

    @cached_property
    def native(self) -> Any:
        return packing.native and packing.native.Task(packing.packed(self.task), checkpoint)

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if name != "native"}

    def landmarks(self) -> Any:
        return self._landmarks(self._picks)

    def _landmarks(self, picks: Sequence[int]) -> Any:
        most_cuts = _WORK_FOR_AN_ESTIMATE // self.task.size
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

        best, widths = [0] * len(actions), {}
        for number, action in enumerate(actions):
            if (count := len(action.outcomes)) > 1:
                good = [len(gains(action, place) & self._needed) for place in range(count)]
                best[number] = good.index(min(good))
                widths[action.name[0]] = count
        trials: list[tuple[str | None, int]] = [(None, _LAST), (None, 0)] if widths else []
        trials += [(name, pick) for name, count in widths.items() for pick in range(count)]
        most = worth(best) if trials else 0
        for name, pick in trials[: min(_MOST_TRIALS, 2 + _WORK_FOR_TRIALS // task.size)]:
            picks = [
                pick if name in (None, x.name[0]) else y for x, y in zip(actions, best, strict=True)
            ]
            if (found := worth(picks)) > most:
                best, most = picks, found
        return best


def _with_targets(task: Task, facts: frozenset[Atom]) -> Task:
    options = [(2 * task.numbers[fact],) for fact in sorted(facts) if fact in task.numbers]
    goal = () if facts & task.always else (2 * len(task.facts) + len(task.disjunctions),)
    return replace(task, disjunctions=[*task.disjunctions, options], goal=goal)
