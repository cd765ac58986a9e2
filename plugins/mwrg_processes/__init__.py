"""Runs a pipeline's tasks in processes on this machine."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from mwrg_core import Options, Runner, hookimpl


class Processes(Runner):
    """Worker processes on this machine, for `--jobs`."""

    name = "processes"
    role = "local"
    options_schema = {
        "type": "object",
        "properties": {"jobs": {"type": "integer", "minimum": 1, "default": 1}},
        "additionalProperties": False,
    }

    def map(
        self, function: Callable[[Any], Any], tasks: Sequence[Any], options: Options
    ) -> Iterator[Any]:
        from mwrg_processes.pool import map_in_processes

        return map_in_processes(function, tasks, options["jobs"])


@hookimpl
def mwrg_runners() -> list[Runner]:
    return [Processes()]
