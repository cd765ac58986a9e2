"""What `solve` and `check` do alike: read, ask, write the files, and print the result."""

import logging
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path

from mwrg_core.api.prove import ProofFile, proved
from mwrg_core.api.solve import note_missing_targets
from mwrg_core.base.errors import LimitError
from mwrg_core.base.json_text import json_text
from mwrg_core.base.terminal import printable
from mwrg_core.cli.arguments import game_from_arguments, input_files, inquiry_from
from mwrg_core.documents.output import refuse_clashes, write_files
from mwrg_core.hooks.kinds import Exporter, Subject
from mwrg_core.hooks.registry import for_role
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.result import Result
from mwrg_core.model.text import result_text
from mwrg_core.solving.answer import PARTIAL_POINTS
from mwrg_core.solving.inquiry import Inquiry


def add_output_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON")
    add("--stats", action="store_true", help="add times and counts")
    add("--html", metavar="FILE", help="write a report that opens in a browser")


def answer(args: Namespace, ask: Callable[[Inquiry], Result], wanted: Sequence[ProofFile]) -> int:
    outputs = [file.path for file in wanted] + ([args.html] if args.html else [])
    refuse_clashes(outputs, input_files(args))
    limits = Limits(args.timeout, args.max_memory)
    started = time.perf_counter()
    with redirect_stdout(sys.stderr):  # Whatever a plugin prints must not spoil the result.
        with limits.running():
            game = game_from_arguments(args)
        read_seconds = time.perf_counter() - started
        inquiry = inquiry_from(args, game, limits, wants_strategy=bool(outputs))
        result = ask(inquiry)
        note_missing_targets(game)
        result = replace(result, stats={"read_seconds": read_seconds, **result.stats})
        result, files, failures = proved(game, result, wanted, limits, inquiry.registry)
        for failure in failures:
            logging.getLogger("mwrg").warning("%s", failure)
        result, text = _with_text(result, args, limits)
        if args.html:
            files.update(_page(inquiry, result, args.html))
    try:
        write_files(files, inputs=input_files(args))
        text += _written(result, [file for file in wanted if file.path in files], args)
    finally:  # The answer may have taken hours, so it is shown even if a file cannot be written.
        sys.stdout.write(text)
    code = int(result.holds is False) if result.complete else LimitError.exit_code
    return max([code, *(failure.exit_code for failure in failures)])


def _written(result: Result, files: Sequence[ProofFile], args: Namespace) -> str:
    """Says what each file holds. Beside JSON, a note tells only of a counter-strategy."""
    if not files:
        return ""
    from mwrg_core.api.ensures import proof_title

    lines = [
        printable(f"wrote {file.path}: {proof_title(result, file.is_certificate)}")
        for file in files
    ]
    if args.json and result.holds is False:
        logging.getLogger("mwrg").warning("%s", *lines)
    return "" if args.json else "\n".join(lines) + "\n"


def _page(inquiry: Inquiry, result: Result, path: str) -> dict[Path, bytes]:
    from mwrg_core.api.export import exported_files

    subject, registry = Subject(game=inquiry.game, result=result), inquiry.registry
    format = for_role(registry, Exporter, "page").name
    try:
        with inquiry.limits.running():
            return exported_files(subject, path, format, None, registry)
    except LimitError:
        return exported_files(subject, path, format, {"solve": False}, registry)


def _with_text(result: Result, args: Namespace, limits: Limits) -> tuple[Result, str]:
    """Spelling out a long result can take far more time and memory than finding it did."""
    is_long = len(result.value or ()) > PARTIAL_POINTS or result.values or result.trace
    if result.complete and is_long:
        with suppress(LimitError), limits.running():
            return result, _text(result, args)
        value = result.value and result.value[:PARTIAL_POINTS]
        result = replace(
            result, value=value, values=None, trace=None, complete=False, limit=limits.reached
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
