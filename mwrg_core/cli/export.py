"""`mwrg export`."""

from argparse import ArgumentParser, Namespace

from mwrg_core.api.export import exported_files
from mwrg_core.api.load import load_result, load_strategy
from mwrg_core.base.errors import InputError
from mwrg_core.cli.arguments import add_game_arguments, game_from_arguments, input_files, key_values
from mwrg_core.cli.output import deliver
from mwrg_core.hooks.kinds import Subject
from mwrg_core.hooks.registry import default_registry
from mwrg_core.limits.allowance import Limits


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--to", metavar="FORMAT", help="an exporter (default: told from the name of --out)")
    add("--out", metavar="FILE", help="where to write (default: -, standard output)")
    add("--strategy", metavar="FILE", help="export the game under this strategy, once verified")
    add("--result", metavar="FILE", help="a stored result, for the formats that show one")
    add("--option", action="append", metavar="KEY=VALUE", help="an option of the exporter")


def run(args: Namespace) -> int:
    if not (args.out or args.to):
        raise InputError("give --out FILE, or --to FORMAT for standard output")
    args.out = args.out or "-"
    with Limits().running():
        subject = Subject(
            game=game_from_arguments(args),
            strategy=load_strategy(args.strategy) if args.strategy else None,
            result=load_result(args.result) if args.result else None,
        )
        files = exported_files(
            subject, args.out, args.to, key_values(args.option), default_registry()
        )
        stored = filter(None, [args.strategy, args.result])
    deliver(files, args.out, inputs=[*input_files(args), *stored])
    return 0
