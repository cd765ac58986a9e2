"""Pipelines, in three stages: `plan` the steps, `execute` them in workers, and `report`."""

from mwrg_core import Command, hookimpl
from mwrg_core.cli.commands import ModuleCommand


@hookimpl
def mwrg_commands() -> list[Command]:
    return [
        ModuleCommand("run", "mwrg_pipeline.command", "Run a pipeline."),
        ModuleCommand("init", "mwrg_pipeline.starter", "Write a starter game and pipeline."),
    ]
