"""A task in which a claim, once true, stays true. The native code has the same."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from mwrg_core import checkpoint
from mwrg_pddl.task import Task


class Operator(NamedTuple):
    action: int
    needs: frozenset[int]
    gives: Sequence[int]


class Relaxation:
    """Operator i, for each action i, is what that action does under no further condition."""

    def __init__(self, task: Task, picks: Sequence[int] = ()) -> None:
        """`picks` has the one outcome that counts for each action. Without any, all count."""
        self._literals = 2 * len(task.facts)
        self._start = self._literals + len(task.disjunctions)
        self.goal = self._start + 1
        counted = [action.outcomes for action in task.actions]
        if picks:
            counted = [(x[min(pick, len(x) - 1)],) for x, pick in zip(counted, picks, strict=True)]
        self.costs = [
            [*(min(outcome[0].cost[i] for outcome in outcomes) for outcomes in counted), 0]
            for i in range(len(task.dimensions))
        ]
        """For each dimension and action. The last is for operators that stand for no action."""
        self.operators: list[Operator] = []
        self.needed_by: dict[int, list[int]] = defaultdict(list)
        for number, action in enumerate(task.actions):
            self._add(
                number, action.precondition, [x for y in counted[number] for x in y[0].literals]
            )
        for number, action in enumerate(task.actions):
            for change in (change for outcome in counted[number] for change in outcome[1:]):
                self._add(number, action.precondition + change.condition, change.literals)
        for claim, options in enumerate(task.disjunctions, self._literals):
            for option in options:
                self._add(-1, option, [claim])
        self._add(-1, task.goal, [self.goal])

    def _add(self, action: int, needs: Iterable[int], gives: Sequence[int]) -> None:
        operator = Operator(action, frozenset(needs) or frozenset([self._start]), gives)
        for claim in operator.needs:
            self.needed_by[claim].append(len(self.operators))
        self.operators.append(operator)

    def depths(self, state: int, costs: Sequence[int]) -> tuple[dict[int, int], list[int]]:
        """What each claim costs if only an operator's dearest need counts; and those that apply."""
        checkpoint()
        queue = [
            (0, literal + (~state >> literal // 2 & 1)) for literal in range(0, self._literals, 2)
        ]
        queue.append((0, self._start))
        missing = [len(operator.needs) for operator in self.operators]
        depths: dict[int, int] = {}
        applied = []
        while queue:
            depth, claim = heappop(queue)
            if claim not in depths:
                depths[claim] = depth
                for number in self.needed_by.get(claim, ()):
                    missing[number] -= 1
                    if not missing[number]:
                        applied.append(number)
                        action, _, gives = self.operators[number]
                        for given in gives:
                            if given not in depths:
                                heappush(queue, (depth + costs[action], given))
        return depths, applied
