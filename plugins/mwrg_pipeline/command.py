"""`mwrg run`."""

import logging
import os
import sys
from argparse import ArgumentError, ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from mwrg_core import MwrgError, Report
from mwrg_core.base.terminal import printable
from mwrg_core.cli.arguments import key_values
from mwrg_core.cli.console import say
from mwrg_core.hooks.calling import blamed, summary, title
from mwrg_core.hooks.registry import default_registry
from mwrg_core.model.vectors import counted
from mwrg_pipeline.report.outcome import Run, StepRun
from mwrg_pipeline.run import run as run_pipeline

_REPORT = "report:"
"""Keeps the reports' flags apart from the command's own."""


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("pipeline", metavar="PIPELINE", help="a pipeline file")
    add("--out", default="mwrg-out", metavar="DIR", help="for the steps' files (default: mwrg-out)")
    add("--update", action="store_true", help="rewrite the stored results of no_worse_than")
    add("--no-cache", action="store_true", help="neither use nor keep finished solves")
    add = add_report = parser.add_argument_group("reports").add_argument
    add("--json", action="store_true", help="print the run as JSON")
    add("--quiet", action="store_true", help="print only the steps that do not pass")
    add = parser.add_argument_group("workers and limits").add_argument
    add("--jobs", type=int, metavar="N", help="how many steps run at a time (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--runner", metavar="NAME", help="run with this plugin")
    add("--runner-option", action="append", metavar="KEY=VALUE", help="an option of the runner")
    add("--threads", type=int, metavar="N", help="for each job (default: the cores, shared out)")
    add("--timeout", type=float, metavar="SECONDS", help="the most time for any one step")
    add("--max-memory", metavar="SIZE", help="the most memory for any one job, as in 4G")
    for report in default_registry().all(Report):
        if report.writes_file:
            flag, text = f"--{report.name}", summary(report).rstrip(".").replace("%", "%%")
            try:
                add_report(flag, dest=_REPORT + report.name, metavar="FILE", help=text)
            except ArgumentError:
                logging.getLogger("mwrg").warning(
                    "%s is left out: %s is taken", title(report), flag
                )


def run(args: Namespace) -> int:
    printer = _Printer(args)
    try:
        outcome = _outcome(args, printer)
    except MwrgError as error:
        if unfinished := vars(error).get("_run"):
            printer.conclude(unfinished)
        raise
    printer.conclude(outcome)
    return outcome.exit_code


def _outcome(args: Namespace, printer: "_Printer") -> Run:
    given = [(key, value) for key, value in vars(args).items() if value is not None]
    return run_pipeline(
        args.pipeline,
        out=args.out,
        jobs=args.jobs,
        scheduler=args.scheduler,
        runner=args.runner,
        runner_options=key_values(args.runner_option),
        threads=args.threads,
        timeout=args.timeout,
        max_memory=args.max_memory,
        cache=not args.no_cache,
        update=args.update,
        reports={key.removeprefix(_REPORT): x for key, x in given if key.startswith(_REPORT)},
        on_step=printer.show,
    )


class _Printer:
    """Shows each step as it ends."""

    def __init__(self, args: Namespace) -> None:
        self._gap = ""
        self._args = args
        self._game: str | None = None
        self._errors: set[str] = set()
        self._has_one_stream = False
        with suppress(OSError, ValueError):
            self._has_one_stream = os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())

    def conclude(self, outcome: Run) -> None:
        hits = sum(step.cached for step in outcome.steps)
        if hits and self._args.quiet and not self._args.json:
            logging.getLogger("mwrg").warning("%s came from the cache", counted(hits, "answer"))
        if self._args.json:
            sys.stdout.write(outcome.to_json())
        else:
            games = f" on {len(outcome.games):,} games" if len(outcome.games) > 1 else ""
            print(f"{self._gap}{outcome.tally}{games}", flush=True)

    def show(self, step: StepRun) -> None:
        args = self._args
        if not args.json and not (args.quiet and step.status == "passed"):
            if step.game != self._game:
                print(self._gap + printable(step.game))
                self._game, self._gap = step.game, "\n"
            first, *rest = step.lines(Path(args.out))
            heading = f"{step.status.upper():8}{printable(step.id)}: {first}"
            heading += " (cached)" * step.cached
            print(heading, *((" " * 8 + line).rstrip() for line in rest), sep="\n", flush=True)
        if step.status == "error":
            # A game that cannot be read is each of its steps' error, and is told once.
            if step.message in self._errors:
                return
            self._errors.add(step.message)
            if step._was_run and (args.json or not self._has_one_stream):
                say(step.message)
        for report in default_registry().all(Report):
            try:
                with blamed(report):
                    if line := report.announce(step):
                        say(line)
            except MwrgError as error:
                logging.getLogger("mwrg").warning("%s", error)
