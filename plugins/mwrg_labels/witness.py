"""Strategies, read off the table of settled labels.

A label follows from labels that were settled before it. Moving only to earlier labels therefore
always works, and ends at a target even where cycles are free.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from operator import le, sub
from typing import NamedTuple

from mwrg_core import Edge, Problem, Vector
from mwrg_labels._kernel import Labels
from mwrg_labels.encoding import Encoding

ALL_LABELS = 2**32 - 1
REMEMBERED = 256
"""How many of a vertex's states are tried before it is given another."""


class Label(NamedTuple):
    number: int
    vertex: int
    point: Vector


class Option(NamedTuple):
    """An edge that fits within a label's point."""

    edge: Edge
    budget: Vector
    """What the point leaves after the edge."""
    cheapest: Label
    """The label of the edge's head that leaves the most of that on the last axis."""

    @property
    def spare(self) -> int:
        return self.budget[-1] - self.cheapest.point[-1]


class StrategyReader:
    def __init__(self, problem: Problem, encoding: Encoding, labels: Labels) -> None:
        self._problem = problem
        self._encoding = encoding
        self._labels = labels
        self._states: dict[int, deque[Label]] = defaultdict(lambda: deque(maxlen=REMEMBERED))

    def start(self, point: Vector) -> Label:
        label = self._cheapest(self._problem.start, point, ALL_LABELS)
        if label is None:
            raise ValueError(f"no label ensures {self._encoding.decode(point)}")
        return label

    def moves(self, label: Label) -> list[tuple[int, Label]]:
        options, blocked = list(self._options(label)), 0
        if self._problem.game.is_player1(label.vertex):
            if self._problem.question.permissive:
                options, blocked = self._allowed(label, options)
            else:
                options = [o for o in options if self._known(label, o, 0)][:1] or options[:1]
        return [(option.edge.number, self._state(label, option, blocked)) for option in options]

    def _options(self, label: Label) -> Iterator[Option]:
        for edge in self._problem.game.edges_from(label.vertex):
            budget = tuple(map(sub, label.point, self._encoding.encode((*edge.weight, 0))))
            if min(budget) >= 0 and (cheapest := self._cheapest(edge.head, budget, label.number)):
                yield Option(edge, budget, cheapest)

    def _allowed(self, label: Label, options: list[Option]) -> tuple[list[Option], int]:
        """The largest set of options that can each spare the penalty for blocking the rest."""
        game = self._problem.game
        allowed = sorted(options, key=lambda option: -option.spare)
        penalty = sum(edge.penalty for edge in game.edges_from(label.vertex))
        penalty -= sum(option.edge.penalty for option in allowed)
        while (blocked := self._encoding.encode((*game.zero, penalty))[-1]) > allowed[-1].spare:
            penalty += allowed.pop().edge.penalty
        return allowed, blocked

    def _state(self, label: Label, option: Option, blocked: int) -> Label:
        """A state that the strategy has already if one will do, which keeps its memory small."""
        if known := self._known(label, option, blocked):
            return known
        self._states[option.edge.head].appendleft(option.cheapest)
        return option.cheapest

    def _known(self, label: Label, option: Option, blocked: int) -> Label | None:
        budget = (*option.budget[:-1], option.budget[-1] - blocked)
        for state in self._states.get(option.edge.head, ()):
            if state.number < label.number and all(map(le, state.point, budget)):
                return state
        return None

    def _cheapest(self, vertex: int, budget: Vector, before: int) -> Label | None:
        number = self._labels.cheapest(vertex, budget, before)
        return None if number is None else Label(number, vertex, self._labels.point(number))
