"""`mwrg verify`."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout

from mwrg_core.api.load import load_proof
from mwrg_core.api.verify import VerificationError, verify
from mwrg_core.base.terminal import printable
from mwrg_core.cli.arguments import add_game_arguments, game_from_arguments
from mwrg_core.limits.allowance import Limits


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("proof", metavar="FILE", help="a strategy, a counter-strategy or a certificate")
    add("--json", action="store_true", help="print the verdict as JSON")
    add("--timeout", type=float, metavar="SECONDS", help="give up after this long")
    add("--max-memory", metavar="SIZE", help="give up at this size, as in 4G")


def run(args: Namespace) -> int:
    with redirect_stdout(sys.stderr), Limits(args.timeout, args.max_memory).running():
        verdict = verify(game_from_arguments(args), load_proof(args.proof))
    if args.json:
        sys.stdout.write(verdict.to_json())
    else:
        status = "VALID" if verdict else "INVALID"
        print(printable(f"{status:8}{verdict.kind} {args.proof}: {verdict.reason}"))
    return 0 if verdict else VerificationError.exit_code
