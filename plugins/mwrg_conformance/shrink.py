"""Cuts a game down to the part that shows a fault."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from mwrg_core import Game
from mwrg_core.model.builder import with_edges


def smallest(game: Game, shows_fault: Callable[[Game], bool]) -> Game:
    """A game that still shows the fault, and would not after any one further simplification."""
    while simpler := next(filter(shows_fault, _simplifications(game)), None):
        game = simpler
    return game


def _simplifications(game: Game) -> Iterator[Game]:
    edges = range(game.edge_count)
    for gone in edges:
        yield with_edges(game, [edge for edge in edges if edge != gone])
    for vertex in range(len(game.vertices)):
        neighbours = {edge.head for edge in game.edges_from(vertex)}
        for heir in sorted(neighbours - {vertex}):
            yield _without(game, vertex, heir)
        if vertex != game.initial and vertex not in (*game.tails, *game.heads):
            yield _without(game, vertex, vertex)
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

    def moved(vertex: int) -> int:
        vertex = heir if vertex == gone else vertex
        return vertex - (vertex > gone)

    game = with_edges(game, [edge.number for edge in game.edges() if edge.tail != gone])
    return replace(
        game,
        vertices=[*game.vertices[:gone], *game.vertices[gone + 1 :]],
        tails=list(map(moved, game.tails)),
        heads=list(map(moved, game.heads)),
        initial=moved(game.initial or 0),
        targets=frozenset(map(moved, game.targets - {gone})),
        player2=frozenset(map(moved, game.player2 - {gone})),
    )
