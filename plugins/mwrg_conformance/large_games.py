"""Games that are large in one way each, where no edge, point, dimension or round can be skipped."""

import random
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from mwrg_core import Game

Rows = list[tuple[Any, ...]]


def _game(edges: Rows, player2: Iterable[str] = (), targets: Iterable[str] = ("goal",)) -> Game:
    """Vertices are numbered as they come up. The start is `s`."""
    dimensions = [f"w{number + 1}" for number in range(len(edges[0][2]))]
    return Game.from_edges(
        edges, dimensions=dimensions, initial="s", targets=targets, player2=player2
    )


def _shuffled(edges: Rows) -> Rows:
    return random.Random(len(edges)).sample(edges, len(edges))


def _choices(size: int) -> Game:
    """Each edge gives a point of its own."""
    edges = [("s", "goal", [n, size - 1 - n], n % 5 * 100) for n in range(size)]
    return _game(_shuffled(edges))


def _targets(size: int) -> Game:
    edges = [("s", f"t{n}", [n * n, size - n]) for n in range(size)]
    return _game(_shuffled(edges), targets=[f"t{n}" for n in range(size)])


def _threats(size: int) -> Game:
    """Each of player 2's edges takes a corner off the frontier that no other does."""
    edges: Rows = []
    for n in range(size):
        edges += [(f"v{n}", "goal", [n + 1, 0]), (f"v{n}", "goal", [0, size - n])]
    return _game(edges + _shuffled([("s", f"v{n}", [0, 0]) for n in range(size)]), player2=["s"])


def _sums(size: int) -> Game:
    """Two choices in a row, whose size * size sums are all on the frontier."""
    edges = [("a", "goal", [n, size - 1 - n]) for n in range(size)]
    edges += [("s", "a", [n * size, (size - 1 - n) * size]) for n in range(size)]
    return _game(edges)


def _staircases(size: int) -> Game:
    """Player 2 picks one of two long frontiers, whose steps alternate."""
    edges = [("ab"[n % 2], "goal", [n, 2 * size - n]) for n in range(2 * size)]
    return _game([*edges, ("s", "a", [0, 0]), ("s", "b", [0, 0])], player2=["s"])


def _dimensions(size: int) -> Game:
    """Player 1 pays in one dimension of its choice, and player 2 in any."""
    units = [[int(n == place) for place in range(size)] for n in range(size)]
    edges = [("s", "a", unit) for unit in units]
    return _game(edges + [("a", "goal", [2 * x for x in unit]) for unit in units], player2=["a"])


def _plane(size: int) -> Game:
    """In three dimensions, where a frontier is no staircase. Each point beats a twin."""
    corners = [(x, y, size - x - y) for x in range(size + 1) for y in range(size + 1 - x)]
    edges = [("s", "goal", [x, y, z + more]) for x, y, z in corners for more in (0, 1)]
    return _game(_shuffled(edges))


def _path(size: int) -> list[str]:
    return ["s", *(f"v{n}" for n in range(1, size)), "goal"]


def _detour(size: int) -> Game:
    """The start's value stands still for as many rounds as the cheaper way is long."""
    path = _path(size)
    edges = [(path[n], path[n + 1], [1, 0]) for n in range(size)]
    return _game([*edges, ("s", "goal", [size + 1, 0])])


def _improvements(size: int) -> Game:
    """Each round finds a way that is one edge longer, and cheaper. The goal is vertex 0."""
    path = _path(size)
    edges = [(path[n], path[n + 1], [1, 0]) for n in range(size)]
    edges += [(path[n], "goal", [2 * (size - n), 1]) for n in range(size)]
    return _game([("goal", "goal", [0, 0]), *edges[::-1]])


def _free_cycles(size: int) -> Game:
    """Player 1 must go all the way round one to leave it, and player 2 can stay in another."""
    edges = [(f"{x}{n}", f"{x}{(n + 1) % size}", [0, 0]) for x in "ab" for n in range(size)]
    edges += [("s", "a0", [1, 1]), (f"a{size - 1}", "goal", [1, 2])]
    edges += [("s", "b0", [0, 0]), (f"b{size - 1}", "goal", [0, 0])]
    return _game(_shuffled(edges), player2=[f"b{n}" for n in range(size)])


def _close_values(size: int) -> Game:
    """Points that a tolerance or a float would take for one."""
    large = 10**size
    edges = [("a", "goal", [large + n, large + 3 - n], large + n) for n in range(3)]
    return _game([*edges, ("s", "a", [large, 1]), ("s", "a", [large + 1, 0])], player2=["s"])


class Family(NamedTuple):
    title: str
    make: Callable[[int], Game]
    sizes: Sequence[int]
    """Each is past a round number. The first is small enough for every kind of question."""


FAMILIES = (
    Family("player 2 has {} edges", _threats, (5, 18, 34, 70)),
    Family("player 1 has {} edges", _choices, (6, 18, 70, 300)),
    Family("{} targets", _targets, (5, 18, 300)),
    Family("{} dimensions", _dimensions, (5, 9, 17, 64)),
    Family("a plane of side {}", _plane, (1, 5, 16)),
    Family("two frontiers of {} points", _staircases, (4, 20, 70)),
    Family("weights near 10^{}", _close_values, (5, 9, 13, 20)),
    Family("free cycles of length {}", _free_cycles, (9, 20, 110)),
    Family("{} improvements", _improvements, (12, 35, 130)),
    Family("{0} times {0} points", _sums, (3, 6, 12, 33)),
    Family("a detour of {} edges", _detour, (12, 70, 270, 1030)),
)


def mixed_game(seed: int) -> Game:
    """Some dozens of vertices in no order, with several targets. Odd seeds give no cycle."""
    chance = random.Random(seed)
    size, dimensions = chance.randint(12, 30), chance.choice([2, 2, 3, 5])
    names = _path(size - 1)
    most = chance.choice([3, 20, 1000])
    player2 = [name for name in names[1:] if chance.random() < 0.3]
    reach = size // (3 if dimensions == 2 else 2)
    edges = []
    for place, tail in enumerate(names[:-1]):
        for number in range(chance.randint(2, 5 if dimensions == 2 else 3)):
            is_back = number and seed % 2 == 0 and tail not in player2 and chance.random() < 0.25
            head = chance.randint(0, place) if is_back else place + chance.randint(1, reach)
            weight = [chance.randint(0, most) for _ in range(dimensions)]
            edges.append((tail, names[min(head, size - 1)], weight))
    return _game(_shuffled(edges), player2, ["goal", names[-2]])
