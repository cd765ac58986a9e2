"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from mwrg_core.errors import InputError
from mwrg_core.model.question import COMPONENTWISE

if TYPE_CHECKING:
    from mwrg_core.api.solve import SolveOptions
    from mwrg_core.model.game import Game


def add_game_arguments(parser: ArgumentParser, metavar: str = "GAME") -> None:
    parser.add_argument(
        "game", nargs="+", metavar=metavar, help="a game file, or the files that make up one game"
    )
    add = parser.add_argument_group("reading the game").add_argument
    add("--format", metavar="NAME", help="the reader to use (default: told from the content)")
    add("--from", dest="initial", metavar="VERTEX", help="the initial vertex")
    add("--target", dest="targets", action="append", metavar="VERTEX", help="a target; repeatable")
    add("--player2", action="append", metavar="VERTEX", help="a vertex of player 2; repeatable")
    add("--player2-file", metavar="FILE", help="player 2's vertices, one name a line")
    add("--weights", metavar="A,B", help="the columns or attributes that are the dimensions")
    add("--const", action="append", metavar="N=3,M=4", help="constants of a PRISM or JANI model")
    add("--reader-option", action="append", metavar="KEY=VALUE", help="any option of the reader")


def game_from(args: Namespace) -> Game:
    from mwrg_core.api.load import load_game

    options = key_values(args.reader_option)
    if args.weights is not None:
        options["weights"] = _split(args.weights)
    if args.const:
        pairs = [pair for listed in args.const for pair in _split(listed)]
        options["const"] = dict(map(_key_value, pairs))
    return load_game(
        args.game,
        format=args.format,
        options=options,
        initial=args.initial,
        targets=args.targets,
        player2=args.player2,
        player2_file=args.player2_file,
    )


def input_files(args: Namespace) -> list[str]:
    """The files that the game comes from, which no output may replace."""
    return [*args.game, *([args.player2_file] if args.player2_file else [])]


def add_question_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the question").add_argument
    add("--order", default=COMPONENTWISE, help="componentwise (default) or lexicographic")
    add("--priority", metavar="A,B", help="for the lexicographic order: these dimensions first")
    add("--order-option", action="append", metavar="KEY=VALUE", help="an option of the order")
    add("--permissive", action="store_true", help="ask about multi-strategies; adds `penalty`")
    add("--per-play", action="store_true", help="permissive and lexicographic: compare by play")
    add = parser.add_argument_group("solving").add_argument
    add("--solver", metavar="NAME", help="default: the best one that supports the question")
    add("--solver-option", action="append", metavar="KEY=VALUE", help="an option of the solver")
    add("--threads", type=int, metavar="N", help="default: every core")
    add("--timeout", type=float, metavar="SECONDS", help="stop with what is known by then")
    add("--max-memory", metavar="SIZE", help="stop with what is known at this size, as in 4G")


def solve_options(args: Namespace) -> SolveOptions:
    return {
        "order": args.order,
        "priority": _split(args.priority) if args.priority else (),
        "order_options": key_values(args.order_option),
        "permissive": args.permissive,
        "per_play": args.per_play,
        "solver": args.solver,
        "solver_options": key_values(args.solver_option),
        "threads": args.threads,
        "timeout": args.timeout,
        "max_memory": args.max_memory,
    }


def key_values(pairs: Iterable[str] | None) -> dict[str, Any]:
    """Options from `KEY=VALUE` texts. A value in brackets or braces is read as YAML."""
    options: dict[str, Any] = {}
    for key, value in map(_key_value, pairs or ()):
        options[key] = value
        if value.startswith(("[", "{")):
            from mwrg_core.files.document import Document
            from mwrg_core.files.source import Source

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
