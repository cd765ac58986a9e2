"""Mending proofs of the first release about models with several initial states.

Those states came in the order in which an SMT solver found them, and all edge numbers followed.
A move also names the vertex that it leads to, which tells the edge unless there are parallel ones.
"""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mwrg_core import Game, Move, State


def renumbered(game: Game, proof: Any) -> Any:
    """The proof in today's numbers. It still has to be verified."""
    if proof._body is not None or not hasattr(proof, "states"):
        return proof
    states: Sequence[State] = proof.states
    if all(_fits(game, state, move) for state in states for move in state.moves):
        return proof
    mended = [_mended(game, state) for state in states]
    if None in mended:
        return proof
    notice = "%s has several initial states, and the proof numbers its edges in another order"
    logging.getLogger("mwrg").warning(f"{notice}: moves are told by where they lead", game.file)
    return replace(proof, states=tuple(mended))


def _fits(game: Game, state: State, move: Move) -> bool:
    if not (isinstance(move.edge, int) and 0 <= move.edge < game.edge_count):
        return False
    ends = game.vertices[game.tails[move.edge]], game.vertices[game.heads[move.edge]]
    return ends == (state.vertex, move.to)


def _mended(game: Game, state: State) -> State | None:
    """A state's edges have all moved by one distance. If several fit, the cheapest counts."""
    vertex = game._number(state.vertex)
    if vertex is None or not state.moves:
        return None if state.moves else state
    edges = {edge.number: edge for edge in game.edges_from(vertex)}
    if game.chance and game.chance[vertex]:
        by_head = {game.vertices[edge.head]: number for number, edge in edges.items()}
        ways = [[move._replace(edge=by_head.get(move.to, -1)) for move in state.moves]]
    else:
        distances = (number - state.moves[0].edge for number in edges)
        ways = [[move._replace(edge=move.edge + x) for move in state.moves] for x in distances]
    fitting = [moves for moves in ways if all(_fits(game, state, move) for move in moves)]
    cheapest = min(fitting, key=lambda moves: edges[moves[0].edge].weight, default=None)
    return None if cheapest is None else State(state.vertex, tuple(cheapest))
