"""Exploring a task on demand."""

from __future__ import annotations

import math
from array import array
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from mwrg_core import Game, Mission, Question, Source
from mwrg_core.documents.tree import collector_paused
from mwrg_core.model.roles import Roles
from mwrg_engine.rules import Step
from mwrg_engine.space import Space
from mwrg_engine.twin import CHANCE
from mwrg_implicit.game import on_demand
from mwrg_implicit.space import NewEdges, Part, Rough, StateSpace, rough
from mwrg_pddl import packing
from mwrg_pddl.definitions import problem_in
from mwrg_pddl.grounding import grounded
from mwrg_pddl.landmarks import NEVER
from mwrg_pddl.lifted import Atom, written
from mwrg_pddl.mentions import OWN_LABELS, mentioned
from mwrg_pddl.purpose import Purpose, conditions_in, purpose_of
from mwrg_pddl.rules import PlanningRules
from mwrg_pddl.scope import Scope
from mwrg_pddl.task import Task

_LEAST_ROUND = 20_000
"""In vertices. The search stops by itself once it knows the answer, so its rounds can be long."""
_MOST_FAULTS_SEARCHED = 20


def game_in(sources: Sequence[Source], prunes: bool) -> Game:
    with collector_paused():
        problem = problem_in(sources)
        task, file = grounded(problem), problem.place.file
    return on_demand(Explorer(task, prunes, file), name=problem.name, file=file)


class Explorer:
    def __init__(self, task: Task, prunes: bool, file: str) -> None:
        self._task, self._prunes, self._file = task, prunes, file
        self._scopes: dict[Purpose, Scope] = {}

    def __call__(self, ends_at_targets: bool) -> StateSpace:
        """This space is only there to be narrowed, so it is not worth packing for."""
        rules = PlanningRules(Scope(self._task, Purpose(), is_native=False), {}, self._file)
        return PlanningSpace(self, rules, ends_at_targets)

    def narrowed(self, question: Question | None, mission: Mission, roles: Roles) -> StateSpace:
        task = self._task
        facts = mentioned(conditions_in(mission, roles), task.vocabulary, self._file)
        purpose = Purpose()
        if question is None:
            facts |= {written(fact): fact for fact in task.facts}
            facts |= {x[0]: x for x in task.facts if len(x) == 1 and x[0] not in OWN_LABELS}
        elif self._prunes:
            purpose = purpose_of(question, mission, roles, facts)
        rules = self._rules(purpose, facts)
        if not purpose.ends_at_goal:
            return PlanningSpace(self, rules, mission.goal is None and roles.targets is None)
        assert question is not None
        may_search = (
            len(question.dimensions) == 1
            and roles.player2 is None
            and facts.keys() >= set(mission.avoid)
            and (mission.faults or 0) <= _MOST_FAULTS_SEARCHED
        )
        return EstimatedSpace(self, rules, mission if may_search else None)

    def _rules(self, purpose: Purpose, facts: Mapping[str, Atom]) -> PlanningRules:
        if purpose not in self._scopes:
            with collector_paused():
                self._scopes[purpose] = Scope(self._task, purpose)
        return PlanningRules(self._scopes[purpose], facts, self._file)


class PlanningSpace(Space):
    def __init__(self, explorer: Explorer, rules: PlanningRules, ends_at_targets: bool) -> None:
        super().__init__(rules, None, ends_at_targets)
        self._explorer = explorer
        # The engine's scale is that of the weights that it has met. Estimates need the task's.
        self.exploration.steps.tag(
            Step(None, (Fraction(1, rules.task.scale),) * len(rules.dimensions))
        )

    def narrowed(self, question: Question | None, mission: Mission, roles: Roles) -> StateSpace:
        return self._explorer.narrowed(question, mission, roles)


class EstimatedSpace(PlanningSpace):
    """A state that is estimated as lost is a dead end."""

    def __init__(self, explorer: Explorer, rules: PlanningRules, searched: Mission | None) -> None:
        """`searched` is the mission, if the native search can tell when the answer is known."""
        super().__init__(explorer, rules, True)
        self._scope, self._width = rules.scope, len(rules.dimensions)
        self._landmarks = rules.scope.landmarks()
        self._native = rules.scope.native and packing.native.Estimates(
            self._landmarks, self.vertices
        )
        self._found = array("q")
        self._search: Any = None
        if searched is not None and self._native:
            parts = self.exploration._explorer, rules.generator(), self._native, rules.scope.native
            self._search = packing.native.Search(
                *parts, -1 if searched.faults is None else searched.faults
            )

    def _estimates(self) -> Sequence[int]:
        """For each vertex and dimension."""
        found, vertices = self._found, self.vertices
        if self._native and len(found) < len(vertices) * self._width:
            found.frombytes(self._native.rest(len(found)))
        for vertex in range(len(found) // self._width, len(vertices)):
            state, is_state = vertices.state(vertex), vertices.kind(vertex) != CHANCE
            found.extend(
                [is_state and self._landmarks.estimate(state, i) for i in range(self._width)]
            )
        return found

    def estimate(self, vertex: int) -> Rough:
        first = vertex * self._width
        return rough(self._estimates()[first : first + self._width], self._scope.task.scale)

    def is_open(self, vertex: int) -> bool:
        return super().is_open(vertex) and self._estimates()[vertex * self._width] != NEVER

    def part(self) -> Part:
        part, found = super().part(), self._estimates()
        columns = [found[i :: self._width] for i in range(self._width)]
        first = columns[0]
        still_open = array("i", [vertex for vertex in part.open if first[vertex] != NEVER])
        estimates = tuple(array("q", map(column.__getitem__, still_open)) for column in columns)
        return replace(part, open=still_open, estimates=estimates)

    def expand(self, vertices: Sequence[int]) -> NewEdges:
        self._search = None  # It would not know of these moves.
        return super().expand(vertices)

    def grow(self, focus: Sequence[int], count: int, beyond: Sequence[Rough]) -> None:
        if self._search is None:
            super().grow(focus, count, beyond)
            return
        bounds = [
            math.ceil(Fraction(x) * self._scope.task.scale) - 1 for (x,) in beyond if x < 1e18
        ]
        bound = min(NEVER - 1, *bounds) if bounds else -1
        try:
            for vertex in focus:
                self._search.expand(vertex)
            self._search.run(max(_LEAST_ROUND, 3 * len(self)), bound)
        finally:
            super().expand(())
