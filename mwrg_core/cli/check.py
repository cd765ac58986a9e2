"""`mwrg check`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from mwrg_core.api.solve import SolveOptions, check
from mwrg_core.cli.answer import add_output_arguments, answer
from mwrg_core.cli.arguments import add_game_arguments, add_question_arguments, vector_argument
from mwrg_core.errors import InputError
from mwrg_core.model.game import Game
from mwrg_core.model.result import Result
from mwrg_core.model.stored import Stored


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--bound", metavar="X,Y", help="as 8,8 or as time=8 (default: the game's own bound)")
    add("--strategy", metavar="FILE", help="write the strategy, or the counter-strategy")
    add("--no-explain", action="store_true", help="if the bound fails, give only the verdict")
    add("--epsilon", help="for solve only: a check is always exact", metavar="E")
    add_question_arguments(parser)
    add_output_arguments(parser)


def run(args: Namespace) -> int:
    if args.epsilon is not None:
        raise InputError("--epsilon is for solve only: a check is always exact")
    bound = vector_argument(args.bound)

    def ask(game: Game, options: SolveOptions) -> Result:
        return check(game, bound, explain=not args.no_explain, **options)

    def proof(result: Result) -> Stored:
        return result.counter_strategy() if result.holds is False else result.strategy()

    return answer(args, ask, {args.strategy: proof})
