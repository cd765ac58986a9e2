"""The worker's side: each task runs in a child process of the Dask worker.

A solver that crashes then costs the cluster no worker, a memory limit measures one task alone,
and a task can be ended when its run is. A child serves task after task, so that it keeps the
game that it has read, and ends when it has been idle for a while.
"""

import pickle
import threading

from mwrg_core.limits.child import Child

_IDLE_SECONDS = 10.0
_idle: dict[Child, threading.Timer] = {}
_turn = threading.Lock()


def call_in_child(call: bytes) -> bytes:
    """Takes a pickled function and argument, and gives the pickled result."""
    with _turn:
        # A Dask worker has many threads, so it cannot safely fork.
        child, timer = _idle.popitem() if _idle else (Child(_called, fresh=True), None)
    if timer:
        timer.cancel()
    child.send(call)
    while not child.has_answered(0.2):
        if _is_cancelled():
            return pickle.dumps(ChildProcessError(child.end()))
    result: bytes | ChildProcessError = child.reply()
    if isinstance(result, ChildProcessError):
        return pickle.dumps(result)
    with _turn:
        _idle[child] = timer = threading.Timer(_IDLE_SECONDS, _retire, [child])
    timer.daemon = True
    timer.start()
    return result


def _called(call: bytes) -> bytes:
    function, task = pickle.loads(call)
    return pickle.dumps(function(task))


def _retire(child: Child) -> None:
    with _turn:
        if _idle.pop(child, None):
            child.end()


def _is_cancelled() -> bool:
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return task is None or task.state == "cancelled"
