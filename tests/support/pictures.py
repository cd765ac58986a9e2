"""Games for the tests of pictures and reports."""

from itertools import pairwise

from mwrg_core import Game, load_game
from support.tools import GAMES

AWKWARD_NAMES = [
    "</script><b>",
    "<!--<script>",
    "a:b",
    "\\N\\G\\",
    '&amp; "q" \'',
    "node",
    "]]>",
    "$title ${x}",
    "__proto__",
    "café 東京",
]


def paper_game(name, initial=None):
    return load_game(GAMES / f"{name}.yaml", initial=initial)


def game_of(edges, dimensions=("time", "fuel"), **roles):
    """A game from its first edge's tail to the vertex `goal`."""
    roles = {"initial": edges[0][0], "targets": ["goal"], **roles}
    return Game.from_edges(edges, dimensions=dimensions, **roles)


def awkward_game():
    edges = [(a, b, [1, 2], 1, a) for a, b in pairwise([*AWKWARD_NAMES, "goal"])]
    return game_of(edges, ["<i>time", "</style>"], name="</title><b>")


def chain(length):
    return game_of([(a, b, [1, 2]) for a, b in pairwise([*range(length), "goal"])])


def doubling_game(stages):
    """Its frontier has 2 ** stages points."""
    steps = enumerate(pairwise([*range(stages), "goal"]))
    return game_of([(a, b, w) for i, (a, b) in steps for w in ([2**i, 0], [0, 2**i])])
