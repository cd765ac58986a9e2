"""The right answer, from each vertex that is asked about. Neither way takes a solver's word."""

from collections.abc import Callable

from mwrg_conformance import oracle
from mwrg_core import Game, Point, Question
from mwrg_core.api.confirm import with_own_solvers
from mwrg_core.api.solve import inquiry_into, value_of
from mwrg_core.api.verify import require_sound
from mwrg_core.hooks.registry import default_registry
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.question import options_of
from mwrg_core.solving.inquiry import Method

Values = dict[str, list[Point]]
Reference = Callable[[Game, Question], Values]

_MOST_STARTS = 40


def by_brute_force(game: Game, question: Question) -> Values:
    return {
        name: list(map(game.in_units, oracle.frontier(game, question, vertex)))
        for vertex, name in enumerate(game.vertices)
    }


def by_certificate(game: Game, question: Question) -> Values:
    """One of mwrg's solvers proposes the values, and the verifier accepts its proof of them."""
    registry = with_own_solvers(default_registry())
    inquiry = inquiry_into(game, options_of(question), Method(threads=1), Limits(), registry)
    result = value_of(
        inquiry, all_vertices=len(game.vertices) + game.edge_count // 2 <= _MOST_STARTS
    )
    require_sound(game, result.certificate(), result.solver, registry)
    return {str(result.start): result.value or [], **(result.values or {})}
