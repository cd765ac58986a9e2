"""`mwrg plugins`."""

import sys
from argparse import ArgumentParser, Namespace

from mwrg_core.base.errors import MwrgError
from mwrg_core.base.json_text import json_text
from mwrg_core.base.terminal import table
from mwrg_core.hooks.calling import blamed, summary
from mwrg_core.hooks.kinds import Extension
from mwrg_core.hooks.registry import default_registry, entries_of


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the list as JSON")


def run(args: Namespace) -> int:
    entries = entries_of(default_registry())
    keys = ("kind", "name", "package", "version")
    if args.json:
        sys.stdout.write(json_text([{key: getattr(e, key) for key in keys} for e in entries]))
    else:
        rows = [[*(getattr(e, key) for key in keys), _summary(e.extension)] for e in entries]
        print(table([[*keys, ""], *rows]))
    return 0


def _summary(extension: Extension) -> str:
    try:
        with blamed(extension):
            lack = extension.missing()
    except MwrgError as error:
        lack = str(error)
    return f"cannot run: {lack}" if lack else summary(extension)
