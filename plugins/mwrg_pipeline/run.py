"""Running a pipeline, from its file to its reports."""

import os
from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from mwrg_core import InputError, MwrgError, Options, Registry, Report, Runner
from mwrg_core.documents.output import FileSet, write_files
from mwrg_core.hooks.calling import blamed, checked_options, malformed
from mwrg_core.hooks.registry import default_registry, for_role
from mwrg_core.limits.allowance import PROGRESS, Limits
from mwrg_core.solving.inquiry import MAX_THREADS, core_count
from mwrg_pipeline.execute.cache import Cache, default_folder
from mwrg_pipeline.execute.dispatch import Dispatcher, Share, shares_of
from mwrg_pipeline.execute.task import Performed
from mwrg_pipeline.plan.reading import read_plan
from mwrg_pipeline.plan.steps import Allowance, Plan
from mwrg_pipeline.report.baselines import Baselines
from mwrg_pipeline.report.judge import Judge
from mwrg_pipeline.report.outcome import Run, StepRun
from mwrg_pipeline.report.outputs import Outputs

AnyPath = str | os.PathLike[str]
Parts = dict[str, dict[tuple[int, int], bytes]]

_CLUSTER_JOBS = 16
"""How many workers to cut tasks for, where their number is not known."""


def run(
    pipeline: AnyPath,
    *,
    out: AnyPath = "mwrg-out",
    jobs: int | None = None,
    scheduler: str | None = None,
    runner: str | None = None,
    runner_options: Mapping[str, Any] | None = None,
    threads: int | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
    cache: bool | AnyPath = True,
    update: bool = False,
    junit: AnyPath | None = None,
    markdown: AnyPath | None = None,
    html: AnyPath | None = None,
    reports: Mapping[str, AnyPath] | None = None,
    on_step: Callable[[StepRun], object] | None = None,
    registry: Registry | None = None,
) -> Run:
    """Runs a pipeline file. The options are those of `mwrg run`.

    `reports` names a file for any installed report, as `junit`, `markdown` and `html` do.

    A fault in the file raises `InputError` before any step runs. Whatever goes wrong in a step is
    that step's status. `on_step` gets each step's outcome, in order, as soon as it is known. If the
    runner fails, the reports are written with what has finished, and then its error is raised.
    """
    registry = registry or default_registry()
    for name, count in (("jobs", jobs), ("threads", threads)):
        if count is not None and not 1 <= count <= MAX_THREADS:
            raise InputError(f"the number of {name} must be 1 to {MAX_THREADS}, not {count}")
    max_bytes = Limits(timeout, max_memory).max_memory
    chosen, options = _runner(registry, runner, runner_options, jobs, scheduler)
    named = {"junit": junit, "markdown": markdown, "html": html, **(reports or {})}
    wanted = [(registry.get(Report, x), Path(to)) for x, to in named.items() if to is not None]
    plan = read_plan(Path(pipeline), Path(out), registry)
    outputs = Outputs(plan, Path(out), [path for _, path in wanted])
    baselines = Baselines(plan, outputs, registry, update)
    judge = Judge(plan, outputs, registry, baselines)
    width = options.get("jobs") or jobs or _CLUSTER_JOBS
    shares = shares_of(plan, width)
    if threads is None:
        threads = max(1, core_count() // min(width, len(shares))) if chosen.role == "local" else 1
    store = Cache(default_folder() if cache is True else Path(cache), registry) if cache else None
    dispatcher = Dispatcher(
        plan=plan,
        runner=chosen,
        options=options,
        registry=registry,
        cache=store,
        allowance=Allowance(threads, timeout, max_bytes),
        reports=tuple(report.name for report, _ in wanted if type(report).part is not Report.part),
        update=update,
    )
    outcome, parts = _in_order(plan, dispatcher, shares, judge, on_step)
    if store:
        store.trim()
    if dispatcher.failure is None:
        baselines.finish()
    outcome = replace(outcome, _notes=tuple(baselines.notes))
    _write_reports(wanted, outcome, parts)
    if dispatcher.failure is not None:
        vars(dispatcher.failure)["_run"] = outcome  # For the command, which prints it.
        raise dispatcher.failure
    return outcome


def _write_reports(wanted: list[tuple[Report, Path]], outcome: Run, parts: Parts) -> None:
    """One that fails does not cost the others."""
    failures = []
    for report, path in wanted:
        try:
            with blamed(report):
                content: object = report.render(outcome, parts.get(report.name, {}))
            if not isinstance(content, bytes):
                raise malformed(report, "no bytes to write")
            _write_report(path, content)
        except MwrgError as error:
            failures.append(error)
    if failures:
        raise failures[0]


def _write_report(path: Path, content: bytes) -> None:
    """A job's summary on GitHub is shared with its other commands, so it is added to."""
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    if not (summary and path.is_file() and path in FileSet([summary])):
        write_files({path: content})
        return
    try:
        with path.open("ab") as file:
            file.write(b"\n\n" * (file.tell() > 0) + content)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(path)) from None


def _runner(
    registry: Registry,
    name: str | None,
    options: Mapping[str, Any] | None,
    jobs: int | None,
    scheduler: str | None,
) -> tuple[Runner, Options]:
    role = "local" if scheduler is None else "cluster"
    runner = registry.get(Runner, name) if name else for_role(registry, Runner, role)
    given = {key: x for key, x in (("jobs", jobs), ("scheduler", scheduler)) if x is not None}
    return runner, checked_options(runner, {**given, **(options or {})})


def _in_order(
    plan: Plan,
    dispatcher: Dispatcher,
    shares: list[Share],
    judge: Judge,
    on_step: Callable[[StepRun], object] | None,
) -> tuple[Run, Parts]:
    """Judges the steps in the file's order, however they finish: any runner gives the same run."""
    waiting: dict[tuple[int, int], Performed] = {}
    runs: list[list[StepRun]] = [[] for _ in plan.games]
    parts: Parts = {}
    judged, total = 0, len(plan.games) * len(plan.steps)
    PROGRESS.info("0 of %s steps done", f"{total:,}")
    with closing(dispatcher.performed(shares)) as performed:
        for number, step, done in performed:
            waiting[number, step.number] = done
            while (due := divmod(judged, len(plan.steps))) in waiting:
                game, place = due
                done = waiting.pop(due)
                runs[game].append(
                    judge.judged(plan.games[game], plan.steps[place], done, runs[game])
                )
                judged += 1
                for name, part in done.parts.items():
                    parts.setdefault(name, {})[due] = part
                if on_step:
                    PROGRESS.info("")
                    on_step(runs[game][-1])
            PROGRESS.info("%s of %s steps done", f"{judged + len(waiting):,}", f"{total:,}")
    PROGRESS.info("")
    games = {steps[0].game: {step.id: step for step in steps} for steps in runs}
    return Run(pipeline=plan.file.name, games=games), parts
