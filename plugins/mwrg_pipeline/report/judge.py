"""Gives each performed step its status: writes its files, and looks at its expectations."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from mwrg_core import InputError, LimitError, MwrgError, Registry, Result, Verdict, load_result
from mwrg_pipeline.execute.task import Failure, Performed
from mwrg_pipeline.plan.steps import GameFiles, Plan, Step
from mwrg_pipeline.report import expectations
from mwrg_pipeline.report.outcome import Status, StepRun
from mwrg_pipeline.report.outputs import Outputs

_STATUS: dict[int, Status] = {1: "failed", LimitError.exit_code: "limit"}
_NO_OUTPUT = {"error": "ended in an error", "limit": "was stopped", "skipped": "was skipped"}


@dataclass
class Judge:
    plan: Plan
    outputs: Outputs
    registry: Registry
    update: bool
    _updated: set[Path] = field(default_factory=set)

    def judged(
        self, game: GameFiles, step: Step, done: Performed, earlier: Sequence[StepRun]
    ) -> StepRun:
        run = StepRun(
            game=game.name,
            id=step.id,
            kind=step.kind,
            status="passed",
            _has_stats=bool(step.query and step.query.stats),
            _expects_loss=step.expect.get("holds") is False,
        )
        missing = [earlier[number] for number in step.needs if _lacks_output(earlier[number])]
        if missing and not done.is_unreadable:
            return _skipped_for(run, missing[0])
        if done.skipped:
            return replace(run, status="skipped", message=done.skipped)
        run = replace(run, result=done.result, cached=done.cached, _findings=done.findings)
        failures = [done.failure] if done.failure else []
        try:
            run = replace(run, files=self.outputs.write(game, step, done.files))
            run = replace(run, _contents={game.folder / x: y for x, y in done.contents.items()})
        except MwrgError as error:
            failures.append(Failure.of(error))
        if done.result is not None and (not done.result.complete or done.result.limit):
            limit = f"the {done.result.limit} limit" if done.result.limit else "the solver"
            failures.append(Failure.of(LimitError(f"{limit} stopped the work")))
        if failures:
            return self._failed(run, step, "", max(failures, key=lambda x: x.exit_code))
        return self._against_expectations(run, game, step, done, earlier)

    def _failed(self, run: StepRun, step: Step, key: str, failure: Failure) -> StepRun:
        run = replace(run, place=self.plan.where(step, key))
        code, cause, file, line = failure
        message = str(MwrgError(cause, file, line))
        if line is not None and file is not None:
            run = replace(run, place=(file, line))
        elif code != LimitError.exit_code:
            message = str(MwrgError(message, *run.place))
        return replace(run, status=_STATUS.get(code, "error"), exit_code=code, message=message)

    def _against_expectations(
        self, run: StepRun, game: GameFiles, step: Step, done: Performed, earlier: Sequence[StepRun]
    ) -> StepRun:
        other = None if step.agrees_with is None else earlier[step.agrees_with]
        defaults = {"check": {"holds": True}, "verify": {"valid": True}}.get(step.kind, {})
        complaints: list[str] = []
        for key, expected in {**defaults, **step.expect}.items():
            try:
                lines = done.complaints.get(key) or self._complaints(
                    run, game, step, key, expected, other
                )
            except MwrgError as error:
                return self._failed(run, step, key, Failure.of(error))
            if lines and not complaints:
                run = replace(run, place=self.plan.where(step, key))
            complaints += lines
        if complaints:
            return replace(run, status="failed", exit_code=1, message="\n".join(complaints))
        return _skipped_for(run, other) if other and _lacks_output(other) else run

    def _complaints(
        self,
        run: StepRun,
        game: GameFiles,
        step: Step,
        key: str,
        expected: Any,
        other: StepRun | None,
    ) -> list[str]:
        if run.result is None:
            assert isinstance(run._findings, Verdict)
            return expectations.valid(run._findings, expected) if key == "valid" else []
        if key == "agrees_with":
            if other is None or other.result is None or _lacks_output(other):
                return []
            return expectations.agrees_with(run.result, other.result, other.id, self.registry)
        if key == "no_worse_than":
            path = self.plan.stored_path(game, step.stored[key])
            stored = self._stored(path, run.result)
            return expectations.no_worse_than(run.result, stored, str(path), self.registry)
        return expectations.ON_RESULT[key](run.result, expected)

    def _stored(self, path: Path, result: Result) -> Result:
        """The stored result. Where several steps name one, `--update` stores the first's."""
        if not self.update or path in self._updated:
            if not path.exists():
                raise InputError("there is no such stored result: --update writes it", str(path))
            return load_result(path)
        content = replace(result, memory=None, trace=None).to_json().encode()
        if path.exists():
            try:
                load_result(path)
            except InputError:
                cause = "is not a stored result, so --update leaves it alone: delete it first"
                raise InputError(cause, str(path)) from None
        if not path.exists() or path.read_bytes() != content:
            self.outputs.update(path, content)
            logging.getLogger("mwrg").warning("updated %s", path)
        self._updated.add(path)
        return result


def _lacks_output(run: StepRun) -> bool:
    """A step that has its answer serves later steps, even if it could not write or compare it."""
    if run.result is not None:
        return not run.result.complete
    return run._findings is None


def _skipped_for(run: StepRun, other: StepRun) -> StepRun:
    cause = f'needs "{other.id}", which {_NO_OUTPUT.get(other.status, "failed")}'
    return replace(run, status="skipped", message=cause)
