"""Time and memory limits, and progress."""

from __future__ import annotations

import logging
import math
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from mwrg_core.api.memory import parse_size, resident, share_left
from mwrg_core.errors import InputError, LimitError

PROGRESS = logging.getLogger("mwrg.progress")
"""Long work logs one line here a few times a second, at level INFO, then an empty one."""

TICK = 0.01
GRACE = 0.6
"""Seconds that work has to stop by itself once a limit is reached."""
MEMORY_GRACE = 1.1
RESERVE = 0.1
"""Work stops when this share of all memory is left, and is interrupted at two thirds of that."""
_OWN_SHARE = 64 << 20
"""Work that has taken less than this is not the reason that memory is running out."""


class Watch:
    """One allowance of time and memory, which several stretches of work can draw on.

    Work asks `should_stop()` and ends by itself. Python code that does not is interrupted by a
    `LimitError` shortly after.
    """

    def __init__(self, timeout: float | None = None, max_memory: int | str | None = None) -> None:
        if timeout is not None and not float(timeout) > 0:
            raise InputError(f"the timeout must be a positive number of seconds, not {timeout}")
        self.seconds_left = math.inf if timeout is None else float(timeout)
        self.max_memory = None if max_memory is None else parse_size(max_memory)
        self.reached: str | None = None
        """`time` or `memory`, once that limit has stopped some work."""
        self.child: int | None = None
        """A process that does the work in this one's place, and whose memory counts."""
        self._deadline = math.inf
        self._next_report = math.inf
        self._is_running = False
        self._must_stop = False

    @property
    def is_explicit(self) -> bool:
        return self.seconds_left < math.inf or self.max_memory is not None

    def should_stop(self, progress: str = "") -> bool:
        now = time.monotonic()
        if progress and now >= self._next_report:
            self._next_report = now + 0.2
            PROGRESS.info("%s", progress)
        if now >= self._deadline:
            self._stop("time")
        return self._must_stop

    def error(self) -> LimitError:
        return LimitError(f"the {self.reached or 'memory'} limit stopped the work")

    @contextmanager
    def running(self) -> Iterator[None]:
        """Applies the limits to the block, which raises `LimitError` if it has to be stopped."""
        if self._is_running:
            yield
            return
        started = time.monotonic()
        # After a time-out, a moment remains for building the proofs of the partial result.
        self._deadline = started + (GRACE / 2 if self.reached == "time" else self.seconds_left)
        self._next_report = started + 0.5
        self._must_stop = False
        guard = _Guard(self)
        try:
            try:
                self._is_running = True
                guard.start()
                yield
            finally:
                guard.dismiss()
        except (LimitError, MemoryError) as error:
            self._stop("memory" if isinstance(error, MemoryError) else self.reached or "time")
            raise self.error() from None
        finally:
            guard.dismiss()  # The interruption may have landed in the call above.
            if self._next_report > started + 0.5:
                PROGRESS.info("")
            self._is_running = False
            self._deadline = self._next_report = math.inf
            self.seconds_left -= time.monotonic() - started

    def _stop(self, limit: str) -> None:
        if not self._must_stop:
            self.reached, self._must_stop = limit, True

    def _measure(self, at_first: int) -> bool:
        """Notes a memory limit that is reached. True if it is passed by too much to wait."""
        held = resident(self.child)
        if self.max_memory is not None and held > self.max_memory:
            self._stop("memory")
            return held > self.max_memory * MEMORY_GRACE
        # A hash table that grows takes up to an eighth more in one step, which nothing can stop.
        taken = held - at_first
        left = share_left(taken // 8) if taken > _OWN_SHARE else 1
        if left < RESERVE:
            self._stop("memory")
        return left < RESERVE * 2 / 3


class _Guard(threading.Thread):
    """Measures beside the work, and interrupts the thread that started it when that is due."""

    def __init__(self, watch: Watch) -> None:
        super().__init__(name="mwrg-limits", daemon=True)
        self._watch = watch
        self._worker = threading.get_ident()
        self._dismissed = threading.Event()
        self._turn = threading.Lock()
        self._has_interrupted = False

    def run(self) -> None:
        at_first = None
        due = math.inf
        while not self._dismissed.wait(TICK):
            with _quick_turns():
                at_first = at_first or resident()
                is_urgent = self._watch._measure(at_first)
            if self._watch.should_stop():
                due = min(due, time.monotonic() + GRACE)
            if time.monotonic() >= due or (is_urgent and not self._has_interrupted):
                with self._turn:
                    if not self._dismissed.is_set():
                        self._has_interrupted = True
                        _interrupt(self._worker)
                due = math.inf

    def dismiss(self) -> None:
        with self._turn:
            self._dismissed.set()


_SWITCHING = threading.Lock()
if hasattr(os, "register_at_fork"):  # A child must not inherit the lock while a guard holds it.
    os.register_at_fork(
        before=_SWITCHING.acquire,
        after_in_parent=_SWITCHING.release,
        after_in_child=_SWITCHING.release,
    )


@contextmanager
def _quick_turns() -> Iterator[None]:
    """After each system call a thread waits its turn, which makes a measurement take a second."""
    with _SWITCHING:
        usual = sys.getswitchinterval()
        sys.setswitchinterval(1e-5)
        try:
            yield
        finally:
            sys.setswitchinterval(usual)


def _interrupt(thread: int) -> None:
    """Raises `LimitError` in a thread at its next Python instruction."""
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(LimitError))
