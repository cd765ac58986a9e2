"""The worker's side: each task runs in a child process of the Dask worker.

A solver that crashes then costs the cluster no worker, a memory limit measures one task alone,
and a task can be ended when its run is. A child serves task after task, so that it keeps the
game that it has read, and ends when it has been idle for a while.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

_IDLE_SECONDS = 10.0
_idle: dict[_Child, threading.Timer] = {}
_turn = threading.Lock()


def call_in_child(call: bytes) -> bytes:
    """Takes a pickled function and argument, and gives the pickled result."""
    with _turn:
        child, timer = _idle.popitem() if _idle else (_Child(), None)
    if timer:
        timer.cancel()
    with suppress(EOFError, OSError):
        child.pipe.send_bytes(call)
        while not child.pipe.poll(0.2):
            if child.process.poll() is not None or _is_cancelled():
                raise EOFError
        result = child.pipe.recv_bytes()
        with _turn:
            _idle[child] = timer = threading.Timer(_IDLE_SECONDS, _retire, [child])
        timer.daemon = True
        timer.start()
        return result
    return pickle.dumps(ChildProcessError(child.end()))


def _retire(child: _Child) -> None:
    with _turn:
        if _idle.pop(child, None):
            child.end()


def _is_cancelled() -> bool:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is None or task.state == "cancelled"


class _Child:
    def __init__(self) -> None:
        # A Dask worker has many threads, so it cannot safely fork.
        self.pipe, far_end = Pipe()
        self.process = subprocess.Popen(
            [sys.executable, "-c", f"import {__name__} as m; m.serve({far_end.fileno()})"],
            stdin=subprocess.PIPE,
            pass_fds=[far_end.fileno()],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )
        far_end.close()

    def end(self) -> str:
        """Ends the child and the programs that it started, and says how it ended."""
        with suppress(OSError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.pipe.close()
        self.process.communicate()
        code = self.process.returncode
        return signal.strsignal(-code) or "a signal" if code < 0 else f"exit code {code}"


def serve(descriptor: int) -> None:
    threading.Thread(target=_end_with_worker, daemon=True).start()
    pipe = Connection(descriptor)
    with suppress(EOFError, BrokenPipeError):
        while True:
            function, task = pipe.recv()
            pipe.send(function(task))


def _end_with_worker() -> None:
    # Nothing is ever written to standard input. It closes when the worker ends, even by a kill.
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)
