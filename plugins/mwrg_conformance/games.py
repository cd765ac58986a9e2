"""Tiny games that solvers get wrong: chosen ones, and seeded random ones."""

import random
from collections.abc import Iterator
from typing import Any

from mwrg_core import Game

_HARD_CASES: dict[str, tuple[str, list[tuple[Any, ...]]]] = {
    "the start is a target": ("", [("goal", "a", [1, 1])]),
    "player 2 is no helper": ("s", [("s", "goal", [1, 1]), ("s", "goal", [2, 2])]),
    "player 2 needs both budgets": ("s", [("s", "goal", [0, 10]), ("s", "goal", [10, 0])]),
    "nothing lies between two points": ("", [("s", "goal", [0, 10]), ("s", "goal", [10, 0])]),
    "a free loop is no win": ("", [("s", "s", [0, 0]), ("a", "goal", [1, 1])]),
    "player 1 leaves a free loop": ("", [("s", "s", [0, 0]), ("s", "goal", [1, 1])]),
    "player 2 stays in a free loop": ("s", [("s", "s", [0, 0]), ("s", "goal", [1, 1])]),
    "player 1's dead end loses": ("s", [("s", "a", [0, 0]), ("s", "goal", [1, 1])]),
    "player 2's dead end loses": ("a", [("s", "a", [0, 0]), ("s", "goal", [1, 1])]),
    "memory is needed": (
        "s",
        [("s", "a", [2, 0]), ("s", "a", [0, 2]), ("a", "goal", [2, 0]), ("a", "goal", [0, 2])],
    ),
    "the worst cost and penalty fall on different plays": (
        "s",
        [
            ("s", "goal", [9, 0]),
            ("s", "a", [0, 0]),
            ("a", "goal", [1, 0], 0),
            ("a", "b", [0, 0], 7),
        ],
    ),
    "decimals add exactly": ("", [("s", "a", ["0.1", "0.7"]), ("a", "goal", ["0.2", "0.1"])]),
    **{
        f"sums pass 2^{bits}": (
            "a",
            [
                ("s", "a", [2**bits - 1, 1]),
                ("a", "goal", [2**bits - 1, 1]),
                ("a", "goal", [1, 2**bits - 1]),
                ("s", "goal", [2 ** (bits + 1) - 1, 2]),
            ],
        )
        for bits in (31, 32, 53, 63, 64, 128)
    },
}


def hard_games() -> Iterator[Game]:
    for name, (player2, edges) in _HARD_CASES.items():
        yield Game.from_edges(
            edges,
            dimensions=["time", "energy"],
            initial=edges[0][0],
            targets=["goal"],
            player2=player2.split(),
            name=name,
        )


def random_game(
    seed: int,
    dimensions: int | None = None,
    *,
    max_vertices: int = 7,
    max_degree: int = 3,
    max_weight: int = 5,
    acyclic: bool = False,
) -> Game:
    """A game with, by chance, free cycles, self-loops, parallel edges, dead ends, and 0 to 3
    targets. Most edges lead towards the last vertex, so that most games can be won.
    """
    chance = random.Random(seed)
    dimensions = dimensions or chance.choice([1, 2, 2, 2, 3, 3, 4])
    size = max(chance.randint(1, max_vertices) for _ in range(3))
    share_free = chance.choice([0, 0, 0.15, 0.5])
    share_forward = 1 if acyclic else chance.choice([0.65, 0.85, 0.95])
    edges = []
    for tail in range(size):
        degree = 0 if chance.random() < 0.03 else chance.choice([1, 2, max_degree, max_degree])
        for _ in range(min(degree, max_degree)):
            if chance.random() >= share_forward:
                head = chance.randrange(size)
            elif tail + 1 < size:
                head = min(tail + chance.choice([1, 1, 1, 2]), size - 1)
            else:
                continue
            most = 0 if chance.random() < share_free else max_weight
            weight = [chance.randint(0, most) for _ in range(dimensions)]
            if chance.random() < 0.7:  # Costs that pull against each other make wide frontiers.
                weight[-1] = most - weight[0]
            edges.append((f"v{tail}", f"v{head}", weight, chance.randint(0, 4)))
    chance.shuffle(edges)
    names = [f"v{number}" for number in range(size)]
    targets = [names[-1], chance.choice(names[size // 2 :]), chance.choice(names)]
    return Game.from_edges(
        edges,
        dimensions=[f"w{number + 1}" for number in range(dimensions)],
        vertices=names,
        initial="v0",
        targets=targets[: chance.choices([0, 1, 2, 3], [1, 18, 4, 2])[0]],
        player2=[name for name in names if chance.random() < 0.35],
        name=f"random game {seed}",
    )
