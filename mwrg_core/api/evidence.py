"""A result's proofs, built from the solver's answer when they are asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from mwrg_core.api.inquiry import Answer, Inquiry
from mwrg_core.errors import InputError, PluginError
from mwrg_core.exact import Bound, Point, Vector
from mwrg_core.model.strategy import Strategy
from mwrg_core.model.vectors import describe
from mwrg_core.plugin.registry import blamed, title

if TYPE_CHECKING:
    from mwrg_core.model.proofs import Certificate, CounterStrategy


@dataclass(frozen=True)
class SolverEvidence:
    inquiry: Inquiry
    answer: Answer
    bound: Bound | None

    def strategy(self, point: Point | None) -> Strategy:
        with self.inquiry.watch.running():
            return strategy_for(self.inquiry, self.answer, self._vector_within(point))

    def counter_strategy(self) -> CounterStrategy:
        from mwrg_core.proofs.counter import counter_strategy

        if self.bound is None or self.answer.solution.points or not self.answer.solution.complete:
            raise InputError("only a bound that fails has a counter-strategy")
        with self.inquiry.watch.running():
            return counter_strategy(self.inquiry, self.bound, self.answer.solver.name)

    def certificate(self) -> Certificate:
        from mwrg_core.proofs.certificate import certificate

        if self.bound is not None or self.answer.problem.epsilon:
            raise InputError("only an exact solve has a certificate")
        if not self.answer.solution.complete:
            raise self.inquiry.watch.error()
        with self.inquiry.watch.running():
            return certificate(self.inquiry, self.answer)

    def _vector_within(self, point: Point | None) -> Vector:
        inquiry, solution = self.inquiry, self.answer.solution
        if inquiry.game.initial is None:
            raise InputError("a strategy needs an initial vertex: name one with --from")
        for vector in solution.points:
            if point is None or inquiry.order.at_most(vector, inquiry.budget(point)):
                return vector
        if not solution.complete:
            raise inquiry.watch.error()
        if point is not None:
            asked = describe(point, inquiry.question.dimensions)
            raise InputError(f"there is no strategy for {asked}: no point found is within it")
        if self.bound is not None:
            raise InputError("there is no strategy: the bound fails")
        raise InputError("there is no strategy: player 1 cannot force a target")


def strategy_for(inquiry: Inquiry, answer: Answer, vector: Vector) -> Strategy:
    """A small strategy that ensures `vector`, one of the answer's points."""
    from mwrg_core.api.unfold import strategy_from

    solver, problem, solution = answer
    witnessed = vector
    if solution.witness is None:
        solver, problem, solution = inquiry.ask_best(bound=vector, wants_strategy=True)
        if not solution.complete:
            raise inquiry.watch.error()
        within = [x for x in solution.points if inquiry.order.at_most(x, vector)]
        if not within:
            point = describe(inquiry.game.in_units(vector), inquiry.question.dimensions)
            raise PluginError(
                f"{title(answer.solver)} claims {point}, which {title(solver)} cannot ensure"
            )
        witnessed = within[0]
    if solution.witness is None:
        raise InputError(f"{title(solver)} gives no strategies")
    with blamed(solver):
        witness = solution.witness(witnessed)
        return strategy_from(problem.game, problem.question, problem.start, witness, vector)
