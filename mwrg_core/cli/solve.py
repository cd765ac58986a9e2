"""`mwrg solve`."""

import logging
from argparse import ArgumentParser, Namespace
from pathlib import Path

from mwrg_core.api.confirm import third_party
from mwrg_core.api.prove import ProofFile
from mwrg_core.api.solve import value_of
from mwrg_core.base.errors import InputError
from mwrg_core.cli.answer import add_output_arguments, answer
from mwrg_core.cli.arguments import add_game_arguments, add_question_arguments, vector_argument
from mwrg_core.model.result import Result
from mwrg_core.solving.inquiry import Inquiry


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--all", action="store_true", help="solve from every vertex")
    add("--strategy", metavar="FILE", help="write a strategy")
    add("--point", metavar="X,Y", help="the point that the strategy ensures (default: the first)")
    add("--certificate", metavar="FILE", help="write a proof that the value is exact")
    add("--epsilon", metavar="E", help="approximate the frontier within a factor 1+E")
    add("--trace", action="store_true", help="show the solver's rounds")
    add_question_arguments(parser)
    add_output_arguments(parser)


def run(args: Namespace) -> int:
    if args.point is not None and args.strategy is None:
        raise InputError("--point needs --strategy FILE")
    if args.epsilon is not None and args.certificate is not None:
        raise InputError("--epsilon gives an approximation, which has no certificate")
    wanted = []
    if args.strategy is not None:
        wanted.append(ProofFile(Path(args.strategy), point=vector_argument(args.point)))
    if args.certificate is not None:
        wanted.append(ProofFile(Path(args.certificate), is_certificate=True))

    def ask(inquiry: Inquiry) -> Result:
        result = value_of(inquiry, all_vertices=args.all, epsilon=args.epsilon, trace=args.trace)
        solver = third_party(inquiry.registry, result)
        if solver and args.certificate is None and args.epsilon is None:
            note = "this value is the word of %s: --certificate FILE proves it"
            logging.getLogger("mwrg").warning(note, solver)
        return result

    return answer(args, ask, wanted)
