"""What a state costs at least: the landmark-cut estimate, with player 2's choices fixed.

Player 2 is free to give each action one outcome for good. So every strategy has a play that is a
plan for that deterministic task, and that one play bounds all dimensions, under any order. Each cut
is a set of actions of which every such plan has one. Its least cost is counted, and taken off all
its members. The native code gives the same numbers.
"""

from collections import defaultdict
from collections.abc import Sequence

from mwrg_pddl.relaxation import Relaxation
from mwrg_pddl.task import Task

NEVER = 2**63 - 1
"""The estimate where player 1 cannot win."""


class Landmarks:
    def __init__(self, task: Task, picks: Sequence[int], most_cuts: int) -> None:
        self._relaxed, self._most_cuts = Relaxation(task, picks), most_cuts

    def estimate(self, state: bytes, dimension: int, /) -> int:
        relaxed, total, cuts = self._relaxed, 0, 0
        left = relaxed.costs[dimension].copy()
        while True:
            depths, applied = relaxed.depths(int.from_bytes(state, "little"), left)
            if (depth := depths.get(relaxed.goal)) is None:
                return NEVER
            if not depth or cuts == self._most_cuts:
                return min(total + depth, NEVER - 1)
            cut = self._cut(depths, applied, left)
            least = min(left[action] for action in cut)
            for action in cut:
                left[action] -= least
            total, cuts = total + least, cuts + 1

    def _cut(self, depths: dict[int, int], applied: list[int], left: list[int]) -> set[int]:
        """The actions that enter the zone from which the goal costs nothing more."""
        steps_to = defaultdict(list)
        for number in applied:
            action, needs, gives = self._relaxed.operators[number]
            dearest = max((depths[claim], claim) for claim in needs)[1]
            for claim in gives:
                steps_to[claim].append((dearest, action))
        zone, queue = {self._relaxed.goal}, [self._relaxed.goal]
        for claim in queue:
            new = {dearest for dearest, action in steps_to[claim] if not left[action]} - zone
            zone |= new
            queue += new
        return {action for x in zone for dearest, action in steps_to[x] if dearest not in zone}
