"""What a run of a pipeline found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from mwrg_core import Result, Verdict, result_text
from mwrg_core.base.terminal import printable
from mwrg_core.model.stored import Stored
from mwrg_core.model.vectors import counted
from mwrg_pipeline.execute.task import ReducedGame
from mwrg_pipeline.report.expectations import BOUND_FAILS

_POINTS_SHOWN = 10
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
    place: tuple[str, int] = field(default=("", 0), repr=False)
    """If it went wrong, the file and the line to look at."""
    cached: bool = field(default=False, compare=False)
    _findings: Verdict | ReducedGame | None = field(default=None, repr=False)
    """What `verify` and `reduce` give in place of a result."""
    _contents: Mapping[Path, str] = field(default_factory=dict, repr=False, compare=False)
    """What each proof among `files` is."""
    _edges: Mapping[tuple[str, int], str] = field(default_factory=dict, repr=False, compare=False)
    """The changes that lost a guarantee, by file and line."""
    _was_run: bool = field(default=True, repr=False)
    _has_stats: bool = field(default=False, repr=False)
    _expects_loss: bool = field(default=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The step's entry in the stored run."""
        findings = None if self._findings is None else self._findings.to_dict()
        return {
            "id": self.id,
            "kind": self.kind,
            "status": self.status,
            "result": self.result.to_dict(stats=self._has_stats) if self.result else findings,
            **({"message": self.message} if self.message else {}),
            **({"files": [file.as_posix() for file in self.files]} if self.files else {}),
        }

    def lines(self, out: Path | None = None) -> list[str]:
        """What happened: a first line that can stand alone, then details. Files are under `out`."""
        lines = self.message.split("\n") if self.message else []
        if self.result is not None:
            answer = result_text(self.result, max_rows=_POINTS_SHOWN).split("\n")
            if self._expects_loss and self.status == "passed":
                answer[0] += ", as expected"
            # The answer's own words say that a bound fails, and that a limit stopped it.
            lines = [line for line in lines if line != BOUND_FAILS]
            if self.status == "limit" and not self.result.complete:
                lines = []
            is_verdict = self.kind == "check" and self.exit_code < 2
            lines = answer + lines if is_verdict else lines + answer
        elif self._findings is not None and not lines:
            lines = [_findings_text(self._findings)]
        for file in self.files:
            what = f": {self._contents[file]}" if file in self._contents else ""
            lines.append(f"wrote {(out / file if out else file).as_posix()}{what}")
        return list(map(printable, lines))


def _findings_text(found: Verdict | ReducedGame) -> str:
    if isinstance(found, Verdict):
        status = f"valid {found.kind}" if found.valid else "not valid, as expected"
        return f"{status}: {found.reason}"
    vertices = counted(found.vertices, "vertex", "vertices")
    return f"{found.using} gives {vertices} and {counted(found.edges, 'edge')}"


@dataclass(frozen=True, kw_only=True, repr=False)
class Run(Stored):
    """The outcome of every step of a pipeline on every game."""

    pipeline: str
    """The name of the pipeline's file."""
    games: Mapping[str, Mapping[str, StepRun]]
    """Each step's outcome, by the game's name and then by the step's id, in the file's order."""
    _notes: tuple[str, ...] = ()
    """What became of stored results."""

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

    @property
    def tally(self) -> str:
        """The counts in words: `5 passed, 1 failed`."""
        statuses: list[str] = [step.status for step in self.steps]
        words = {
            "passed": "passed",
            "failed": "failed",
            "error": "error" if statuses.count("error") == 1 else "errors",
            "limit": "stopped by a limit",
            "skipped": "skipped",
        }
        counts = [(statuses.count(status), word) for status, word in words.items()]
        return ", ".join(f"{count:,} {word}" for count, word in counts if count)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": "mwrg-run/1",
            "pipeline": self.pipeline,
            "passed": self.passed,
            "exit_code": self.exit_code,
            **({"notes": list(self._notes)} if self._notes else {}),
            "games": [
                {"game": name, "steps": [step.to_dict() for step in steps.values()]}
                for name, steps in self.games.items()
            ],
        }

    def __repr__(self) -> str:
        return f"<Run of {self.pipeline}: {self.tally}>"
