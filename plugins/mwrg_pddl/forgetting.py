"""Clears the facts that nothing will read again, so that states which differ only there are one.

An action that cannot apply even if nothing is deleted never will. A fact that only such actions
read makes no difference, unless one of them lacks only that some facts be false.
"""

from mwrg_pddl.relaxation import Relaxation
from mwrg_pddl.task import Task, state_of


class Forgetting:
    def __init__(self, task: Task, watched: int) -> None:
        self._relaxed, self._watched = Relaxation(task), watched
        self._literals = 2 * len(task.facts)
        self._reads = [state_of(task.read_by(action)) for action in task.actions]

    def applied_to(self, state: int) -> int:
        relaxed, kept = self._relaxed, self._watched
        reached, applied = relaxed.depths(state, relaxed.costs[0])
        for operator in applied:
            kept |= self._reads[operator] if operator < len(self._reads) else 0
        for _, needs, _ in relaxed.operators:
            missing = needs - reached.keys()
            if all(claim < self._literals and claim & 1 for claim in missing):
                kept |= state_of(claim >> 1 for claim in missing)
        return state & kept
