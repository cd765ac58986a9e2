"""The table of a counter-strategy or a certificate, cut down to what the proof needs.

The proof has no interest in costs that are at least one of some points, called `beyond`. So a
row may hold, besides the vertex's own frontier, each of those points less what any play has spent
on arrival. That replaces the costly part of a frontier by a few points, and where one of them is
zero, the row says nothing and is left out. The table stays one that no round improves.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from heapq import heappop, heappush
from math import floor, inf
from operator import add
from typing import Any

from mwrg_core import Budget, Edge, Frontier, Game, Point, Question, Vector, checkpoint
from mwrg_core.limits.allowance import polled
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC
from mwrg_core.solving.inquiry import Inquiry
from mwrg_proofs.frontiers import LostRegion, SolverTable

NamedRows = dict[str, list[Point]]


def decisive_limits(question: Question, bound: Budget) -> dict[int, int]:
    """The most that fits in each dimension where more loses, whatever is spent in the others."""
    known = {COMPONENTWISE: question.ranking, LEXICOGRAPHIC: question.ranking[:1]}
    return {i: floor(bound[i]) for i in known.get(question.order, ()) if bound[i] != inf}


def table_within(inquiry: Inquiry, limits: dict[int, int]) -> SolverTable:
    """The frontiers that a proof is made from, at least up to the limits of some dimensions."""
    question = inquiry.question
    changes: dict[str, Any] = {}
    if question.by_worst_sums and question.order != COMPONENTWISE:
        changes["question"] = replace(question, order=COMPONENTWISE, priority=(), order_options={})
    if limits:
        changes["bound"] = tuple(limits.get(i, inf) for i in range(len(question.dimensions)))
    return SolverTable(inquiry, **changes)


def just_over(limits: dict[int, int], size: int) -> list[Vector]:
    """The least vectors that pass one of the limits."""
    return [tuple(most + 1 if i == j else 0 for j in range(size)) for i, most in limits.items()]


def needed_rows(table: SolverTable, beyond: Sequence[Vector]) -> NamedRows:
    """The rows of the vertices that a play can reach while player 2 keeps to the table."""
    problem = table.answer.problem
    game, order = problem.game, problem.order
    no_penalty = (0,) * problem.question.permissive
    anything = [game.zero + no_penalty]
    # Only the weights count as spent, since player 1 need not have blocked anything.
    horizon = [max(column) for column in zip(*beyond, strict=True)][: len(game.dimensions)]
    least_spent = [_distances(game, problem.start, i, most) for i, most in enumerate(horizon)]
    rows: dict[int, Frontier] = {}

    def row(vertex: int) -> Frontier:
        if vertex not in rows:
            spent = [d.get(vertex, most) for d, most in zip(least_spent, horizon, strict=True)]
            spent += no_penalty
            left = [tuple([max(x - y, 0) for x, y in zip(p, spent, strict=True)]) for p in beyond]
            rows[vertex] = anything if anything[0] in left else order.minimal(table[vertex] + left)
        return rows[vertex]

    def is_enough(edge: Edge, after: Frontier) -> bool:
        """Whether the points `after` the edge alone explain the row of its tail."""
        costs = [tuple(map(add, point, edge.weight + no_penalty)) for point in after]
        return order.minimal(row(edge.tail) + costs) == row(edge.tail)

    def needed_edges(vertex: int) -> list[Edge]:
        edges = game.edges_from(vertex)
        if game.is_player1(vertex):
            edges = [edge for edge in edges if not is_enough(edge, anything)]
        elif any(is_enough(edge, anything) for edge in edges):
            return []
        else:
            edges = next(([edge] for edge in edges if is_enough(edge, row(edge.head))), edges)
        return [edge for edge in edges if row(edge.head) != anything]

    if row(problem.start) == anything:
        return {}
    reached = _reached(problem.start, needed_edges)
    return {game.vertices[v]: [game.in_units(point) for point in row(v)] for v in reached}


def lost_rows(inquiry: Inquiry, denier: str) -> NamedRows:
    """Empty rows for the vertices that a play can reach while player 2 keeps it lost."""
    game, region = inquiry.game, LostRegion(inquiry, denier)

    def needed_edges(vertex: int) -> list[Edge]:
        return region.edges_from(vertex)[: None if game.is_player1(vertex) else 1]

    return {game.vertices[vertex]: [] for vertex in _reached(game.initial or 0, needed_edges)}


def _reached(start: int, edges_from: Callable[[int], list[Edge]]) -> list[int]:
    queue, seen = [start], {start}
    for vertex in polled(queue):
        for edge in edges_from(vertex):
            if edge.head not in seen:
                seen.add(edge.head)
                queue.append(edge.head)
    return queue


def _distances(game: Game, start: int, dimension: int, horizon: int) -> dict[int, int]:
    """The least that a play spends in one dimension on its way to each vertex, below `horizon`."""
    distances: dict[int, int] = {}
    queue = [(0, start)]
    while queue and queue[0][0] < horizon:
        distance, vertex = heappop(queue)
        if vertex not in distances:
            checkpoint()
            distances[vertex] = distance
            for edge in () if game.is_target(vertex) else game.edges_from(vertex):
                if edge.head not in distances:
                    heappush(queue, (distance + edge.weight[dimension], edge.head))
    return distances
