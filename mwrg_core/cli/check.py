"""`mwrg check`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from mwrg_core.api.confirm import confirmed
from mwrg_core.api.prove import ProofFile
from mwrg_core.api.solve import verdict_on
from mwrg_core.base.errors import InputError
from mwrg_core.cli.answer import add_output_arguments, answer
from mwrg_core.cli.arguments import add_game_arguments, add_question_arguments, vector_argument
from mwrg_core.model.result import Result
from mwrg_core.solving.inquiry import Inquiry


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--bound", metavar="X,Y", help="as 8,8 or as time=8 (default: the game's own bound)")
    add("--strategy", metavar="FILE", help="write the strategy, or the counter-strategy")
    add("--no-explain", action="store_true", help="if the bound fails, give only the verdict")
    add("--trust-solver", action="store_true", help="do not prove a third party's verdict")
    add("--epsilon", help="for solve only: a check is always exact", metavar="E")
    add_question_arguments(parser)
    add_output_arguments(parser)


def run(args: Namespace) -> int:
    if args.epsilon is not None:
        raise InputError("--epsilon is for solve only: a check is always exact")
    bound = vector_argument(args.bound)

    def ask(inquiry: Inquiry) -> Result:
        result = verdict_on(inquiry, bound, explain=not args.no_explain)
        return result if args.trust_solver else confirmed(inquiry, result)

    return answer(args, ask, [] if args.strategy is None else [ProofFile(Path(args.strategy))])
