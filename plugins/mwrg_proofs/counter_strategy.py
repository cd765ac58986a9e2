"""Player 2's counter-strategy for a bound that fails."""

from mwrg_core import Bound, CounterStrategy
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC
from mwrg_core.solving.inquiry import Inquiry
from mwrg_proofs.frontiers import refuse_if_within
from mwrg_proofs.rows import decisive_limits, just_over, lost_rows, needed_rows, table_within


def counter_strategy(inquiry: Inquiry, bound: Bound, denier: str) -> CounterStrategy:
    """`denier` is the name of the solver that found the bound to fail."""
    game, question, budget = inquiry.game, inquiry.question, inquiry.budget(bound)
    start = game.initial or 0
    limits = decisive_limits(question, budget)
    if not limits and question.order in (COMPONENTWISE, LEXICOGRAPHIC):  # Any win would do.
        rows = lost_rows(inquiry, denier)
    else:
        table = table_within(inquiry, limits)
        refuse_if_within(inquiry, denier, table.answer, table[start], budget)
        rows = needed_rows(table, just_over(limits, len(bound)))
    return CounterStrategy(question=question, refutes=bound, start=game.vertices[start], table=rows)
