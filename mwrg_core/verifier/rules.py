"""What a proof is judged by: the game, and how its question compares costs."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from operator import add, itemgetter, le
from typing import Any, NamedTuple

from mwrg_core.base.errors import InputError
from mwrg_core.base.exact import MAX_DIGITS, Bound, scaled, unscaled
from mwrg_core.model.game import Edge, Game
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC, PENALTY, Question, unknown_option
from mwrg_core.model.vectors import counted, describe

Cost = tuple[Any, ...]
"""Exact amounts in the game's scale: `int`, `Fraction`, or `math.inf` for a free dimension."""


class Flaw(Exception):
    """Why a proof fails, and at which vertex and state."""

    def __init__(self, cause: str, vertex: str | None = None, state: int | None = None) -> None:
        place = f"vertex {vertex}" if state is None else f"state {state} (vertex {vertex})"
        super().__init__(cause if vertex is None else f"{place}: {cause}")
        self.vertex = vertex
        self.state = state


class Ordering(NamedTuple):
    at_most: Callable[[Cost, Cost], bool]
    join: Callable[[Cost, Cost], Cost]
    """The least cost that both are at most."""


EACH_DIMENSION = Ordering(lambda x, y: all(map(le, x, y)), lambda x, y: tuple(map(max, x, y)))


def built_in_order(question: Question) -> Ordering | None:
    if question.order == LEXICOGRAPHIC:
        key = itemgetter(*question.ranking)
        return Ordering(lambda x, y: key(x) <= key(y), lambda x, y: max(x, y, key=key))
    return EACH_DIMENSION if question.order == COMPONENTWISE else None


def plus(x: Cost, y: Cost) -> Cost:
    return tuple(map(add, x, y))


class Rules:
    def __init__(self, game: Game, question: Question, order: Ordering) -> None:
        expected = (*game.dimensions, PENALTY) if question.permissive else game.dimensions
        if tuple(question.dimensions) != expected:
            theirs, ours = ", ".join(question.dimensions), ", ".join(expected)
            raise Flaw(f"it is for the dimensions {theirs}, and this game has {ours}")
        if option := unknown_option(question, ()):
            raise Flaw(f'its question sets "{option}", which the verifier does not know')
        self.game = game
        self.question = question
        self.zero: Cost = (0,) * len(expected)
        self.order = order
        """Compares a strategy's value with a claim."""
        self.plays = EACH_DIMENSION if question.by_worst_sums else order
        """A strategy's value is the join, in this order, of the costs of its plays."""

    def is_end(self, vertex: int, has_moves: bool) -> bool:
        """Whether a strategy's state is one in which the play has been won."""
        return self.game.is_target(vertex)

    def needs_answer(self, edge: int) -> bool:
        """Whether every strategy must list this edge of player 2."""
        return True

    def step(self, edge: Edge, blocked: int = 0) -> Cost:
        """What it costs to take `edge`, having blocked edges whose penalties sum to `blocked`."""
        return (*edge.weight, blocked) if self.question.permissive else edge.weight

    def vertex(self, name: str, state: int | None = None) -> int:
        try:
            number = self.game.vertex(name)
        except InputError:
            number = None
        # A game also finds a vertex by its label, which would let one vertex have two rows.
        if number is None or self.game.vertices[number] != name:
            raise Flaw("this game has no such vertex", str(name), state)
        return number

    def cost(self, point: Bound, vertex: str | None = None, free: bool = False) -> Cost:
        """A point from the proof, in the game's scale. A bound may have `free` dimensions."""
        if len(point) != len(self.zero):
            raise Flaw(f"a point has {counted(len(point), 'number')}, not {len(self.zero)}", vertex)
        return tuple([math.inf if free and x is None else self._amount(x, vertex) for x in point])

    def _amount(self, x: object, vertex: str | None) -> int | Fraction:
        if type(x) is int and x >= 0:
            return x * self.game.scale
        is_decimal = isinstance(x, Decimal) and x.is_finite() and abs(x.adjusted()) < 2 * MAX_DIGITS
        if isinstance(x, Decimal) and is_decimal and x >= 0:
            return scaled(x, self.game.scale)
        raise Flaw(f"{x!r:.40} is not an exact, non-negative number", vertex)

    def text(self, cost: Sequence[Any], relation: str = " ") -> str:
        """`time 3, energy 5`, in the user's units."""
        point = []
        for x in cost:
            # Every fraction here came from a decimal, so some power of ten makes it whole.
            finer = 1 if x == math.inf else 10 ** (x.denominator.bit_length() - 1)
            point.append(
                None if x == math.inf else unscaled(int(x * finer), self.game.scale * finer)
            )
        return describe(tuple(point), self.question.dimensions, relation)
