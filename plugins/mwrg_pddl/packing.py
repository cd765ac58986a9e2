"""The native code, if it is built, and a task in the form that it reads."""

from array import array
from collections.abc import Sequence

from mwrg_core import checkpoint
from mwrg_pddl.symmetry import Twin
from mwrg_pddl.task import Task

try:
    from mwrg_pddl import _planning as native
except ImportError:
    native = None  # type: ignore[assignment]

__all__ = ["native", "packed", "packed_twins"]


def packed(task: Task) -> list[int]:
    """Each list follows its length."""
    numbers = [len(task.facts), task.words, len(task.dimensions), len(task.disjunctions)]
    for options in task.disjunctions:
        numbers.append(len(options))
        for option in options:
            numbers += (len(option), *option)
    numbers += (len(task.goal), *task.goal, len(task.actions))
    for _, precondition, outcomes in task.actions:
        checkpoint()
        numbers += (len(precondition), *precondition, len(outcomes))
        for outcome in outcomes:
            numbers.append(len(outcome))
            for condition, literals, cost in outcome:
                numbers += (len(condition), *condition, len(literals), *literals, *cost)
    return numbers


def packed_twins(task: Task, twins: Sequence[Twin]) -> bytes:
    """Then, for each action, the twins among its arguments."""
    numbers, places = [len(twins)], {twin.name: place for place, twin in enumerate(twins)}
    for _, first, facts in twins:
        numbers += (first, len(facts), *facts)
    for action in task.actions if twins else ():
        found = [places[name] for name in action.name[1:] if name in places]
        numbers += (len(found), *found)
    return array("q", numbers).tobytes()
