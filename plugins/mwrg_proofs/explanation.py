"""Why a bound fails: the nearest values that are ensured, and the plays that show the loss."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from functools import partial, reduce
from operator import add, itemgetter
from typing import Literal

from mwrg_core import Budget, LimitError, Play, Question, Result, Vector
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC
from mwrg_core.solving.answer import Answer
from mwrg_core.solving.inquiry import Inquiry
from mwrg_proofs.evidence import SolverEvidence
from mwrg_proofs.frontiers import LostRegion, SolverTable, ask_fully, fault, refuse_if_within
from mwrg_proofs.nearest import around, excess, nearest
from mwrg_proofs.pruned import PrunedTable, Searches
from mwrg_proofs.rows import decisive_limits, table_within
from mwrg_proofs.table_strategy import TableStrategy
from mwrg_proofs.unfolding import strategy_for

PATIENCE = 5.0
"""Seconds after which the user is told what the wait is for."""
MOST_SHARE = Fraction(1, 3)
"""If a bound fails by more, a table for the bound itself is much smaller, and quick to make."""

Chooser = Callable[[list[Vector]], Vector]
"""Player 2's choice, by the most that the whole play can cost after each move."""


def explained(result: Result, inquiry: Inquiry) -> Result:
    """The failed check with `nearest` and `plays`, or with as much as the limits allow."""
    bound = inquiry.budget(result.bound or ())
    try:
        with _noted_if_slow(), inquiry.limits.running():
            points, table, show = _looked_around(inquiry, result.solver, bound)
            points = nearest(points, bound)
            result = replace(result, nearest=[inquiry.game.in_units(x) for x in points])
            if points:
                if table is not None and inquiry.method.wants_strategy:
                    result = _keeping(result, table, sum(excess(points[0], bound)))
                return replace(result, plays=show(points[0]))
            region = LostRegion(inquiry, result.solver)
            return replace(result, plays=[_endless_play(inquiry, region)])
    except LimitError:
        return replace(result, complete=False, limit=inquiry.limits.reached)


def _keeping(result: Result, table: PrunedTable, share: Fraction | int) -> Result:
    """A closed table for a larger bound is a counter-strategy too, and saves a search for one."""
    if share > MOST_SHARE or not isinstance(result._evidence, SolverEvidence):
        return result
    return replace(result, _evidence=replace(result._evidence, closed_table=table))


@contextmanager
def _noted_if_slow() -> Iterator[None]:
    """The nearest values lie beyond the bound, where a search can take far longer."""
    note = "the bound fails, and the explanation takes longer. --no-explain leaves it out"
    timer = threading.Timer(PATIENCE, logging.getLogger("mwrg").warning, [note])
    timer.daemon = True
    try:
        timer.start()
        yield
    finally:
        timer.cancel()


def _looked_around(
    inquiry: Inquiry, denier: str, bound: Budget
) -> tuple[Sequence[Vector], PrunedTable | None, Callable[[Vector], list[Play]]]:
    """Points of the frontier with the nearest among them, and how to find the plays for that."""
    question, start = inquiry.question, inquiry.game.initial or 0
    searches, table = Searches.of(inquiry), None
    has_one_play = not (searches or inquiry.game.player2 or question.permissive)
    points: Sequence[Vector] = []
    if searches is None or question.order != COMPONENTWISE:
        answer = ask_fully(inquiry, wants_strategy=has_one_play)
        points = answer.solution.points
    else:
        # Who wins is the same for every question, and this one needs only one label a vertex.
        plain = Question(dimensions=inquiry.game.dimensions, order=LEXICOGRAPHIC)
        answer = ask_fully(inquiry, question=plain)
        if answer.solution.points:
            points, table = around(searches, bound, start, inquiry.method.wants_strategy)
    refuse_if_within(inquiry, denier, answer, points, bound)

    def show(point: Vector) -> list[Play]:
        if has_one_play:
            return [_only_play(inquiry, answer, point)]
        if table is not None:
            rows: SolverTable = table
        elif searches is not None:
            rows = searches.table(point, until_point=True)
        else:
            rows = table_within(inquiry, decisive_limits(question, point))
        return _costly_plays(inquiry, rows, point, bound)

    return points, table, show


