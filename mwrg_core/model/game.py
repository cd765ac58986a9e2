"""The game: an arena with weighted edges, and the targets that player 1 must reach."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any, Literal, NamedTuple
from unicodedata import normalize

from mwrg_core import forwards
from mwrg_core.base.errors import InputError, unknown
from mwrg_core.base.exact import Bound, Point, Vector, unscaled
from mwrg_core.model.columns import compressed_rows, number_column, typed_column
from mwrg_core.model.mission import Mission
from mwrg_core.model.names import LazyNames
from mwrg_core.model.vectors import counted

MAX_DIMENSIONS = 64
Picking = Literal["name", "condition", "player 2"]
"""How a text picks vertices. As a `name`, a vertex comes before a label, and nothing else counts.
A condition for `player 2` leaves it the vertices of chance."""


class Edge(NamedTuple):
    """One row of a game's edge columns. `weight` and `penalty` are in the game's scale."""

    number: int
    tail: int
    head: int
    weight: Vector
    penalty: int
    action: str | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Game:
    """A multi-weighted reachability game, immutable and stored as columns.

    Vertices and edges are numbered from 0. To make a game, use `load_game`, `from_edges`,
    `from_arrays`, `explore` or `from_networkx`. The constructor is for plugins that have checked
    their numbers already: it looks at the shape of the columns only.

    Each column becomes an `array`: 32-bit for vertices and 64-bit for numbers. A column of
    numbers too large for that becomes a tuple.
    """

    dimensions: tuple[str, ...]
    vertices: Sequence[str]
    """The name of each vertex."""
    tails: Sequence[int]
    heads: Sequence[int]
    weights: tuple[Sequence[int], ...]
    """One column for each dimension: the user's numbers times `scale`."""
    penalties: Sequence[int] = ()
    """What blocking each edge costs, times `scale`. Left out, it is 1 for every edge."""
    actions: Mapping[int, str] = field(default_factory=dict)
    scale: int = 1
    """The power of ten that makes every weight and penalty whole."""
    player2: frozenset[int] = frozenset()
    targets: frozenset[int] = frozenset()
    initial: int | None = None
    bound: Bound | None = None
    """What `check` asks by default, in the user's units. One more entry bounds the penalty."""
    labels: Mapping[str, frozenset[int]] = field(default_factory=dict, compare=False)
    """Named sets of vertices, which can be given wherever a vertex's name can."""
    mission: Mission = field(default_factory=Mission)
    """What player 1 must do, if it is more than to reach a target."""
    faulty: bytes = field(default=b"", compare=False)
    """For each edge, 1 if player 2 spends a fault on it, or else 0. Left out, none is faulty."""
    chance: bytes = field(default=b"", compare=False)
    """For each vertex, 1 if a reader added it for chance, so that it is no step of a trace."""
    name: str | None = field(default=None, compare=False)
    file: str | None = field(default=None, compare=False)
    """Where the game was read from, for messages."""
    _objects: tuple[Sequence[str], Sequence[Any]] = field(default=((), ()), compare=False)
    """Names, and the objects of a program that they stand for."""

    _is_implicit = False
    """Whether to look at its arena would build all of a game that is meant to be explored."""
    _is_partial = False
    """Whether it is the explored part of such a game, so that more vertices may come."""

    def __post_init__(self) -> None:
        names, penalties = self.vertices, self.penalties
        if not len(penalties):
            penalties = number_column([self.scale]) * len(self.tails)
        for name, frozen in {
            "dimensions": tuple(self.dimensions),
            "vertices": names if isinstance(names, tuple | LazyNames) else tuple(names),
            "tails": typed_column("i", self.tails),
            "heads": typed_column("i", self.heads),
            "weights": tuple(map(number_column, self.weights)),
            "penalties": number_column(penalties),
            "player2": frozenset(self.player2),
            "targets": frozenset(self.targets),
        }.items():
            object.__setattr__(self, name, frozen)
        self._check_shape()

    def _check_shape(self) -> None:
        count = len(self.dimensions)
        if not 1 <= count <= MAX_DIMENSIONS:
            raise self._error(f"a game has 1 to {MAX_DIMENSIONS} dimensions, not {count}")
        for place, name in enumerate(self.dimensions):
            if name in self.dimensions[:place]:
                raise self._error(f'two dimensions are named "{name}"')
        if len(self.weights) != count:
            raise self._error(f"there are {len(self.weights)} weights for {count} dimensions")
        if any(len(c) != len(self.tails) for c in (self.heads, self.penalties, *self.weights)):
            raise self._error("the edge columns differ in length")

    def _error(self, cause: str) -> InputError:
        return InputError(cause, self.file)

    # Ways to make a game

    @staticmethod
    def from_edges(
        edges: Iterable[Sequence[Any] | Mapping[str, Any]],
        *,
        dimensions: Sequence[str],
        initial: object = None,
        targets: Iterable[object] = (),
        player2: Iterable[object] = (),
        vertices: Iterable[object] = (),
        bound: object = None,
        name: str | None = None,
    ) -> Game:
        """A game from `(from, to, weight[, penalty[, action[, fault]]])` rows, or mappings.

        >>> Game.from_edges([("a", "b", [1, 0.5])], dimensions=["time", "fuel"], targets=["b"])
        <Game: 2 vertices, 1 edge, dimensions time, fuel>
        """
        game = forwards.from_edges(edges, dimensions, vertices, bound, name)
        return game.with_roles(initial=initial, targets=targets, player2=player2)

    @staticmethod
    def from_arrays(
        tails: Any,
        heads: Any,
        weights: Mapping[str, Any],
        *,
        penalties: Any = None,
        vertices: Sequence[str] | None = None,
        initial: int | None = None,
        targets: Iterable[int] = (),
        player2: Iterable[int] = (),
        name: str | None = None,
    ) -> Game:
        """A game from NumPy columns or plain sequences, with vertices given by number."""
        game = forwards.from_arrays(
            tails, heads, weights, penalties, vertices, initial, targets, player2
        )
        return replace(game, name=name)

    @staticmethod
    def explore(
        initial: Hashable,
        moves: Callable[[Any], Iterable[Any]],
        *,
        dimensions: Sequence[str],
        is_target: Callable[[Any], bool] | None = None,
        is_player2: Callable[[Any], bool] = lambda state: False,
        labels: Mapping[str, Callable[[Any], bool]] | None = None,
        goal: str | None = None,
        avoid: Iterable[str] | str | None = None,
        faults: int | None = None,
        name_of: Callable[[Any], str] = str,
        max_states: int = 1_000_000,
        name: str | None = None,
    ) -> Game:
        """The game on the states that `initial` reaches.

        `moves(state)` yields `(next state, weight[, penalty[, action[, fault]]])`, or mappings
        with the keys `to`, `weight`, `penalty`, `action` and `fault`. `labels` names sets of
        states for a mission. A target's moves are asked for only if there is a `goal`.
        """
        rules = initial, moves, dimensions, is_target, is_player2, labels or {}, name_of, max_states
        game = forwards.explore(rules, goal is None, name)
        return game.with_mission(goal=goal, avoid=avoid, faults=faults)

    @staticmethod
    def from_networkx(graph: Any, *, dimensions: Sequence[str] | None = None) -> Game:
        """A game from a networkx graph, whose edge attributes `dimensions` are the weights."""
        return forwards.from_networkx(graph, dimensions)

    def to_networkx(self) -> Any:
        """The game as a `networkx.MultiDiGraph`, which `from_networkx` reads back."""
        return forwards.to_networkx(self)

    def with_roles(
        self,
        *,
        initial: object = None,
        targets: Iterable[object] | None = None,
        player2: Iterable[object] | None = None,
    ) -> Game:
        """The same arena with another initial vertex, targets or player 2.

        Each is given by the names of vertices or labels, or by conditions such as `x >= 3`.
        """
        return replace(
            self,
            initial=self.initial if initial is None else self._one(str(initial), "condition"),
            targets=self.targets if targets is None else self._named(targets, "condition"),
            player2=self.player2 if player2 is None else self._named(player2, "player 2"),
        )

    def with_mission(
        self,
        *,
        goal: str | None = None,
        avoid: Iterable[str] | str | None = None,
        faults: int | None = None,
    ) -> Game:
        """The same game with these parts of its `Mission` replaced."""
        mission = self.mission._with(goal, avoid, faults)
        game = self if mission == self.mission else replace(self, mission=mission)
        if game.mission:
            forwards.examine(game)
        return game

    def _named(self, names: Iterable[object], picking: Picking) -> frozenset[int]:
        is_one = isinstance(names, str) or not isinstance(names, Iterable)
        texts = map(str, [names] if is_one else names)
        return frozenset().union(*(picked(self, text, picking) for text in texts))

    def _one(self, text: str, picking: Picking) -> int:
        if (number := self._number(text)) is not None:
            return number
        found = picked(self, text, picking)
        if len(found) != 1:
            what = f'the label "{text}" names' if text in self.labels else f'"{text}" is true of'
            raise self._error(f"{what} {len(found):,} vertices, not one")
        return min(found)

    # The arena

    def vertex(self, name: object) -> int:
        """The number of the vertex with this name."""
        return self._one(str(name), "name")

    @property
    def edge_count(self) -> int:
        """How many edges there are."""
        return len(self.tails)

    @property
    def zero(self) -> Vector:
        """The cost of the empty play."""
        return (0,) * len(self.dimensions)

    def is_target(self, vertex: int) -> bool:
        """Whether a play ends, won, at `vertex`."""
        return vertex in self.targets

    def is_player1(self, vertex: int) -> bool:
        """Whether player 1 moves at `vertex`."""
        return vertex not in self.player2

    def is_dead_end(self, vertex: int) -> bool:
        """Whether no edge leaves `vertex`."""
        first, _ = self._outgoing
        return first[vertex] == first[vertex + 1]

    def edge(self, number: int) -> Edge:
        """The edge with this number."""
        return Edge(
            number,
            self.tails[number],
            self.heads[number],
            tuple([column[number] for column in self.weights]),
            self.penalties[number],
            self.actions.get(number),
        )

    def edges(self) -> Iterator[Edge]:
        """Every edge, in file order."""
        return map(self.edge, range(self.edge_count))

    def edges_from(self, vertex: int) -> list[Edge]:
        """The edges that leave `vertex`, in file order."""
        first, numbers = self._outgoing
        return [self.edge(number) for number in numbers[first[vertex] : first[vertex + 1]]]

    def edges_to(self, vertex: int) -> list[Edge]:
        """The edges that enter `vertex`, in file order."""
        first, numbers = self._incoming
        return [self.edge(number) for number in numbers[first[vertex] : first[vertex + 1]]]

    def in_units(self, vector: Iterable[int]) -> Point:
        """Scaled integers as the user's own numbers."""
        if self.scale == 1:
            return tuple(vector)
        return tuple(unscaled(amount, self.scale) for amount in vector)

    @cached_property
    def _number(self) -> Callable[[str], int | None]:
        if isinstance(self.vertices, LazyNames):
            return self.vertices.number
        return dict(zip(self.vertices, range(len(self.vertices)), strict=True)).get

    @cached_property
    def _outgoing(self) -> tuple[Sequence[int], Sequence[int]]:
        return compressed_rows(self.tails, len(self.vertices))

    @cached_property
    def _incoming(self) -> tuple[Sequence[int], Sequence[int]]:
        return compressed_rows(self.heads, len(self.vertices))

    def __getstate__(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if not name.startswith("_")}

    def __hash__(self) -> int:
        return hash((self.dimensions, len(self.vertices), self.edge_count, self.initial))

    def _repr_svg_(self) -> str | None:
        return forwards.as_svg(self)

    def _repr_html_(self) -> str | None:
        return forwards.as_html(self)

    def __repr__(self) -> str:
        title = f"Game {self.name}" if self.name else "Game"
        return f"<{title}: {size_text(self)}, dimensions {', '.join(self.dimensions)}>"


def picked(game: Game, text: str, picking: Picking) -> Collection[int]:
    """The vertices that a text names. Every option that takes vertices comes here."""
    if text in game.labels and (picking != "name" or game._number(text) is None):
        return game.labels[text]
    if (number := vertex_named(game, text)) is not None:
        return [number]
    if picking == "name":
        raise InputError(unknown("vertex", text, chain(game.labels, game.vertices)), game.file)
    return forwards.vertices_where(game, text, with_chance=picking == "player 2")


def vertex_named(game: Game, text: str) -> int | None:
    number = game._number(text)
    # Keyboards and file systems differ in whether an accent is a character of its own.
    for form in () if number is not None or text.isascii() else ("NFC", "NFD"):
        if (number := game._number(normalize(form, text))) is not None:
            break
    return number


def size_text(game: Game) -> str:
    vertices = counted(len(game.vertices), "vertex", "vertices")
    return f"{vertices}, {counted(game.edge_count, 'edge')}"
