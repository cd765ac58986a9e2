"""Permissive answers, from another solver's plain answers about the extended game."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace

from mwrg_core import Problem, Question, Solution, Vector, Witness
from mwrg_permissive.construction import CHOICE, extend


def solve_extended(problem: Problem) -> Solution:
    question, least = problem.question, problem.order.minimal
    game, origins = extend(problem.game, problem.should_stop)
    # A plain lexicographic question compares play by play. Worst sums need the Pareto frontier,
    # whose least points under the question's own order are then the value.
    if question.by_worst_sums:
        plain = Question(dimensions=question.dimensions)
    else:
        plain = replace(question, permissive=False, per_play=False)
    bound = problem.bound if plain.order == question.order else None
    solution = problem.delegate(game=game, question=plain, bound=bound)
    witness_in_extended = solution.witness
    table = solution.table if problem.all_vertices else None

    def witness(point: Vector) -> Witness:
        assert witness_in_extended is not None
        start, moves = witness_in_extended(point)

        def allowed(label: Hashable) -> Iterator[tuple[int, Hashable]]:
            for move in moves(label):
                for edge, following in moves(move[1]) if origins[move[0]] == CHOICE else [move]:
                    yield origins[edge], following

        return Witness(start, allowed)

    vertices = range(len(problem.game.vertices))
    return Solution(
        points=least(solution.points),
        witness=witness if witness_in_extended else None,
        table=[least(table[vertex]) for vertex in vertices] if table else None,
        complete=solution.complete,
        counts={
            **solution.counts,
            "extended_vertices": len(game.vertices),
            "extended_edges": game.edge_count,
        },
    )
