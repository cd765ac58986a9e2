"""Explores until the two closures agree."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from mwrg_core import (
    Bound,
    Game,
    InputError,
    LimitError,
    Mission,
    PluginError,
    Point,
    Result,
    forwards,
    parse_number,
)
from mwrg_core.api.solve import value_of, verdict_on
from mwrg_core.base.exact import scaled
from mwrg_core.model.question import COMPONENTWISE
from mwrg_core.solving.inquiry import Inquiry, Method
from mwrg_implicit.closures import Closures
from mwrg_implicit.game import ImplicitGame, part_of, space_of
from mwrg_implicit.proofs import ClosureEvidence, in_local_moves
from mwrg_implicit.space import Rough

_FIRST_ROUND = 8
_POINTS_FOLLOWED = 3
"""In a round, the strategies of this many points show where to explore."""
_STATES_FOR_AN_EXPLANATION = 50_000


def value_on_demand(inquiry: Inquiry, all_vertices: bool, epsilon: object, trace: bool) -> Result:
    try:
        factor = parse_number(0 if epsilon is None else epsilon)
    except InputError as error:
        raise InputError(f"epsilon: {error.cause}") from None
    if factor and inquiry.question.order != COMPONENTWISE:
        raise InputError("epsilon needs the componentwise order")
    search = _Search(inquiry, everywhere=all_vertices or trace)
    search.run(
        partial(search.find_value, 1 + Fraction(factor), all_vertices=all_vertices, trace=trace)
    )
    result = replace(search.result(), epsilon=factor or None)
    if result.complete:
        return result
    lower = search.lower.value if search.lower else None
    return replace(result, value=result.value or [], values=None, trace=None, at_least=lower)


def verdict_on_demand(inquiry: Inquiry, bound: Bound, explain: bool) -> Result:
    search = _Search(inquiry, everywhere=False)
    search.run(partial(search.decide, bound))
    result = replace(search.result(), bound=bound)
    if not result.complete:
        return replace(result, holds=None, ensures=None)
    return _explained(result, search) if explain and not result.holds else result


def _explained(result: Result, search: _Search) -> Result:
    """The nearest values need the frontier, which may lie much further out than the verdict."""
    most = 2 * len(search.space) + _STATES_FOR_AN_EXPLANATION
    search.inquiry = replace(search.inquiry, method=Method(threads=search.inquiry.method.threads))
    search.run(partial(search.find_value, Fraction(1), most_states=most))
    if not search.is_settled:
        notice = "the bound fails, but its nearest values lie beyond the %s states explored"
        logging.getLogger("mwrg").warning(notice, f"{len(search.space):,}")
        return result
    closures, is_lost = search.closures, not (search.upper and search.upper.value)
    # Only where the lower closure is lost too does a play show a loss that is real.
    found = verdict_on(
        search.about(closures.lower if is_lost else closures.upper), result.bound, True
    )
    found = closures.in_users_terms(found)
    plays = found.plays and [in_local_moves(closures.part, play) for play in found.plays]
    return replace(
        result, nearest=found.nearest, plays=plays, breach=found.breach, visited=len(search.space)
    )


class _Search:
    def __init__(self, inquiry: Inquiry, everywhere: bool) -> None:
        assert isinstance(inquiry.game, ImplicitGame)
        self.inquiry, self._game, self._everywhere = inquiry, inquiry.game, everywhere
        self._started, self._rounds = time.perf_counter(), 0
        self.space = space_of(self._game, inquiry.question)
        self.closures = self._upper_closures = self._closed()
        self.upper: Result | None = None
        self.lower: Result | None = None
        """The latest whole answers about the two closures."""
        self.is_settled = False

    def run(self, work: Callable[[], bool]) -> None:
        self.is_settled = False
        limits = self.inquiry.limits
        try:
            with limits.running():
                self.is_settled = work()
        except LimitError as error:
            if not limits.must_stop:
                logging.getLogger("mwrg").warning("%s", error)

    def find_value(self, factor: Fraction, most_states: float = math.inf, **asked: bool) -> bool:
        if self._everywhere:
            self.space.exhaust()
            self.closures = self._closed()
        while True:
            ensured = self._ask(lambda inquiry: value_of(inquiry, **asked)).value or []
            assert self.lower is not None
            gap = [x for x in self.lower.value or () if not self._covers(ensured, x, factor)]
            if not gap or len(self.space) > most_states:
                return not gap
            places = range(len(gap))[:: -(-len(gap) // _POINTS_FOLLOWED)]
            beyond = [_rough(x) for x in ensured[:: 1 + len(ensured) // 8]]
            self._grow([gap[(i + self._rounds) % len(gap)] for i in places], beyond)

    def decide(self, bound: Bound) -> bool:
        limits = [(i, most) for i, most in enumerate(_rough(bound)) if most < math.inf]
        beyond = [
            tuple(
                math.nextafter(most, math.inf) * (1 + 1e-9) if i == j else 0
                for j in range(len(bound))
            )
            for i, most in limits
        ]
        while not self._ask(partial(verdict_on, bound=bound, explain=False)).holds:
            assert self.lower is not None
            if self.lower.ensures is None:
                break
            self._grow([self.lower.ensures], beyond)
        return True

    def _ask(self, ask: Callable[[Inquiry], Result]) -> Result:
        """Asks about both closures, and gives the answer about the upper one."""
        closures = self.closures
        upper = self._whole_answer(ask(self.about(closures.upper)))
        self.upper, self._upper_closures = upper, closures
        is_final = upper.holds or not closures.open
        self.lower = upper if is_final else self._whole_answer(ask(self.about(closures.lower)))
        return upper

    def _whole_answer(self, result: Result) -> Result:
        if not result.complete:
            raise LimitError("the solver stopped the work")
        return result

    def about(self, closure: Game) -> Inquiry:
        inquiry = self.inquiry
        question = replace(inquiry.question, mission=Mission())
        method = replace(inquiry.method, wants_strategy=True)
        return replace(inquiry, game=closure, question=question, method=method)

    def _covers(self, ensured: Sequence[Point], point: Point, factor: Fraction) -> bool:
        if point in ensured:
            return True
        most = [scaled(x, 1) * factor for x in point]
        return any(self.inquiry.order.at_most([scaled(x, 1) for x in y], most) for y in ensured)

    def _grow(self, points: Sequence[Point], beyond: Sequence[Rough]) -> None:
        """First where the lower closure's strategies for these points leave the explored part."""
        assert self.lower is not None
        closures, question = self.closures, self.inquiry.question
        names = {state.vertex for point in points for state in self.lower.strategy(point).states}
        reached = set(map(closures.lower.vertex, names))
        focus = sorted({closures.open[vertex] for vertex in reached & closures.open.keys()})
        if not focus:
            cause = "gives two values for one strategy, which stays in the explored part"
            raise PluginError(f'solver "{self.lower.solver}" {cause}')
        # A cost says that a state cannot matter only if each dimension counts on its own.
        is_telling = question.order == COMPONENTWISE and not question.permissive
        expanded = len(self.space) - len(closures.part.open)
        self.space.grow(focus, max(_FIRST_ROUND, expanded), beyond if is_telling else ())
        self._rounds += 1
        self.closures = self._closed()

    def _closed(self) -> Closures:
        return Closures(part_of(self._game, self.space), self._everywhere)

    def result(self) -> Result:
        """What the upper closure ensures, with the proofs of both."""
        inquiry, closures = self.inquiry, self._upper_closures
        found = Result(
            question=inquiry.question, solver=inquiry.method.solver or "", start=self.space.name(0)
        )
        if self.upper is not None:
            found = closures.in_users_terms(self.upper)
            lower = self.lower if self.is_settled else None
            found = replace(found, _evidence=ClosureEvidence(self._game, closures, found, lower))
        if self.is_settled and self.lower and self.lower.value == [] and self._game.mission:
            with suppress(LimitError), inquiry.limits.running():
                play = forwards.losing_play(self.about(closures.lower))
                lost = closures.in_users_terms(replace(self.lower, plays=[play]))
                plays = [in_local_moves(closures.part, x) for x in lost.plays or ()]
                found = replace(found, plays=plays, breach=lost.breach)
        seconds = time.perf_counter() - self._started
        return replace(
            found,
            complete=self.is_settled,
            limit=None if self.is_settled else inquiry.limits.reached,
            visited=len(self.space),
            stats={**found.stats, "solve_seconds": seconds, "rounds_explored": self._rounds},
        )


def _rough(point: Bound) -> Rough:
    return tuple(math.inf if x is None or x > 1e300 else float(x) for x in point)
