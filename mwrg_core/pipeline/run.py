"""Running a pipeline, from its file to its reports."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from mwrg_core.api.inquiry import MAX_THREADS, core_count
from mwrg_core.api.watch import PROGRESS, Watch
from mwrg_core.errors import InputError
from mwrg_core.files.output import write_files
from mwrg_core.pipeline.cache import Cache, default_folder
from mwrg_core.pipeline.dispatch import Dispatcher, Share, shares_of
from mwrg_core.pipeline.judge import Judge
from mwrg_core.pipeline.outcome import Run, StepRun
from mwrg_core.pipeline.outputs import Outputs
from mwrg_core.pipeline.plan import Plan
from mwrg_core.pipeline.reading import read_plan
from mwrg_core.pipeline.reports import junit_xml, markdown_summary
from mwrg_core.pipeline.task import Performed
from mwrg_core.plugin.kinds import Exporter, Options, Runner
from mwrg_core.plugin.registry import Registry, blamed, checked_options, default_registry

AnyPath = str | os.PathLike[str]
Parts = dict[tuple[int, int], bytes]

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
    on_step: Callable[[StepRun], object] | None = None,
    registry: Registry | None = None,
) -> Run:
    """Runs a pipeline file. The options are those of `mwrg run`.

    A fault in the file raises `InputError` before any step runs. Whatever goes wrong in a step is
    that step's status. `on_step` gets each step's outcome, in order, as soon as it is known.
    """
    registry = registry or default_registry()
    for name, count in (("jobs", jobs), ("threads", threads)):
        if count is not None and not 1 <= count <= MAX_THREADS:
            raise InputError(f"the number of {name} must be 1 to {MAX_THREADS}, not {count}")
    limits = {"timeout": timeout, "max_memory": Watch(timeout, max_memory).max_memory}
    is_local = runner in (None, "processes") and scheduler is None
    chosen, options = _runner(registry, runner, runner_options, jobs, scheduler)
    exporter = None if html is None else registry.get(Exporter, "html")
    plan = read_plan(Path(pipeline), Path(out), registry)
    reports = [Path(path) for path in (junit, markdown, html) if path is not None]
    judge = Judge(plan, Outputs(plan, Path(out), reports), registry, update)
    width = options.get("jobs") or jobs or _CLUSTER_JOBS
    shares = shares_of(plan, width)
    dispatcher = Dispatcher(
        plan=plan,
        runner=chosen,
        options=options,
        registry=registry,
        cache=Cache(default_folder() if cache is True else Path(cache), registry)
        if cache
        else None,
        threads=threads or (max(1, core_count() // min(width, len(shares))) if is_local else 1),
        limits={key: limit for key, limit in limits.items() if limit is not None},
        wants_html=exporter is not None,
    )
    outcome, parts = _in_order(plan, dispatcher, shares, judge, on_step)
    if dispatcher.cache:
        dispatcher.cache.trim()
    if junit is not None:
        write_files({junit: junit_xml(outcome)})
    if markdown is not None:
        write_files({markdown: markdown_summary(outcome).encode(errors="backslashreplace")})
    if html is not None and exporter is not None:
        with blamed(exporter):
            write_files({html: exporter.export_run(outcome.to_dict(), parts)})
    return outcome


def _runner(
    registry: Registry,
    name: str | None,
    options: Mapping[str, Any] | None,
    jobs: int | None,
    scheduler: str | None,
) -> tuple[Runner, Options]:
    runner = registry.get(Runner, name or ("processes" if scheduler is None else "dask"))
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
                if done.html is not None:
                    parts[due] = done.html
                if on_step:
                    PROGRESS.info("")
                    on_step(runs[game][-1])
            PROGRESS.info("%s of %s steps done", f"{judged + len(waiting):,}", f"{total:,}")
    PROGRESS.info("")
    games = {steps[0].game: {step.id: step for step in steps} for steps in runs}
    return Run(pipeline=plan.file.name, games=games), parts
