"""The one way to run work in a child process, which can be killed and never outlives its parent."""

from __future__ import annotations

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import connection
from typing import Any, NoReturn, TypeVar, cast

from mwrg_core.base.errors import MwrgError
from mwrg_core.limits.allowance import GRACE, TICK, checkpoint, in_force, own_process
from mwrg_core.limits.memory import measured_process

Outcome = TypeVar("Outcome")

_SET_PARENT_DEATH_SIGNAL = 1
# A fresh child sees the modules that this process sees, and none that merely lie in its folder.
_START = f"import sys; sys.path[:] = sys.argv[3:]; import {__name__} as m; m.serve_afresh()"


class Child:
    """A process that applies `function` to each argument that it is sent.

    A fork starts at once and keeps the plugins in memory. A `fresh` interpreter is for a parent
    with threads, and `function` must then be picklable. What the child prints goes to standard
    error, so that it cannot mix with results.
    """

    def __init__(self, function: Callable[[Any], Any], *, fresh: bool = False) -> None:
        self.pipe, far_end = connection.Pipe()
        self._process: subprocess.Popen[bytes] | None = None
        self._code: int | None = None
        parent = os.getpid()
        _flush()
        if fresh:
            handle = far_end.fileno()
            if sys.platform == "win32":
                os.set_handle_inheritable(handle, True)
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, str(handle), str(parent), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                close_fds=os.name == "posix",
                pass_fds=[handle] if os.name == "posix" else (),
            )
            self.pid = self._process.pid
            self.send(function)
        else:
            with warnings.catch_warnings():
                # Python warns of the thread that ticks, which holds no lock that a child takes.
                warnings.simplefilter("ignore", DeprecationWarning)
                self.pid = os.fork()
            if self.pid == 0:
                _serve(lambda: function, far_end, parent)
        far_end.close()

    def send(self, argument: object) -> None:
        with suppress(OSError):  # A child that has died shows when its reply is due.
            self.pipe.send(argument)

    def has_answered(self, seconds: float = 0) -> bool:
        """Whether there is a reply, or the child has died: its own children may hold the pipe."""
        return self.pipe.poll(seconds) or self._exit_code(wait=False) is not None

    def reply(self) -> Any:
        """The function's result; or a `ChildProcessError` that says how the child died."""
        with suppress(EOFError, OSError):
            if self.pipe.poll():
                return self.pipe.recv()
        return ChildProcessError(self.end())

    def end(self) -> str:
        """Ends the child and the programs that it started, and says how it ended."""
        if not self.pipe.closed:
            self.pipe.close()
            with suppress(OSError, AttributeError):  # A group holds even those whose parent died.
                os.killpg(self.pid, signal.SIGKILL)
                self._exit_code(wait=True)
            if self._exit_code(wait=False) is None:
                _kill_tree(self.pid)
        code = self._exit_code(wait=True) or 0
        return f"exit code {code}" if code >= 0 else f"signal {-code} ({signal.strsignal(-code)})"

    def _exit_code(self, wait: bool) -> int | None:
        if self._process is not None:
            return self._process.wait() if wait else self._process.poll()
        if self._code is None:
            ended, status = os.waitpid(self.pid, 0 if wait else os.WNOHANG)
            self._code = os.waitstatus_to_exitcode(status) if ended else None
        return self._code


def prefers_fresh() -> bool:
    """As `multiprocessing` has it: by the program's own choice, or else by the platform."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    is_forking = sys.platform == "linux" if chosen is None else chosen == "fork"
    return not (is_forking and hasattr(os, "fork"))


def _kill_tree(pid: int) -> None:
    import psutil

    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                process.kill()


def in_child(work: Callable[[], Outcome], *, fresh: bool = False) -> Outcome:
    """Does the work in a child, under the limits in force. A crash is a `ChildProcessError`."""
    child = Child(_attempt if fresh else lambda _: _attempt(work), fresh=fresh)
    token = measured_process.set(child.pid)
    try:
        child.send(work if fresh else None)
        while not child.has_answered(TICK):
            checkpoint()
        reply = child.reply()
    finally:
        measured_process.reset(token)
        child.end()
    outcome, reached = (reply, None) if isinstance(reply, ChildProcessError) else reply
    if reached and (limits := in_force.get()):  # The child may have met the limit first.
        limits.stop(reached, time.monotonic() + GRACE)
    if isinstance(outcome, Exception):
        raise outcome
    return cast("Outcome", outcome)


def _attempt(work: Callable[[], Outcome]) -> tuple[object, str | None]:
    try:
        outcome: object = work()
    except (MwrgError, MemoryError) as error:
        outcome = error
    limits = in_force.get()
    return outcome, limits.reached if limits and limits.must_stop else None


def serve_afresh() -> NoReturn:
    pipe = getattr(connection, "PipeConnection", connection.Connection)(int(sys.argv[1]))
    _serve(pipe.recv, pipe, int(sys.argv[2]))


def _serve(get_function: Callable[[], Callable[[Any], Any]], pipe: Any, parent: int) -> NoReturn:
    try:
        # Ctrl-C is the parent's to answer. It ends this whole group of processes.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if hasattr(os, "setpgid"):
            os.setpgid(0, 0)
            signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        _end_with(parent)
        multiprocessing.current_process().daemon = False  # A solver may want processes of its own.
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        with suppress(EOFError, BrokenPipeError), own_process():
            function = get_function()
            while True:
                outcome = function(pipe.recv())
                _flush()
                pipe.send(outcome)
    except Exception:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(1)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()


def _end_with(parent: int) -> None:
    """Ends this process when the parent ends, even by a kill."""

    def wait_for_parent() -> None:
        import psutil

        with suppress(psutil.Error):
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.2)
        os._exit(1)

    if sys.platform == "linux":
        import ctypes

        # The kernel acts even while native code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, int(signal.SIGKILL))
        if os.getppid() == parent:
            return
    threading.Thread(target=wait_for_parent, daemon=True).start()
