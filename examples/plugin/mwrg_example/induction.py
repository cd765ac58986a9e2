"""A solver for games without cycles."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from operator import add

from mwrg_core import Edge, Frontier, Game, Problem, Solution, Solver, Vector, Witness

Label = tuple[int, Vector]
"""A vertex, and the point to ensure from it."""


class BackwardInduction(Solver):
    """Solves a game without cycles in one pass, from the targets back."""

    name = "backward-induction"
    orders = None

    def refusal(self, problem: Problem) -> str | None:
        try:
            successors_first(problem.game)
        except CycleError as error:
            return f"the game has a cycle through {problem.game.vertices[error.args[1][0]]}"
        return None

    def solve(self, problem: Problem) -> Solution:
        game, order = problem.game, problem.order
        table: list[Frontier] = [[] for _ in game.vertices]
        for vertex in successors_first(game):
            options = [[after(e, x) for x in table[e.head]] for e in game.edges_from(vertex)]
            if game.is_target(vertex):
                table[vertex] = [game.zero]
            elif options:
                combine = order.union if game.is_player1(vertex) else order.intersection
                table[vertex] = combine(options)

        def moves(label: Label) -> Iterator[tuple[int, Label]]:
            vertex, goal = label
            for edge in game.edges_from(vertex):
                fitting = [x for x in table[edge.head] if order.at_most(after(edge, x), goal)]
                if fitting:
                    yield edge.number, (edge.head, fitting[0])
                    if game.is_player1(vertex):
                        return

        return Solution(
            points=table[problem.start],
            table=table,
            witness=lambda point: Witness((problem.start, point), moves),
        )


def successors_first(game: Game) -> list[int]:
    """A play ends at its first target, so the edges out of a target close no cycle."""
    successors = {
        vertex: [] if game.is_target(vertex) else [edge.head for edge in game.edges_from(vertex)]
        for vertex in range(len(game.vertices))
    }
    return list(TopologicalSorter(successors).static_order())


def after(edge: Edge, point: Vector) -> Vector:
    return tuple(map(add, edge.weight, point))
