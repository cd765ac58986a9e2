"""A seeded mutation fuzzer for everything that mwrg reads.

    PYTHONPATH=tests python -m fuzz.fuzzer --seconds 600 --seed 1

Anything but a result, an InputError or a LimitError (from a model with too many states) is a
failure, and so is a hang. A case depends only on the seed, the target and its number, so
`--seed S --only TARGET --case N` repeats it with a traceback.
To catch faults in native code, install mwrg with `-C cmake.define.MWRG_SANITIZE=ON`, and run with
`LD_PRELOAD="$(c++ -print-file-name=libasan.so) $(c++ -print-file-name=libstdc++.so)"`,
`ASAN_OPTIONS=detect_leaks=0` and `PYTHONMALLOC=malloc`.
"""

import argparse
import faulthandler
import logging
import random
import signal
import sys
import time
import traceback
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from fuzz.mutation import mutated
from fuzz.targets import target, target_names
from mwrg_core import InputError, LimitError

HANG_SECONDS = 5
"""Of processor time, so that a busy machine does not look like a hang."""
WAIT_SECONDS = 120
"""Of real time, for a case that waits for something and uses no processor."""


class Hang(BaseException):
    """Not an Exception, so that the code under test cannot catch it by accident."""


@contextmanager
def time_limit(seconds):
    def stop(*_):
        raise Hang("the case takes too long")

    timers = {
        signal.SIGPROF: (signal.ITIMER_PROF, seconds),
        signal.SIGALRM: (signal.ITIMER_REAL, WAIT_SECONDS),
    }
    handlers = {number: signal.signal(number, stop) for number in timers}
    try:
        for timer, limit in timers.values():
            signal.setitimer(timer, limit)
        yield
    finally:
        for number, (timer, _) in timers.items():
            signal.setitimer(timer, 0)
            signal.signal(number, handlers[number])


def case(fuzzed, name, seed, number):
    """A sample with one of its files changed."""
    chance = random.Random(f"{seed} {name} {number}")
    files, lender = chance.choices(fuzzed.samples, k=2)
    chosen, other = chance.choice(list(files)), chance.choice(list(lender.values()))
    return {**files, chosen: mutated(files[chosen], other, chance)}


def outcome(fuzzed, files, seconds=HANG_SECONDS):
    """`accepted`, `refused`, or the exception that is a failure."""
    try:
        with time_limit(seconds):
            fuzzed.run(files)
    except (InputError, LimitError):
        return "refused"
    except (Exception, Hang) as failure:
        return failure
    return "accepted"


def origin(failure):
    """Where a failure comes from. Failures of the same origin count as one fault."""
    while failure.__cause__:
        failure = failure.__cause__
    frames = traceback.extract_tb(failure.__traceback__)
    frame = [f for f in frames if "mwrg_" in f.filename or "targets" in f.filename] or frames
    return f"{type(failure).__name__} at {Path(frame[-1].filename).name}:{frame[-1].lineno}"


def fuzz(name, fuzzed, seed, seconds, kept):
    """Fuzzes one target, reports on it, and returns how many cases failed."""
    counts, faults, end = Counter(), set(), time.monotonic() + seconds
    while time.monotonic() < end:
        number = counts.total()
        files = case(fuzzed, name, seed, number)
        # A crash or a hang in native code ends the process, and leaves this behind.
        kept.joinpath("last-case").write_text(f"--seed {seed} --only {name} --case {number}\n")
        faulthandler.dump_traceback_later(2 * WAIT_SECONDS, exit=True, file=sys.__stderr__)
        found = outcome(fuzzed, files)
        faulthandler.cancel_dump_traceback_later()
        counts[found if isinstance(found, str) else "failed"] += 1
        if not isinstance(found, str) and origin(found) not in faults:
            faults.add(origin(found))
            folder = kept / f"{name}-{seed}-{number}"
            folder.mkdir(exist_ok=True)
            for file, content in files.items():
                (folder / file).write_bytes(content)
            print(f"FAILED {folder}: {origin(found)}: {ascii(str(found))[:200]}", flush=True)
    tally = ", ".join(f"{counts[kind]:,} {kind}" for kind in ("accepted", "refused", "failed"))
    print(f"{name:16}{tally}", flush=True)
    return counts["failed"]


def main(arguments=None):
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=60, help="shared among the targets")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", action="append", choices=target_names(), help="repeatable")
    parser.add_argument("--case", type=int, help="run just the case with this number")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="where failing inputs go")
    args = parser.parse_args(arguments)
    names = args.only or target_names()
    logging.getLogger("mwrg").addHandler(logging.NullHandler())
    with TemporaryDirectory() as scratch:
        targets = {name: target(name, Path(scratch)) for name in names}
        if args.case is not None:
            for name, fuzzed in targets.items():
                found = outcome(fuzzed, case(fuzzed, name, args.seed, args.case))
                if not isinstance(found, str):
                    raise found
                print(f"{name:16}{found}")
            return 0
        kept = args.keep or Path(mkdtemp(prefix="mwrg-fuzz-"))
        kept.mkdir(parents=True, exist_ok=True)
        print(f"failing inputs go to {kept}", flush=True)
        share = args.seconds / len(names)
        failures = sum(fuzz(name, targets[name], args.seed, share, kept) for name in names)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
