"""`mwrg plugins test`."""

from argparse import ArgumentParser, Namespace

from mwrg_conformance.suite import ConformanceError, check_solver


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("name", metavar="NAME", help="an installed solver")
    add("--games", type=int, default=100, metavar="N", help="random games to try")
    add("--seed", type=int, default=0, metavar="N", help="the first game's seed")


def run(args: Namespace) -> int:
    try:
        answered = check_solver(args.name, games=args.games, seed=args.seed)
    except ConformanceError as error:
        print(f"FAILED  {error}")
        return error.exit_code
    print(f'PASSED  solver "{args.name}" gave the right answer to {answered:,} questions')
    return 0
