"""The client's side: hands tasks to the scheduler, a few for each worker at a time."""

import asyncio
import logging
import pickle
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from distributed import Client, KilledWorker, wait

from mwrg_core import InputError, PluginError
from mwrg_dask.child import call_in_child

_LOGGERS = ("distributed.client", "distributed.batched")
_SILENCE = (OSError, asyncio.TimeoutError, asyncio.CancelledError, CancelledError)


def map_on_cluster(
    function: Callable[[Any], Any],
    tasks: Sequence[Any],
    address: str,
    jobs: int | None,
    patience: float,
) -> Iterator[Any]:
    try:
        client = Client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    running: dict[Any, int] = {}
    finished: dict[int, Any] = {}
    handed_out = due = 0
    for name in _LOGGERS:
        logging.getLogger(name).addFilter(_has_no_traceback)
    try:
        while due < len(tasks):
            threads = _threads(client, address, patience)
            while handed_out < len(tasks) and len(running) < (jobs or 2 * threads):
                # Dask sees only bytes: it neither searches them for keys nor unpacks a game.
                call = pickle.dumps((function, tasks[handed_out]))
                running[client.submit(call_in_child, call, pure=False)] = handed_out
                handed_out += 1
            with suppress(asyncio.TimeoutError), client.as_current():
                wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                finished[running[future]] = _result(future, patience)
                del running[future]
            while due in finished:
                yield finished.pop(due)
                due += 1
    except (Exception, asyncio.CancelledError) as error:
        is_lost = client.status != "running" or isinstance(error, _SILENCE)
        if not (is_lost or isinstance(error, PluginError)):
            raise
        lost = PluginError(f"the Dask scheduler at {address} was lost")
        failure = error if isinstance(error, PluginError) else lost
        # What finished out of turn is not lost with it.
        yield from (finished.get(task, failure) for task in range(due, len(tasks)))
    finally:
        with suppress(*_SILENCE):
            client.close(timeout=min(patience, 5))
        for name in _LOGGERS:
            logging.getLogger(name).removeFilter(_has_no_traceback)


def _has_no_traceback(record: logging.LogRecord) -> bool:
    """Dask logs one for each attempt to reach a lost scheduler, which the run's error tells of."""
    return not record.exc_info


def _threads(client: Any, address: str, patience: float) -> int:
    """How many tasks the cluster can run at once. Without a worker, a run would wait for ever."""
    deadline = time.monotonic() + patience
    while not (threads := sum(client.nthreads(callback_timeout=patience).values())):
        if time.monotonic() > deadline:
            raise PluginError(f"the Dask scheduler at {address} had no worker for {patience:g} s")
        time.sleep(0.1)
    return int(threads)


def _result(future: Any, patience: float) -> Any:
    try:
        return pickle.loads(future.result(patience))
    except KilledWorker:
        return ChildProcessError("Dask lost every worker that tried it")