def _only_play(inquiry: Inquiry, answer: Answer, point: Vector) -> Play:
    """With no opponent a strategy is a path, which the solver gives without a table."""
    states = strategy_for(inquiry, answer, point).states
    return _play(inquiry, [move.edge for state in states for move in state.moves], "target")


def _costly_plays(inquiry: Inquiry, table: SolverTable, point: Vector, bound: Budget) -> list[Play]:
    """How player 2 passes the bound against a strategy for `point`.

    The strategy can have as many states as the solver had labels. Read off a table, only those
    along the plays are looked at.
    """
    strategy = TableStrategy(table)
    plays = [_play_against(inquiry, strategy, point, x) for x in _choosers(inquiry, point, bound)]
    costs = [inquiry.budget(play.cost) for play in plays]
    for play, cost in zip(plays, costs, strict=True):
        if not inquiry.order.at_most(cost, bound):
            return [play]
    if inquiry.order.at_most(tuple(map(max, zip(*costs, strict=True))), bound):
        raise fault(
            table.answer, "has a table by which the bound holds, and a value that denies it"
        )
    return list(dict.fromkeys(plays))


def _choosers(inquiry: Inquiry, point: Vector, bound: Budget) -> list[Chooser]:
    """One for each play that it may take to show that `point` is over the bound."""
    question, order = inquiry.question, inquiry.order
    dimensions = question.ranking
    if question.order == COMPONENTWISE:
        dimensions = (max(dimensions, key=excess(point, bound).__getitem__),)
    elif question.by_worst_sums and question.order == LEXICOGRAPHIC:
        differs = [point[i] != bound[i] for i in dimensions]
        dimensions = dimensions[: differs.index(True) + 1]
    elif not question.by_worst_sums and order.total:
        return [partial(reduce, order.join)]
    elif not question.by_worst_sums:
        return [partial(min, key=lambda cost: order.at_most(cost, bound))]
    return [partial(max, key=itemgetter(i, *question.ranking)) for i in dimensions]


def _play_against(
    inquiry: Inquiry, strategy: TableStrategy, point: Vector, choose: Chooser
) -> Play:
    game, permissive = inquiry.game, inquiry.question.permissive
    edges = []
    label, spent = (game.initial or 0, point), (0,) * len(point)
    while moves := strategy.moves(label):
        open_edges = {number for number, _ in moves}
        leaving = game.edges_from(label[0])
        blocked = sum(edge.penalty for edge in leaving if edge.number not in open_edges)
        sums = [_plus(spent, game.edge(e).weight + (blocked,) * permissive) for e, _ in moves]
        worst = [_plus(x, rest) for x, (_, (_, rest)) in zip(sums, moves, strict=True)]
        choice = worst.index(choose(worst))
        (edge, label), spent = moves[choice], sums[choice]
        edges.append(edge)
    return _play(inquiry, edges, "target", penalty=spent[-1])


def _plus(x: Vector, y: Vector) -> Vector:
    return tuple(map(add, x, y))


def _endless_play(inquiry: Inquiry, region: LostRegion) -> Play:
    """A play that stays where no target can be forced, up to a loop or a dead end."""
    game = inquiry.game
    edges = []
    visited = set()
    vertex = game.initial or 0
    while vertex not in visited and (staying := region.edges_from(vertex)):
        visited.add(vertex)
        # Player 1 is shown trying something new, and player 2 closing the loop.
        edge = min(staying, key=lambda edge: (edge.head in visited) == game.is_player1(vertex))
        edges.append(edge.number)
        vertex = edge.head
    return _play(inquiry, edges, "loop" if vertex in visited else "dead end")


def _play(
    inquiry: Inquiry,
    edges: Sequence[int],
    ending: Literal["target", "loop", "dead end"],
    penalty: int = 0,
) -> Play:
    game = inquiry.game
    vertices = [game.initial or 0, *(game.heads[edge] for edge in edges)]
    cost = [sum(column[edge] for edge in edges) for column in game.weights]
    return Play(
        vertices=tuple(game.vertices[vertex] for vertex in vertices),
        edges=tuple(edges),
        cost=game.in_units([*cost, penalty] if inquiry.question.permissive else cost),
        ending=ending,
    )
