"""Vertices that are probably one, typed in two ways."""

import unicodedata

from mwrg_core.model.game import Game

MAX_VERTICES = 20_000
"""A larger game was not typed by hand."""


def lookalikes(game: Game) -> tuple[str, str] | None:
    """Two names that read the same, where one of the vertices lacks a way in or a way on."""
    if game._is_implicit or len(game.vertices) > MAX_VERTICES:
        return None
    readings = list(map(_reading, game.vertices))
    if len(set(readings)) == len(readings):
        return None
    on_a_way = {*game.heads, game.initial} & {*game.tails, *game.targets}
    first: dict[str, int] = {}
    for vertex, reading in enumerate(readings):
        other = first.setdefault(reading, vertex)
        if reading and other != vertex and not {other, vertex} <= on_a_way:
            return game.vertices[other], game.vertices[vertex]
    return None


def _reading(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")
