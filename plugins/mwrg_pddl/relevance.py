"""Which actions and facts can bear on the answer.

A state is at least as good as another if every needed literal that holds there holds in it too.
If one outcome of an action brings about no needed literal, player 2 can choose that one, and leave
player 1 with no more than it had. So a strategy that skips the action is at least as good.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mwrg_core import checkpoint
from mwrg_pddl.purpose import Outcomes
from mwrg_pddl.task import Action, Task


def relevant(
    task: Task, wanted: Iterable[int], outcomes: Outcomes
) -> tuple[list[Action], set[int]]:
    """The useful actions, and the literals that they and the `wanted` ones need."""
    actions = task.actions
    queue = list(wanted)
    needed: set[int] = set()
    bringers: dict[int, list[tuple[int, int]]] = defaultdict(list)
    idle: list[set[int]] = []
    """For each action, the outcomes that have yet to do some good."""
    for number, action in enumerate(actions):
        checkpoint()
        count = {Outcomes.ANY: len(action.outcomes), Outcomes.FIRST: 1, Outcomes.NONE: 0}[outcomes]
        idle.append(set(range(count)))
        for place in range(count):
            for literal in gains(action, place):
                bringers[literal].append((number, place))
        if not count:
            queue += _needs(task, action)
    while queue:
        literal = queue.pop()
        if literal not in needed:
            checkpoint()
            needed.add(literal)
            for number, place in bringers.get(literal, ()):
                if place in (places := idle[number]):
                    places.remove(place)
                    queue += () if places else _needs(task, actions[number])
    return [action for action, places in zip(actions, idle, strict=True) if not places], needed


def gains(action: Action, outcome: int) -> set[int]:
    """The literals that may be false before it and true after."""
    always, *others = action.outcomes[outcome]
    found = set(always.literals).union(*(change.literals for change in others))
    return found.difference(
        action.precondition, [literal | 1 for literal in always.literals if not literal & 1]
    )


def _needs(task: Task, action: Action) -> set[int]:
    """Whether a conditional effect happens can matter either way."""
    tests: Sequence[int] = [
        x for outcome in action.outcomes for change in outcome[1:] for x in change.condition
    ]
    found = task.literals_in(action.precondition)
    return found | both_ways(task.literals_in(tests)) if tests else found


def both_ways(literals: Iterable[int]) -> set[int]:
    return {literal ^ sign for literal in literals for sign in (0, 1)}
