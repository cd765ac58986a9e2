"""From a solver's witness to a strategy: equal states merged, and numbered in one fixed way."""

from __future__ import annotations

from collections.abc import Hashable

from mwrg_core.api.slack import Node as Node
from mwrg_core.api.widen import widened
from mwrg_core.exact import Vector
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question
from mwrg_core.model.strategy import Move, State, Strategy
from mwrg_core.plugin.problem import Witness


def strategy_from(
    game: Game, question: Question, start: int, witness: Witness, ensures: Vector
) -> Strategy:
    nodes = unfold(game, start, witness)
    if question.permissive:
        nodes = widened(game, question, nodes, ensures)
    return _numbered(game, question, nodes, ensures)


def unfold(game: Game, start: int, witness: Witness) -> list[Node]:
    """The witness's distinct states. Each comes after those it moves to, so the start is last."""
    places: dict[Node, int] = {}
    finished: dict[tuple[int, Hashable], int] = {}
    on_path: dict[tuple[int, Hashable], list[tuple[int, Hashable]]] = {}
    stack = [(start, witness.start)]
    while stack:
        state = vertex, label = stack[-1]
        if state in finished:
            stack.pop()
        elif state in on_path:
            moves = [(edge, finished[game.heads[edge], to]) for edge, to in on_path.pop(state)]
            finished[stack.pop()] = places.setdefault((vertex, tuple(sorted(moves))), len(places))
        else:
            on_path[state] = [] if game.is_target(vertex) else list(witness.moves(label))
            for edge, to in on_path[state]:
                if edge < 0 or game.tails[edge] != vertex:
                    raise ValueError(f"its strategy leaves {game.vertices[vertex]} by edge {edge}")
                if (game.heads[edge], to) in on_path:
                    raise ValueError(f"its strategy has a cycle through {game.vertices[vertex]}")
                stack.append((game.heads[edge], to))
    return list(places)


def _numbered(game: Game, question: Question, nodes: list[Node], ensures: Vector) -> Strategy:
    """Numbers the states breadth first, so that equal strategies are equal files."""
    queue = [len(nodes) - 1]
    numbers = {queue[0]: 0}
    states = []
    for place in queue:
        vertex, steps = nodes[place]
        moves = []
        for edge, following in steps:
            if following not in numbers:
                numbers[following] = len(queue)
                queue.append(following)
            moves.append(Move(edge, game.vertices[game.heads[edge]], numbers[following]))
        states.append(State(game.vertices[vertex], tuple(moves)))
    point = game.in_units(ensures)
    return Strategy(question=question, ensures=point, states=tuple(states), _game=game)
