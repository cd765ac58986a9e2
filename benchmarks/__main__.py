"""The command line. It exits with 1 if a program fails or two answers differ."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import report
from benchmarks.bench import PEERS, Bench, MissingDataError
from benchmarks.cases import CASES
from benchmarks.measure import FailureError
from benchmarks.rows import Outcome, measured


def main() -> int:
    args = _arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # To clean up as after Ctrl-C.
    args.out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix="mwrg-benchmarks-") as folder:
        bench = Bench(
            folder=Path(folder),
            quick=args.quick,
            given_seeds=args.seeds,
            given_runs=args.runs,
            given_cap=args.cap,
            threads=args.threads,
            data=args.data,
            peers=dict(args.peer),
        )
        return 0 if _run(bench, args.cases or list(CASES), args.out) else 1


def _run(bench: Bench, cases: Sequence[str], out: Path) -> bool:
    """The files are written after each case, so a run that is cut short keeps what it has."""
    outcomes: list[Outcome] = []
    lines, notes, faults = [report.TABLE_HEAD], [report.machine()], []
    print(report.TABLE_HEAD, flush=True)
    for case in cases:
        started = time.monotonic()
        too_slow: set[str] = set()
        try:
            for row in CASES[case](bench):
                outcomes.append(outcome := measured(case, row, too_slow))
                faults += [f"{case}, {row.title}: {fault}." for fault in outcome.faults]
                lines += report.table_lines(outcome)
                print(*report.table_lines(outcome), sep="\n", flush=True)
        except MissingDataError as reason:
            notes.append(f"{case} is left out: it {reason}.")
        except FailureError as failure:
            faults.append(f"{case}: {failure}.")
        print(f"{case} took {time.monotonic() - started:.0f} s", file=sys.stderr)
        text = "\n\n".join(["\n".join(lines), *notes, *faults])
        (out / "results.md").write_text(text + "\n", encoding="utf-8")
        (out / "samples.jsonl").write_text(report.raw_samples(outcomes))
    print("", *notes, *faults, sep="\n")
    if find_spec("matplotlib") is None:
        print("There is no plot: it needs matplotlib.")
    elif not report.plot(outcomes, out / "scaling.svg"):
        print("There is no plot: no family of games ran at several sizes.")
    print(f"The results are in {out}.")
    return not faults


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Times mwrg beside each installed peer, and checks that the answers agree.",
        epilog="cases:\n" + "\n".join(f"  {name:18}{case.__doc__}" for name, case in CASES.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASE", help="default: all")
    add("--quick", action="store_true", help="tiny games, once each: a check and no measurement")
    add("--seeds", type=seeds, metavar="1,2,3", help="default: up to three, by the case")
    add("--runs", type=count, metavar="N", help="runs on each game (default: by the case)")
    add("--cap", type=float, metavar="SECONDS", help="when to stop a peer (default: by the case)")
    add("--threads", type=count, metavar="N", help="for mwrg (default: every core)")
    add("--data", type=Path, default=os.environ.get("MWRG_DATA"), help="the public data's folder")
    add(
        "--peer",
        type=peer,
        action="append",
        default=[],
        metavar="NAME=PATH",
        help=f"the program of a peer: {', '.join(PEERS)}; repeatable",
    )
    add("--out", type=Path, default=Path("build/benchmarks"), help="default: %(default)s")
    args = parser.parse_args()
    for case in args.cases:
        if case not in CASES:
            parser.error(f'no case is named "{case}". There are: {", ".join(CASES)}')
    return args


# argparse names these functions in its messages.


def count(text: str) -> int:
    if int(text) < 1:
        raise ValueError
    return int(text)


def seeds(text: str) -> list[int]:
    return [int(seed) for seed in text.split(",")]


def peer(text: str) -> tuple[str, Path]:
    name, path = text.split("=", 1)
    if name not in PEERS:
        raise argparse.ArgumentTypeError(
            f'no peer is named "{name}". There are: {", ".join(PEERS)}'
        )
    if not (os.path.isfile(path) and os.access(path, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{path} is not a program")
    return name, Path(path).absolute()


if __name__ == "__main__":
    with suppress(KeyboardInterrupt, BrokenPipeError):
        sys.exit(main())
    sys.exit("interrupted")
