"""`mwrg run`."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from mwrg_core.cli.arguments import key_values
from mwrg_core.cli.console import say
from mwrg_core.pipeline.outcome import StepRun, tally
from mwrg_core.pipeline.reports import github_annotation, step_text
from mwrg_core.pipeline.run import run as run_pipeline
from mwrg_core.text import printable


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("pipeline", metavar="PIPELINE", help="a pipeline file")
    add("--out", default="mwrg-out", metavar="DIR", help="for the steps' files (default: mwrg-out)")
    add("--update", action="store_true", help="rewrite the stored results of no_worse_than")
    add("--no-cache", action="store_true", help="neither use nor keep finished solves")
    add = parser.add_argument_group("reports").add_argument
    add("--json", action="store_true", help="print the run as JSON")
    add("--quiet", action="store_true", help="print only the steps that do not pass")
    add("--junit", metavar="FILE", help="write JUnit XML")
    add("--markdown", metavar="FILE", help="write a summary for a CI job's page")
    add("--html", metavar="FILE", help="write a report that opens in a browser")
    add = parser.add_argument_group("workers and limits").add_argument
    add("--jobs", type=int, metavar="N", help="how many steps run at a time (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add("--runner", metavar="NAME", help="run with this plugin")
    add("--runner-option", action="append", metavar="KEY=VALUE", help="an option of the runner")
    add("--threads", type=int, metavar="N", help="for each job (default: the cores, shared out)")
    add("--timeout", type=float, metavar="SECONDS", help="the most time for any one step")
    add("--max-memory", metavar="SIZE", help="the most memory for any one job, as in 4G")


def run(args: Namespace) -> int:
    printer = _Printer(args)
    outcome = run_pipeline(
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
        junit=args.junit,
        markdown=args.markdown,
        html=args.html,
        on_step=printer.show,
    )
    if args.json:
        sys.stdout.write(outcome.to_json())
    else:
        games = f" on {len(outcome.games):,} games" if len(outcome.games) > 1 else ""
        print(f"{printer.gap}{tally(outcome.steps)}{games}")
    return outcome.exit_code


class _Printer:
    """Shows each step as it ends."""

    def __init__(self, args: Namespace) -> None:
        self.gap = ""
        self._args = args
        self._game: str | None = None
        self._errors: set[str] = set()
        self._has_one_stream = False
        with suppress(OSError, ValueError):
            self._has_one_stream = os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())

    def show(self, step: StepRun) -> None:
        args = self._args
        if not args.json and not (args.quiet and step.status == "passed"):
            if step.game != self._game:
                print(self.gap + printable(step.game))
                self._game, self.gap = step.game, "\n"
            print(step_text(step, Path(args.out)), flush=True)
        if step.status == "error":
            # A game that cannot be read is each of its steps' error, and is told once.
            if step.message in self._errors:
                return
            self._errors.add(step.message)
            if args.json or not self._has_one_stream:
                say(step.message)
        if step.exit_code and os.environ.get("GITHUB_ACTIONS") == "true":
            say(github_annotation(step))
