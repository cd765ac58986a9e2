"""What goes to a worker and what comes back. A worker opens no file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from mwrg_core import InputError, MwrgError, Result, Source, Verdict
from mwrg_core.api.load import Reading
from mwrg_pipeline.gate.causes import Cause
from mwrg_pipeline.gate.losses import Guarantee
from mwrg_pipeline.plan.steps import Allowance, Step


class Failure(NamedTuple):
    """An error as plain data: a plugin's own exception class might not survive the way back."""

    exit_code: int
    cause: str
    file: str | None = None
    line: int | None = None

    @staticmethod
    def of(error: MwrgError) -> Failure:
        return Failure(error.exit_code, str(error.cause), error.file, error.line)


Loaded = Source | Failure


def load(path: Path) -> Loaded:
    try:
        return Source.read(path)
    except MwrgError as error:
        return Failure.of(error)


def opened(loaded: Loaded) -> Source:
    if isinstance(loaded, Failure):
        raise InputError(loaded.cause, loaded.file, loaded.line)
    return loaded


@dataclass(frozen=True, kw_only=True)
class Task:
    """Some of the steps on one game."""

    token: str
    """Equal for tasks of one run on one game, among which a worker keeps what it has."""
    sources: tuple[Loaded, ...]
    reading: Reading
    steps: tuple[Step, ...]
    proofs: Mapping[int, Loaded]
    """The stored proof or result that a step names, by the step's number."""
    known: Mapping[str, bytes | None]
    """For each query whose answer may be cached, its entry if there is one."""
    update: bool
    allowance: Allowance
    reports: tuple[str, ...]
    """Those that want a part from each step."""


@dataclass(frozen=True)
class ReducedGame:
    """What a `reduce` step reports."""

    using: str
    dimensions: list[str]
    vertices: int
    edges: int

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(kw_only=True)
class Performed:
    """What a step gave, before its expectations are looked at."""

    result: Result | None = None
    findings: Verdict | ReducedGame | None = None
    files: dict[Path, bytes] = field(default_factory=dict)
    contents: dict[Path, str] = field(default_factory=dict)
    """What each proof file holds."""
    complaints: dict[str, list[str]] = field(default_factory=dict)
    """Of the expectations that only a worker can look at."""
    strategies: dict[str, Any] = field(default_factory=dict)
    """What `--update` stores beside the result."""
    causes: dict[Guarantee, list[Cause]] = field(default_factory=dict)
    """Why stored guarantees are lost."""
    was_run: bool = True
    failure: Failure | None = None
    is_unreadable: bool = False
    """Whether the failure is that the game cannot be read."""
    skipped: str = ""
    parts: dict[str, bytes] = field(default_factory=dict)
    """For the reports, by name."""
    cached: bool = False


class Reply(NamedTuple):
    steps: list[Performed]
    entries: Mapping[str, bytes]
    """For the cache, by query."""
    versions: str
    """Of the worker's plugins."""
    notices: list[str]
