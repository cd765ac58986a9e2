"""Which solver answers a problem."""

import logging
from functools import cache

from mwrg_core.base.errors import InputError
from mwrg_core.hooks.calling import blamed, title
from mwrg_core.hooks.kinds import Solver
from mwrg_core.hooks.problem import Problem
from mwrg_core.hooks.registry import Registry
from mwrg_core.model.question import Question, unknown_option


def unsupported(solver: Solver, question: Question, trace: bool) -> str | None:
    """Why `solver` cannot answer `question` about any game, or None."""
    if solver.orders is not None and question.order not in solver.orders:
        return f'it does not know the order "{question.order}"'
    if question.permissive and not solver.permissive:
        return "it does not answer permissive questions"
    if option := unknown_option(question, solver.question_options):
        return f'it does not know the option "{option}"'
    if trace and not solver.traces:
        return "it has no rounds to trace"
    return None


def refusal(solver: Solver, problem: Problem) -> str | None:
    """Why `solver` cannot answer `problem`, or None if it can."""
    with blamed(solver):
        return unsupported(solver, problem.question, problem.trace) or solver.refusal(problem)


def choose_solver(
    registry: Registry, problem: Problem, name: str | None = None, besides: tuple[str, ...] = ()
) -> Solver:
    """The solver with this name or, without a name, the one of highest rank that can answer."""
    if name is not None:
        solver = registry.get(Solver, name)
        if reason := refusal(solver, problem):
            raise InputError(f"{title(solver)} cannot answer this: {reason}")
        return solver
    reasons, lacking = [], []
    for solver in sorted(registry.all(Solver), key=lambda solver: -solver.rank):
        if solver.name in besides:
            continue
        with blamed(solver):
            lack = solver.missing()
        if reason := lack or refusal(solver, problem):
            reasons.append(f"\n  {solver.name}: {reason}")
            lacking += [(solver.name, lack)] if lack else []
            continue
        for better, why in lacking:
            _warn_once(f'using the slower solver "{solver.name}": "{better}" cannot run: {why}')
        return solver
    raise InputError("no installed solver can answer this question" + "".join(reasons))


def load_likely_solver(registry: Registry) -> None:
    """Lets the first choice load its code, so that `solve_seconds` times work on the game only."""
    for solver in sorted(registry.all(Solver), key=lambda solver: -solver.rank)[:1]:
        with blamed(solver):
            solver.missing()


@cache
def _warn_once(message: str) -> None:
    logging.getLogger("mwrg").warning("%s", message)
