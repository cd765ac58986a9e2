"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from mwrg_core.base.errors import InputError
from mwrg_core.model.question import OPTIONS

if TYPE_CHECKING:
    from mwrg_core.limits.allowance import Limits
    from mwrg_core.model.game import Game
    from mwrg_core.solving.inquiry import Inquiry

_FLAGS: dict[str, dict[str, Any]] = {
    "boolean": {"action": "store_true"},
    "integer": {"metavar": "N", "type": int},
    "string": {"metavar": "NAME"},
    "array": {"metavar": "A,B", "type": lambda text: _split(text) if text else ()},
    "object": {"metavar": "KEY=VALUE", "action": "append"},
}
"""How an option of a question is given on the command line, by its type."""


def add_game_arguments(parser: ArgumentParser, metavar: str = "GAME") -> None:
    """Gives a command the game's files, and the options for reading them, as `solve` has."""
    parser.add_argument(
        "game", nargs="+", metavar=metavar, help="a game file, or the files that make up one game"
    )
    add = parser.add_argument_group("reading the game").add_argument
    add("--format", metavar="NAME", help="the reader to use (default: told from the content)")
    add("--from", dest="initial", metavar="WHERE", help="the initial vertex: a name or a condition")
    add("--target", dest="targets", action="append", metavar="WHERE", help="targets; repeatable")
    add("--player2", action="append", metavar="WHERE", help="player 2's vertices; repeatable")
    add("--player2-file", metavar="FILE", help="player 2's vertices, one name a line")
    add("--weights", metavar="A,B", help="the columns or attributes that are the dimensions")
    add("--const", action="append", metavar="N=3,M=4", help="values for a model's constants")
    add("--reader-option", action="append", metavar="KEY=VALUE", help="any option of the reader")
    add = parser.add_argument_group("the mission").add_argument
    add("--goal", metavar="FORMULA", help="what must happen, in LTLf: 'F (shelf & F dock)'")
    add("--avoid", action="append", metavar="WHERE", help="player 1 loses there; repeatable")
    add("--faults", metavar="K", help="player 2 takes at most K faulty edges in a play")


def game_from_arguments(args: Namespace) -> Game:
    """The game that the arguments of `add_game_arguments` name."""
    from mwrg_core.api.load import load_game

    options = key_values(args.reader_option)
    if args.weights is not None:
        options["weights"] = _split(args.weights)
    if args.const:
        options["const"] = _constants(pair for listed in args.const for pair in _split(listed))
    return load_game(
        args.game,
        format=args.format,
        options=options,
        initial=args.initial,
        targets=args.targets,
        player2=args.player2,
        player2_file=args.player2_file,
        goal=args.goal,
        avoid=args.avoid,
        faults=args.faults,
    )


def _constants(pairs: Iterable[str]) -> dict[str, str]:
    constants: dict[str, str] = {}
    for pair in pairs:
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value:
            raise InputError(f'--const: "{pair}" must have the form NAME=VALUE')
        if name in constants:
            raise InputError(f"--const: {name} is given twice, as {constants[name]} and {value}")
        constants[name] = value
    return constants


def input_files(args: Namespace) -> list[str]:
    """The files that the game comes from, which no output may replace."""
    from mwrg_core.api.load import with_companions

    listed = [args.player2_file] if args.player2_file else []
    return [*with_companions(args.game, args.format, None), *listed]


def add_question_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the question").add_argument
    for name, rule in OPTIONS.items():
        flag = name.removesuffix("s") if rule["type"] == "object" else name
        description = rule["description"][0].lower() + rule["description"][1:-1]
        add(f"--{flag.replace('_', '-')}", dest=name, help=description, **_FLAGS[rule["type"]])
    add = parser.add_argument_group("solving").add_argument
    add("--solver", metavar="NAME", help="default: the best one that supports the question")
    add("--solver-option", action="append", metavar="KEY=VALUE", help="an option of the solver")
    add("--threads", type=int, metavar="N", help="default: every core")
    add("--timeout", type=float, metavar="SECONDS", help="stop with what is known by then")
    add("--max-memory", metavar="SIZE", help="stop with what is known at this size, as in 4G")


def question_options(args: Namespace) -> dict[str, Any]:
    options = {name: getattr(args, name) for name in OPTIONS}
    mappings = (name for name, rule in OPTIONS.items() if rule["type"] == "object")
    return options | {name: key_values(options[name]) for name in mappings}


def inquiry_from(args: Namespace, game: Game, limits: Limits, wants_strategy: bool) -> Inquiry:
    from mwrg_core.api.solve import inquiry_into
    from mwrg_core.solving.inquiry import Method

    method = Method(
        solver=args.solver,
        solver_options=key_values(args.solver_option),
        threads=args.threads,
        wants_strategy=wants_strategy,
    )
    return inquiry_into(game, question_options(args), method, limits, None)


def key_values(pairs: Iterable[str] | None) -> dict[str, Any]:
    """Options from `KEY=VALUE` texts. A value in brackets or braces is read as YAML."""
    options: dict[str, Any] = {}
    for key, value in map(_key_value, pairs or ()):
        options[key] = value
        if value.startswith(("[", "{")):
            from mwrg_core.documents.document import Document
            from mwrg_core.documents.source import Source

            options[key] = Document.parse(Source(f"option {key}", value.encode())).data
    return options


def vector_argument(text: str | None) -> list[str] | dict[str, str] | None:
    """A bound or a point, from `8,8` or from `time=8`."""
    if text is None:
        return None
    entries = _split(text.strip().removeprefix("(").removesuffix(")").strip("[]"))
    if not any("=" in entry for entry in entries):
        return entries
    named = dict(map(_key_value, entries))
    if len(named) < len(entries):
        raise InputError(f'"{text}" names a dimension twice')
    return named


def _key_value(pair: str) -> tuple[str, str]:
    key, equals, value = pair.partition("=")
    if not equals:
        raise InputError(f'"{pair}" must have the form NAME=VALUE')
    return key.strip(), value.strip()


def _split(text: str) -> list[str]:
    return [part.strip() for part in text.split(",")]
