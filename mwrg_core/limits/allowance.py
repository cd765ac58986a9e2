"""An allowance of time and memory, which work obeys by polling."""

from __future__ import annotations

import _thread
import contextlib
import logging
import math
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType
from typing import TypeVar

from mwrg_core.base.errors import InputError, LimitError
from mwrg_core.limits.memory import Gauge, parse_size

PROGRESS = logging.getLogger("mwrg.progress")
"""Long work logs one line here a few times a second, at level INFO, then an empty one."""

Item = TypeVar("Item")

TICK = 0.01
GRACE = 0.6
"""Seconds that work has to stop by itself, with a partial result, once a limit is reached."""

in_force: ContextVar[Limits | None] = ContextVar("limits", default=None)
"""The innermost limits whose stretch is running."""
_may_interrupt = ContextVar("may_interrupt", default=False)
_TICK_SIGNAL = getattr(signal, "SIGURG", None) or signal.Signals["SIGBREAK"]


class Limits:
    """One allowance, on which several stretches of work draw. Stretches may nest."""

    def __init__(self, timeout: float | None = None, max_memory: int | str | None = None) -> None:
        if timeout is not None and not float(timeout) > 0:
            raise InputError(f"the timeout must be a positive number of seconds, not {timeout}")
        self.seconds_left = math.inf if timeout is None else float(timeout)
        self.max_memory = None if max_memory is None else parse_size(max_memory)
        self.reached: str | None = None
        """`time` or `memory`, once that limit has stopped some work."""
        self.last_moment = 0.0
        """Seconds that each stretch gets even if the time is up."""
        self._gauge: Gauge | None = None
        self._outer: Limits | None = None
        self._deadline = self._next_report = self._next_measure = self._overdue = math.inf

    @property
    def is_explicit(self) -> bool:
        return self.seconds_left < math.inf or self.max_memory is not None

    @property
    def must_stop(self) -> bool:
        """Whether a limit was reached in the latest stretch."""
        return self._overdue < math.inf

    def should_stop(self, progress: str = "") -> bool:
        now = time.monotonic()
        if progress and now >= self._next_report:
            self._next_report = now + 0.2
            PROGRESS.info("%s", progress)
        if now >= self._next_measure and self._gauge is not None:
            self._next_measure = min(now + TICK, self._deadline)
            if now >= self._deadline:
                self._next_measure = now + TICK
                self.stop("time", now + GRACE)
            if pressure := self._gauge.pressure(now):
                self.stop("memory", now if pressure == "urgent" else now + GRACE)
            if self._outer is not None and self._outer.should_stop():
                self.stop(self._outer.reached, self._outer._overdue)
        return self._overdue < math.inf

    def error(self) -> LimitError:
        stopper = f"the {self.reached} limit" if self.reached else "the solver"
        return LimitError(f"{stopper} stopped the work")

    @contextmanager
    def running(self) -> Iterator[None]:
        """Applies the limits to the block, which raises `LimitError` if it has to be stopped."""
        if self._gauge is not None:
            yield
            return
        started = time.monotonic()
        self._deadline = started + max(self.seconds_left, self.last_moment)
        self._next_measure = min(started + TICK, self._deadline)
        self._next_report, self._overdue = started + 0.5, math.inf
        self._gauge, self._outer = Gauge(self.max_memory), in_force.get()
        token = in_force.set(self)
        try:
            with _ticking() if may_interrupt() and not self._outer else contextlib.nullcontext():
                yield
        except (LimitError, MemoryError) as error:
            if isinstance(error, MemoryError):
                self.stop("memory", started)
            if not self.must_stop:
                raise  # It has a cause of its own.
            raise self.error() from None
        finally:
            in_force.reset(token)
            has_reported, self._next_report = self._next_report > started + 0.5, math.inf
            self._gauge = self._outer = None
            self.seconds_left -= time.monotonic() - started
            if has_reported:
                PROGRESS.info("")

    def stop(self, limit: str | None, overdue: float) -> None:
        if not self.must_stop:
            self.reached = limit
            self._overdue = overdue
        elif limit == "memory" and self._gauge is not None and not self._gauge.has_alarmed:
            self._overdue = min(self._overdue, overdue)


def checkpoint(progress: str = "") -> None:
    """Raises `LimitError` once the work in hand has overrun a time or memory limit.

    Long loops call it every few milliseconds. The text, such as "12 states", is shown as progress.
    """
    limits = in_force.get()
    if limits and limits.should_stop(progress) and (now := time.monotonic()) >= limits._overdue:
        # Whoever catches the error gets time to hand in a partial result.
        while limits is not None:
            if limits.must_stop and limits._gauge is not None:
                limits._overdue, limits._gauge.has_alarmed = now + GRACE, True
            limits = limits._outer
        raise LimitError


def polled(items: Iterable[Item]) -> Iterator[Item]:
    """The items, with a checkpoint now and then."""
    for count, item in enumerate(items):
        if count % 256 == 0:
            checkpoint()
        yield item


def may_interrupt() -> bool:
    return _may_interrupt.get()


@contextmanager
def own_process() -> Iterator[None]:
    """For the main thread of a process that is mwrg's own: there, all Python code is made to poll.

    Inside someone else's program, only explicit calls poll, and the interpreter is left alone.
    """

    def poll(_: int, frame: FrameType | None) -> None:
        # An error in the bookkeeping of a stretch would leave that half done.
        if frame is None or frame.f_code.co_filename not in (__file__, contextlib.__file__):
            checkpoint()

    former, token = signal.signal(_TICK_SIGNAL, poll), _may_interrupt.set(True)
    try:
        yield
    finally:
        _may_interrupt.reset(token)
        signal.signal(_TICK_SIGNAL, former)


@contextmanager
def _ticking() -> Iterator[None]:
    """No real signal is sent, so no system call is cut short."""
    done = threading.Event()

    def tick() -> None:
        while not done.wait(TICK):
            _thread.interrupt_main(_TICK_SIGNAL)

    ticker = threading.Thread(target=tick, name="mwrg-limits", daemon=True)
    try:
        ticker.start()
        yield
    finally:
        done.set()
        if ticker.is_alive():
            ticker.join()
