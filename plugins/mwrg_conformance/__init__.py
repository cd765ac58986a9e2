"""For authors of solvers: a package to start from, and a suite that holds it to an oracle."""

from mwrg_core import Command, hookimpl
from mwrg_core.cli.commands import ModuleCommand


@hookimpl
def mwrg_commands() -> list[Command]:
    test = "Hold a solver against the oracle and the verifier."
    new = "Write a working solver package, with its test."
    return [
        ModuleCommand("plugins test", "mwrg_conformance.command", test),
        ModuleCommand("plugins new", "mwrg_conformance.new_plugin", new),
    ]
