"""`mwrg reduce`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from mwrg_core.api.export import exported_files, game_format
from mwrg_core.api.reduce import reduce
from mwrg_core.base.errors import InputError
from mwrg_core.cli.arguments import add_game_arguments, game_from_arguments, input_files, key_values
from mwrg_core.cli.output import deliver
from mwrg_core.hooks.calling import title
from mwrg_core.hooks.kinds import Reduction, Subject
from mwrg_core.hooks.registry import default_registry
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.game import size_text


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    names = ", ".join(sorted(reduction.name for reduction in default_registry().all(Reduction)))
    add("name", metavar="NAME", help=f"the reduction: {names}")
    add_game_arguments(parser, "INPUT")
    add("--out", metavar="FILE", required=True, help="where to write; - is standard output")
    add(
        "--to", metavar="FORMAT", help="an exporter (default: told from --out, or else a game file)"
    )
    add("--option", action="append", metavar="KEY=VALUE", help="an option of the reduction")


def run(args: Namespace) -> int:
    with Limits().running():
        registry = default_registry()
        reduction = registry.get(Reduction, args.name)
        original = (
            game_from_arguments(args) if reduction.takes_game else _only_file(args, reduction)
        )
        reduced = reduce(args.name, original, options=key_values(args.option))
        format = game_format(Path(args.out), args.to, registry)
        files = exported_files(Subject(game=reduced.game), args.out, format, None, registry)
        before = f" (from {size_text(reduced.original)})" if reduced.original else ""
        remark = f": {size_text(reduced.game)}{before}"
    deliver(files, args.out, inputs=input_files(args), remark=remark)
    return 0


def _only_file(args: Namespace, reduction: Reduction) -> str:
    """The input of a reduction that takes no game, with nothing given that it would ignore."""
    parser = ArgumentParser()
    add_game_arguments(parser)
    alone = vars(parser.parse_args(["--", args.game[0]]))
    if any(getattr(args, key) != value for key, value in alone.items()):
        raise InputError(f"{title(reduction)} takes one file, and no options for reading a game")
    return str(args.game[0])
