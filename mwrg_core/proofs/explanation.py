"""Why a bound fails: the nearest values that are ensured, and the plays that show the loss."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Literal

from mwrg_core.api.inquiry import Answer, Inquiry
from mwrg_core.api.verify import order_of
from mwrg_core.errors import LimitError
from mwrg_core.exact import Vector
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC, Question
from mwrg_core.model.result import Play, Result
from mwrg_core.plugin.comparison import Budget
from mwrg_core.proofs.asking import LostRegion, ask_fully, fault, refuse_if_within
from mwrg_core.verifier.rules import Cost, Flaw, Rules, plus
from mwrg_core.verifier.strategies import Step, legal_steps, play_where, worst_costs


def explained(result: Result, inquiry: Inquiry) -> Result:
    """The failed check with `nearest` and `plays`, or with as much as the limits allow."""
    bound = inquiry.budget(result.bound or ())
    try:
        with inquiry.watch.running():
            answer = ask_fully(inquiry, wants_strategy=True)
            refuse_if_within(inquiry, result.solver, answer, answer.solution.points, bound)
            nearest = _nearest(answer.solution.points, bound)
            result = replace(result, nearest=[inquiry.game.in_units(x) for x in nearest])
            if not nearest:
                region = LostRegion(inquiry, answer.solver.name)
                return replace(result, plays=[_endless_play(inquiry, region)])
            return replace(result, plays=_costly_plays(inquiry, answer, nearest[0], bound))
    except LimitError:
        return replace(result, complete=False, limit=inquiry.watch.reached)


def _nearest(frontier: Sequence[Vector], bound: Budget) -> list[Vector]:
    """The point that is over by the least, then for each dimension the best over in it alone."""
    excess = {point: _excess(point, bound) for point in frontier}
    by_excess = sorted(frontier, key=lambda point: sum(excess[point]))
    nearest = by_excess[:1]
    relaxed = set()
    for point in by_excess:
        over = [i for i, share in enumerate(excess[point]) if share]
        if len(over) == 1 and over[0] not in relaxed:
            relaxed.add(over[0])
            nearest.append(point)
    return list(dict.fromkeys(nearest))


def _excess(point: Vector, bound: Budget) -> list[Fraction | int]:
    """By what share of the bound each dimension is over. Shares compare across units."""
    return [
        (x - Fraction(limit)) / Fraction(limit or 1) if x > limit else 0
        for x, limit in zip(point, bound, strict=True)
    ]


def _costly_plays(inquiry: Inquiry, answer: Answer, point: Vector, bound: Budget) -> list[Play]:
    """How player 2 passes the bound against the strategy for `point`."""
    from mwrg_core.api.evidence import strategy_for

    strategy = strategy_for(inquiry, answer, point)
    question, states, start = inquiry.question, strategy.states, strategy.start
    with order_of(question, inquiry.registry) as order:
        rules = Rules(inquiry.game, question, order)
        try:
            graph = legal_steps(rules, states)
            worst = worst_costs(states, graph, order, rules.zero)
        except Flaw as flaw:
            raise fault(answer, f"gave a strategy that is not valid: {flaw}") from None
        value, limit = worst[start], tuple(bound)
        if question.order == COMPONENTWISE:
            shares = _excess(value, bound)
            most = shares.index(max(shares))
            plays = [play_where(graph, worst, start, lambda x: x[most] == value[most])]
        elif order.at_most(value, limit):
            # No one play is too costly, but the dimensions' worst sums together are.
            worst = worst_costs(states, graph, rules.plays, rules.zero)
            value = worst[start]
            plays = [
                play_where(graph, worst, start, lambda x, i=i: x[i] == value[i])  # type: ignore[misc]
                for i in _deciding(question, value, limit)
            ]
        elif inquiry.order.total:
            plays = [play_where(graph, worst, start, lambda x: x == value)]
        else:
            plays = [play_where(graph, worst, start, lambda x: not order.at_most(x, limit))]
        if order.at_most(value, limit):
            raise fault(answer, "gave a strategy that ensures the bound, which it denies")
    return list(dict.fromkeys(_play(inquiry, steps, "target") for steps in plays))


def _deciding(question: Question, value: Cost, bound: Cost) -> list[int]:
    """The dimensions that comparing `value` with `bound` looks at."""
    dimensions = []
    for i in question.ranking:
        dimensions.append(i)
        if question.order == LEXICOGRAPHIC and value[i] != bound[i]:
            break
    return dimensions


def _endless_play(inquiry: Inquiry, region: LostRegion) -> Play:
    """A play that stays where no target can be forced, up to a loop or a dead end."""
    game = inquiry.game
    no_penalty = (0,) * inquiry.question.permissive
    steps: list[Step] = []
    visited = set()
    vertex = game.initial or 0
    while vertex not in visited and (edges := region.edges_from(vertex)):
        visited.add(vertex)
        # Player 1 is shown trying something new, and player 2 closing the loop.
        edge = min(edges, key=lambda edge: (edge.head in visited) == game.is_player1(vertex))
        steps.append(Step(edge.number, edge.weight + no_penalty, 0))
        vertex = edge.head
    return _play(inquiry, steps, "loop" if vertex in visited else "dead end")


def _play(
    inquiry: Inquiry, steps: Sequence[Step], ending: Literal["target", "loop", "dead end"]
) -> Play:
    game = inquiry.game
    vertices = [game.initial or 0, *(game.heads[step.edge] for step in steps)]
    zero: Cost = (0,) * len(inquiry.question.dimensions)
    return Play(
        vertices=tuple(game.vertices[vertex] for vertex in vertices),
        edges=tuple(step.edge for step in steps),
        cost=game.in_units(reduce(plus, (step.cost for step in steps), zero)),
        ending=ending,
    )
