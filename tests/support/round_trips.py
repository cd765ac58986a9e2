"""Games that a format is likely to change on the way out and back."""

import random
from dataclasses import replace
from decimal import Decimal

from mwrg_conformance.games import hard_games, random_game
from mwrg_core import Game, load_game
from support.tools import GAMES

HOSTILE = [
    *["=1+1", "+x", "-1", "@SUM(A1)", "'=x", "''=x", "'", "'s-Hertogenbosch", "x;=1", '\'"a"'],
    *["", " ", " a", "a ", "a\nb", "a\r\nb", "\ta", "a\0b", "\x1b[2J", "\x1a", "\ufeffa", "\ud800"],
    *['"', 'a"b', 'a" ,b', "a,b", "a;b", "a|b", "#a", "a:b", "a/../b", "\\", "<b>", "&amp;", "]]>"],
    *["from", "To", "source", "target", "penalty", "penalty_", "action", "player", "from_role"],
    *["id", "key", "bound", "initial", "edges: x", "_x0041_", "_x0041\x01", "no", "010", "1e3"],
    *["é", "e\u0301", "東京", "עברית", "🙂", "a\u2028b", "a\xa0", "time", "Time"],
]


def hostile_game(seed):
    """Hostile names in every place, with each role also on vertices that have no edges."""
    chance = random.Random(seed)
    names = chance.sample(HOSTILE, len(HOSTILE) if seed == 0 else chance.randint(1, 8))
    dimensions = [HOSTILE[(3 * seed + place) % len(HOSTILE)] for place in range(3)]
    numbers = chance.choice([[0, 7], [1.234, 2.125], [0.1, 2**53 + 1], [10**30, "1e-30"]])
    edges = [
        (
            *chance.choices(names, k=2),
            chance.choices(numbers, k=3),
            chance.choice([1, *numbers]),
            chance.choice([None, *names]),
        )
        for _ in range(chance.randint(0, 2 * len(names)))
    ]
    game = Game.from_edges(
        edges,
        dimensions=dimensions,
        vertices=names,
        initial=chance.choice([None, *names]),
        targets=[name for name in names if chance.random() < 0.3],
        player2=[name for name in names if chance.random() < 0.3],
    )
    bounds = [None, (None, None, None), (Decimal("1.5"), None, 2**70)]
    if "penalty" not in dimensions:
        bounds += [(1, 2, 3, 4), (1, 2, 3, None)]
    return replace(game, bound=chance.choice(bounds))


def awkward_games():
    yield from map(load_game, sorted(GAMES.glob("*.yaml")))
    yield from hard_games()
    yield from map(random_game, range(30))
    yield from map(hostile_game, range(100))
    yield Game.from_edges([], dimensions=["time"])
