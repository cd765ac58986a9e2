"""`product.py FILE PLAYER2 START TARGET`: the time to build a four-stage mission's product."""

import json
import sys
import time
from dataclasses import replace

from mwrg_core import load_game, reduce


def main(path: str, player2: str, start: str, target: str) -> None:
    game = load_game(path, initial=start, player2_file=player2)
    size, first = len(game.vertices), dict(zip(game.tails, range(game.edge_count), strict=True))
    game = replace(
        game,
        labels={name: frozenset([size * n // 5]) for n, name in enumerate("abc", 1)},
        faulty=bytes(t in game.player2 and first[t] != e for e, t in enumerate(game.tails)),
    )
    started = time.perf_counter()
    goal = f'F (a & F (b & F (c & F "{target}")))'
    product = reduce("mission", game.with_mission(goal=goal, faults=3)).game
    seconds = time.perf_counter() - started
    report = {"seconds": seconds, "value": [], "labels": product.edge_count}
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
