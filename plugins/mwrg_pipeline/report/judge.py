"""Gives each performed step its status: writes its files, and looks at its expectations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from mwrg_core import LimitError, MwrgError, Registry, Verdict
from mwrg_pipeline.execute.task import Failure, Performed
from mwrg_pipeline.plan.steps import GameFiles, Plan, Step
from mwrg_pipeline.report import expectations
from mwrg_pipeline.report.baselines import Baselines
from mwrg_pipeline.report.outcome import Status, StepRun
from mwrg_pipeline.report.outputs import Outputs

_STATUS: dict[int, Status] = {1: "failed", LimitError.exit_code: "limit"}
_NO_OUTPUT = {"error": "ended in an error", "limit": "was stopped", "skipped": "was skipped"}


@dataclass
class Judge:
    plan: Plan
    outputs: Outputs
    registry: Registry
    baselines: Baselines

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
        if done.failure and not done.was_run:
            message = str(MwrgError(*done.failure[1:]))
            run = replace(run, place=self.plan.where(step), _was_run=False)
            return replace(run, status="error", exit_code=done.failure.exit_code, message=message)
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
                if key == "no_worse_than" and run.result is not None:
                    name = step.stored[key]
                    lines, causes = self.baselines.regression(game, name, run.result, done)
                    run = replace(run, _edges={x.place: x.text for x in causes if x.place})
                else:
                    lines = done.complaints.get(key) or self._complaints(run, key, expected, other)
            except MwrgError as error:
                return self._failed(run, step, key, Failure.of(error))
            if lines and not complaints:
                run = replace(run, place=next(iter(run._edges), self.plan.where(step, key)))
            complaints += lines
        if complaints:
            return replace(run, status="failed", exit_code=1, message="\n".join(complaints))
        return _skipped_for(run, other) if other and _lacks_output(other) else run

    def _complaints(
        self, run: StepRun, key: str, expected: Any, other: StepRun | None
    ) -> list[str]:
        if run.result is None:
            assert isinstance(run._findings, Verdict)
            return expectations.valid(run._findings, expected) if key == "valid" else []
        if key == "agrees_with":
            if other is None or other.result is None or _lacks_output(other):
                return []
            return expectations.agrees_with(run.result, other.result, other.id, self.registry)
        return expectations.ON_RESULT[key](run.result, expected)


def _lacks_output(run: StepRun) -> bool:
    """A step that has its answer serves later steps, even if it could not write or compare it."""
    if run.result is not None:
        return not run.result.complete
    return run._findings is None


def _skipped_for(run: StepRun, other: StepRun) -> StepRun:
    cause = f'needs "{other.id}", which {_NO_OUTPUT.get(other.status, "failed")}'
    return replace(run, status="skipped", message=cause)
