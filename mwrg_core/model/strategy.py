"""Player 1's strategy: a finite-memory machine, written out as a graph without cycles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from mwrg_core import forwards
from mwrg_core.base.exact import Point
from mwrg_core.model.question import Question, question_fields
from mwrg_core.model.stored import Packable
from mwrg_core.model.vectors import describe

if TYPE_CHECKING:
    from mwrg_core.model.game import Game


class Move(NamedTuple):
    """Along the game's edge number `edge`, to the vertex named `to`, into the state `next`."""

    edge: int
    to: str
    next: int


class State(NamedTuple):
    """A vertex, by name, together with what the strategy remembers there."""

    vertex: str
    moves: tuple[Move, ...]


@dataclass(frozen=True, kw_only=True, repr=False)
class Strategy(Packable):
    """A strategy, or a multi-strategy if its question is permissive.

    A state at player 2's vertex lists every edge. One at player 1's lists the chosen edge, or the
    allowed ones. One at a target lists none.
    """

    question: Question
    ensures: Point
    """What it claims, which `verify` checks."""
    states: tuple[State, ...]
    start: int = 0
    """The place in `states` of the initial state."""
    _game: Game | None = field(default=None, compare=False)
    """The game that it was found in, if known, for its picture in a notebook."""
    _bulk = ("states",)
    _stated_memory: ClassVar[int | None] = None
    """What the file that it was read from gives as its `memory`, which `verify` checks."""

    @property
    def memory(self) -> int:
        """The most states at any one vertex: 1 for a positional strategy."""
        if self._body is not None:
            return int(self._body.memory)
        return max(Counter(state.vertex for state in self.states).values(), default=0)

    def to_dict(self) -> dict[str, Any]:
        return {**self._claim(), "states": state_entries(self.states)}

    def _claim(self) -> dict[str, Any]:
        return {
            "format": "mwrg-strategy/1",
            "player": 1,
            **question_fields(self.question),
            "ensures": list(self.ensures),
            "memory": self.memory,
            "start": self.start,
        }

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_game": None}

    def _repr_svg_(self) -> str | None:
        return forwards.as_svg(self._game, strategy=self)

    def _repr_html_(self) -> str | None:
        return forwards.as_html(self._game, strategy=self)

    def __repr__(self) -> str:
        ensures = describe(self.ensures, self.question.dimensions)
        return f"<Strategy: ensures {ensures}; {len(states_of(self))} states, memory {self.memory}>"


def states_of(strategy: Strategy) -> Sequence[State]:
    """The states. Those of a packed strategy are made one at a time, as they are looked up."""
    states: Sequence[State] = strategy.states if strategy._body is None else strategy._body.states
    return states


def state_entries(states: tuple[State, ...]) -> list[dict[str, Any]]:
    return [
        {"vertex": vertex, "moves": [{"edge": e, "to": to, "next": n} for e, to, n in moves]}
        for vertex, moves in states
    ]
