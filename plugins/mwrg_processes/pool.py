"""A pool that knows which task each worker holds.

The standard library's pools cannot serve: one dead worker breaks or hangs all of their tasks,
and their workers outlive a parent that is killed.
"""

from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import wait
from typing import Any

from mwrg_core.limits.child import Child, prefers_fresh

_POLL_SECONDS = 0.2


def map_in_processes(
    function: Callable[[Any], Any], tasks: Sequence[Any], jobs: int
) -> Iterator[Any]:
    workers: dict[Child, int | None] = {}
    finished: dict[int, Any] = {}
    handed_out = 0
    try:
        for due in range(len(tasks)):
            while True:
                # Workers get their next tasks before the caller gets to spend time on a result.
                while handed_out < len(tasks):
                    idle = next((worker for worker, task in workers.items() if task is None), None)
                    if idle is None and len(workers) == jobs:
                        break
                    worker = idle or Child(function, fresh=prefers_fresh())
                    workers[worker] = handed_out
                    worker.send(tasks[handed_out])
                    handed_out += 1
                if due in finished:
                    break
                finished.update(_collect(workers))
            yield finished.pop(due)
    finally:
        for worker in workers:
            worker.end()


def _collect(workers: dict[Child, int | None]) -> Iterator[tuple[int, Any]]:
    """Waits a moment for results. A worker that has died leaves the pool."""
    busy = {worker: task for worker, task in workers.items() if task is not None}
    wait([worker.pipe for worker in busy], _POLL_SECONDS)
    for worker, task in busy.items():
        if worker.has_answered():
            workers[worker], result = None, worker.reply()
            if worker.pipe.closed:
                del workers[worker]
            yield task, result
