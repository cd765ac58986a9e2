"""`mwrg verify`."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout

from mwrg_core.api.ensures import Wanted
from mwrg_core.api.load import load_proof
from mwrg_core.api.verify import VerificationError, verify
from mwrg_core.base.json_text import json_text
from mwrg_core.base.terminal import printable
from mwrg_core.cli.arguments import add_game_arguments, game_from_arguments, vector_argument
from mwrg_core.limits.allowance import Limits


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("proof", metavar="FILE", help="a strategy, a counter-strategy or a certificate")
    add("--ensures", metavar="X,Y", help="fail unless it shows that player 1 ensures this bound")
    add("--json", action="store_true", help="print the verdict as JSON")
    add("--timeout", type=float, metavar="SECONDS", help="give up after this long")
    add("--max-memory", metavar="SIZE", help="give up at this size, as in 4G")


def run(args: Namespace) -> int:
    with redirect_stdout(sys.stderr), Limits(args.timeout, args.max_memory).running():
        game, written = game_from_arguments(args), vector_argument(args.ensures)
        wanted = None if written is None else Wanted.parse(written, game)
        proof = load_proof(args.proof)
        verdict = verify(game, proof)
        passes = verdict.valid and (wanted is None or wanted.is_shown_by(proof, game))
    if args.json:
        asked = {} if wanted is None else {"bound": list(wanted.bound), "holds": passes}
        sys.stdout.write(json_text(verdict.to_dict() | asked))
    else:
        status = "VALID" if passes else "FAILED" if verdict else "INVALID"
        print(printable(f"{status:8}{verdict.kind} {args.proof}: {verdict.reason}"))
        if verdict and wanted is not None:
            shows = "shows" if passes else "does not show"
            print(printable(f"{'':8}it {shows} that {wanted.text(proof)}"))
    return 0 if passes else VerificationError.exit_code
