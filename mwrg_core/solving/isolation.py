"""Runs a solver that might not heed limits in a process of its own, which can be killed."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from functools import cache, partial

from mwrg_core.base.errors import LimitError, PluginError
from mwrg_core.base.exact import Vector
from mwrg_core.hooks.calling import blamed, title
from mwrg_core.hooks.kinds import Solver
from mwrg_core.hooks.problem import Problem, Solution, Table, Witness
from mwrg_core.limits.child import in_child
from mwrg_core.solving.answer import checked_solution

Moves = list[list[tuple[int, int]]]
"""A witness whose labels are places in this list, from 0."""


def solve_in_child(solver: Solver, problem: Problem) -> Solution:
    def ask(problem: Problem) -> tuple[Solution, dict[Vector, Moves] | None]:
        try:
            return in_child(partial(_as_plain_data, solver, problem))
        except ChildProcessError as error:
            raise PluginError(f"{title(solver)} crashed, with {error}") from None

    solution, graphs = ask(problem)

    @cache
    def strategies() -> dict[Vector, Moves]:
        return graphs or ask(replace(problem, wants_strategy=True))[1] or {}

    def witness(point: Vector) -> Witness:
        if point not in strategies():
            raise LimitError
        return Witness(0, strategies()[point].__getitem__)

    return replace(solution, witness=None if graphs is None else witness)


def _as_plain_data(solver: Solver, problem: Problem) -> tuple[Solution, dict[Vector, Moves] | None]:
    """The solution, and its strategies; None if the solver gives no strategies."""
    solution = checked_solution(solver, problem)
    with blamed(solver):
        graphs = None
        if solution.witness is not None:
            points = solution.points if problem.wants_strategy else ()
            graphs = {point: _listed(problem, solution.witness(point)) for point in points}
        table = solution.table if problem.all_vertices else None
        rounds = solution.rounds if problem.trace else None
        return replace(
            solution,
            witness=None,
            table=None if table is None else _plain(table),
            rounds=None if rounds is None else [_plain(step) for step in rounds],
        ), graphs


def _listed(problem: Problem, witness: Witness) -> Moves:
    game = problem.game
    queue: list[tuple[int, Hashable]] = [(problem.start, witness.start)]
    places = {queue[0]: 0}
    listed: Moves = []
    for vertex, label in queue:
        listed.append([])
        for edge, following in () if game.is_target(vertex) else witness.moves(label):
            state = game.heads[edge], following
            if places.setdefault(state, len(queue)) == len(queue):
                queue.append(state)
            listed[-1].append((edge, places[state]))
    return listed


def _plain(table: Table) -> Table:
    return [[tuple(point) for point in table[vertex]] for vertex in range(len(table))]
