"""`mwrg play`: a person takes player 2's side against a strategy."""

from mwrg_core import Command, hookimpl
from mwrg_core.cli.commands import ModuleCommand


@hookimpl
def mwrg_commands() -> list[Command]:
    return [ModuleCommand("play", "mwrg_play.command", "Play against a strategy, as player 2.")]
