"""Clears the facts that nothing will read again, so that states which differ only there are one.

An action that cannot apply even if nothing is deleted never will. A fact that only such actions
read makes no difference to any move, unless to clear it would let one of them apply.
"""

from mwrg_pddl.relaxation import Relaxation
from mwrg_pddl.task import Task, facts_in, state_of


class Forgetting:
    def __init__(self, task: Task, watched: int) -> None:
        self._relaxed, self._watched = Relaxation(task), watched
        self._reads = [state_of(task.read_by(action)) for action in task.actions]

    def applied_to(self, state: int) -> int:
        relaxed, kept = self._relaxed, self._watched
        reached, applied = relaxed.depths(state, relaxed.costs[0])
        for operator in applied:
            kept |= self._reads[operator] if operator < len(self._reads) else 0
        for fact in facts_in(state & ~kept):
            if 2 * fact + 1 in relaxed.needed_by and 2 * fact + 1 not in reached:
                kept |= 1 << fact
        return state & kept
