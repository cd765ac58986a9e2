"""A pool that knows which task each worker holds.

The standard library's pools cannot serve: one dead worker breaks or hangs all of their tasks,
and their workers outlive a parent that is killed.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

_PR_SET_PDEATHSIG = 1
_POLL_SECONDS = 0.2


def map_in_processes(
    function: Callable[[Any], Any], tasks: Sequence[Any], jobs: int
) -> Iterator[Any]:
    workers: list[_Worker] = []
    finished: dict[int, Any] = {}
    handed_out = 0
    try:
        for due in range(len(tasks)):
            while True:
                # Workers get their next tasks before the caller gets to spend time on a result.
                while handed_out < len(tasks):
                    worker = next((worker for worker in workers if worker.task is None), None)
                    if worker is None and len(workers) == jobs:
                        break
                    if worker is None:
                        workers.append(worker := _Worker(function))
                    worker.give(handed_out, tasks[handed_out])
                    handed_out += 1
                if due in finished:
                    break
                finished.update(_collect(workers))
            yield finished.pop(due)
    finally:
        for worker in workers:
            worker.end()


def _collect(workers: list[_Worker]) -> dict[int, Any]:
    """Waits a moment for results. A worker that has died leaves the list."""
    ready = wait([worker.pipe for worker in workers if worker.task is not None], _POLL_SECONDS)
    results = {}
    for worker in list(workers):
        # A process that the worker forked may keep the pipe open after the worker's death.
        if worker.task is None or (worker.pipe not in ready and worker.process.is_alive()):
            continue
        task, worker.task = worker.task, None
        with suppress(EOFError, OSError):
            if worker.pipe.poll():
                results[task] = worker.pipe.recv()
        if task not in results:
            results[task] = ChildProcessError(worker.end())
            workers.remove(worker)
    return results


class _Worker:
    def __init__(self, function: Callable[[Any], Any]) -> None:
        # A fork starts at once, keeps the plugins in memory, and does not rerun the main script.
        context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
        self.task: int | None = None
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(function, far_end, os.getpid()))
        self.process.daemon = True  # Python's exit then ends it, and does not wait for it.
        self.process.start()
        far_end.close()

    def give(self, number: int, task: object) -> None:
        self.task = number
        with suppress(OSError):  # A worker that has died shows when its result is collected.
            self.pipe.send(task)

    def end(self) -> str:
        """Ends the worker and the programs that it started, and says how it ended."""
        if hasattr(os, "killpg"):
            with suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.join()
        self.pipe.close()
        code = self.process.exitcode
        return f"exit code {code}" if code >= 0 else signal.strsignal(-code) or f"signal {-code}"


def _serve(function: Callable[[Any], Any], pipe: Connection, parent: int) -> None:
    # Ctrl-C is the parent's to answer. It ends this whole group of processes.
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(os, "setpgid"):
        os.setpgid(0, 0)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    _end_with(parent)
    multiprocessing.current_process().daemon = False  # A solver may want processes of its own.
    # What a plugin prints must not mix with the results.
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError):
        while True:
            pipe.send(function(pipe.recv()))


def _end_with(parent: int) -> None:
    """Ends this process when the parent ends, even by a kill."""
    if sys.platform == "linux":
        import ctypes

        # The kernel acts even while native code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        if os.getppid() != parent:
            os._exit(1)
        return

    def watch() -> None:
        creator = multiprocessing.parent_process()
        while os.getppid() == parent and creator and creator.is_alive():
            time.sleep(_POLL_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
