"""The fixpoint. After round k, a frontier holds what player 1 can ensure within k steps."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from operator import add

from mwrg_core import Comparison, Frontier, Game, LimitError, Problem, Solution, Vector, Witness

Frontiers = Sequence[Frontier]
Label = tuple[int, Vector]
"""A vertex, and a point of its frontier."""


def fixpoint(problem: Problem) -> Solution:
    game, order = problem.game, problem.order
    vertices = range(len(game.vertices))
    frontiers: list[Frontier] = [[game.zero] if game.is_target(v) else [] for v in vertices]
    found_in = {(target, game.zero): 0 for target in game.targets}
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
                    for point in frontier:
                        found_in.setdefault((vertex, point), rounds + 1)
            for vertex, frontier in changed.items():
                frontiers[vertex] = frontier
            rounds += bool(changed)
            if problem.trace and changed:
                trace.append(frontiers[:])
    except LimitError:
        complete = False  # Every round's points are ensured, though perhaps not minimal.
    return Solution(
        points=frontiers[problem.start],
        witness=lambda point: Witness(
            (problem.start, point), partial(moves, game, order, frontiers, found_in)
        ),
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


def moves(
    game: Game, order: Comparison, frontiers: Frontiers, found_in: Mapping[Label, int], label: Label
) -> Iterator[tuple[int, Label]]:
    """The paper's f: how to ensure a point, by one edge of player 1 or after each of player 2's.

    Each move leads to a lower point, or to the same one found in an earlier round. So no play
    goes round a cycle, not even a free one.
    """
    vertex, goal = label
    for edge in game.edges_from(vertex):
        onward = frontiers[edge.head]
        for point, cost in zip(onward, shift(onward, edge.weight), strict=True):
            is_progress = point != goal or found_in[edge.head, point] < found_in[label]
            if is_progress and order.at_most(cost, goal):
                yield edge.number, (edge.head, point)
                if game.is_player1(vertex):
                    return
                break
