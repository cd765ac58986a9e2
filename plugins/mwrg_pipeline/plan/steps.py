"""A validated pipeline: its games, and its steps with every matrix cell spelt out.

Games and steps are plain data, which can be sent to a worker that shares no disk.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from mwrg_core import Number, Options
from mwrg_core.api.load import Reading
from mwrg_core.model.roles import Roles
from mwrg_core.solving.inquiry import Method
from mwrg_pipeline.plan.stored import Store

Place = tuple[str | int, ...]
"""The keys and indexes that lead to a value in the pipeline's file."""


@dataclass(frozen=True)
class GameFiles:
    """One of the pipeline's games, not yet read."""

    name: str
    paths: tuple[Path, ...]
    reading: Reading
    folder: str = ""
    """Where its files go under the output folder. Empty if it is the only game."""
    stem: str = ""
    """The folder that it has beside games of other names."""


class Allowance(NamedTuple):
    """What a step, or the run, may use. None leaves it to the other, or unlimited."""

    threads: int | None = None
    timeout: float | None = None
    max_memory: int | None = None


class Reducing(NamedTuple):
    using: str
    options: Options
    roles: Roles


@dataclass(frozen=True)
class Arena:
    """The game that a step is about: the pipeline's, after some reductions, with these roles."""

    reductions: tuple[Reducing, ...]
    roles: Roles = field(default_factory=Roles)


@dataclass(frozen=True, kw_only=True)
class Query:
    """All that an answer depends on besides the game's files. Equal keys share one solve."""

    arena: Arena
    question: Options
    """The options of the question that are set."""
    method: Method
    map_back: bool = False
    stats: bool = False
    all_vertices: bool = False
    epsilon: Number | None = None
    trace: bool = False
    is_check: bool = False
    bound: object = None
    explain: bool = False
    allowance: Allowance = field(compare=False)
    """It decides only whether there is an answer, so it is no part of the key."""

    @cached_property
    def key(self) -> str:
        return canonical(self)


class Export(NamedTuple):
    path: Path
    format: str
    options: Options | None


@dataclass(frozen=True, kw_only=True)
class Step:
    number: int
    """Its place among the plan's steps."""
    id: str
    kind: str
    place: Place
    arena: Arena
    """That of a `reduce` step ends with its own reduction."""
    of: str | None
    """The id of the step whose answer `verify` or `export` takes."""
    query: Query | None
    """What it asks, or what the step that it is `of` asks."""
    frontier: Query | None
    """An earlier solve from which the answer to a check can be read."""
    point: object
    export: Export | None
    allowance: Allowance
    needs: tuple[int, ...]
    """The steps without whose output this one is skipped."""
    shows_loss: bool
    """Whether it is `of` a check that is expected to fail, and so needs no strategy."""
    expect: Mapping[str, Any]
    needs_proof: bool
    """Whether it passes or fails by its answer alone, which a third party must then prove."""
    agrees_with: int | None
    outputs: Mapping[str, Path]
    """The files to write under the game's output folder, by the option that names them."""
    stored: Mapping[str, Path]
    """The stored results and proofs to read, likewise, before the game's folder is put in."""
    places: Mapping[str, Place]
    """Where each option and expectation is written."""


@dataclass(frozen=True)
class Plan:
    file: Path
    games: tuple[GameFiles, ...]
    steps: tuple[Step, ...]
    vertex_files: tuple[Path, ...]
    """The files that `player2_file` named, which have been read."""
    line: Callable[[Place], int]
    store: Store

    def where(self, step: Step, key: str = "") -> tuple[str, int]:
        """The file and the line of a step, or of one of its options or expectations."""
        return str(self.file), self.line(step.places.get(key, step.place))

    def stored_path(self, game: GameFiles, step: Step) -> Path | None:
        """The stored proof or result that the step reads, if any."""
        for key, name in step.stored.items():
            if key != "no_worse_than":
                return self.store.proofs[name][game.name]
            path, stand_in = self.store.baselines[name][game.name]
            return stand_in or path
        return None


def canonical(data: object) -> str:
    """One text for equal settings, whatever the order of their keys."""
    return json.dumps(data, sort_keys=True, default=_compared)


def _compared(thing: object) -> object:
    if is_dataclass(thing):
        return {x.name: getattr(thing, x.name) for x in fields(thing) if x.compare}
    return repr(thing)
