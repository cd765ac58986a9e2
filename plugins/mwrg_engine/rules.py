"""What a language gives the explorer: packed states, their moves and their names."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from mwrg_engine.twin import Vertices

Exact = int | Fraction


class Step(NamedTuple):
    """What an edge carries. Each weight has a decimal form, and none is negative."""

    action: str | None
    weight: tuple[Exact, ...]
    is_faulty: bool = False


class Choice(NamedTuple):
    """With one outcome, an edge. With more, an edge to a vertex of chance, and one for each."""

    step: Step
    name: int
    """Tells its vertex of chance from the state's others."""
    outcomes: Sequence[tuple[int, Step]]


class Moves(NamedTuple):
    is_player2: bool
    choices: Sequence[Choice]


class Rules(ABC):
    """A state is a number of `words` 64-bit words. Rules must be picklable."""

    words: int
    dimensions: tuple[str, ...]
    file: str | None = None
    labels: Collection[str] = ()
    """The names that `marks` takes."""
    target: str | None = None
    """The label of the game's own targets."""

    @abstractmethod
    def initial(self) -> Iterable[int]: ...

    @abstractmethod
    def moves(self, state: int) -> Moves:
        """For each state that the native generator leaves, and so for all if there is none."""

    @abstractmethod
    def name(self, state: int) -> str: ...

    @abstractmethod
    def state_named(self, name: str) -> int | None:
        """The only state that could have this name. The caller checks that it has."""

    @abstractmethod
    def marks(self, label: str, vertices: Vertices, among: range) -> bytes:
        """1 for each vertex whose state has the label. Vertices of chance may get either."""

    def chance_name(self, name: int) -> str:
        """What follows the state's name and a slash. It holds no slash."""
        return str(name)

    def generator(self) -> object:
        """A native `Generator` that does what `moves` does, or None."""
        return None

    def steps(self, first: int) -> Sequence[Step]:
        """What the generator's tags stand for, from this one to the last that it has used."""
        return ()

    def names(self, vertices: Vertices, among: range) -> Iterator[str]:
        """The name of each vertex's state."""
        return (self.name(state_at(vertices, vertex)) for vertex in among)

    def variables(self) -> Collection[str]:
        """What conditions may speak of."""
        return ()

    def values(self, variable: str, vertices: Vertices, among: range) -> list[Any]:
        """Its value in each vertex's state."""
        raise KeyError(variable)


def state_at(vertices: Vertices, vertex: int) -> int:
    return int.from_bytes(vertices.state(vertex), "little")
