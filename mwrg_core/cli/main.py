"""The entry point: picks the command, and turns every way of ending into an exit code."""

import argparse
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import nullcontext, suppress
from typing import NoReturn

from mwrg_core.base.errors import InputError, LimitError, MwrgError, unknown
from mwrg_core.cli.console import console, say
from mwrg_core.cli.signals import interruptible, signal_of

_OVERVIEW = """usage: mwrg COMMAND ...

Exact budgets, strategies and proofs for multi-weighted reachability games.

{}
mwrg COMMAND --help lists a command's options, and mwrg --version gives the version.
New here? Try: mwrg init && mwrg run pipeline.yaml"""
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
    if argv[:1] == ["--version"]:
        from importlib.metadata import version

        print(f"mwrg {version('mwrg')}")
        return 0
    from mwrg_core.hooks.calling import blamed, summary
    from mwrg_core.hooks.kinds import Command
    from mwrg_core.hooks.registry import default_registry, is_bundled
    from mwrg_core.limits.allowance import own_process

    registry = default_registry()
    summaries = {command.name: summary(command) for command in registry.all(Command)}
    if not argv or argv[0] in ("-h", "--help", "help"):
        print(_OVERVIEW.format(_listed(summaries, "")), file=sys.stdout if argv else sys.stderr)
        return 0 if argv else InputError.exit_code
    words = 2 if " ".join(argv[:2]) in summaries else 1
    name = " ".join(argv[:words])
    if name not in summaries:
        raise InputError(f"mwrg: {unknown('command', name, summaries)} (see mwrg --help)")
    command = registry.get(Command, name)
    further = _listed(summaries, name)
    parser = _Parser(
        f"mwrg {name}",
        description=summaries[name],
        epilog=further and f"further commands:\n{further}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    # A closed pipe is the reader's doing, and a fault in a bundled command is mwrg's own.
    blame = nullcontext() if is_bundled(registry, command) else blamed(command, BrokenPipeError)
    with own_process(), blame:
        command.add_arguments(parser)
        # Options may stand between file names, which argparse cannot allow beside subcommands.
        parse = parser.parse_args if parser._subparsers else parser.parse_intermixed_args
        try:
            args = parse(argv[words:])
        except SystemExit:  # After --help.
            return 0
        return int(command.run(args) or 0)


def _listed(summaries: Mapping[str, str], parent: str) -> str:
    """The commands directly under another, or under none."""
    names = [name for name in summaries if name.rpartition(" ")[0] == parent]
    width = max(map(len, names), default=0) + 2
    return "".join(f"  {name:{width}}{summaries[name]}\n" for name in names)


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
