"""The answer to `solve` or `check`, in the user's names and units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from mwrg_core import forwards
from mwrg_core.base.errors import InputError
from mwrg_core.base.exact import Bound, Number, Point
from mwrg_core.model.proofs import Certificate, CounterStrategy, row_entries
from mwrg_core.model.question import Question, question_fields
from mwrg_core.model.stored import Stored
from mwrg_core.model.strategy import Strategy
from mwrg_core.model.vectors import parse_point

Frontiers = Mapping[str, list[Point]]


class Play(NamedTuple):
    """A play that shows a loss. One that ends in a `loop` returns to its last vertex for ever."""

    vertices: tuple[str, ...]
    edges: tuple[int, ...]
    cost: Point
    ending: Literal["target", "loop", "dead end"]


class Evidence(Protocol):
    """Builds a result's proofs when they are asked for."""

    def strategy(self, point: Point | None) -> Strategy: ...

    def counter_strategy(self) -> CounterStrategy: ...

    def certificate(self) -> Certificate: ...


@dataclass(frozen=True, kw_only=True)
class Result(Stored):
    """The answer to a question: a `value` from `solve`, or a verdict, `holds`, from `check`."""

    question: Question
    solver: str
    start: str | None
    """The initial vertex. A game may lack one when every vertex is solved."""
    value: list[Point] | None = None
    """The least ensured points in ascending order; `[]` if no target can be forced."""
    values: Frontiers | None = field(default=None, repr=False)
    """The same for every vertex, by name, if that was asked."""
    epsilon: Number | None = None
    bound: Bound | None = None
    holds: bool | None = None
    """Whether the bound can be ensured. None if there is no bound, or a limit left it open."""
    ensures: Point | None = None
    """For a bound that holds, a point within it that `strategy()` ensures."""
    nearest: list[Point] | None = None
    """For a bound that fails, the ensured points that miss it by the least."""
    plays: list[Play] | None = field(default=None, repr=False)
    """For a bound that fails, or a mission that cannot be won, how player 2 wins."""
    breach: str | None = field(default=None, repr=False)
    """For a mission that cannot be won, where it breaks on that play."""
    memory: int | None = None
    """How much memory the strategy that was written with this result needs."""
    complete: bool = True
    limit: str | None = None
    """What stopped an incomplete solve: `time` or `memory`."""
    at_least: list[Point] | None = field(default=None, repr=False)
    """For a stopped solve on demand, a lower bound: each ensured value is at least one of these."""
    visited: int | None = field(default=None, repr=False)
    """For a game that is explored on demand, how many states were found."""
    stats: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    trace: Sequence[Frontiers] | None = field(default=None, repr=False)
    """The frontiers in each round of the solver, if they were asked for."""
    _evidence: Evidence | None = field(default=None, compare=False, repr=False)

    def strategy(self, point: object = None) -> Strategy:
        """A strategy that ensures `point`: by default the first point, or the bound."""
        if point is None:
            return self._proofs().strategy(None)
        return self._proofs().strategy(parse_point(point, self.question.dimensions, "the point"))

    def counter_strategy(self) -> CounterStrategy:
        """Player 2's proof that the bound fails."""
        return self._proofs().counter_strategy()

    def certificate(self) -> Certificate:
        """A proof that `value` is exact."""
        return self._proofs().certificate()

    def _proofs(self) -> Evidence:
        if self._evidence is None:
            raise InputError("a stored result holds no proofs: solve the game again to get them")
        return self._evidence

    def to_dict(self, *, stats: bool = False) -> dict[str, Any]:
        """The stored form. Times and counts differ from run to run, so they come on request."""
        verdict = {"bound": list(self.bound), "holds": self.holds} if self.bound else {}
        optional = {
            "epsilon": self.epsilon,
            "value": None if self.value is None else _lists(self.value),
            "values": None if self.values is None else row_entries(self.values),
            "ensures": None if self.ensures is None else list(self.ensures),
            "nearest": None if self.nearest is None else _lists(self.nearest),
            "plays": None if self.plays is None else [play._asdict() for play in self.plays],
            "breach": self.breach,
            "memory": self.memory,
            "trace": None if self.trace is None else [row_entries(step) for step in self.trace],
            "complete": self.complete,
            "limit": self.limit,
            "at_least": None if self.at_least is None else _lists(self.at_least),
            "visited": self.visited,
            "stats": dict(self.stats) if stats else None,
        }
        return {
            "format": "mwrg-result/1",
            **question_fields(self.question),
            "solver": self.solver,
            "from": self.start,
            **verdict,
            **{key: entry for key, entry in optional.items() if entry is not None},
        }

    def _repr_html_(self) -> str | None:
        return forwards.result_as_html(self)

    def __getstate__(self) -> dict[str, Any]:
        # The evidence holds a solver's live state, which cannot leave this process.
        return {**self.__dict__, "_evidence": None}


def _lists(points: Sequence[Point]) -> list[list[Number]]:
    return [list(point) for point in points]
