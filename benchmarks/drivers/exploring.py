"""`exploring.py mwrg|bare WEIGHTS SIDE`: the time to list the states of a successor function."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

Cell = tuple[int, int]
Moves = Callable[[Cell], Iterator[tuple[Cell, Any]]]

_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_TENTHS = [Decimal(n) / 10 for n in range(10)]


def grid_moves(form: str, side: int) -> Moves:
    def moves(cell: Cell) -> Iterator[tuple[Cell, Any]]:
        for east, north in _STEPS:
            x, y = cell[0] + east, cell[1] + north
            if 0 <= x < side and 0 <= y < side:
                time, energy = 1 + (x + y) % 5, (7 * x + y) % 10
                if form == "integers":
                    yield (x, y), (time, energy)
                elif form == "floats":
                    yield (x, y), {"time": time, "energy": energy / 10}
                else:
                    yield (x, y), {"time": time, "energy": _TENTHS[energy]}

    return moves


def bare(moves: Moves) -> int:
    seen, queue = {(0, 0)}, [(0, 0)]
    for cell in queue:
        for following, _ in moves(cell):
            if following not in seen:
                seen.add(following)
                queue.append(following)
    return len(queue)


def main(who: str, form: str, side: str) -> None:
    from mwrg_core import Game

    moves, last = grid_moves(form, int(side)), (int(side) - 1,) * 2
    started = time.perf_counter()
    if who == "bare":
        states = bare(moves)
    else:
        game = Game.explore(
            (0, 0), moves, dimensions=["time", "energy"], is_target=lambda cell: cell == last
        )
        states = len(game.vertices)
    print(json.dumps({"seconds": time.perf_counter() - started, "value": [[states]]}))


if __name__ == "__main__":
    main(*sys.argv[1:])
