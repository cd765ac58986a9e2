"""The alternating machine, run depth first: some move of player 1, every move of player 2.

If a bound can be ensured at all, it can be by plays that repeat no vertex. So a play that comes
back to a vertex is cut off as lost, and the depth stays within the number of vertices.

A loss that rests on such a cut is provisional. It serves while the vertex that was cut is still on
the path. If that vertex is won after all, the loss is withdrawn. If it is lost, so are the losses
that rest on it, since player 2 can keep the play among them for ever.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import dataclass
from operator import add, neg, sub

from mwrg_aptime.arena import Arena
from mwrg_aptime.memo import Memo
from mwrg_core import Edge, LimitError, Problem, Solution, Vector, Witness


@dataclass(eq=False, slots=True)
class Win:
    """What is ensured from a vertex. The moves are kept only when a strategy is wanted."""

    cost: Vector
    moves: Sequence[tuple[int, Win]] = ()


Turn = Generator[tuple[int, Vector], Win | None, Win | None]
"""Asks about successors, each with the budget left. Both answers and result are None for a loss."""


@dataclass(slots=True)
class Visit:
    vertex: int
    budget: Vector
    turn: Turn
    number: int
    """Visits are numbered as they begin."""
    rests_on: int
    """The earliest visit whose loss has been assumed since."""


def decide(problem: Problem) -> Solution:
    assert problem.bound is not None
    arena = Arena(problem, problem.bound)
    search = Search(problem, arena, problem.wants_strategy)
    win = search.run()

    def witness(point: Vector) -> Witness:
        # The search is deterministic, so a second run finds the same point.
        root = win if problem.wants_strategy else Search(problem, arena, True).run()
        return Witness(root, lambda win: win.moves)

    return Solution(
        points=[arena.in_dimension_order(win.cost)] if win else [],
        witness=witness,
        counts={"visits": search.visits, "depth": search.depth},
    )


class Search:
    def __init__(self, problem: Problem, arena: Arena, keeps_moves: bool) -> None:
        self._problem = problem
        self._arena = arena
        self._keeps_moves = keeps_moves
        self._path: list[Visit] = []
        self._on_path: dict[int, int] = {}
        size = problem.options["cache_size"] if problem.options["cache"] else 0
        self._won: Memo[Win] = Memo((size + 2) // 3, arena.is_lexicographic)
        # A loss answers for smaller budgets, so lost budgets are stored negated.
        self._lost: Memo[bool] = Memo((size + 1) // 3, arena.is_lexicographic)
        self._provisional: Memo[int] = Memo(size // 3, arena.is_lexicographic)
        self.visits = self.depth = 0

    def run(self) -> Win | None:
        answer = self._enter(self._problem.start, self._arena.budget)
        while self._path:
            try:
                answer = self._enter(*self._path[-1].turn.send(answer))
            except StopIteration as end:
                answer = self._leave(end.value)
        return answer

    def _enter(self, vertex: int, budget: Vector) -> Win | None:
        """The answer, if it is known at once. If not, a visit begins, which None starts."""
        arena = self._arena
        if vertex not in arena.floors or not arena.fits(arena.floors[vertex], budget):
            return None
        if arena.game.is_target(vertex):
            return Win(arena.zero)
        if win := self._won.find(vertex, budget):
            return win
        negated = tuple(map(neg, budget))
        if self._lost.find(vertex, negated):
            return None
        if assumed := self._on_path.get(vertex) or self._provisional.find(vertex, negated):
            self._path[-1].rests_on = min(self._path[-1].rests_on, assumed)
            return None
        self.visits += 1
        if self._problem.should_stop(f"{self.visits:,} visits" if self.visits % 256 == 0 else ""):
            raise LimitError
        turn = self._turn(vertex, budget)
        self._path.append(Visit(vertex, budget, turn, self.visits, self.visits))
        self._on_path[vertex] = self.visits
        self.depth = max(self.depth, len(self._path))
        return None

    def _leave(self, win: Win | None) -> Win | None:
        visit = self._path.pop()
        del self._on_path[visit.vertex]
        negated = tuple(map(neg, visit.budget))
        if win is None and visit.rests_on < visit.number:
            self._provisional.add(visit.vertex, negated, visit.number)
            self._path[-1].rests_on = min(self._path[-1].rests_on, visit.rests_on)
            return None
        pending = self._provisional.history
        while pending and pending[-1][2] > visit.number:
            loss = self._provisional.withdraw()
            if win is None:
                self._lost.add(*loss, True)
        if win is None:
            self._lost.add(visit.vertex, negated, True)
        else:
            self._won.add(visit.vertex, win.cost[: len(visit.budget)], win)
        return win

    def _turn(self, vertex: int, budget: Vector) -> Turn:
        edges = self._arena.edges_from(vertex)
        if not self._arena.game.is_player1(vertex):
            return self._every_move(edges, budget)
        if self._arena.penalty_axis is None:
            return self._some_move(edges, budget)
        return self._some_set(edges, budget, self._arena.penalty_axis)

    def _some_move(self, edges: Sequence[Edge], budget: Vector) -> Turn:
        for edge in edges:
            if win := (yield edge.head, _minus(budget, edge.weight)):
                return self._win([(edge, win)])
        return None

    def _every_move(self, edges: Sequence[Edge], budget: Vector) -> Turn:
        answers = []
        for edge in edges:
            if not (win := (yield edge.head, _minus(budget, edge.weight))):
                return None
            answers.append((edge, win))
        return self._win(answers)

    def _some_set(self, edges: Sequence[Edge], budget: Vector, axis: int) -> Turn:
        """The paper guesses the allowed set. It can be found: an edge that loses even when only the
        earlier losers are paid for is in no winning set, and leaves less for the others.
        """
        arena = self._arena
        total = sum(edge.penalty for edge in edges)
        certain = 0
        candidates: Sequence[tuple[Edge, Win | None]] = [(edge, None) for edge in edges]
        while candidates:
            allowed: list[tuple[Edge, Win]] = []
            blocked, after = total, 0
            for edge, win in candidates:
                left = _minus(_minus(budget, edge.weight), _only(arena.zero, axis, certain))
                if win is None or not arena.fits(win.cost, left):
                    win = yield edge.head, left
                if win is None:
                    certain += edge.penalty
                    continue
                allowed.append((edge, win))
                blocked, after = blocked - edge.penalty, max(after, win.cost[axis])
                if arena.fits(_only(arena.zero, axis, blocked + after), budget):
                    return self._win(allowed, _only(arena.zero, axis, blocked))
            candidates = allowed
        return None

    def _win(self, answers: Sequence[tuple[Edge, Win]], penalty: Vector | None = None) -> Win:
        cost = self._arena.zero
        for edge, win in answers:
            cost = self._arena.worst(cost, tuple(map(add, edge.weight, win.cost)))
        moves = [(edge.number, win) for edge, win in answers] if self._keeps_moves else ()
        return Win(tuple(map(add, cost, penalty)) if penalty else cost, moves)


def _minus(budget: Vector, cost: Vector) -> Vector:
    return tuple(map(sub, budget, cost))


def _only(zero: Vector, axis: int, amount: int) -> Vector:
    return (*zero[:axis], amount, *zero[axis + 1 :])
