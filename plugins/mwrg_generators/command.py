"""`mwrg generate`."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mwrg_core import Generator, Subject
from mwrg_core.api.export import exported_files, game_format
from mwrg_core.cli.arguments import key_values
from mwrg_core.cli.output import deliver
from mwrg_core.hooks.calling import summary
from mwrg_core.hooks.registry import default_registry
from mwrg_core.limits.allowance import Limits
from mwrg_generators.generating import generated

_OWN_FLAGS = ("seed", "out", "to", "option", "help")
_PREFIX = "family:"
"""Keeps a family's options apart from the command's own."""


def add_arguments(parser: ArgumentParser) -> None:
    families = parser.add_subparsers(
        title="families", metavar="FAMILY", dest="family", required=True
    )
    for generator in default_registry().all(Generator):
        text = summary(generator)
        family = families.add_parser(
            generator.name, help=text.replace("%", "%%"), description=text, allow_abbrev=False
        )
        add = family.add_argument
        add("--seed", metavar="N", default="0", help="the same seed, the same game (default: 0)")
        add("--out", metavar="FILE", default="-", help="where to write (default: standard output)")
        add("--to", metavar="FORMAT", help="an exporter (default: told from --out, or else yaml)")
        add("--option", action="append", metavar="KEY=VALUE", help="any option of the family")
        add = family.add_argument_group("the family's options").add_argument
        for key, rule in generator.options_schema.get("properties", {}).items():
            if key not in _OWN_FLAGS:
                add(f"--{key.replace('_', '-')}", dest=_PREFIX + key, **_flag(key, rule))


def _flag(key: str, rule: Mapping[str, Any]) -> dict[str, Any]:
    """The value stays text here: the schema gives it its type, exactly."""
    default = f" (default: {str(rule['default']).lower()})" if "default" in rule else ""
    description = (rule.get("description", "") + default).replace("%", "%%")
    if rule.get("type") == "boolean":
        return {"help": description, "action": BooleanOptionalAction}
    if rule.get("type") == "array":
        return {"help": description, "metavar": "A,B", "type": lambda text: text.split(",")}
    shown = "|".join(map(str, rule.get("enum", ())))
    return {"help": description, "metavar": shown or key.upper()}


def run(args: Namespace) -> int:
    with Limits().running():
        registry = default_registry()
        options = key_values(args.option)
        for key, value in vars(args).items():
            if key.startswith(_PREFIX) and value is not None:
                options[key.removeprefix(_PREFIX)] = value
        # A large game takes a while, so a wrong format is refused before it is made.
        format = game_format(Path(args.out), args.to, registry)
        game = generated(args.family, args.seed, options, registry)
        files = exported_files(Subject(game=game), args.out, format, None, registry)
    deliver(files, args.out)
    return 0
