"""What a run of a pipeline found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from mwrg_core.model.result import Result
from mwrg_core.model.stored import Stored

Status = Literal["passed", "failed", "error", "limit", "skipped"]


@dataclass(frozen=True, kw_only=True)
class StepRun:
    """One step on one game."""

    game: str
    id: str
    kind: str
    status: Status
    exit_code: int = 0
    result: Result | None = None
    """The answer of a `solve` or `check` step."""
    message: str = ""
    """Why the step did not pass."""
    files: tuple[Path, ...] = ()
    """What it wrote, from the output folder."""
    cached: bool = field(default=False, compare=False)
    _findings: Mapping[str, Any] | None = field(default=None, repr=False)
    """What `verify` and `reduce` give in place of a result."""
    _place: tuple[str, int] = field(default=("", 0), repr=False)
    """If it went wrong, the file and the line to look at."""
    _has_stats: bool = field(default=False, repr=False)
    _expects_loss: bool = field(default=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The step's entry in the stored run."""
        return {
            "id": self.id,
            "kind": self.kind,
            "status": self.status,
            "result": self.result.to_dict(stats=self._has_stats) if self.result else self._findings,
            **({"message": self.message} if self.message else {}),
            **({"files": [file.as_posix() for file in self.files]} if self.files else {}),
        }


@dataclass(frozen=True, kw_only=True, repr=False)
class Run(Stored):
    """The outcome of every step of a pipeline on every game."""

    pipeline: str
    """The name of the pipeline's file."""
    games: Mapping[str, Mapping[str, StepRun]]
    """Each step's outcome, by the game's name and then by the step's id, in the file's order."""

    @property
    def steps(self) -> list[StepRun]:
        """Every step's outcome, game by game."""
        return [step for steps in self.games.values() for step in steps.values()]

    @property
    def exit_code(self) -> int:
        """The highest of the steps' exit codes."""
        return max((step.exit_code for step in self.steps), default=0)

    @property
    def passed(self) -> bool:
        """Whether every step passed or was skipped."""
        return self.exit_code == 0

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": "mwrg-run/1",
            "pipeline": self.pipeline,
            "passed": self.passed,
            "exit_code": self.exit_code,
            "games": [
                {"game": name, "steps": [step.to_dict() for step in steps.values()]}
                for name, steps in self.games.items()
            ],
        }

    def __repr__(self) -> str:
        return f"<Run of {self.pipeline}: {tally(self.steps)}>"


def tally(steps: list[StepRun]) -> str:
    """`5 passed, 1 failed`."""
    statuses = [step.status for step in steps]
    words = {
        "passed": "passed",
        "failed": "failed",
        "error": "error" if statuses.count("error") == 1 else "errors",
        "limit": "stopped by a limit",
        "skipped": "skipped",
    }
    counts = [(statuses.count(status), word) for status, word in words.items()]  # type: ignore[arg-type]
    return ", ".join(f"{count:,} {word}" for count, word in counts if count)
