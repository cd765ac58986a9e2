"""Small games that other tools have answered wrongly, each with its value worked out by hand."""

from decimal import Decimal
from typing import NamedTuple

from mwrg_core import Game, Registry


class Case(NamedTuple):
    game: Game
    value: list


def case(edges, value, targets="t", player2=""):
    """Vertices are letters, and an edge is written as ("st", 1, 2)."""
    game = Game.from_edges(
        [(*ends, weight, 0) for ends, *weight in edges],
        dimensions=["a", "b"],
        vertices=["s", "t"],
        initial="s",
        targets=list(targets),
        player2=list(player2),
    )
    return Case(game, value)


def sum_past(bits):
    half = 2 ** (bits - 1)
    return case([("sm", half, 0), ("mt", half + 1, 1)], [[2**bits + 1, 1]], player2="m")


CASES = {
    "no targets": case([("st", 1, 1)], [], targets=""),
    "no edges": case([], []),
    "the start is a target": case([("st", 1, 1)], [[0, 0]], targets="s"),
    "player 1's free loop": case([("ss", 0, 0), ("st", 1, 2)], [[1, 2]]),
    "player 2's free loop": case([("ss", 0, 0), ("st", 1, 2)], [], player2="s"),
    "player 1's dead end": case([("sd", 0, 0), ("st", 1, 2)], [], player2="s"),
    "player 2's dead end": case([("sd", 0, 0), ("st", 1, 2)], [[1, 2]], player2="d"),
    "player 1's parallel edges": case([("st", 0, 10), ("st", 10, 0)], [[0, 10], [10, 0]]),
    "player 2's parallel edges": case([("st", 0, 10), ("st", 10, 0)], [[10, 10]], player2="s"),
    **{f"a sum past 2^{bits}": sum_past(bits) for bits in (31, 53, 63, 64)},
    "decimals": case(
        [("sm", "0.1", 2**63), ("mt", "0.2", "1e-20")],
        [[Decimal("0.3"), Decimal(f"{2**63}.{1:020}")]],
    ),
}
"""Blocking is free in each, so a permissive value is the plain one with a penalty of 0."""


def names_of(kind):
    return [extension.name for extension in Registry().all(kind)]
