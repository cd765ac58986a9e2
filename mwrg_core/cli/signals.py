"""Ctrl-C and SIGTERM, which both unwind the stack so that nothing is left half done."""

from __future__ import annotations

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn


class _Terminated(KeyboardInterrupt):
    """SIGTERM."""


def signal_of(interruption: KeyboardInterrupt) -> int:
    return signal.SIGTERM if isinstance(interruption, _Terminated) else signal.SIGINT


@contextmanager
def interruptible() -> Iterator[None]:
    former_hook = sys.unraisablehook

    def repeat_if_lost(lost: sys.UnraisableHookArgs) -> None:
        # Python drops what is raised in a finaliser or in a hook of `fork`, even an interruption.
        if isinstance(lost.exc_value, KeyboardInterrupt):
            _send_soon(signal_of(lost.exc_value))
        else:
            former_hook(lost)

    former_handler = signal.signal(signal.SIGTERM, _terminate)
    sys.unraisablehook = repeat_if_lost
    try:
        yield
    finally:
        sys.unraisablehook = former_hook
        signal.signal(signal.SIGTERM, former_handler)


def _send_soon(number: int) -> None:
    while True:
        with suppress(KeyboardInterrupt):  # One that arrives before the return is lost too.
            timer = threading.Timer(0.05, os.kill, [os.getpid(), number])
            timer.daemon = True
            timer.start()
            return


def _terminate(*_: object) -> NoReturn:
    raise _Terminated
