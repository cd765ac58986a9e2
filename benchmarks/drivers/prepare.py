"""Writes a game as the plain DIMACS files that every program here reads.

    prepare.py FOLDER grid SIDE WIND SEED DIMENSIONS [SUFFIX...]
    prepare.py FOLDER file PATH

The files are `all.gr`, `player2.txt`, `edges.txt` with the number of edges, `w1.gr` and `w2.gr`
if there are two weights, and one export for each suffix.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from mwrg_core import Game, export, generate, load_game


def write_dimacs(game: Game, folder: Path) -> None:
    names = game.vertices
    ends = [f"a {names[t]} {names[h]}" for t, h in zip(game.tails, game.heads, strict=True)]

    def write(name: str, columns: Sequence[Sequence[int]]) -> None:
        row = "%s" + " %d" * len(columns) + "\n"
        with open(folder / name, "w") as file:
            file.write(f"p sp {len(names)} {game.edge_count}\n")
            file.writelines(map(row.__mod__, zip(ends, *columns, strict=True)))

    write("all.gr", game.weights)
    if len(game.weights) == 2:
        write("w1.gr", game.weights[:1])
        write("w2.gr", game.weights[1:])
    (folder / "player2.txt").write_text("".join(f"{names[v]}\n" for v in sorted(game.player2)))
    (folder / "edges.txt").write_text(str(game.edge_count))


def main(folder: str, kind: str, *arguments: str) -> None:
    if kind == "file":
        game = load_game(arguments[0])
    else:
        side, wind, seed, dimensions, *suffixes = arguments
        game = generate("windy-grid", seed=int(seed), side=side, wind=wind, dimensions=dimensions)
        for suffix in suffixes:
            export(game, Path(folder, f"game.{suffix}"))
    write_dimacs(game, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
