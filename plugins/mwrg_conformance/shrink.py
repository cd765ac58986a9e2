"""Cuts a game down to the part that shows a fault."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import takewhile

from mwrg_core import Game
from mwrg_core.model.builder import with_edges

SECONDS = 10.0


def smallest(game: Game, shows_fault: Callable[[Game], bool]) -> Game:
    """A game that still shows the fault. Given the time, no one simplification of it would."""
    deadline = time.monotonic() + SECONDS

    def in_time(games: Iterator[Game]) -> Iterator[Game]:
        return takewhile(lambda _: time.monotonic() < deadline, games)

    while simpler := next(filter(shows_fault, in_time(_simplifications(game))), None):
        game = simpler
    return game


def _simplifications(game: Game) -> Iterator[Game]:
    edges = range(game.edge_count)
    used = {game.initial or 0, *game.tails, *game.heads}
    if len(used) < len(game.vertices):
        yield _only(game, sorted(used))
    for length in (1 << bits for bits in reversed(range(len(edges).bit_length()))):
        for first in edges[::length]:
            yield with_edges(game, [*edges[:first], *edges[first + length :]])
    for vertex in range(len(game.vertices)):
        neighbours = {edge.head for edge in game.edges_from(vertex)}
        for heir in sorted(neighbours - {vertex}):
            yield _without(game, vertex, heir)
    for vertex in sorted(game.player2):
        yield replace(game, player2=game.player2 - {vertex})
    for place, column in enumerate(game.weights):
        for edge, amount in enumerate(column):
            for less in sorted({0, amount // 2} - {amount}):
                lighter = [*column[:edge], less, *column[edge + 1 :]]
                weights = (*game.weights[:place], lighter, *game.weights[place + 1 :])
                yield replace(game, weights=weights)


def _without(game: Game, gone: int, heir: int) -> Game:
    """The game without a vertex and its edges out. What led to it leads to `heir`."""
    game = with_edges(game, [edge.number for edge in game.edges() if edge.tail != gone])
    heads = [heir if head == gone else head for head in game.heads]
    game = replace(game, heads=heads, initial=heir if game.initial == gone else game.initial)
    return _only(game, [vertex for vertex in range(len(game.vertices)) if vertex != gone])


def _only(game: Game, kept: list[int]) -> Game:
    """The game on these vertices, which hold the start and the ends of every edge."""
    numbers = {vertex: number for number, vertex in enumerate(kept)}
    return replace(
        game,
        vertices=[game.vertices[vertex] for vertex in kept],
        tails=[numbers[tail] for tail in game.tails],
        heads=[numbers[head] for head in game.heads],
        initial=numbers[game.initial or 0],
        targets=frozenset(numbers[vertex] for vertex in game.targets if vertex in numbers),
        player2=frozenset(numbers[vertex] for vertex in game.player2 if vertex in numbers),
    )
