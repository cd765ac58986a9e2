"""A strategy read off a table: a state is a vertex and one of its points.

Unlike a solver's witness, it serves every point of every vertex with the same states, and it knows
each state's value without a walk through all that follows.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from math import inf
from operator import add, itemgetter, le, sub
from typing import NamedTuple

from mwrg_core import Edge, Move, State, Vector, checkpoint
from mwrg_core.model.question import COMPONENTWISE
from mwrg_core.model.vectors import describe
from mwrg_proofs.frontiers import SolverTable, fault

Label = tuple[int, Vector]
"""A vertex, and the point to ensure from it."""


class Option(NamedTuple):
    edge: Edge
    then: Label
    cost: Vector


class TableStrategy:
    """The moves that ensure each label, chosen when they are first asked for.

    A move either lowers the point, or keeps it and leads to a label whose moves were chosen
    before. So there is no cycle, even where edges weigh nothing.
    """

    def __init__(self, table: SolverTable) -> None:
        self._table = table
        self._game = table.answer.problem.game
        self._chosen: dict[Label, list[tuple[int, Label]]] = {}
        self._stuck: set[Label] = set()
        self._waiting: dict[Label, list[Label]] = defaultdict(list)

    def moves(self, label: Label) -> list[tuple[int, Label]]:
        """Each edge with the label after it, and none at a target."""
        game = self._game
        stack = [label]
        while stack:
            checkpoint()
            stack += self._choose(stack.pop())
        if label not in self._chosen:
            answer, (vertex, point) = self._table.answer, label
            claim = describe(game.in_units(point), answer.problem.question.dimensions)
            raise fault(
                answer, f"claims {claim} from {game.vertices[vertex]}, which cannot be ensured"
            )
        return self._chosen[label]

    def _choose(self, label: Label) -> list[Label]:
        """Chooses the label's moves if it can. Returns the labels that are worth trying next."""
        if label in self._chosen:
            return []
        table, game, (vertex, point) = self._table, self._game, label
        edges = [] if game.is_target(vertex) else game.edges_from(vertex)
        options = [option for edge in edges if (option := _option(table, edge, point))]
        ready = [x for x in options if x.then[1] != point or x.then in self._chosen]
        moves = _ensuring(table, edges, ready, point)
        if moves or game.is_target(vertex):
            self._chosen[label] = sorted((option.edge.number, option.then) for option in moves)
            return self._waiting.pop(label, [])
        if label in self._stuck:
            return []
        self._stuck.add(label)
        ties = [x.then for x in options if x.then[1] == point and x.then not in self._chosen]
        for tie in ties:
            self._waiting[tie].append(label)
        return [tie for tie in ties if tie not in self._stuck]

    def states(self, claims: Sequence[Label]) -> tuple[State, ...]:
        """A graph that ensures the claims, which get the first numbers."""
        names = self._game.vertices
        queue = list(claims)
        numbers = {label: number for number, label in enumerate(queue)}
        states = []
        for label in queue:
            moves = []
            for edge, following in self.moves(label):
                if following not in numbers:
                    numbers[following] = len(queue)
                    queue.append(following)
                moves.append(Move(edge, names[following[0]], numbers[following]))
            states.append(State(names[label[0]], tuple(moves)))
        return tuple(states)


def _option(table: SolverTable, edge: Edge, goal: Vector) -> Option | None:
    """The edge with the point after it that keeps within `goal` at the least penalty, if any."""
    problem = table.answer.problem
    step = edge.weight + (0,) * problem.question.permissive
    points = table[edge.head]
    if problem.question.order == COMPONENTWISE:
        left = tuple(map(sub, goal, step))
        # The points ascend. With two dimensions they also descend in the second.
        end = bisect_right(points, (left[0], inf))
        rivals = points[max(end - 1, 0) if len(goal) <= 2 else 0 : end]
        within = [x for x in rivals if all(map(le, x, left))]
    else:
        within = [x for x in points if problem.order.at_most(tuple(map(add, x, step)), goal)]
    if not within:
        return None
    best = min(within, key=itemgetter(-1))
    return Option(edge, (edge.head, best), tuple(map(add, best, step)))


def _ensuring(
    table: SolverTable, edges: list[Edge], options: list[Option], goal: Vector
) -> list[Option]:
    """Those of the options that ensure `goal` together, or none."""
    problem = table.answer.problem
    question = problem.question
    if not options:
        return []
    if not problem.game.is_player1(edges[0].tail):
        return options if len(options) == len(edges) else []
    if not question.permissive:
        return options[:1]
    key = itemgetter(*question.ranking) if question.per_play else itemgetter(-1)
    options = sorted(options, key=lambda option: key(option.cost))
    blocked = sum(edge.penalty for edge in edges)
    for count, (edge, _, cost) in enumerate(options, 1):
        blocked -= edge.penalty
        if problem.order.at_most((*cost[:-1], cost[-1] + blocked), goal):
            return options[:count]
    return []
