"""What a packed table claims. Each function says what has been proved, or raises a `Flaw`."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import chain
from math import floor, inf

from mwrg_core import Certificate, CounterStrategy, InputError, Question, checkpoint
from mwrg_core.model.question import COMPONENTWISE
from mwrg_core.solving.inquiry import core_count
from mwrg_core.verifier.claims import exactness, refutation, start_of
from mwrg_core.verifier.rules import EACH_DIMENSION, Cost, Flaw, Rules
from mwrg_core.verifier.tables import Row
from mwrg_packed import native
from mwrg_packed.numbers import WIDE
from mwrg_packed.source import axes_of
from mwrg_packed.table import Table, Values
from mwrg_packed.twin import Twin

BYTES_FOR_THREADS = 1 << 14
"""Below this, starting a thread takes longer than the work that it saves."""


def proved_by_table(rules: Rules, proof: CounterStrategy | Certificate) -> str:
    table, game = proof._body, rules.game
    assert isinstance(table, Table)
    if len(table) != len(game.vertices):
        raise Flaw(f"it is for {len(table):,} vertices, and this game has {len(game.vertices):,}")
    if table.scale != game.scale:
        raise Flaw("it is for a game whose numbers have more decimals, or fewer")
    try:
        if isinstance(proof, CounterStrategy):
            return _check_counter_strategy(rules, proof, table)
        return _check_certificate(rules, proof, table)
    except InputError as error:
        raise InputError(error.cause, table.file) from None


def _check_counter_strategy(rules: Rules, counter: CounterStrategy, table: Table) -> str:
    bound = rules.cost(counter.refutes, free=True)
    start = start_of(rules, counter.start)
    for point in _start_row(table, start, counter.start):
        if rules.order.at_most(point, bound):
            cause = f"the table does not rule out {rules.text(point)}, which is within the bound"
            raise Flaw(cause, counter.start)
    check_rows(rules, table, _just_over(rules.question, bound), ensures=False)
    return refutation(rules, counter)


def _check_certificate(rules: Rules, certificate: Certificate, table: Table) -> str:
    name, value, values = certificate.start, certificate.value, certificate.values
    beyond: list[Cost] = []
    if values is not None:
        _require_every_row(rules, table, values)
    if name is not None and value is not None:
        start = start_of(rules, name) if values is None else rules.vertex(name)
        claimed = sorted(rules.cost(point, name) for point in value)
        _start_row(table, start, name)
        shown = table.value(start)
        for point in sorted(set(claimed) - set(shown))[:1]:
            raise Flaw(f"its row does not have the claimed value {rules.text(point)}", name)
        for point in sorted(set(shown) - set(claimed))[:1]:
            raise Flaw(f"its row has {rules.text(point)}, which the claim leaves out", name)
        if len(claimed) > len(shown):
            raise Flaw("a claimed point is repeated", name)
        if values is None and shown:
            is_frontier = rules.question.order == COMPONENTWISE
            beyond = [*shown, *([] if is_frontier else _just_over(rules.question, shown[0]))]
    elif values is None or value is not None:
        raise Flaw("it must claim a value from a vertex, or the values of every vertex")
    check_rows(rules, table, beyond, ensures=True)
    return exactness(rules, certificate)


def _start_row(table: Table, start: int, name: str) -> Sequence[Cost]:
    row = table.row(start)
    if row is None or any(row.potential):
        raise Flaw("plays start here, so it needs a row whose potential is zero", name)
    return row.labels


def _require_every_row(rules: Rules, table: Table, values: object) -> None:
    assert isinstance(values, Values) and values.table is table
    for vertex, (name, own) in enumerate(zip(values.names, rules.game.vertices, strict=True)):
        if name != own:
            raise Flaw(f"the table has {name} in this vertex's place", own)
        if not table.has_row(vertex):
            raise Flaw("the values of every vertex leave this one out", own)


def _just_over(question: Question, bound: Cost) -> list[Cost]:
    """Whole points, such that a whole cost passes the bound if it is at least one of them."""
    points, level = [], [0] * len(bound)
    for i in question.ranking:
        if bound[i] != inf:
            points.append((*level[:i], floor(bound[i]) + 1, *level[i + 1 :]))
        if question.order != COMPONENTWISE:
            if bound[i] == inf or bound[i] != floor(bound[i]):
                break  # No cost ties with it, so the later dimensions never count.
            level[i] = floor(bound[i])
    return points


def check_rows(rules: Rules, table: Table, beyond: Sequence[Cost], ensures: bool) -> None:
    """The twin goes on from the first vertex that the native checker cannot vouch for."""
    doubted = first_doubt(rules, table, beyond, ensures)
    if doubted < len(table):
        twin = Twin(rules, table, beyond, ensures)
        for vertex in range(doubted, len(table)):
            twin.check(vertex)


def first_doubt(rules: Rules, table: Table, beyond: Sequence[Cost], ensures: bool) -> int:
    game = native.checker and native.columns_of(rules.game, rules.question)
    if not game:
        return 0
    axes = axes_of(rules.question)
    if len(axes) == 2:
        beyond = Row(beyond, EACH_DIMENSION).points
    # No sum in the checker reaches a point that is left out here.
    points = sorted([point[i] for i in axes] for point in beyond if max(point) < 4 * WIDE)
    threads = core_count() if len(table.content) >= BYTES_FOR_THREADS else 1
    numbers = array("q", chain.from_iterable(points))
    found = native.checker.first_doubt(game, table.content, ensures, numbers, threads, checkpoint)
    return found or 0
