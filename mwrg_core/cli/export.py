"""`mwrg export`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace

from mwrg_core.api.export import exported_files
from mwrg_core.api.load import load_result, load_strategy
from mwrg_core.cli.arguments import add_game_arguments, game_from, input_files, key_values
from mwrg_core.errors import InputError
from mwrg_core.files.output import write_files
from mwrg_core.plugin.kinds import Subject
from mwrg_core.plugin.registry import default_registry
from mwrg_core.text import printable


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--to", metavar="FORMAT", help="an exporter (default: told from the name of --out)")
    add("--out", metavar="FILE", required=True, help="where to write; - is standard output")
    add("--strategy", metavar="FILE", help="export the game under this strategy, once verified")
    add("--result", metavar="FILE", help="a stored result, for the formats that show one")
    add("--option", action="append", metavar="KEY=VALUE", help="an option of the exporter")


def run(args: Namespace) -> int:
    subject = Subject(
        game=game_from(args),
        strategy=load_strategy(args.strategy) if args.strategy else None,
        result=load_result(args.result) if args.result else None,
    )
    files = exported_files(subject, args.out, args.to, key_values(args.option), default_registry())
    if args.out == "-":
        if len(files) > 1:
            raise InputError(f"{args.to} writes several files, so --out needs a file's name")
        sys.stdout.buffer.writelines(files.values())
        return 0
    write_files(files, inputs=[*input_files(args), *filter(None, [args.strategy, args.result])])
    for path in files:
        print(f"wrote {printable(str(path))}")
    return 0
