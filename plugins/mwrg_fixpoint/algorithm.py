"""The fixpoint. After round k, a frontier holds what player 1 can ensure within k steps."""

from __future__ import annotations

from collections.abc import Sequence
from operator import add

from mwrg_core import Comparison, Frontier, Game, LimitError, Problem, Solution, Vector, Witness

Frontiers = Sequence[Frontier]
Moves = list[tuple[int, tuple[int, Vector]]]
"""Edges, each with the vertex and the point to ensure after it."""


def fixpoint(problem: Problem) -> Solution:
    game, order = problem.game, problem.order
    vertices = range(len(game.vertices))
    frontiers: list[Frontier] = [[game.zero] if game.is_target(v) else [] for v in vertices]
    witnesses: dict[tuple[int, Vector], Moves] = {}
    trace = [frontiers[:]]
    rounds, complete = 0, True
    changed = {target: frontiers[target] for target in game.targets}
    try:
        while changed:
            # A frontier can change only if a successor's did in the round before.
            due = {edge.tail for vertex in changed for edge in game.edges_to(vertex)}
            changed = {}
            for vertex in due:
                if problem.should_stop(f"round {rounds + 1}"):
                    raise LimitError
                frontier = next_frontier(game, order, frontiers, vertex)
                if frontier != frontiers[vertex]:
                    changed[vertex] = frontier
                    # A point keeps its first witness. That names older points only: no cycle.
                    for point in set(frontier).difference(frontiers[vertex]):
                        witnesses[vertex, point] = witness(game, order, frontiers, vertex, point)
            for vertex, frontier in changed.items():
                frontiers[vertex] = frontier
            rounds += bool(changed)
            if problem.trace and changed:
                trace.append(frontiers[:])
    except LimitError:
        complete = False  # Every round's points are ensured, though perhaps not minimal.

    def moves(label: tuple[int, Vector]) -> Moves:
        # A point that has since been improved gives way to the better one. Under a total order
        # that leaves one label for each vertex, so the strategy is positional.
        return [
            (edge, (head, next(x for x in frontiers[head] if order.at_most(x, point))))
            for edge, (head, point) in witnesses[label]
        ]

    return Solution(
        points=frontiers[problem.start],
        witness=lambda point: Witness((problem.start, point), moves),
        table=frontiers,
        complete=complete,
        counts={"rounds": rounds},
        rounds=trace,
    )


def next_frontier(game: Game, order: Comparison, frontiers: Frontiers, vertex: int) -> Frontier:
    """What player 1 can ensure from `vertex` with one more step."""
    if game.is_target(vertex):
        return [game.zero]
    if game.is_dead_end(vertex):
        return []
    options = [shift(frontiers[edge.head], edge.weight) for edge in game.edges_from(vertex)]
    return order.union(options) if game.is_player1(vertex) else order.intersection(options)


def shift(frontier: Frontier, weight: Vector) -> Frontier:
    return [tuple(map(add, point, weight)) for point in frontier]


def witness(
    game: Game, order: Comparison, frontiers: Frontiers, vertex: int, goal: Vector
) -> Moves:
    """The paper's f: how to ensure `goal`, by one edge of player 1 or after each of player 2's."""
    moves = []
    for edge in game.edges_from(vertex):
        for point in frontiers[edge.head]:
            if order.at_most(tuple(map(add, point, edge.weight)), goal):
                moves.append((edge.number, (edge.head, point)))
                break
        if moves and game.is_player1(vertex):
            break
    return moves
