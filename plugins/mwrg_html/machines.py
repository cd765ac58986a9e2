"""Strategies and losing plays in the one shape that the reader steps through.

A machine is a list of states, without cycles. A state has its `vertex` and `player`, its `moves`,
each with an `edge`, a `cost` and the `next` state, and the edges that it `blocks`. In a permissive
question, the penalty for those is part of each move's cost. Under a mission, a state also has
its `progress`, in words.
"""

from typing import Any

from mwrg_core import Game, InputError, Play, Question, Strategy, forwards
from mwrg_html.arena import texts

MAX_PLAY_STEPS = 5000


def strategy_machine(game: Game, strategy: Strategy) -> dict[str, Any]:
    states = []
    for state in strategy.states:
        vertex = game.vertex(state.vertex)
        blocked, penalty = [], []
        if strategy.question.permissive:
            allowed = {move.edge for move in state.moves}
            blocked = [e for e in game.edges_from(vertex) if allowed and e.number not in allowed]
            penalty = [sum(edge.penalty for edge in blocked)]
        moves = [_move(game, move.edge, move.next, penalty) for move in state.moves]
        states.append(_state(game, vertex, moves, [edge.number for edge in blocked]))
    if game.mission:
        for entry, progress in zip(states, forwards.progress_in(game, strategy), strict=True):
            entry["progress"] = progress
    return {"start": strategy.start, "states": states, "memory": strategy.memory}


def play_machine(game: Game, question: Question, play: Play) -> dict[str, Any] | None:
    if len(play.edges) > MAX_PLAY_STEPS:
        return None
    vertices = list(map(game.vertex, play.vertices))
    states = []
    for step, (edge, *ends) in enumerate(zip(play.edges, vertices, vertices[1:], strict=False)):
        if not 0 <= edge < game.edge_count or [game.tails[edge], game.heads[edge]] != ends:
            raise InputError(f"the result is of another game: its edge {edge} differs", game.file)
        moves = [_move(game, edge, step + 1, [0] if question.permissive else [])]
        states.append(_state(game, ends[0], moves, []))
    states.append(_state(game, vertices[-1], [], []))
    if game.mission:
        texts_along = forwards.progress_along(game, play.vertices[0], play.edges)
        for entry, progress in zip(states, texts_along, strict=True):
            entry["progress"] = progress
    # A play does not say where it met its penalties, so its whole cost is given for its end.
    return {"start": 0, "states": states, "ending": play.ending, "cost": texts(play.cost)}


def _state(game: Game, vertex: int, moves: list[Any], blocks: list[int]) -> dict[str, Any]:
    player = 1 if game.is_player1(vertex) else 2
    state = {"vertex": game.vertices[vertex], "player": player, "moves": moves}
    return {**state, "blocks": blocks} if blocks else state


def _move(game: Game, number: int, following: int, penalty: list[int]) -> dict[str, Any]:
    edge = game.edge(number)
    move = {
        "edge": number,
        "next": following,
        "cost": texts(game.in_units([*edge.weight, *penalty])),
    }
    move |= {"fault": True} if game.faulty and game.faulty[number] else {}
    return {**move, "action": edge.action} if edge.action else move
