"""`mwrg reduce`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from mwrg_core.api.export import exported_files
from mwrg_core.api.reduce import reduce
from mwrg_core.cli.arguments import add_game_arguments, game_from, input_files, key_values
from mwrg_core.cli.output import deliver, game_format
from mwrg_core.errors import InputError
from mwrg_core.model.game import size_text
from mwrg_core.plugin.kinds import Reduction, Subject
from mwrg_core.plugin.registry import default_registry, title


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="NAME", help="extended-game, penalty-gadget, prune, subset-sum or another")
    add_game_arguments(parser, "INPUT")
    add("--out", metavar="FILE", required=True, help="where to write; - is standard output")
    add("--to", metavar="FORMAT", help="an exporter (default: told from --out, or else yaml)")
    add("--option", action="append", metavar="KEY=VALUE", help="an option of the reduction")


def run(args: Namespace) -> int:
    registry = default_registry()
    reduction = registry.get(Reduction, args.name)
    original = game_from(args) if reduction.takes_game else _only_file(args, reduction)
    reduced = reduce(args.name, original, options=key_values(args.option))
    files = exported_files(Subject(game=reduced.game), args.out, game_format(args), None, registry)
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
