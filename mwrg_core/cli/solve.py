"""`mwrg solve`."""

from __future__ import annotations

import logging
from argparse import ArgumentParser, Namespace

from mwrg_core.api.solve import SolveOptions, solve
from mwrg_core.cli.answer import add_output_arguments, answer
from mwrg_core.cli.arguments import add_game_arguments, add_question_arguments, vector_argument
from mwrg_core.errors import InputError
from mwrg_core.model.game import Game
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy
from mwrg_core.text import CANNOT_WIN


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--all", action="store_true", help="solve from every vertex")
    add("--strategy", metavar="FILE", help="write a strategy")
    add("--point", metavar="X,Y", help="the point that the strategy ensures (default: the first)")
    add("--certificate", metavar="FILE", help="write a proof that the value is exact")
    add("--epsilon", metavar="E", help="approximate the frontier within a factor 1+E")
    add("--trace", action="store_true", help="show the fixpoint's rounds")
    add_question_arguments(parser)
    add_output_arguments(parser)


def run(args: Namespace) -> int:
    if args.point is not None and args.strategy is None:
        raise InputError("--point needs --strategy FILE")
    if args.epsilon is not None and args.certificate is not None:
        raise InputError("--epsilon gives an approximation, which has no certificate")
    if args.strategy is not None and args.strategy == args.certificate:
        raise InputError("is named for two outputs", args.strategy)
    point = vector_argument(args.point)

    def ask(game: Game, options: SolveOptions) -> Result:
        return solve(game, all_vertices=args.all, epsilon=args.epsilon, trace=args.trace, **options)

    def strategy(result: Result) -> Strategy | None:
        if result.value == [] and result.complete and point is None:
            # That is an answer like any other, so the exit code stays 0.
            logging.getLogger("mwrg").warning("%s is not written: %s", args.strategy, CANNOT_WIN)
            return None
        return result.strategy(point)

    return answer(args, ask, {args.strategy: strategy, args.certificate: Result.certificate})
