"""The two problems: which values can be ensured, and whether a bound can."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypedDict

from mwrg_core.api.evidence import SolverEvidence
from mwrg_core.api.inquiry import PARTIAL_POINTS, Answer, Inquiry, NamedTable
from mwrg_core.errors import InputError, LimitError
from mwrg_core.exact import Bound, Point, parse_number
from mwrg_core.model.game import Game
from mwrg_core.model.question import COMPONENTWISE, Question
from mwrg_core.model.result import Result
from mwrg_core.model.vectors import parse_bound
from mwrg_core.plugin.problem import Solution, Table
from mwrg_core.plugin.registry import Registry

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SolveOptions(TypedDict, total=False):
    """What `solve` and `check` share. Each is also an option of the commands."""

    order: str
    priority: Sequence[str] | str
    order_options: Mapping[str, Any] | None
    permissive: bool
    per_play: bool
    solver: str | None
    solver_options: Mapping[str, Any] | None
    threads: int | None
    timeout: float | None
    max_memory: int | str | None
    wants_strategy: bool
    registry: Registry | None


def solve(
    game: Game,
    *,
    all_vertices: bool = False,
    epsilon: object = None,
    trace: bool = False,
    **options: Unpack[SolveOptions],
) -> Result:
    """The least values that player 1 can ensure: the Pareto frontier or the lexicographic value.

    >>> edges = [("a", "b", [1, 4]), ("a", "b", [3, 2])]
    >>> game = Game.from_edges(edges, dimensions=["time", "fuel"], initial="a", targets=["b"])
    >>> solve(game).value
    [(1, 4), (3, 2)]
    >>> solve(game, order="lexicographic", priority=["fuel"]).value
    [(3, 2)]
    """
    inquiry = Inquiry(game, **options)
    started = time.perf_counter()
    if not (all_vertices and game.vertices):
        _require_start(game)
    try:
        slack = parse_number(0 if epsilon is None else epsilon)
    except InputError as error:
        raise InputError(f"epsilon: {error.cause}") from None
    if slack and inquiry.question.order != COMPONENTWISE:
        raise InputError("epsilon needs the componentwise order")
    answer = inquiry.ask(all_vertices=all_vertices, epsilon=Fraction(slack), trace=trace)
    answer, value = _with_value(inquiry, answer)
    solution = answer.solution
    table = solution.table if all_vertices else None
    most = None if solution.complete else 1 + PARTIAL_POINTS // (len(game.vertices) or 1)
    return replace(
        _result(inquiry, answer, started),
        value=None if game.initial is None else value,
        values=None if table is None else NamedTable(answer, table, most),
        epsilon=slack or None,
        trace=[NamedTable(answer, step) for step in _rounds(solution)] if trace else None,
    )


def _with_value(inquiry: Inquiry, answer: Answer) -> tuple[Answer, list[Point]]:
    """The points in the user's units. Converting a great many of them counts against the limits."""
    points = answer.solution.points
    if len(points) > PARTIAL_POINTS:
        with suppress(LimitError), inquiry.watch.running():
            return answer, list(map(inquiry.game.in_units, points))
        points = points[:PARTIAL_POINTS]
        answer = answer._replace(solution=replace(answer.solution, points=points, complete=False))
    return answer, list(map(inquiry.game.in_units, points))


def _rounds(solution: Solution) -> Iterator[Table]:
    """Each round whole. After a limit, only the first ones."""
    listed = 0
    for step in solution.rounds or ():
        yield step
        if not solution.complete:
            listed += len(step) + sum(map(len, step))
            if listed > PARTIAL_POINTS:
                return


def check(
    game: Game, bound: object = None, *, explain: bool = True, **options: Unpack[SolveOptions]
) -> Result:
    """Whether player 1 can ensure `bound`: a list, or a mapping that leaves some dimensions free.

    If not, `explain` adds the nearest ensured values and the plays by which player 2 wins.

    >>> edges = [("a", "b", [0, 10]), ("a", "b", [10, 0])]
    >>> game = Game.from_edges(edges, dimensions=["time", "fuel"], initial="a", targets=["b"])
    >>> check(game, [5, 5]).holds, check(game, {"time": 5}).holds
    (False, True)
    """
    inquiry = Inquiry(game, **options)
    started = time.perf_counter()
    _require_start(game)
    limits = bound_for(game, inquiry.question, bound)
    budget = inquiry.budget(limits)
    answer = inquiry.ask(bound=budget)
    within = [x for x in answer.solution.points if inquiry.order.at_most(x, budget)][:1]
    # One ensured point within the bound decides the question, even if a limit came after it.
    is_decided = bool(within) or answer.solution.complete
    solution = replace(answer.solution, points=within, complete=is_decided)
    result = replace(
        _result(inquiry, answer._replace(solution=solution), started, limits),
        holds=bool(within) if is_decided else None,
        ensures=game.in_units(within[0]) if within else None,
    )
    if explain and result.holds is False:
        from mwrg_core.proofs.explanation import explained

        return explained(result, inquiry)
    return result


def bound_for(game: Game, question: Question, bound: object) -> Bound:
    """The bound that was given or else the game's own, with one entry for each dimension."""
    if bound is not None:
        return parse_bound(bound, question.dimensions)
    if game.bound is None:
        raise InputError("the game has no bound: give one with --bound", game.file)
    if len(game.bound) > len(question.dimensions):
        raise InputError("the game's bound limits the penalty: add --permissive", game.file)
    return (*game.bound, None)[: len(question.dimensions)]


def note_missing_targets(game: Game) -> None:
    """A game without targets is legal, but more often someone forgot to name them."""
    if not game.targets:
        logging.getLogger("mwrg").warning("the game has no targets: name one with --target")


def _require_start(game: Game) -> None:
    if game.initial is None:
        raise InputError("the game has no initial vertex: name one with --from", game.file)


def _result(inquiry: Inquiry, answer: Answer, started: float, bound: Bound | None = None) -> Result:
    game, solution = inquiry.game, answer.solution
    return Result(
        question=inquiry.question,
        solver=answer.solver.name,
        start=None if game.initial is None else game.vertices[game.initial],
        bound=bound,
        complete=solution.complete,
        limit=None if solution.complete else inquiry.watch.reached,
        stats={"solve_seconds": time.perf_counter() - started, **solution.counts},
        _evidence=SolverEvidence(inquiry, answer, bound),
    )
