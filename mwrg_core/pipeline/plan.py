"""A validated pipeline: its games, and its steps with every matrix cell spelt out.

Games and steps are plain data, which can be sent to a worker that shares no disk.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

Settings = Mapping[str, Any]
Place = tuple[str | int, ...]
"""The keys and indexes that lead to a value in the pipeline's file."""

ROLES = ("from", "targets", "player2")
LIMITS = ("threads", "timeout", "max_memory")
QUESTION = ("order", "priority", "order_options", "permissive", "per_play")
SOLVER = ("solver", "solver_options")


@dataclass(frozen=True)
class GameFiles:
    """One of the pipeline's games, not yet read."""

    name: str
    paths: tuple[Path, ...]
    settings: Settings
    """The reader's `format` and `options`, and the roles."""
    folder: str = ""
    """Where its files go under the output folder. Empty if it is the only game."""


@dataclass(frozen=True)
class Query:
    """All that an answer depends on besides the game's files. Equal keys share one solve."""

    kind: str
    reductions: tuple[Settings, ...]
    settings: Settings
    limits: Settings
    """They decide only whether there is an answer, so they are no part of the key."""

    @cached_property
    def key(self) -> str:
        return canonical([self.kind, self.reductions, self.settings])


@dataclass(frozen=True, kw_only=True)
class Step:
    number: int
    """Its place among the plan's steps."""
    id: str
    kind: str
    place: Place
    settings: Settings
    reductions: tuple[Settings, ...] = ()
    """The reductions that lead to the step's game. Those of a `reduce` step end with its own."""
    query: Query | None = None
    """What it asks or, for `verify` and `export`, what the step that it is `of` asks."""
    frontier: Query | None = None
    """An earlier solve from which the answer to a check can be read."""
    limits: Settings = field(default_factory=dict)
    needs: tuple[int, ...] = ()
    """The steps without whose output this one is skipped."""
    shows_loss: bool = False
    """Whether it is `of` a check that is expected to fail, and so needs no strategy."""
    expect: Settings = field(default_factory=dict)
    agrees_with: int | None = None
    outputs: Mapping[str, Path] = field(default_factory=dict)
    """The files to write under the game's output folder, by the option that names them."""
    stored: Mapping[str, Path] = field(default_factory=dict)
    """The stored results and proofs to read, likewise, before the game's folder is put in."""
    places: Mapping[str, Place] = field(default_factory=dict)
    """Where each option and expectation is written."""


@dataclass(frozen=True)
class Plan:
    file: Path
    games: tuple[GameFiles, ...]
    steps: tuple[Step, ...]
    vertex_files: tuple[Path, ...]
    """The files that `player2_file` named, which have been read."""
    line: Callable[[Place], int]

    def where(self, step: Step, key: str = "") -> tuple[str, int]:
        """The file and the line of a step, or of one of its options or expectations."""
        return str(self.file), self.line(step.places.get(key, step.place))

    def stored_path(self, game: GameFiles, path: Path) -> Path:
        return self.file.parent / path.parent / game.folder / path.name


def canonical(data: object) -> str:
    """One text for equal settings, whatever the order of their keys."""
    return json.dumps(data, sort_keys=True, default=repr)


def picked(settings: Settings, *keys: str) -> dict[str, Any]:
    return {key: settings[key] for key in keys if key in settings}
