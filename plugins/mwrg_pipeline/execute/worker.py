"""The function that a runner applies to each task."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mwrg_core import Registry
from mwrg_core.hooks.registry import default_registry
from mwrg_pipeline.execute.cache import versions
from mwrg_pipeline.execute.perform import perform
from mwrg_pipeline.execute.task import Reply, Task
from mwrg_pipeline.execute.workspace import Workspace

_latest = threading.local()
"""The workspace of this worker's last task. One game's tasks come in a row."""


class Worker:
    def __init__(self, registry: Registry | None = None) -> None:
        self._registry = registry

    def __call__(self, task: Task) -> Reply:
        registry = self._registry or default_registry()
        workspace: Workspace | None = getattr(_latest, "workspace", None)
        if workspace is None or workspace.task.token != task.token:
            workspace = _latest.workspace = Workspace(task, registry)
        workspace.task = task
        performed = []
        with _notices() as workspace.notices:
            for step in task.steps:
                workspace.begin(step)
                performed.append(perform(workspace, step))
        return Reply(performed, workspace.take_entries(), versions(registry), workspace.notices)

    def __reduce__(self) -> tuple[Any, ...]:
        # A worker that is not a fork of this process has plugins of its own.
        return Worker, ()


@contextmanager
def _notices() -> Iterator[list[str]]:
    """Holds back this thread's warnings, for the run to show once each and on its own machine."""
    notices: list[str] = []
    thread = threading.get_ident()

    def passes(record: logging.LogRecord) -> bool:
        if record.thread != thread or record.levelno < logging.WARNING:
            return True
        notices.append(record.getMessage())
        return False

    logger = logging.getLogger("mwrg")
    logger.addFilter(passes)
    try:
        yield notices
    finally:
        logger.removeFilter(passes)
