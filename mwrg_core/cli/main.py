"""The entry point: picks the subcommand, and turns every way of ending into an exit code."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from mwrg_core.cli.console import console, say
from mwrg_core.cli.signals import interruptible, signal_of
from mwrg_core.errors import InputError, LimitError, MwrgError, unknown

COMMANDS = {
    "run": "run a pipeline",
    "init": "write a starter game and pipeline",
    "solve": "find the budgets that player 1 can ensure",
    "check": "decide whether player 1 can ensure a bound",
    "verify": "check a strategy, counter-strategy or certificate without solving",
    "reduce": "apply a reduction and write the new game",
    "export": "write a game, or a game under a strategy, in another format",
    "generate": "write a seeded benchmark game",
    "play": "play against a strategy, as player 2",
    "plugins": "list, test and start plugins",
}
_WITH_SUBCOMMANDS = ("generate", "plugins")
_WITHOUT_LIMIT_FLAGS = ("reduce", "export", "generate")
_SIGNALLED = 128
_SIGPIPE = 13


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    with console(), interruptible():
        try:
            code = _dispatch(list(sys.argv[1:] if argv is None else argv))
            sys.stdout.flush()
        except KeyboardInterrupt as interruption:
            say("interrupted")
            return _SIGNALLED + signal_of(interruption)
        except BrokenPipeError:
            _drop_output()
            return _SIGNALLED + _SIGPIPE
        except Exception as error:
            if os.environ.get("MWRG_DEBUG"):
                raise
            failure = _as_failure(error)
            say(str(failure))
            return failure.exit_code
        else:
            return code


def _dispatch(argv: list[str]) -> int:
    if not argv or argv[0] in ("-h", "--help", "help"):
        print(_overview(), file=sys.stdout if argv else sys.stderr)
        return 0 if argv else InputError.exit_code
    name, *arguments = argv
    if name == "--version":
        from importlib.metadata import version

        print(f"mwrg {version('mwrg')}")
        return 0
    if name not in COMMANDS:
        raise InputError(f"mwrg: {unknown('command', name, COMMANDS)} (see mwrg --help)")
    command = import_module(f"mwrg_core.cli.{name}")
    summary = COMMANDS[name]
    parser = _Parser(
        f"mwrg {name}", description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
    )
    command.add_arguments(parser)
    # Options may stand between file names, which argparse cannot allow beside subcommands.
    parse = parser.parse_args if name in _WITH_SUBCOMMANDS else parser.parse_intermixed_args
    try:
        args = parse(arguments)
    except SystemExit:  # After --help.
        return 0
    if name not in _WITHOUT_LIMIT_FLAGS:
        return int(command.run(args))
    from mwrg_core.api.watch import Watch

    with Watch().running():  # They too must stop before memory runs out.
        return int(command.run(args))


def _overview() -> str:
    commands = "".join(f"  {name:10}{summary}\n" for name, summary in COMMANDS.items())
    return (
        "usage: mwrg COMMAND ...\n\n"
        "Exact budgets, strategies and proofs for multi-weighted reachability games.\n\n"
        f"{commands}\n"
        "mwrg COMMAND --help lists a command's options, and mwrg --version gives the version.\n"
        "New here? Try: mwrg init && mwrg run pipeline.yaml"
    )


def _as_failure(error: Exception) -> MwrgError:
    if isinstance(error, MwrgError):
        return error
    if isinstance(error, MemoryError):
        return LimitError("memory ran out")
    if isinstance(error, OSError) and error.strerror:
        _drop_output()
        return InputError(error.strerror, error.filename and str(error.filename))
    return MwrgError(
        f"mwrg itself failed: {type(error).__name__}: {error}\n"
        "Please report this. MWRG_DEBUG=1 shows the traceback."
    )


def _drop_output() -> None:
    """Keeps Python from failing once more, at exit, on output that cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
