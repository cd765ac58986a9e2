"""What a question allows to be left out."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from mwrg_core import Mission, Question
from mwrg_core.model.roles import Roles
from mwrg_pddl.lifted import Atom


class Outcomes(Enum):
    """Which outcome of an action player 2 can be supposed to choose, whenever it is taken."""

    ANY = "any"
    FIRST = "first"
    """It may have no fault left."""
    NONE = "none"
    """The choice may not be player 2's."""


class Purpose(NamedTuple):
    """The default keeps everything."""

    prunes: bool = False
    watched: frozenset[Atom] = frozenset()
    """The facts that conditions speak of."""
    watches_goal: bool = False
    targets: frozenset[Atom] | None = None
    """Facts of which any one takes the goal's place."""
    avoided: frozenset[Atom] = frozenset()
    ends_at_goal: bool = False
    for_dropping: Outcomes = Outcomes.NONE
    """An action is dropped if such an outcome does no good."""
    for_estimates: Outcomes = Outcomes.NONE


def conditions_in(mission: Mission, roles: Roles) -> list[str]:
    goal = [] if mission.goal is None else [mission.goal]
    return list(map(str, (*(roles.targets or ()), *(roles.player2 or ()), *mission.avoid, *goal)))


def purpose_of(
    question: Question, mission: Mission, roles: Roles, facts: dict[str, Atom]
) -> Purpose:
    """`facts` are those that the conditions speak of, by their spelling."""
    text = " ".join(conditions_in(mission, roles)).replace("\\", "")
    watches_goal = "goal" in text or "target" in text
    named = list(map(str, roles.targets or ()))
    are_facts = bool(named) and set(named) <= facts.keys() and not watches_goal
    outcomes = Outcomes.ANY if mission.faults is None else Outcomes.FIRST
    if roles.player2 is not None:
        outcomes = Outcomes.NONE
    # To block an action has its penalty, and a formula can ask for a step that does nothing.
    counts_every_action = question.permissive or mission.goal is not None
    return Purpose(
        prunes=True,
        watched=frozenset(facts.values()),
        watches_goal=watches_goal,
        targets=frozenset(map(facts.__getitem__, named)) if are_facts else None,
        avoided=frozenset(facts[text] for text in mission.avoid if text in facts),
        ends_at_goal=mission.goal is None and (roles.targets is None or are_facts),
        for_dropping=Outcomes.NONE if counts_every_action else outcomes,
        for_estimates=outcomes,
    )
