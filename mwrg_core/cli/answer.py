"""What `solve` and `check` do alike: read, ask, write the files, and print the result."""

from __future__ import annotations

import logging
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path

from mwrg_core.api.inquiry import PARTIAL_POINTS
from mwrg_core.api.solve import SolveOptions, note_missing_targets
from mwrg_core.api.watch import Watch
from mwrg_core.cli.arguments import game_from, input_files, solve_options
from mwrg_core.errors import InputError, LimitError
from mwrg_core.files.jsontext import json_text
from mwrg_core.files.output import refuse_to_replace, write_files
from mwrg_core.model.game import Game
from mwrg_core.model.result import Result
from mwrg_core.model.stored import Stored
from mwrg_core.model.strategy import Strategy
from mwrg_core.plugin.kinds import Subject
from mwrg_core.plugin.registry import default_registry
from mwrg_core.text import result_text

Proofs = Mapping[str | None, Callable[[Result], Stored | None]]
"""How to make the content of each file. The key is None for a file that was not asked for."""

_log = logging.getLogger("mwrg")


def add_output_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    add("--stats", action="store_true", help="add times and counts")
    add("--html", metavar="FILE", help="write a report that opens in a browser")


def answer(args: Namespace, ask: Callable[[Game, SolveOptions], Result], proofs: Proofs) -> int:
    wanted = {path: make for path, make in proofs.items() if path is not None}
    for path in filter(None, [*wanted, args.html]):
        refuse_to_replace(path, input_files(args))
    if args.html in wanted:
        raise InputError("is named for two outputs", args.html)
    started = time.perf_counter()

    def seconds_left() -> float | None:
        spent = time.perf_counter() - started
        return None if args.timeout is None else max(args.timeout - spent, 1e-9)

    def watch() -> Watch:
        return Watch(seconds_left(), args.max_memory)

    with redirect_stdout(sys.stderr):  # Whatever a plugin prints must not spoil the result.
        with Watch(args.timeout, args.max_memory).running():
            game = game_from(args)
        read_seconds = time.perf_counter() - started
        options = solve_options(args)
        options.update({"timeout": seconds_left(), "wants_strategy": bool(wanted or args.html)})
        result = ask(game, options)
        note_missing_targets(game)
        result = replace(result, stats={"read_seconds": read_seconds, **result.stats})
        result, files, code = _with_proofs(result, wanted, watch)
        result, text = _with_text(result, args, watch())
        if args.html:
            files.update(_report(game, result, args.html, watch()))
    try:
        write_files(files, inputs=input_files(args))
    finally:  # The answer may have taken hours, so it is shown even if a file cannot be written.
        sys.stdout.write(text)
    return max(code, int(result.holds is False), 0 if result.complete else LimitError.exit_code)


def _with_proofs(
    result: Result,
    wanted: Mapping[str, Callable[[Result], Stored | None]],
    watch: Callable[[], Watch],
) -> tuple[Result, dict[Path, bytes], int]:
    files, code = {}, 0
    for path, make in wanted.items():
        try:
            proof = make(result)
            if proof is not None:
                with watch().running():
                    files[Path(path)] = proof.to_json().encode()
        except (InputError, LimitError) as error:
            _log.warning("%s is not written: %s", path, error)
            code = max(code, error.exit_code)
            continue
        if isinstance(proof, Strategy):
            result = replace(result, memory=proof.memory)
    return result, files, code


def _report(game: Game, result: Result, path: str, watch: Watch) -> dict[Path, bytes]:
    from mwrg_core.api.export import exported_files

    subject = Subject(game=game, result=result)
    try:
        with watch.running():
            return exported_files(subject, path, "html", None, default_registry())
    except LimitError:
        return exported_files(subject, path, "html", {"solve": False}, default_registry())


def _with_text(result: Result, args: Namespace, watch: Watch) -> tuple[Result, str]:
    """Spelling out a long result can take far more time and memory than finding it did."""
    is_long = len(result.value or ()) > PARTIAL_POINTS or result.values or result.trace
    if result.complete and is_long:
        with suppress(LimitError), watch.running():
            return result, _text(result, args)
        value = result.value and result.value[:PARTIAL_POINTS]
        result = replace(
            result, value=value, values=None, trace=None, complete=False, limit=watch.reached
        )
    return result, _text(result, args)


def _text(result: Result, args: Namespace) -> str:
    if args.json:
        return json_text(result.to_dict(stats=args.stats))
    text = result_text(result)
    if result.bound is not None:
        status = {True: "HOLDS", False: "FAILED", None: "OPEN"}[result.holds]
        text = f"{status:8}" + text.replace("\n", "\n" + " " * 8)
    if args.stats:
        figures = [
            f"{name} {x:.4f}" if isinstance(x, float) else f"{name} {x:,}"
            for name, x in result.stats.items()
        ]
        text += f"\n\nsolver {result.solver}, {', '.join(figures)}"
    return text + "\n"
