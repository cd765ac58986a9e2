"""The alternating search by which Brihaye and Goeminne place constrained existence in PSPACE."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mwrg_core import Solver, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Problem, Solution


class Aptime(Solver):
    """The paper's alternating search: decides one bound depth first, in little memory."""

    name = "aptime"
    rank = 10
    orders = ("componentwise", "lexicographic")
    permissive = True
    obeys_limits = True
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "cache": {
                "description": "Remember won and lost budgets. Without, memory is polynomial.",
                "type": "boolean",
                "default": True,
            },
            "cache_size": {
                "description": "The most budgets to remember. The oldest are forgotten first.",
                "type": "integer",
                "minimum": 0,
                "default": 1_000_000,
            },
        },
    }

    def refusal(self, problem: Problem) -> str | None:
        if problem.bound is None or problem.all_vertices:
            return "it decides one bound from one vertex, so use it with check"
        if problem.question.permissive and problem.question.order != "componentwise":
            return "it answers permissive questions under the componentwise order only"
        return None

    def solve(self, problem: Problem) -> Solution:
        from mwrg_aptime.search import decide

        return decide(problem)


@hookimpl
def mwrg_solvers() -> list[Solver]:
    return [Aptime()]
