"""Player 2's counter-strategy for a bound that fails."""

from dataclasses import replace
from functools import partial

from mwrg_core import Bound, CounterStrategy
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC
from mwrg_core.model.stored import with_body
from mwrg_core.solving.inquiry import Inquiry
from mwrg_proofs.frontiers import SolverTable, refuse_if_within
from mwrg_proofs.pruned import PrunedTable, Searches, on_demand
from mwrg_proofs.rows import decisive_limits, just_over, lost_rows, needed_rows, table_within


def counter_strategy(
    inquiry: Inquiry, bound: Bound, denier: str, table: PrunedTable | None = None
) -> CounterStrategy:
    """Packed, where the best solver gives its table. The JSON form is then made on demand.

    `denier` is the name of the solver that found the bound to fail. `table` is closed within it.
    """
    game, question, budget = inquiry.game, inquiry.question, inquiry.budget(bound)
    start = game.initial or 0
    claim = CounterStrategy(question=question, refutes=bound, start=game.vertices[start], table={})
    if table is None:
        searches = Searches.of(inquiry)
        if searches is None:
            return _spelt_out(inquiry, claim, denier, None)
        table = searches.closed(decisive_limits(question, budget))
    refuse_if_within(inquiry, denier, table.answer, table[start], budget)
    # Under this order only points beyond the bound are missing, as they are from named rows.
    shared = table if question.order == COMPONENTWISE else None
    table.packed.spelt_out = on_demand(inquiry, partial(_spelt_out, inquiry, claim, denier, shared))
    return with_body(claim, table.packed)


def _spelt_out(
    inquiry: Inquiry, claim: CounterStrategy, denier: str, table: SolverTable | None
) -> CounterStrategy:
    question, budget = inquiry.question, inquiry.budget(claim.refutes)
    limits = decisive_limits(question, budget)
    if not limits and question.order in (COMPONENTWISE, LEXICOGRAPHIC):  # Any win would do.
        return replace(claim, table=lost_rows(inquiry, denier))
    if table is None:
        table = table_within(inquiry, limits)
        refuse_if_within(inquiry, denier, table.answer, table[inquiry.game.initial or 0], budget)
    return replace(claim, table=needed_rows(table, just_over(limits, len(budget))))
