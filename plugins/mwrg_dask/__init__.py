"""Runs a pipeline's tasks on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from typing import Any

from mwrg_core import Options, Runner, hookimpl


class Dask(Runner):
    """The workers of a Dask scheduler, for `--scheduler`."""

    name = "dask"
    role = "cluster"
    options_schema = {
        "type": "object",
        "properties": {
            "scheduler": {"type": "string", "description": "As in tcp://127.0.0.1:8786."},
            "jobs": {"type": "integer", "minimum": 1, "description": "The most tasks at a time."},
            "patience": {
                "type": "number",
                "exclusiveMinimum": 0,
                "default": 30,
                "description": "Seconds to wait for the scheduler, or for it to have a worker.",
            },
        },
        "required": ["scheduler"],
        "additionalProperties": False,
    }

    def missing(self) -> str | None:
        if find_spec("distributed") is None:
            return 'it needs Dask, which comes with pip install ".[dask]"'
        return None

    def map(
        self, function: Callable[[Any], Any], tasks: Sequence[Any], options: Options
    ) -> Iterator[Any]:
        from mwrg_dask.cluster import map_on_cluster

        patience = float(options["patience"])
        return map_on_cluster(function, tasks, options["scheduler"], options.get("jobs"), patience)


@hookimpl
def mwrg_runners() -> list[Runner]:
    return [Dask()]
