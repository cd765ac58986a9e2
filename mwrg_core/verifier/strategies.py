"""It is ensured: every play through the strategy graph ends at a target, at a known worst cost."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from mwrg_core.model.strategy import State
from mwrg_core.verifier.rules import Cost, Flaw, Ordering, Rules, plus


class CostedMove(NamedTuple):
    edge: int
    cost: Cost
    next: int


Graph = Sequence[Sequence[CostedMove]]
"""The steps from each state."""


def legal_steps(rules: Rules, states: Sequence[State]) -> Graph:
    """The states' moves with their costs, once each state is seen to obey the rules."""
    return [_steps(rules, states, number) for number in range(len(states))]


def _steps(rules: Rules, states: Sequence[State], number: int) -> list[CostedMove]:
    game = rules.game
    name, moves = states[number]
    vertex = rules.vertex(name, number)

    def flaw(cause: str) -> Flaw:
        return Flaw(cause, name, number)

    if rules.is_end(vertex, bool(moves)):
        if moves:
            raise flaw("a play ends at a target, but this state moves on")
        return []
    if not moves:
        raise flaw("the strategy stops here, and this is no target")
    unused = {edge.number: edge for edge in game.edges_from(vertex)}
    taken = []
    for edge, to, following in moves:
        if not is_index(edge, game.edge_count):
            raise flaw(f"this game has no edge {edge}")
        if game.tails[edge] != vertex:
            raise flaw(f"edge {edge} leaves {game.vertices[game.tails[edge]]}, not this vertex")
        if edge not in unused:
            raise flaw(f"edge {edge} is listed twice")
        if game.vertices[game.heads[edge]] != to:
            raise flaw(f"edge {edge} leads to {game.vertices[game.heads[edge]]}, not to {to}")
        if not is_index(following, len(states)):
            raise flaw(f"edge {edge} leads to state {following}, which does not exist")
        if states[following].vertex != to:
            elsewhere = states[following].vertex
            raise flaw(f"edge {edge} leads to {to}, but state {following} is at {elsewhere}")
        taken.append((unused.pop(edge), following))
    for edge in () if game.is_player1(vertex) else filter(rules.needs_answer, unused):
        raise flaw(f"player 2's edge {edge} to {game.vertices[game.heads[edge]]} has no answer")
    if game.is_player1(vertex) and len(moves) > 1 and not rules.question.permissive:
        raise flaw(f"it has {len(moves)} moves, and only a multi-strategy has more than one")
    blocked = sum(edge.penalty for edge in unused.values()) if game.is_player1(vertex) else 0
    return [
        CostedMove(edge.number, rules.step(edge, blocked), following) for edge, following in taken
    ]


def is_index(number: object, count: int) -> bool:
    return type(number) is int and 0 <= number < count


def worst_costs(states: Sequence[State], graph: Graph, order: Ordering, zero: Cost) -> list[Cost]:
    """For each state, the join of the costs of the plays from it. A cycle is a flaw."""
    worst: dict[int, Cost] = {}
    on_path: set[int] = set()
    stack = list(reversed(range(len(graph))))
    while stack:
        state = stack[-1]
        if state in worst:
            stack.pop()
        elif state in on_path:
            costs = [plus(step.cost, worst[step.next]) for step in graph[state]]
            worst[stack.pop()] = reduce(order.join, costs) if costs else zero
            on_path.remove(state)
        else:
            on_path.add(state)
            for edge, _, following in graph[state]:
                if following in on_path:
                    cause = f"edge {edge} returns to state {following}, so a play may never end"
                    raise Flaw(cause, states[state].vertex, state)
                stack.append(following)
    return [worst[state] for state in range(len(graph))]
