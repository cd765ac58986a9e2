"""Running programs in turn, each in a process of its own, and summing up what they took."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from statistics import fmean, median
from tempfile import NamedTemporaryFile, TemporaryFile
from typing import IO, Any, NamedTuple

_BYTES_IN_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
_GNU_TIME = shutil.which("gtime" if sys.platform == "darwin" else "time")


class Program(NamedTuple):
    """A command that prints `{"seconds", "value"[, "labels"]}`, or a result of mwrg with stats."""

    name: str
    command: Sequence[str] | None
    """None if the program is not installed."""
    whole_process: bool = False
    """Whether its time is that of the process, and not the one that it reports."""


class Sample(NamedTuple):
    seconds: float
    megabytes: float
    labels: float


class TooSlowError(Exception):
    pass


class FailureError(Exception):
    pass


@dataclass
class Record:
    """One program's runs on each of a row's games."""

    name: str
    samples: list[list[Sample]] = field(default_factory=list)
    absence: str = ""
    """Why it has no figures."""

    def typical(self, game: int | None = None) -> Sample:
        """The medians for one game, or their means over all games."""
        if game is not None:
            return Sample(*map(median, zip(*self.samples[game], strict=True)))
        medians = [self.typical(game) for game in range(len(self.samples))]
        return Sample(*map(fmean, zip(*medians, strict=True)))


def run(program: Program, cap: float) -> tuple[Sample, Any]:
    """What the program took, and its answer."""
    assert program.command is not None
    with TemporaryFile() as out, TemporaryFile() as err, NamedTemporaryFile() as peak:
        # A child's peak memory starts from its parent's, so a small parent goes in between.
        meter = [_GNU_TIME, "--quiet", "--format=%M", f"--output={peak.name}"] if _GNU_TIME else []
        started = time.perf_counter()
        code, resident = _finished([*meter, *program.command], out, err, cap)
        elapsed = time.perf_counter() - started
        if code and elapsed >= cap:
            raise TooSlowError
        out.seek(0)
        err.seek(0)
        if code:
            last_words = err.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise FailureError(f"exit {code} {last_words}".strip())
        seconds, labels, value = _reported(out.read())
        megabytes = (int(peak.read()) * 1024 if meter else resident) / 1e6
    return Sample(elapsed if program.whole_process else seconds, megabytes, labels), value


def _finished(command: list[str], out: IO[bytes], err: IO[bytes], cap: float) -> tuple[int, int]:
    """The exit code and the peak resident bytes. However it ends, no process is left behind."""
    try:
        process = subprocess.Popen(command, stdout=out, stderr=err, start_new_session=True)
    except OSError as error:
        raise FailureError(f"cannot be started: {error.strerror}") from None

    def stop() -> None:
        if process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

    alarm = threading.Timer(cap, stop)
    try:
        alarm.start()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    finally:
        alarm.cancel()
        stop()
    return process.returncode, usage.ru_maxrss * _BYTES_IN_RSS_UNIT


def _reported(output: bytes) -> tuple[float, float, Any]:
    try:
        # Storm writes its warnings to standard output, before the answer.
        answer = json.loads(output[output.rfind(b"\n{") + 1 :])
        figures = answer.get("stats", answer)
        seconds = figures["solve_seconds" if "stats" in answer else "seconds"]
        return float(seconds), float(figures.get("labels", 0)), answer["value"]
    except (ValueError, KeyError, AttributeError, TypeError):
        raise FailureError('its output is not {"seconds": ..., "value": ...}') from None
