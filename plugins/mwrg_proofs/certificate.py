"""The proof that a value is exact: strategies for its points, and a table that allows no better."""

from functools import partial

from mwrg_core import Certificate, State, Vector, checkpoint
from mwrg_core.hooks.calling import blamed, title
from mwrg_core.limits.allowance import polled
from mwrg_core.model.question import LEXICOGRAPHIC
from mwrg_core.model.stored import with_body
from mwrg_core.solving.answer import Answer, checked_points
from mwrg_core.solving.inquiry import Inquiry
from mwrg_packed.table import Values
from mwrg_proofs.frontiers import SolverTable, fault
from mwrg_proofs.pruned import Searches, on_demand
from mwrg_proofs.rows import decisive_limits, just_over, lost_rows, needed_rows, table_within
from mwrg_proofs.table_strategy import TableStrategy


def certificate(inquiry: Inquiry, answer: Answer) -> Certificate:
    """Packed, where the best solver gives its table. The JSON form is then made on demand."""
    game, question, everywhere = inquiry.game, inquiry.question, answer.problem.all_vertices
    searches = Searches.of(inquiry, all_vertices=everywhere)
    if searches is None:
        return _spelt_out(inquiry, answer)
    start, value = answer.problem.start, list(answer.solution.points)
    is_limited = question.order == LEXICOGRAPHIC and not everywhere
    table = searches.closed(decisive_limits(question, value[0]) if value and is_limited else {})
    if not everywhere:
        _require_agreement(inquiry, answer, table, start, value)
    elif answer.solver is not searches.answer.solver:
        for vertex in polled(range(len(game.vertices))):
            _require_agreement(inquiry, answer, table, vertex, _value_at(answer, vertex))
    table.packed.spelt_out = on_demand(inquiry, partial(_spelt_out, inquiry, answer))
    claim = Certificate(
        question=question,
        start=None if game.initial is None else game.vertices[start],
        value=None if game.initial is None else [game.in_units(point) for point in value],
        values=Values(table.packed, game.vertices) if everywhere else None,
        states=(),
        table={},
    )
    return with_body(claim, table.packed)


def _spelt_out(inquiry: Inquiry, answer: Answer) -> Certificate:
    if answer.problem.all_vertices:
        return _for_every_vertex(inquiry, answer)
    game, question = inquiry.game, inquiry.question
    start, value = answer.problem.start, list(answer.solution.points)
    states: tuple[State, ...] = ()
    if not value:
        rows = lost_rows(inquiry, answer.solver.name)
    else:
        limits = decisive_limits(question, value[0]) if question.order == LEXICOGRAPHIC else {}
        table = table_within(inquiry, limits)
        _require_agreement(inquiry, answer, table, start, value)
        states = TableStrategy(table).states([(start, point) for point in value])
        # Any claimed points would do, but each one adds a point to most rows.
        middle = value[len(value) // 2]
        rows = needed_rows(table, just_over(limits, len(middle)) or [middle])
    return Certificate(
        question=question,
        start=game.vertices[start],
        value=[game.in_units(point) for point in value],
        states=states,
        table=rows,
    )


def _for_every_vertex(inquiry: Inquiry, answer: Answer) -> Certificate:
    game, solution = inquiry.game, answer.solution
    table = table_within(inquiry, {})
    values, rows, claims = {}, {}, []
    for vertex, name in enumerate(game.vertices):
        checkpoint()
        value = _value_at(answer, vertex)
        _require_agreement(inquiry, answer, table, vertex, value)
        claims += [(vertex, point) for point in value]
        values[name] = [game.in_units(point) for point in value]
        if not game.is_target(vertex):
            rows[name] = [game.in_units(point) for point in table[vertex]]
    start = None if game.initial is None else game.vertices[game.initial]
    return Certificate(
        question=inquiry.question,
        start=start,
        value=None if start is None else [game.in_units(point) for point in solution.points],
        values=values,
        states=TableStrategy(table).states(claims),
        table=rows,
    )


def _value_at(answer: Answer, vertex: int) -> list[Vector]:
    solver, problem, solution = answer
    with blamed(solver):
        return checked_points(solver, problem, (solution.table or ())[vertex])


def _require_agreement(
    inquiry: Inquiry, answer: Answer, table: SolverTable, vertex: int, value: list[Vector]
) -> None:
    if table[vertex] != value and inquiry.order.minimal(table[vertex]) != value:
        name = inquiry.game.vertices[vertex]
        raise fault(table.answer, f"and {title(answer.solver)} differ on the value of {name}")
