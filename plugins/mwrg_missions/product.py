"""The product of a game with its mission's monitor: only the part that plays can reach."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mwrg_core import Game, LimitError, checkpoint
from mwrg_core.limits.allowance import polled
from mwrg_core.model.names import LazyNames
from mwrg_missions.automaton import LOST, WON
from mwrg_missions.monitor import Monitor, Progress, monitor_of

try:
    from mwrg_missions import _product as native
except ImportError:  # It was not built.
    native = None  # type: ignore[assignment]


class Columns(NamedTuple):
    vertex: Sequence[int]
    stage: Sequence[int]
    faults: Sequence[int]
    """These three say what each vertex of the product stands for."""
    tails: Sequence[int]
    heads: Sequence[int]
    edge: Sequence[int]
    """The user's edge behind each of the product's."""
    targets: Sequence[int]
    player2: Sequence[int]


@dataclass(frozen=True)
class Product:
    original: Game
    game: Game
    columns: Columns
    names: ProductNames


def product_of(game: Game, everywhere: bool = False) -> Product:
    """With `everywhere`, a play may start at any vertex, and those starts keep their numbers."""
    everywhere = everywhere or game.initial is None
    key = f"_product_{everywhere}"
    if key not in vars(game):
        vars(game)[key] = _built(game, everywhere)
    product: Product = vars(game)[key]
    return product


def _built(game: Game, everywhere: bool) -> Product:
    monitor = monitor_of(game)
    starts = range(len(game.vertices)) if everywhere else [game.initial or 0]
    columns = (_explored_natively if native else explored)(monitor, starts)
    names = ProductNames(game, columns)
    *weights, penalties = (_gathered(x, columns.edge) for x in (*game.weights, game.penalties))
    product = Game(
        dimensions=game.dimensions,
        vertices=names,
        tails=columns.tails,
        heads=columns.heads,
        weights=tuple(weights),
        penalties=penalties,
        actions=_Actions(game.actions, columns.edge) if game.actions else {},
        scale=game.scale,
        player2=frozenset(columns.player2),
        targets=frozenset(columns.targets),
        initial=game.initial if everywhere else 0,
        bound=game.bound,
        name=game.name,
        file=game.file,
    )
    return Product(game, product, columns, names)


def explored(monitor: Monitor, starts: Sequence[int]) -> Columns:
    """Breadth first, with each vertex's edges in the game's order. The native code is its twin."""
    game = monitor.game
    queue = [(vertex, monitor.at_start(vertex)) for vertex in starts]
    numbers = {state: number for number, state in enumerate(queue)}
    vertex_of, stages, faults, tails, heads, edges, targets, player2 = (
        array("i") for _ in range(8)
    )
    for number, (vertex, progress) in enumerate(polled(queue)):
        vertex_of.append(vertex)
        stages.append(progress.stage)
        faults.append(progress.faults)
        targets.extend([number] * (progress.stage == WON))
        player2.extend([number] * (vertex in game.player2))
        for edge in () if progress.stage in (LOST, WON) else game.edges_from(vertex):
            if (following := monitor.after(progress, edge.number)) is not None:
                if numbers.setdefault((edge.head, following), len(queue)) == len(queue):
                    queue.append((edge.head, following))
                tails.append(number)
                heads.append(numbers[edge.head, following])
                edges.append(edge.number)
    return Columns(vertex_of, stages, faults, tails, heads, edges, targets, player2)


def _explored_natively(monitor: Monitor, starts: Sequence[int]) -> Columns:
    game, automaton = monitor.game, monitor.automaton
    columns = [array("i") for _ in Columns._fields]

    def take(stretches: list[bytes]) -> None:
        for column, stretch in zip(columns, stretches, strict=True):
            column.frombytes(stretch)
        checkpoint(f"{len(columns[0]):,} vertices under the mission")

    try:
        native.explore(
            game.tails,
            game.heads,
            monitor.faulty,
            array("i", game.player2),
            monitor.classes,
            array("i", [stage for row in automaton.moves for stage in row]),
            len(automaton.moves),
            automaton.start,
            min(game.mission.faults or 0, 2**31 - 2),
            array("i", starts),
            take,
        )
    except OverflowError as error:
        raise LimitError(str(error), game.file) from None
    return Columns(*columns)


def _gathered(column: Sequence[int], places: Sequence[int]) -> Sequence[int]:
    checkpoint()
    if native and isinstance(column, array):
        gathered = array("q", [0]) * len(places)
        native.gather(column, places, gathered)
        return gathered
    return list(map(column.__getitem__, places))


class ProductNames(LazyNames):
    """The user's name where a play could start so, and otherwise `dock @ stage 2, 1 fault`."""

    def __init__(self, game: Game, columns: Columns) -> None:
        self._game, self._columns = game, columns

    def __len__(self) -> int:
        return len(self._columns.vertex)

    def progress(self, vertex: int) -> Progress:
        return Progress(self._columns.stage[vertex], self._columns.faults[vertex])

    def name(self, vertex: int) -> str:
        own, progress = self._columns.vertex[vertex], self.progress(vertex)
        name = self._game.vertices[own]
        if progress == monitor_of(self._game).at_start(own):
            return name
        stage = {LOST: "lost", WON: "won"}.get(progress.stage, f"stage {progress.stage - WON}")
        faults = f", {progress.faults} fault{'s' * (progress.faults > 1)}" * bool(progress.faults)
        return f"{name}{self._mark}{stage}{faults}"

    def number(self, name: str) -> int | None:
        own = self._game._number(name)
        if own is not None:
            progress = monitor_of(self._game).at_start(own)
        else:
            first, _, rest = name.rpartition(self._mark)
            own = self._game._number(first)
            match = re.fullmatch(r"(lost|won|stage ([0-9]{1,9}))(?:, ([0-9]{1,9}) faults?)?", rest)
            if own is None or match is None:
                return None
            stage = int(match[2]) + WON if match[2] else WON if match[1] == "won" else LOST
            progress = Progress(stage, int(match[3] or 0))
        number = self._numbers.get((own, *progress))
        return number if number is not None and self.name(number) == name else None

    def users_name(self, name: str) -> str:
        return name if self._game._number(name) is not None else name.rpartition(self._mark)[0]

    @cached_property
    def _numbers(self) -> dict[tuple[int, ...], int]:
        return dict(zip(zip(*self._columns[:3], strict=True), range(len(self)), strict=True))

    @cached_property
    def _mark(self) -> str:
        """One that is in none of the user's names."""
        longest = max(map(len, re.findall("@+", "\n".join(self._game.vertices))), default=0)
        return f" {'@' * (longest + 1)} "


class _Actions(Mapping[int, str]):
    def __init__(self, actions: Mapping[int, str], origins: Sequence[int]) -> None:
        self._actions, self._origins = actions, origins

    def __getitem__(self, edge: int) -> str:
        if not 0 <= edge < len(self._origins):
            raise KeyError(edge)
        return self._actions[self._origins[edge]]

    def __iter__(self) -> Iterator[int]:
        return (edge for edge, own in enumerate(self._origins) if own in self._actions)

    def __len__(self) -> int:
        return sum(1 for _ in self)
