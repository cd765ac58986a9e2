"""What a game that is explored on demand has to provide."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from heapq import heappop, heappush
from operator import add, ge
from typing import NamedTuple

from mwrg_core import Game, Mission, Question
from mwrg_core.model.roles import Roles

Rough = tuple[float, ...]
"""A cost in the user's units. It only orders the work, so it need not be exact."""
_LEAN = 1.001
"""Of two states that promise the same, the one nearer to a target comes first."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Part(Game):
    """What has been explored. It starts at vertex 0, and has every label, even if still empty."""

    open: Sequence[int] = ()
    """The states whose moves have not been asked for. They have no edges."""
    estimates: tuple[Sequence[int], ...] = ()
    """If any: a column for each dimension, scaled, with what each open state costs at least."""

    _is_partial = True


def ordinary(part: Part) -> Game:
    """A part that has nothing open."""
    return Game(**{field.name: getattr(part, field.name) for field in fields(Game)})


class NewEdges(NamedTuple):
    """A vertex of chance comes with its edges, after the edge that leads to it."""

    tails: Sequence[int]
    heads: Sequence[int]
    weights: Sequence[Sequence[int]]
    scale: int


class StateSpace(ABC):
    """One exploration. Vertices are numbered as they are found, and 0 is the start.

    A state's name, and its moves in their order, must not depend on how the exploration went.
    """

    def __init__(self) -> None:
        self._costs: dict[int, Rough] = {}
        self._queue = [(0.0, 0)]

    @abstractmethod
    def __len__(self) -> int:
        """How many vertices have been found."""

    @abstractmethod
    def name(self, vertex: int) -> str: ...

    @abstractmethod
    def is_open(self, vertex: int) -> bool:
        """Whether it is a state whose moves are needed, and have not been asked for."""

    @abstractmethod
    def expand(self, vertices: Sequence[int]) -> NewEdges:
        """Finds the moves of these distinct, open states. It calls `checkpoint`."""

    @abstractmethod
    def part(self) -> Part:
        """A copy of all that has been found."""

    def narrowed(self, question: Question | None, mission: Mission, roles: Roles) -> "StateSpace":
        """A fresh space may leave out what cannot bear on this question. None asks for all.

        Names and moves may then depend on all three, but not on `question.mission` or a bound.
        Estimates must hold under the mission, unless it has a goal.
        """
        return self

    def estimate(self, vertex: int) -> Rough:
        """What the rest of a play costs at least, or nothing. It guides `grow`."""
        return ()

    def exhaust(self) -> None:
        """Expands every state, breadth first."""
        done = 0
        while done < len(self):
            batch = range(done, min(len(self), done + 2048))
            self.expand(list(filter(self.is_open, batch)))
            done = batch.stop

    def grow(self, focus: Sequence[int], count: int, beyond: Sequence[Rough]) -> None:
        """Expands all of `focus`, and about `count` more states by the cheapest way to them.

        Half of those lie behind the focus. A state is passed over if the way to it costs at least
        one of the points `beyond`. Only the focus is needed for a right answer.
        """
        near: list[tuple[float, int]] = []
        self._relax(self.expand(focus), near)
        count -= self._best_first(near, count // 2, beyond)
        for entry in near:
            heappush(self._queue, entry)
        self._best_first(self._queue, count, beyond)

    def _best_first(
        self, queue: list[tuple[float, int]], count: int, beyond: Sequence[Rough]
    ) -> int:
        done = 0
        while queue and done < count:
            batch: dict[int, None] = {}
            while queue and len(batch) <= min(count - done, len(queue) // 8):
                vertex = heappop(queue)[1]
                cost = self._costs.get(vertex, ())
                if rest := self.estimate(vertex):
                    cost = tuple(map(add, cost, rest))
                if self.is_open(vertex) and not any(all(map(ge, cost, x)) for x in beyond):
                    batch[vertex] = None
            self._relax(self.expand(list(batch)), queue)
            done += len(batch)
        return done

    def _relax(self, edges: NewEdges, queue: list[tuple[float, int]]) -> None:
        costs, zero = self._costs, (0.0,) * len(edges.weights)
        weights = zip(*(rough(column, edges.scale) for column in edges.weights), strict=True)
        for tail, head, weight in zip(edges.tails, edges.heads, weights, strict=True):
            cost, known = tuple(map(add, costs.get(tail, zero), weight)), costs.get(head)
            if known is None or (cost := tuple(map(min, cost, known))) != known:
                costs[head] = cost if head else zero
                heappush(queue, (sum(cost) + sum(self.estimate(head)) * _LEAN, head))


def rough(amounts: Iterable[int], scale: int) -> Rough:
    most = scale << 900  # Sums of these stay within a float.
    return tuple([(amount if amount < most else most) / scale for amount in amounts])


Explorer = Callable[[bool], StateSpace]
"""Starts an exploration. If told that plays end at the game's own targets, it expands no target,
and it may give estimates, and leave a state from which no target can be reached as a dead end."""
