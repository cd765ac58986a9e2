"""Puts one question about one game to a solver in every form, and finds what it gets wrong."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import le
from typing import Any, NamedTuple

from mwrg_conformance.references import Reference, Values
from mwrg_conformance.wording import contrast, listed
from mwrg_core import (
    Bound,
    Game,
    InputError,
    LimitError,
    MwrgError,
    Point,
    Question,
    Registry,
    Result,
    Solver,
    VerificationError,
    parse_number,
)
from mwrg_core.api.solve import inquiry_into, value_of, verdict_on
from mwrg_core.api.verify import require_sound
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.question import LEXICOGRAPHIC
from mwrg_core.solving.choice import unsupported
from mwrg_core.solving.inquiry import Inquiry, Method

_STRATEGIES_CHECKED = 12
_LOWERED = 5
_SIZE_FOR_EVERY_BOUND = 100
"""Each bound takes a solve. Past this many vertices and points, two bounds must do."""


class Fault(NamedTuple):
    text: str
    is_limit: bool = False
    """Whether it gave no answer, for want of time, memory or stack."""


class _WrongError(Exception):
    pass


@dataclass
class Examiner:
    solver: str
    registry: Registry
    answered: int = 0
    first_refusal: str = ""

    def fault(
        self, game: Game, options: dict[str, Any], reference: Reference, seconds: float
    ) -> Fault | None:
        inquiry = inquiry_into(game, options, Method(solver=self.solver), Limits(), self.registry)
        solver = self.registry.get(Solver, self.solver)
        if reason := unsupported(solver, inquiry.question, trace=False):
            self.first_refusal = self.first_refusal or reason
            return None
        right = reference(game, inquiry.question)
        value = right[game.vertices[game.initial or 0]]
        try:
            with Limits(seconds).running():
                if "epsilon" in options:
                    self._approximation(inquiry, options["epsilon"], value)
                else:
                    self._values(inquiry, right)
                    self._verdicts(inquiry, value)
        except _WrongError as error:
            return Fault(str(error))
        except LimitError:
            return Fault(f"it gave no answer in {seconds:g} s", is_limit=True)
        except MwrgError as error:
            return Fault(str(error), is_limit=isinstance(error.__cause__, RecursionError))
        return None

    def _values(self, inquiry: Inquiry, right: Values) -> None:
        for all_vertices in (False, True) if len(right) == len(inquiry.game.vertices) else (False,):
            if result := self._answer(value_of, inquiry, all_vertices):
                from_start = (str(result.start), result.value or [])
                for name, points in [from_start, *(result.values or {}).items()]:
                    if points != right[name]:
                        raise _WrongError(f"from {name} {contrast(points, right[name])}")
                if not all_vertices:
                    self._strategies(inquiry.game, result, result.value or [])

    def _approximation(self, inquiry: Inquiry, epsilon: str, value: list[Point]) -> None:
        if result := self._answer(value_of, inquiry, False, epsilon):
            found, factor = result.value or [], 1 + Fraction(epsilon)
            for point in found:
                if not any(all(map(le, exact, point)) for exact in value):
                    raise _WrongError(f"it gives {listed([point])}, which no strategy ensures")
            for exact in value:
                reach = [Fraction(amount) * factor for amount in exact]
                if not any(all(map(le, point, reach)) for point in found):
                    raise _WrongError(f"it gives no point within 1+{epsilon} of {listed([exact])}")
            self._strategies(inquiry.game, result, found)

    def _verdicts(self, inquiry: Inquiry, value: list[Point]) -> None:
        """The solver's own word, which `check` would prove first."""
        bounds = list(dict.fromkeys(_bounds(inquiry.game, inquiry.question, value)))
        is_small = len(inquiry.game.vertices) + len(value) <= _SIZE_FOR_EVERY_BOUND
        for bound in bounds if is_small else bounds[1:3]:
            if result := self._answer(verdict_on, inquiry, bound, False):
                within = [x for x in value if _is_within(x, bound, inquiry.question)]
                if result.holds != bool(within):
                    verdict = "holds" if result.holds else "fails"
                    why = f"{listed(within[:1])} is ensured" if within else "no strategy keeps it"
                    raise _WrongError(
                        f"it says that the bound {listed([bound])} {verdict}, and {why}"
                    )
                if result.ensures is not None:
                    self._strategies(inquiry.game, result, [result.ensures])

    def _answer(self, ask: Any, *arguments: Any) -> Result | None:
        try:
            result: Result = ask(*arguments)
        except InputError as error:
            self.first_refusal = self.first_refusal or str(error)
            return None
        if not result.complete:
            raise LimitError
        self.answered += 1
        return result

    def _strategies(self, game: Game, result: Result, points: Sequence[Point]) -> None:
        for point in _some(points, _STRATEGIES_CHECKED):
            try:
                require_sound(game, result.strategy(point), self.solver, self.registry)
            except VerificationError as error:
                reason = error.cause.partition(" is not valid: ")[2]
                raise _WrongError(
                    f"its strategy for {listed([point])} is invalid: {reason}"
                ) from None


def _some(items: Sequence[Any], count: int) -> Sequence[Any]:
    """Evenly spread, with the first and the last."""
    if len(items) <= count:
        return items
    return [items[place * (len(items) - 1) // (count - 1)] for place in range(count)]


def _bounds(game: Game, question: Question, value: list[Point]) -> Iterator[Bound]:
    """A free bound; some of the value's points; each lowered by half a step, or partly freed."""
    size = len(question.dimensions)
    yield (None,) * size
    chosen = _some(value, 3)
    for point in [*chosen[1:], *chosen[:1]]:
        yield point
        for place in _some([place for place in range(size) if point[place]], _LOWERED):
            lower = parse_number(Fraction(point[place]) - Fraction(1, 2 * game.scale))
            yield (*point[:place], lower, *point[place + 1 :])
    for point in chosen[-1:]:
        yield (None, *point[1:])


def _is_within(point: Point, bound: Bound, question: Question) -> bool:
    for place in question.ranking:
        most = bound[place]
        if most is not None and point[place] > most:
            return False
        if question.order == LEXICOGRAPHIC and point[place] != most:
            break
    return True
