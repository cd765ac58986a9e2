"""A result's proofs, built from the solver's answer when they are asked for."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from mwrg_core import Bound, Game, InputError, Point, Strategy, Vector
from mwrg_core.hooks.registry import is_bundled
from mwrg_core.model.vectors import describe
from mwrg_core.solving.answer import Answer
from mwrg_core.solving.inquiry import Inquiry

if TYPE_CHECKING:
    from mwrg_core import Certificate, CounterStrategy
    from mwrg_proofs.pruned import PrunedTable


@dataclass(frozen=True)
class SolverEvidence:
    inquiry: Inquiry
    answer: Answer
    bound: Bound | None
    closed_table: PrunedTable | None = None
    """From the explanation of a bound that fails."""

    def is_about(self, game: Game) -> bool:
        return game == self.inquiry.game

    def strategy(self, point: Point | None) -> Strategy:
        from mwrg_core.api.verify import require_sound
        from mwrg_proofs.unfolding import strategy_for

        inquiry, solver = self.inquiry, self.answer.solver
        with inquiry.limits.running():
            strategy = strategy_for(inquiry, self.answer, self._vector_within(point))
        if not is_bundled(inquiry.registry, solver):  # A program may save it, or act on it.
            require_sound(inquiry.game, strategy, solver.name, inquiry.registry)
        return strategy

    def counter_strategy(self) -> CounterStrategy:
        from mwrg_proofs.counter_strategy import counter_strategy

        if self.bound is None or self.answer.solution.points or not self.answer.solution.complete:
            raise InputError("only a bound that fails has a counter-strategy")
        with self.inquiry.limits.running():
            denier = self.answer.solver.name
            return counter_strategy(self.inquiry, self.bound, denier, self.closed_table)

    def certificate(self) -> Certificate:
        from mwrg_proofs.certificate import certificate

        if self.bound is not None or self.answer.problem.epsilon:
            raise InputError("only an exact solve has a certificate")
        if not self.answer.solution.complete:
            raise self.inquiry.limits.error()
        with self.inquiry.limits.running():
            return certificate(self.inquiry, self.answer)

    def _vector_within(self, point: Point | None) -> Vector:
        inquiry, solution = self.inquiry, self.answer.solution
        if inquiry.game.initial is None:
            raise InputError("a strategy needs an initial vertex: name one with --from")
        for vector in solution.points:
            if point is None or inquiry.order.at_most(vector, inquiry.budget(point)):
                return vector
        if not solution.complete:
            raise inquiry.limits.error()
        if point is not None:
            asked = describe(point, inquiry.question.dimensions)
            raise InputError(f"there is no strategy for {asked}: no point found is within it")
        if self.bound is not None:
            raise InputError("there is no strategy: the bound fails")
        raise InputError("there is no strategy: player 1 cannot force a target")
