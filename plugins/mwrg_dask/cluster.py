"""The client's side: hands tasks to the scheduler, a few for each worker at a time."""

import asyncio
import pickle
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from distributed import Client, KilledWorker, wait

from mwrg_core import InputError, PluginError
from mwrg_dask.child import call_in_child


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
    with client:
        running: dict[Any, int] = {}
        finished: dict[int, Any] = {}
        handed_out = 0
        for due in range(len(tasks)):
            while due not in finished:
                threads = _threads(client, address, patience)
                while handed_out < len(tasks) and len(running) < (jobs or 2 * threads):
                    # Dask sees only bytes: it neither searches them for keys nor unpacks a game.
                    call = pickle.dumps((function, tasks[handed_out]))
                    running[client.submit(call_in_child, call, pure=False)] = handed_out
                    handed_out += 1
                with suppress(asyncio.TimeoutError), client.as_current():
                    wait(list(running), timeout=1, return_when="FIRST_COMPLETED")
                for future in [future for future in running if future.done()]:
                    finished[running.pop(future)] = _result(future)
            yield finished.pop(due)


def _threads(client: Any, address: str, patience: float) -> int:
    """How many tasks the cluster can run at once. Without a worker, a run would wait for ever."""
    deadline = time.monotonic() + patience
    while not (threads := sum(client.nthreads().values())):
        if time.monotonic() > deadline:
            raise PluginError(f"the Dask scheduler at {address} had no worker for {patience:g} s")
        time.sleep(0.1)
    return int(threads)


def _result(future: Any) -> Any:
    try:
        return pickle.loads(future.result())
    except KilledWorker:
        return ChildProcessError("Dask lost every worker that tried it")
