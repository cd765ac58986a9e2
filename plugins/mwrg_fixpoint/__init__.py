"""Algorithm 1 of Brihaye and Goeminne, for any order."""

from mwrg_core import Problem, Solution, Solver, hookimpl


class Fixpoint(Solver):
    """The paper's Algorithm 1: every frontier, round by round, for any order."""

    name = "fixpoint"
    rank = 50
    orders = None
    traces = True
    obeys_limits = True

    def solve(self, problem: Problem) -> Solution:
        from mwrg_fixpoint.algorithm import fixpoint

        return fixpoint(problem)


@hookimpl
def mwrg_solvers() -> list[Solver]:
    return [Fixpoint()]
