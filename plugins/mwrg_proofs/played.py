"""The game under a strategy, as a game of its own."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from mwrg_core import Game, Mission, Strategy


def played(game: Game, strategy: Strategy) -> Game:
    """One vertex for each state of a valid strategy, and one edge for each of its moves."""
    states = strategy.states
    vertices = [game.vertex(state.vertex) for state in states]
    moves = [move for state in states for move in state.moves]

    def states_at(places: frozenset[int]) -> frozenset[int]:
        return frozenset(number for number, vertex in enumerate(vertices) if vertex in places)

    # Any move that a multi-strategy allows may be made, so that choice is the opponent's too.
    open_choices = {number for number, state in enumerate(states) if len(state.moves) > 1}
    return replace(
        game,
        vertices=_state_names(strategy),
        tails=[number for number, state in enumerate(states) for _ in state.moves],
        heads=[move.next for move in moves],
        weights=tuple([column[move.edge] for move in moves] for column in game.weights),
        penalties=[game.penalties[move.edge] for move in moves],
        actions={e: game.actions[m.edge] for e, m in enumerate(moves) if m.edge in game.actions},
        player2=states_at(game.player2) | open_choices,
        targets=frozenset(number for number, state in enumerate(states) if not state.moves),
        mission=Mission(),  # The strategy has kept to it, and ends where it is complete.
        faulty=game.faulty and bytes(game.faulty[move.edge] for move in moves),
        chance=game.chance and bytes(game.chance[vertex] for vertex in vertices),
        initial=strategy.start,
        labels={label: states_at(members) for label, members in game.labels.items()},
    )


def _state_names(strategy: Strategy) -> list[str]:
    """The vertex's name; with `#1`, `#2`, ... after it where the vertex has several states."""
    taken = Counter(state.vertex for state in strategy.states)
    copies: Counter[str] = Counter()
    names = []
    for state in strategy.states:
        name = state.vertex
        while taken[state.vertex] > 1 and name in taken:
            copies[state.vertex] += 1
            name = f"{state.vertex}#{copies[state.vertex]}"
        names.append(name)
    return names
