"""A third party's answer is proved before anyone sees it."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cache

from mwrg_core.api.solve import value_of, verdict_on
from mwrg_core.base.errors import InputError, LimitError, MwrgError, PluginError
from mwrg_core.base.exact import Point
from mwrg_core.hooks.calling import title
from mwrg_core.hooks.discovery import entry_points
from mwrg_core.hooks.kinds import Solver
from mwrg_core.hooks.registry import Registry, is_bundled
from mwrg_core.model.proofs import Proof
from mwrg_core.model.result import Result
from mwrg_core.model.vectors import describe
from mwrg_core.solving.inquiry import Inquiry, Method

_log = logging.getLogger("mwrg")


class _Refuted(Exception):
    """What the answer says, and what is so."""


def third_party(registry: Registry, result: Result) -> str | None:
    """Which solver that does not come with mwrg had a hand in the value or verdict, if any."""
    # mwrg's own solvers pass no question on but a permissive one.
    solver = foreign_default(registry) if result.question.permissive else None
    solver = next((x for x in _foreign(registry) if x.name == result.solver), solver)
    return None if solver is None else title(solver)


def is_in_doubt(registry: Registry, result: Result) -> bool:
    """Whether a third party had a hand in the answer or in its explanation."""
    return bool(third_party(registry, result)) or _has_foreign_explanation(registry, result)


def _has_foreign_explanation(registry: Registry, result: Result) -> bool:
    return result.nearest is not None and foreign_default(registry) is not None


def confirmed(inquiry: Inquiry, result: Result, suspect: str | None = None) -> Result:
    """The result, once a verified proof bears it out. A false one raises `PluginError`.

    What mwrg's own solvers found comes back at once, unless it has passed through a `suspect`.
    """
    registry = inquiry.registry
    suspect = " or ".join(filter(None, [suspect, third_party(registry, result)]))
    explain_anew = _has_foreign_explanation(registry, result)
    if not (suspect or explain_anew):
        return result
    method = Method(threads=inquiry.method.threads, wants_strategy=result.bound is not None)
    own = replace(inquiry, method=method, registry=with_own_solvers(registry))
    try:
        if suspect:
            _prove(inquiry, own, result, suspect)
    except _Refuted as refuted:
        raise PluginError(f"{suspect} is wrong: {refuted}") from None
    except LimitError:
        _log.warning("the answer of %s is not proved: --trust-solver takes its word", suspect)
        stopped = replace(result, complete=False, limit=inquiry.limits.reached, values=None)
        return replace(stopped, holds=None, ensures=None, nearest=None, plays=None)
    return _explained_anew(own, result) if explain_anew else result


def _prove(inquiry: Inquiry, own: Inquiry, result: Result, suspect: str) -> None:
    try:
        if result.holds is not None:
            _prove_verdict(own, result)
        elif result.complete:
            _prove_value(own, result)
        elif result.value:
            _log.warning("%s was stopped, so its points are not proved", suspect)
    except InputError:  # None of mwrg's solvers knows this question.
        _prove_unaided(inquiry, result, suspect)


def _explained_anew(own: Inquiry, result: Result) -> Result:
    """The verdict stands, with the nearest values and the plays of mwrg's own solver."""
    try:
        truth = verdict_on(own, result.bound, explain=True)
    except LimitError:
        truth = replace(result, nearest=None, plays=None, complete=False, limit=own.limits.reached)
    except InputError:
        return result
    return replace(truth, holds=False, solver=result.solver, stats=result.stats)


def _is_own(registry: Registry, solver: Solver) -> bool:
    """One of mwrg's modules counts also where it was handed to the registry."""
    return is_bundled(registry, solver) or type(solver).__module__ in _own_modules()


@cache
def _own_modules() -> set[str]:
    return {point.target for point in entry_points() if point.package == "mwrg"}


def _foreign(registry: Registry) -> list[Solver]:
    return [solver for solver in registry.all(Solver) if not _is_own(registry, solver)]


def foreign_default(registry: Registry) -> Solver | None:
    """The default solver explains a failure, and takes what other solvers delegate."""
    own = [solver for solver in registry.all(Solver) if _is_own(registry, solver)]
    for solver in _foreign(registry):
        if all(x.rank < solver.rank or x.missing() for x in own):
            return solver
    return None


def with_own_solvers(registry: Registry) -> Registry:
    own = copy(registry)
    own._entries = {
        key: entry
        for key, entry in registry._entries.items()
        if not isinstance(entry.extension, Solver) or _is_own(registry, entry.extension)
    }
    return own


def _prove_verdict(own: Inquiry, result: Result) -> None:
    dimensions = result.question.dimensions
    if result.holds:
        with suppress(MwrgError):  # Its own strategy saves a second solve.
            _verify(own, result, result.strategy())
            return
        truth = _finished(own, verdict_on(own, result.ensures, explain=False))
        _verify(own, truth, truth.strategy() if truth.holds else truth.counter_strategy())
        if not truth.holds:
            point = describe(result.ensures or (), dimensions)
            raise _Refuted(f"it says that player 1 ensures {point}, and player 2 can prevent that")
        return
    truth = _finished(own, verdict_on(own, result.bound, explain=False))
    _verify(own, truth, truth.strategy() if truth.holds else truth.counter_strategy())
    if truth.ensures is not None:
        point = describe(truth.ensures, dimensions)
        raise _Refuted(f"it says that the bound fails, and a strategy ensures {point}")


def _prove_value(own: Inquiry, result: Result) -> None:
    truth = _finished(own, value_of(own, all_vertices=result.values is not None))
    with own.limits.running():
        _compare(own, result, result.start, result.value or [], truth.value or [])
        for vertex, points in (truth.values or {}).items():
            _compare(own, result, vertex, (result.values or {})[vertex], points)
    _verify(own, truth, truth.certificate())


def _compare(
    own: Inquiry, result: Result, start: str | None, said: Sequence[Point], exact: Sequence[Point]
) -> None:
    if said == exact:
        return
    dimensions, at_most = result.question.dimensions, own.order.at_most
    claimed, possible = list(map(own.budget, said)), list(map(own.budget, exact))
    for point, cost in zip(said, claimed, strict=True):
        if not any(at_most(x, cost) for x in possible):
            text = describe(point, dimensions)
            raise _Refuted(f"from {start} it gives {text}, which no strategy ensures")
    factor = 1 + Fraction(result.epsilon or 0)
    for point, cost in zip(exact, possible, strict=True):
        if not any(at_most(x, tuple(y * factor for y in cost)) for x in claimed):
            text = describe(point, dimensions)
            raise _Refuted(f"from {start} it misses {text}, which a strategy ensures")
    if not result.epsilon and len(said) > len(exact):
        raise _Refuted(f"from {start} it gives a point that another of its points beats")


def _prove_unaided(inquiry: Inquiry, result: Result, suspect: str) -> None:
    try:
        if result.holds is None:
            _verify(inquiry, result, result.certificate())
        else:
            proof = result.strategy() if result.holds else result.counter_strategy()
            _verify(inquiry, result, proof)
    except InputError as error:
        _log.warning("the answer of %s is not proved: %s", suspect, error)
    except LimitError:
        raise
    except MwrgError as error:
        raise PluginError(error.cause) from None


def _finished(inquiry: Inquiry, result: Result) -> Result:
    if not result.complete:
        raise inquiry.limits.error()
    return result


def _verify(inquiry: Inquiry, result: Result, proof: Proof) -> None:
    from mwrg_core.api.verify import require_sound

    with inquiry.limits.running():
        require_sound(inquiry.game, proof, result.solver, inquiry.registry)
