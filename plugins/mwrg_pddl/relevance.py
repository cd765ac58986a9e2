"""Which actions and facts can bear on the answer.

A state is at least as good as another if every needed literal that holds there holds in it too.
If one outcome of an action brings about no needed literal, player 2 can choose that one, and leave
player 1 with no more than it had. So a strategy that skips the action is at least as good.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mwrg_core import checkpoint
from mwrg_core.limits.allowance import polled
from mwrg_pddl.purpose import Outcomes
from mwrg_pddl.task import Action, Task


def relevant(
    task: Task, wanted: Iterable[int], outcomes: Outcomes
) -> tuple[list[Action], set[int]]:
    """The useful actions, and the literals that they and the `wanted` ones need."""
    actions, queue = task.actions, list(wanted)
    most = {Outcomes.ANY: None, Outcomes.FIRST: 1, Outcomes.NONE: 0}[outcomes]
    bringers: dict[int, list[tuple[int, int]]] = defaultdict(list)
    idle: list[int] = []
    """For each action, a bit for each outcome that has yet to do some good."""
    for number, action in enumerate(polled(actions)):
        idle.append((1 << len(counted := action.outcomes[:most])) - 1)
        for place, outcome in enumerate(counted):
            entry = number, place
            for change in outcome:
                for literal in change.literals:
                    bringers[literal].append(entry)
        if not counted:
            queue += _needs(task, action)
    needed: set[int] = set()
    while queue:
        literal = queue.pop()
        if literal not in needed:
            checkpoint()
            needed.add(literal)
            for number, place in bringers.get(literal, ()):
                if idle[number] >> place & 1 and is_gain(literal, actions[number], place):
                    idle[number] ^= 1 << place
                    queue += () if idle[number] else _needs(task, actions[number])
    return [action for action, places in zip(actions, idle, strict=True) if not places], needed


def is_gain(literal: int, action: Action, outcome: int) -> bool:
    """Whether a literal of an outcome may be false before it and true after."""
    is_undone = literal & 1 and literal - 1 in action.outcomes[outcome][0].literals
    return not is_undone and literal not in action.precondition


def _needs(task: Task, action: Action) -> set[int]:
    """Whether a conditional effect happens can matter either way."""
    tests: Sequence[int] = [
        x for outcome in action.outcomes for change in outcome[1:] for x in change.condition
    ]
    found = task.literals_in(action.precondition)
    return found | both_ways(task.literals_in(tests)) if tests else found


def both_ways(literals: Iterable[int]) -> set[int]:
    return {literal ^ sign for literal in literals for sign in (0, 1)}
