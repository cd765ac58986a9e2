"""The proofs of a result that came back through a reduction, in the original's terms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, cast

from mwrg_core.api.evidence import SolverEvidence
from mwrg_core.api.inquiry import Inquiry
from mwrg_core.errors import InputError, MwrgError, PluginError
from mwrg_core.exact import Point, Vector
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy
from mwrg_core.model.vectors import describe
from mwrg_core.plugin.kinds import Reduction
from mwrg_core.plugin.problem import Witness
from mwrg_core.plugin.registry import blamed, title
from mwrg_core.plugin.way_back import WayBack

if TYPE_CHECKING:
    from mwrg_core.model.proofs import Certificate, CounterStrategy


def inquiry_like(model: Inquiry, game: Game, question: Question) -> Inquiry:
    """Another question, which draws on the plugins and the limits of `model`."""
    inquiry = Inquiry(
        game,
        order=question.order,
        priority=question.priority,
        order_options=question.order_options,
        permissive=question.permissive,
        per_play=question.per_play,
        threads=model._problem.threads,
        registry=model.registry,
    )
    inquiry.watch.seconds_left = model.watch.seconds_left
    inquiry.watch.max_memory = model.watch.max_memory
    inquiry.watch.reached = model.watch.reached
    return inquiry


@dataclass(frozen=True)
class MappedEvidence:
    """A strategy is translated. A proof of what cannot be done speaks of every vertex of the
    original, which the new game need not have, so the default solver finds it in the original.
    """

    inquiry: Inquiry
    """About the original."""
    reduction: Reduction
    way_back: WayBack
    found: Result
    """About the new game."""
    mapped: Result

    def strategy(self, point: Point | None) -> Strategy:
        from mwrg_core.api.unfold import strategy_from
        from mwrg_core.api.verify import verify

        game, question = self.inquiry.game, self.inquiry.question
        strategy = self.found.strategy(None if point is None else self._found_within(point))
        assert game.initial is not None
        with self.inquiry.watch.running(), blamed(self.reduction):
            ensures = cast("Vector", self.inquiry.budget(self.way_back.point(strategy.ensures)))
            witness = _translated(strategy, self.way_back, game, question.permissive)
            translated = strategy_from(game, question, game.initial, witness, ensures)
        verdict = verify(game, translated, registry=self.inquiry.registry)
        if not verdict.valid:
            raise self._contradiction(f"its strategy fails there: {verdict.reason}")
        return translated

    def counter_strategy(self) -> CounterStrategy:
        if self.mapped.holds is not False:
            raise InputError("only a bound that fails has a counter-strategy")
        return self._solved_directly().counter_strategy()

    def certificate(self) -> Certificate:
        if self.mapped.bound is not None or self.mapped.epsilon:
            raise InputError("only an exact solve has a certificate")
        if not self.mapped.complete:
            raise self.inquiry.watch.error()
        return self._solved_directly().certificate()

    def with_plays(self) -> Result:
        from mwrg_core.proofs.explanation import explained

        try:
            return explained(self.mapped, self.inquiry)
        except PluginError as error:
            raise self._contradiction(error.cause) from None

    def _found_within(self, point: Point) -> Point:
        """The first point of the new game that comes back within `point`."""
        budget, found = self.inquiry.budget, self.found
        for candidate in [found.ensures] if found.ensures else found.value or []:
            if self.inquiry.order.at_most(budget(self.way_back.point(candidate)), budget(point)):
                return candidate
        if not found.complete:
            raise self.inquiry.watch.error()
        asked = describe(point, self.inquiry.question.dimensions)
        raise InputError(f"there is no strategy for {asked}: no point found is within it")

    def _solved_directly(self) -> SolverEvidence:
        """The original's own answer, once it is seen to be the one that came back."""
        inquiry, bound = self.inquiry, self.mapped.bound
        budget = None if bound is None else inquiry.budget(bound)
        answer = inquiry.ask_best(bound=budget, all_vertices=self.mapped.values is not None)
        if not answer.solution.complete:
            raise inquiry.watch.error()
        points = answer.solution.points
        if budget is not None:
            if any(inquiry.order.at_most(x, budget) for x in points):
                raise self._contradiction("the bound holds there")
            answer = answer._replace(solution=replace(answer.solution, points=[]))
        elif self.mapped.value not in (None, [inquiry.game.in_units(x) for x in points]):
            raise self._contradiction("the value differs there")
        return SolverEvidence(inquiry, answer, bound)

    def _contradiction(self, what: str) -> MwrgError:
        culprits = f'{title(self.reduction)} or solver "{self.found.solver}"'
        return PluginError(f"{culprits} is wrong about the original game: {what}")


class _Label(NamedTuple):
    """The original's edges that are still to take, and the new game's state after them."""

    path: tuple[int, ...]
    state: int


def _translated(strategy: Strategy, way_back: WayBack, game: Game, permissive: bool) -> Witness:
    def exits(state: int) -> Iterator[_Label]:
        """The first moves from `state` that stand for edges of the original."""
        queue, seen = [state], {state}
        for current in queue:
            for move in strategy.states[current].moves:
                if path := tuple(way_back.path(move.edge)):
                    yield _Label(path, move.next)
                elif move.next not in seen:
                    seen.add(move.next)
                    queue.append(move.next)

    def moves(label: _Label) -> list[tuple[int, _Label]]:
        steps: dict[int, _Label] = {}
        for (edge, *rest), state in [label] if label.path else exits(label.state):
            steps.setdefault(edge, _Label(tuple(rest), state))
            if not permissive and game.is_player1(game.tails[edge]):
                break  # Each of the allowed edges keeps the promise, so any one does.
        return list(steps.items())

    return Witness(_Label((), strategy.start), moves)
