"""The two problems: which values can be ensured, and whether a bound can."""

import logging
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from fractions import Fraction
from functools import partial
from typing import Any

from mwrg_core import forwards
from mwrg_core.base.errors import InputError, LimitError
from mwrg_core.base.exact import Bound, Point, parse_number
from mwrg_core.hooks.calling import checked_options
from mwrg_core.hooks.kinds import Order, Solver
from mwrg_core.hooks.problem import Solution, Table
from mwrg_core.hooks.registry import Registry, default_registry
from mwrg_core.limits.allowance import Limits, polled
from mwrg_core.model.game import Game
from mwrg_core.model.question import COMPONENTWISE, PENALTY, Question, set_options
from mwrg_core.model.result import Result
from mwrg_core.model.vectors import parse_bound
from mwrg_core.solving.answer import PARTIAL_POINTS, Answer, NamedTable
from mwrg_core.solving.choice import load_likely_solver
from mwrg_core.solving.inquiry import Inquiry, Method


def solve(
    game: Game,
    *,
    all_vertices: bool = False,
    epsilon: object = None,
    trace: bool = False,
    order: str = COMPONENTWISE,
    priority: Sequence[str] | str = (),
    order_options: Mapping[str, Any] | None = None,
    permissive: bool = False,
    per_play: bool = False,
    solver: str | None = None,
    solver_options: Mapping[str, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
    wants_strategy: bool = False,
    registry: Registry | None = None,
) -> Result:
    """The least values that player 1 can ensure: the Pareto frontier or the lexicographic value.

    Args:
        game: It needs an initial vertex, unless every vertex is solved.
        all_vertices: Solve from every vertex, into `Result.values`.
        epsilon: Approximate the frontier within a factor 1 + epsilon.
        trace: Record the solver's rounds.
        order: How costs compare: `componentwise`, `lexicographic` or a plugin's.
        priority: For the lexicographic order, the dimensions that come first.
        order_options: The options that the order declares.
        permissive: Ask about multi-strategies. This adds a last dimension, `penalty`.
        per_play: With `permissive` and the lexicographic order, compare play by play.
        solver: The solver's name. By default, the best one that can answer.
        solver_options: The options that the solver declares.
        threads: By default, one for each core.
        timeout: Seconds after which the work stops, with what is known by then.
        max_memory: Bytes, or text such as `4G`, at which it stops likewise.
        wants_strategy: A hint that `Result.strategy` will be called.
        registry: The plugins to use. By default, the installed ones.

    >>> edges = [("a", "b", [1, 4]), ("a", "b", [3, 2])]
    >>> game = Game.from_edges(edges, dimensions=["time", "fuel"], initial="a", targets=["b"])
    >>> solve(game).value
    [(1, 4), (3, 2)]
    >>> solve(game, order="lexicographic", priority=["fuel"]).value
    [(3, 2)]
    """
    return value_of(_from_keywords(locals()), all_vertices, epsilon, trace)


def check(
    game: Game,
    bound: object = None,
    *,
    explain: bool = True,
    trust_solver: bool = False,
    order: str = COMPONENTWISE,
    priority: Sequence[str] | str = (),
    order_options: Mapping[str, Any] | None = None,
    permissive: bool = False,
    per_play: bool = False,
    solver: str | None = None,
    solver_options: Mapping[str, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
    wants_strategy: bool = False,
    registry: Registry | None = None,
) -> Result:
    """Whether player 1 can ensure a bound.

    Args:
        bound: A list, or a mapping that leaves some dimensions free. By default, the game's own.
        explain: If the bound fails, add the nearest ensured values and how player 2 wins.
        trust_solver: Do not prove the verdict of a solver that does not come with mwrg.
        order, priority, order_options, permissive, per_play: The question, as for `solve`.
        solver, solver_options, threads, wants_strategy, registry: The method, as for `solve`.
        timeout, max_memory: The limits, as for `solve`.

    >>> edges = [("a", "b", [0, 10]), ("a", "b", [10, 0])]
    >>> game = Game.from_edges(edges, dimensions=["time", "fuel"], initial="a", targets=["b"])
    >>> check(game, [5, 5]).holds, check(game, {"time": 5}).holds
    (False, True)
    """
    inquiry = _from_keywords(locals())
    result = verdict_on(inquiry, bound, explain)
    return result if trust_solver else forwards.confirmed(inquiry, result)


def _from_keywords(given: Mapping[str, Any]) -> Inquiry:
    method = Method(**{field.name: given[field.name] for field in fields(Method)})
    limits = Limits(given["timeout"], given["max_memory"])
    return inquiry_into(given["game"], given, method, limits, given["registry"])


def inquiry_into(
    game: Game, asked: Mapping[str, Any], method: Method, limits: Limits, registry: Registry | None
) -> Inquiry:
    """The door that every question comes through. `asked` holds the question's options."""
    if not isinstance(game, Game):
        raise InputError(f"a Game is needed, not a {type(game).__name__}: see load_game")
    registry = registry or default_registry()
    options = set_options(asked)
    order = registry.get(Order, options.get("order", COMPONENTWISE))
    options["order_options"] = checked_options(order, options.get("order_options"))
    dimensions = (*game.dimensions, PENALTY) if options.get("permissive") else game.dimensions
    question = Question(dimensions=dimensions, mission=game.mission, **options)
    if method.solver is None:
        load_likely_solver(registry)
    else:
        solver = registry.get(Solver, method.solver)
        method = replace(method, solver_options=checked_options(solver, method.solver_options))
    return Inquiry(game, question, method, limits, registry)


def value_of(
    inquiry: Inquiry, all_vertices: bool = False, epsilon: object = None, trace: bool = False
) -> Result:
    game = inquiry.game
    if game._is_implicit:
        return forwards.value_on_demand(inquiry, all_vertices, epsilon, trace)
    started = time.perf_counter()
    if not (all_vertices and game.vertices):
        _require_start(game)
    if game.mission:
        ask = partial(value_of, all_vertices=all_vertices, epsilon=epsilon, trace=trace)
        return forwards.under_mission(inquiry, ask, everywhere=all_vertices or trace)
    try:
        factor = parse_number(0 if epsilon is None else epsilon)
    except InputError as error:
        raise InputError(f"epsilon: {error.cause}") from None
    if factor and inquiry.question.order != COMPONENTWISE:
        raise InputError("epsilon needs the componentwise order")
    answer = inquiry.ask(all_vertices=all_vertices, epsilon=Fraction(factor), trace=trace)
    answer, value = _with_value(inquiry, answer)
    solution = answer.solution
    table = solution.table if all_vertices else None
    most = None if solution.complete else 1 + PARTIAL_POINTS // (len(game.vertices) or 1)
    return replace(
        _result(inquiry, answer, started),
        value=None if game.initial is None else value,
        values=None if table is None else NamedTable(answer, table, most),
        epsilon=factor or None,
        trace=[NamedTable(answer, step) for step in _rounds(solution)] if trace else None,
    )


def _with_value(inquiry: Inquiry, answer: Answer) -> tuple[Answer, list[Point]]:
    """The points in the user's units. Converting a great many of them counts against the limits."""
    points = answer.solution.points
    if len(points) > PARTIAL_POINTS:
        with suppress(LimitError), inquiry.limits.running():
            return answer, list(map(inquiry.game.in_units, polled(points)))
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


def verdict_on(inquiry: Inquiry, bound: object, explain: bool) -> Result:
    game = inquiry.game
    started = time.perf_counter()
    _require_start(game)
    asked = bound_for(game, inquiry.question, bound)
    if game._is_implicit:
        return forwards.verdict_on_demand(inquiry, asked, explain)
    if game.mission:
        ask = partial(verdict_on, bound=asked, explain=explain)
        return forwards.under_mission(inquiry, ask, everywhere=False)
    budget = inquiry.budget(asked)
    answer = inquiry.ask(bound=budget)
    within = [x for x in answer.solution.points if inquiry.order.at_most(x, budget)][:1]
    # One ensured point within the bound decides the question, even if a limit came after it.
    is_decided = bool(within) or answer.solution.complete
    solution = replace(answer.solution, points=within, complete=is_decided)
    result = replace(
        _result(inquiry, answer._replace(solution=solution), started, asked),
        holds=bool(within) if is_decided else None,
        ensures=game.in_units(within[0]) if within else None,
    )
    if explain and result.holds is False:
        return forwards.explained(result, inquiry)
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
    if not (game._is_implicit or game.targets) and game.mission.goal is None:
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
        limit=None if solution.complete else inquiry.limits.reached,
        stats={"solve_seconds": time.perf_counter() - started, **solution.counts},
        _evidence=forwards.SolverEvidence(inquiry, answer, bound),
    )
