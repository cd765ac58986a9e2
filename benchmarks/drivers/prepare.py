"""Writes a game as the plain DIMACS files that every program here reads.

    prepare.py FOLDER grid SIDE WIND SEED DIMENSIONS [SUFFIX...]
    prepare.py FOLDER star EDGES DIMENSIONS SEED
    prepare.py FOLDER file|mirror|roads PATH

The files are `all.gr`, `player2.txt`, `edges.txt` with the number of edges, `w1.gr` with the first
weight alone, and `game.SUFFIX` for each suffix. For roads, `queries.txt` has pairs of vertices.
"""

import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

import yaml

from mwrg_core import Game, export, generate, load_game

ARTIFICIAL = 10_000
"""The weight of the arcs that were added to the road networks to connect them."""
QUERIES = 32


def write_dimacs(game: Game, folder: Path) -> None:
    names = game.vertices
    ends = [f"a {names[t]} {names[h]}" for t, h in zip(game.tails, game.heads, strict=True)]

    def write(name: str, columns: Sequence[Sequence[int]]) -> None:
        row = "%s" + " %d" * len(columns) + "\n"
        with open(folder / name, "w") as file:
            file.write(f"p sp {len(names)} {game.edge_count}\n")
            file.writelines(map(row.__mod__, zip(ends, *columns, strict=True)))

    write("all.gr", game.weights)
    write("w1.gr", game.weights[:1])
    (folder / "player2.txt").write_text("".join(f"{names[v]}\n" for v in sorted(game.player2)))
    (folder / "edges.txt").write_text(str(game.edge_count))


def write_layout(game: Game, path: Path) -> None:
    """As mwrg exports it, or as another program might write the same file."""
    if len(path.suffixes) == 1:
        export(game, path)
        return
    export(game, path, format="json")
    data = json.loads(path.read_text())
    for number, edge in enumerate(data["edges"]):
        if ".quoted" in path.suffixes:
            edge["weight"] = list(map(str, edge["weight"]))
        elif ".mixed" in path.suffixes and number % 2:
            edge["weight"] = dict(zip(game.dimensions, edge["weight"], strict=True))
    dumper = getattr(yaml, "CDumper", yaml.Dumper)
    path.write_text(json.dumps(data) if path.suffix == ".json" else yaml.dump(data, Dumper=dumper))


def with_hops(roads: Game) -> Game:
    names = roads.vertices
    real = (edge for edge in roads.edges() if ARTIFICIAL not in edge.weight)
    rows = [(names[edge.tail], names[edge.head], [*edge.weight, 1]) for edge in real]
    return Game.from_edges(rows, dimensions=["time", "distance", "hops"], vertices=names)


def queries(roads: Game) -> str:
    """Random pairs from the part of the network that holds most of its vertices."""
    random, part = Random(1), set[int]()
    while 2 * len(part) < len(roads.vertices):
        queue = [int(random.random() * len(roads.vertices))]
        part = set(queue)
        for vertex in queue:
            queue += (heads := {edge.head for edge in roads.edges_from(vertex)} - part)
            part |= heads
    names = [roads.vertices[vertex] for vertex in sorted(part)]
    ends = [names[int(random.random() * len(names))] for _ in range(2 * QUERIES)]
    return "".join(f"{a} {b}\n" for a, b in zip(ends[::2], ends[1::2], strict=True))


def star(edges: int, dimensions: int, seed: int) -> Game:
    """One vertex, whose edges all lead to the target."""
    random = Random(seed)
    names = [f"w{axis}" for axis in range(dimensions)]
    weights = ([1 + int(random.random() * 10**4) for _ in names] for _ in range(edges))
    return Game.from_edges([(1, 2, weight) for weight in weights], dimensions=names)


def main(folder: str, kind: str, *arguments: str) -> None:
    if kind == "grid":
        side, wind, seed, dimensions, *suffixes = arguments
        game = generate("windy-grid", seed=int(seed), side=side, wind=wind, dimensions=dimensions)
        for suffix in suffixes:
            write_layout(game, Path(folder, f"game.{suffix}"))
    elif kind == "star":
        game = star(*map(int, arguments))
    else:
        game = load_game(arguments[0])
    if kind == "mirror":
        game = replace(game, tails=game.heads, heads=game.tails)
    elif kind == "roads":
        game = with_hops(game)
        Path(folder, "queries.txt").write_text(queries(game))
    write_dimacs(game, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
