"""One strategy graph for many points, read off a table: a state is a vertex and a point of it.

A solver's witnesses start at one vertex and need not share their labels. The table gives states
that all the points of all the vertices can share, so there are never more than it has points.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from math import inf
from operator import add, itemgetter, le, sub
from typing import NamedTuple

from mwrg_core.exact import Vector
from mwrg_core.model.game import Edge
from mwrg_core.model.question import COMPONENTWISE
from mwrg_core.model.strategy import Move, State
from mwrg_core.model.vectors import describe
from mwrg_core.proofs.asking import SolverTable, fault

Label = tuple[int, Vector]
"""A vertex, and the point to ensure from it."""


class Option(NamedTuple):
    edge: Edge
    then: Label
    cost: Vector


def shared_states(table: SolverTable, claims: Sequence[Label]) -> tuple[State, ...]:
    """States that ensure the claims, which get the first numbers."""
    chosen = _choices(table, claims)
    game, question = table.answer.problem.game, table.answer.problem.question
    queue = list(claims)
    numbers = {label: number for number, label in enumerate(queue)}
    states = []
    for label in queue:
        name = game.vertices[label[0]]
        if label not in chosen:
            point = describe(game.in_units(label[1]), question.dimensions)
            raise fault(table.answer, f"claims {point} from {name}, which cannot be ensured")
        moves = []
        for edge, following in chosen[label]:
            if following not in numbers:
                numbers[following] = len(queue)
                queue.append(following)
            moves.append(Move(edge, game.vertices[following[0]], numbers[following]))
        states.append(State(name, tuple(moves)))
    return tuple(states)


def _choices(table: SolverTable, claims: Sequence[Label]) -> dict[Label, list[tuple[int, Label]]]:
    """The moves of each label that the claims need.

    A move either lowers the point, or keeps it and leads to a label whose moves were chosen
    before. So there is no cycle, even where edges weigh nothing.
    """
    game = table.answer.problem.game
    chosen: dict[Label, list[tuple[int, Label]]] = {}
    waiting: dict[Label, list[Label]] = defaultdict(list)
    stuck: set[Label] = set()
    stack = [(label, False) for label in claims]
    while stack:
        label, is_retry = stack.pop()
        if label in chosen or (label in stuck and not is_retry):
            continue
        vertex, point = label
        edges = [] if game.is_target(vertex) else game.edges_from(vertex)
        options = [option for edge in edges if (option := _option(table, edge, point))]
        ready = [option for option in options if option.then[1] != point or option.then in chosen]
        moves = _moves(table, edges, ready, point)
        if moves or game.is_target(vertex):
            chosen[label] = sorted((option.edge.number, option.then) for option in moves)
            stack += [(option.then, False) for option in moves]
            stack += [(waiter, True) for waiter in waiting.pop(label, ())]
        elif label not in stuck:
            stuck.add(label)
            for tie in (option.then for option in options if option.then[1] == point):
                waiting[tie].append(label)
                stack.append((tie, False))
    return chosen


def _option(table: SolverTable, edge: Edge, goal: Vector) -> Option | None:
    """The edge with the point after it that keeps within `goal` at the least penalty, if any."""
    problem = table.answer.problem
    step = edge.weight + (0,) * problem.question.permissive
    points = table[edge.head]
    if problem.question.order == COMPONENTWISE:
        left = tuple(map(sub, goal, step))
        # The points ascend. With two dimensions they also descend in the second.
        end = bisect_right(points, (left[0], inf))
        rivals = points[max(end - 1, 0) if len(goal) <= 2 else 0 : end]
        within = [x for x in rivals if all(map(le, x, left))]
    else:
        within = [x for x in points if problem.order.at_most(tuple(map(add, x, step)), goal)]
    if not within:
        return None
    best = min(within, key=itemgetter(-1))
    return Option(edge, (edge.head, best), tuple(map(add, best, step)))


def _moves(
    table: SolverTable, edges: list[Edge], options: list[Option], goal: Vector
) -> list[Option]:
    """Those of the options that ensure `goal` together, or none."""
    problem = table.answer.problem
    question = problem.question
    if not options:
        return []
    if not problem.game.is_player1(edges[0].tail):
        return options if len(options) == len(edges) else []
    if not question.permissive:
        return options[:1]
    key = itemgetter(*question.ranking) if question.per_play else itemgetter(-1)
    options = sorted(options, key=lambda option: key(option.cost))
    blocked = sum(edge.penalty for edge in edges)
    for count, (edge, _, cost) in enumerate(options, 1):
        blocked -= edge.penalty
        if problem.order.at_most((*cost[:-1], cost[-1] + blocked), goal):
            return options[:count]
    return []
