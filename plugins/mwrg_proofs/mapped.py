"""A result that comes back through a reduction, with its proofs, in the original's terms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, cast

from mwrg_core import (
    Game,
    InputError,
    MwrgError,
    PluginError,
    Point,
    Reduced,
    Reduction,
    Result,
    Strategy,
    Vector,
    WayBack,
    Witness,
    verify,
)
from mwrg_core.hooks.calling import blamed, title
from mwrg_core.model.vectors import describe
from mwrg_core.solving.inquiry import Inquiry, Method
from mwrg_proofs.evidence import SolverEvidence
from mwrg_proofs.explanation import explained
from mwrg_proofs.frontiers import ask_fully
from mwrg_proofs.unfolding import strategy_from

if TYPE_CHECKING:
    from mwrg_core import Certificate, CounterStrategy


def mapped_back(reduced: Reduced, result: Result) -> Result:
    question = reduced.original_question(
        result.question, bound=result.bound, all_vertices=result.values is not None
    )
    if result.trace is not None:
        raise InputError("a solver's rounds cannot be mapped back: ask without a trace")
    proofs, reduction, way_back = result._evidence, reduced._reduction, reduced._way_back
    inquiry = proofs.inquiry if isinstance(proofs, SolverEvidence | MappedEvidence) else None
    if inquiry is not None and not _is_same_game(inquiry.game, reduced.game):
        raise reduced._about_another_game()
    original = _original_from(reduced, result.start)
    if original is None:
        return result

    def point(found: Point) -> Point:
        return cast("Point", way_back.point(found))

    with blamed(reduction):
        values = result.values and {
            name: sorted(map(point, way_back.value(name, result.values)))
            for name in original.vertices
        }
        mapped = replace(
            result,
            question=question,
            start=_start_of(original),
            value=result.value and sorted(map(point, result.value)),
            values=values,
            bound=result.bound and way_back.point(result.bound),
            ensures=result.ensures and point(result.ensures),
            nearest=result.nearest and list(map(point, result.nearest)),
            plays=None,
            memory=None,
            _evidence=None,
        )
    if inquiry is None:
        return mapped
    method = Method(threads=inquiry.method.threads)
    inquiry = replace(inquiry, game=original, question=question, method=method)
    evidence = MappedEvidence(inquiry, reduction, way_back, result, mapped)
    return replace(evidence.with_plays() if result.plays else mapped, _evidence=evidence)


def _original_from(reduced: Reduced, start: str | None) -> Game | None:
    """The input, with the initial vertex that `start` stands for."""
    if start == _start_of(reduced.game):
        return reduced.original
    if reduced.original is None or start not in reduced.original.vertices:
        raise InputError(f'"{start}" is not a vertex of the input of {title(reduced._reduction)}')
    return reduced.original.with_roles(initial=start)


def _start_of(game: Game) -> str | None:
    return None if game.initial is None else game.vertices[game.initial]


def _is_same_game(one: Game, other: Game) -> bool:
    """Whether they are equal but for the start. A saved copy may number and scale otherwise."""

    def outline(game: Game) -> object:
        name = game.vertices.__getitem__
        edges = [
            (name(edge.tail), name(edge.head), game.in_units((*edge.weight, edge.penalty)))
            for edge in game.edges()
        ]
        return edges, set(map(name, game.targets)), set(map(name, game.player2))

    return one is other or outline(one) == outline(other)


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
        game, question = self.inquiry.game, self.inquiry.question
        strategy = self.found.strategy(None if point is None else self._found_within(point))
        assert game.initial is not None
        with self.inquiry.limits.running(), blamed(self.reduction):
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
            raise self.inquiry.limits.error()
        return self._solved_directly().certificate()

    def with_plays(self) -> Result:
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
            raise self.inquiry.limits.error()
        asked = describe(point, self.inquiry.question.dimensions)
        raise InputError(f"there is no strategy for {asked}: no point found is within it")

    def _solved_directly(self) -> SolverEvidence:
        """The original's own answer, once it is seen to be the one that came back."""
        inquiry, bound = self.inquiry, self.mapped.bound
        budget = None if bound is None else inquiry.budget(bound)
        answer = ask_fully(inquiry, bound=budget, all_vertices=self.mapped.values is not None)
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
