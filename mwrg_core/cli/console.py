"""Standard error: notices, errors, and one line of progress when it is a terminal."""

import io
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from mwrg_core.base.terminal import printable

_ERASE_LINE = "\r\x1b[K"


class _Console(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._shows_progress = False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            say(f"note: {record.getMessage()}")
        elif record.name == "mwrg.progress":
            self.show(printable(record.getMessage()))

    def show(self, progress: str) -> None:
        """Replaces the line of progress. Empty text removes it."""
        if progress or self._shows_progress:
            with suppress(OSError, ValueError):
                columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
                print(_ERASE_LINE + progress[: columns - 1], end="", file=sys.stderr, flush=True)
            self._shows_progress = bool(progress)


_handler = _Console()


def say(message: str) -> None:
    _handler.show("")
    with suppress(OSError):
        print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


@contextmanager
def console() -> Iterator[None]:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # The same input gives the same bytes, whatever the locale.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    logger, progress = logging.getLogger("mwrg"), logging.getLogger("mwrg.progress")
    logger.addHandler(_handler)
    if sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        progress.setLevel(logging.INFO)
    try:
        yield
    finally:
        _handler.show("")
        progress.setLevel(logging.NOTSET)
        logger.removeHandler(_handler)
