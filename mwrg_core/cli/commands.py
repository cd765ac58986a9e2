"""The core's own commands. They come in through the hook, like any plugin's."""

from argparse import ArgumentParser, Namespace
from importlib import import_module

from mwrg_core.hooks.kinds import Command
from mwrg_core.hooks.specs import hookimpl


class ModuleCommand(Command):
    """A module with `add_arguments` and `run`, which is imported only when it is the command."""

    def __init__(self, name: str, module: str, summary: str) -> None:
        self.name, self._module, self.__doc__ = name, module, summary

    def add_arguments(self, parser: ArgumentParser) -> None:
        import_module(self._module).add_arguments(parser)

    def run(self, args: Namespace) -> int:
        return int(import_module(self._module).run(args))


@hookimpl
def mwrg_commands() -> list[Command]:
    summaries = {
        "solve": "Find the budgets that player 1 can ensure.",
        "check": "Decide whether player 1 can ensure a bound.",
        "verify": "Check a strategy, counter-strategy or certificate without solving.",
        "reduce": "Apply a reduction and write the new game.",
        "export": "Write a game, or a game under a strategy, in another format.",
        "plugins": "List, test and start plugins.",
    }
    return [ModuleCommand(name, f"{__package__}.{name}", text) for name, text in summaries.items()]
