"""The families. A seed's game is a promise, so the order of the draws may never change."""

from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product, repeat
from random import Random
from typing import SupportsFloat

from mwrg_core import Game, InputError

MAX_WEIGHTS = 100_000_000
"""Edges times dimensions."""

_STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))


def windy_grid(seed: int, side: int, wind: SupportsFloat, dimensions: int, max_weight: int) -> Game:
    """Cells are named 1 to side², row by row, and the robot goes from the first to the last.

    A move out of a windy cell leads, at no cost, to a gust: a vertex of player 2, who lets the
    robot land where it aimed or one cell to the side. There is no gust towards a wall.
    """
    _require_room(round(4 * side * side * (1 + 2 * float(wind))), dimensions)
    random = Random(seed)
    draws = _draws(random, 1, max_weight)
    tails, heads = array("i"), array("i")
    weights: list[int] = []
    cells = count = side * side
    for cell, (row, column) in enumerate(product(range(side), repeat=2)):
        is_windy = random.random() < float(wind)
        for down, right in _STEPS:
            if not (0 <= row + down < side and 0 <= column + right < side):
                continue
            aimed = cell + down * side + right
            if is_windy and 0 <= row + down + right < side and 0 <= column + right + down < side:
                gust, count = count, count + 1
                tails.extend((cell, gust, gust))
                heads.extend((gust, aimed, aimed + right * side + down))
                weights += repeat(0, dimensions)
                weights += islice(draws, 2 * dimensions)
            else:
                tails.append(cell)
                heads.append(aimed)
                weights += islice(draws, dimensions)
    game = _numbered("windy-grid", count, tails, heads, weights, dimensions)
    return replace(game, targets=frozenset([cells - 1]), player2=frozenset(range(cells, count)))


def random_arena(
    seed: int,
    vertices: int,
    degree: int,
    span: int,
    player2: SupportsFloat,
    dimensions: int,
    max_weight: int,
    winnable: bool,
) -> Game:
    """Vertices stand in a row. Weights start at 0, and loops and parallel edges occur.

    In a winnable arena, player 1's first edge and all of player 2's lead towards the target.
    """
    _require_room(vertices * degree, dimensions)
    random = Random(seed)
    draws = _draws(random, 0, max_weight)
    tails, heads = array("i"), array("i")
    weights: list[int] = []
    opponents = set()
    target = vertices - 1
    for vertex in range(target):
        if random.random() < float(player2):
            opponents.add(vertex)
        for place in range(degree):
            advances = winnable and (place == 0 or vertex in opponents)
            first = vertex + 1 if advances else max(0, vertex - span)
            tails.append(vertex)
            heads.append(next(_draws(random, first, min(target, vertex + span))))
            weights += islice(draws, dimensions)
    game = _numbered("random", vertices, tails, heads, weights, dimensions)
    return replace(game, targets=frozenset([target]), player2=frozenset(opponents))


def subset_sum(seed: int, numbers: int, max_number: int, quantified: bool, planted: bool) -> Game:
    """What is taken and what is left add up to a constant, so bounding both fixes the total."""
    random = Random(seed)
    drawn = list(islice(_draws(random, 1, max_number), numbers))
    is_taken = list(islice(_draws(random, 0, 1), numbers))
    opponents = range(1, numbers, 2) if quantified else range(0)
    for place in opponents if planted else ():
        # Player 1 answers with the same number and the opposite choice. A last word counts 0.
        drawn[place] = drawn[place + 1] if place + 1 < numbers else 0
        is_taken[place : place + 2] = 1, 0
    taken = sum(number for number, chosen in zip(drawn, is_taken, strict=False) if chosen)
    total = taken if planted else sum(drawn) // 2
    game = _chain("subset-sum", drawn)
    return replace(game, player2=frozenset(opponents), bound=(total, sum(drawn) - total))


def exponential(seed: int, stages: int) -> Game:
    """The powers of two in a random order: no two plays cost the same, and none dominates."""
    random = Random(seed)
    powers = sorted((2**stage for stage in range(stages)), key=lambda _: random.random())
    return _chain("exponential", powers)


def _chain(name: str, numbers: Sequence[int]) -> Game:
    """One vertex for each number, with an edge that takes it and an edge that leaves it."""
    tails = [place for place in range(len(numbers)) for _ in range(2)]
    weights = [weight for number in numbers for weight in (number, 0, 0, number)]
    game = _numbered(name, len(numbers) + 1, tails, [tail + 1 for tail in tails], weights, 2)
    return replace(game, dimensions=("taken", "left"), targets=frozenset([len(numbers)]))


def _numbered(
    name: str,
    count: int,
    tails: Sequence[int],
    heads: Sequence[int],
    weights: Sequence[int],
    dimensions: int,
) -> Game:
    """An arena named as in DIMACS files. `weights` lists each edge's weights in turn."""
    return Game(
        name=name,
        dimensions=tuple(f"w{place + 1}" for place in range(dimensions)),
        vertices=tuple(map(str, range(1, count + 1))),
        tails=tails,
        heads=heads,
        weights=tuple(weights[place::dimensions] for place in range(dimensions)),
        initial=0,
    )


def _draws(random: Random, least: int, most: int) -> Iterator[int]:
    """The numbers that `randint` gives today, which Python does not promise to keep."""
    choices = most - least + 1
    bits = map(random.getrandbits, repeat(choices.bit_length()))
    return map(least.__add__, filter(choices.__gt__, bits))


def _require_room(edges: int, dimensions: int) -> None:
    if edges * dimensions > MAX_WEIGHTS:
        raise InputError(
            f"the game would have about {edges:,} edges of {dimensions} weights each, "
            f"and a generated game has at most {MAX_WEIGHTS:,} weights"
        )
