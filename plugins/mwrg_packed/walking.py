"""Checks a packed strategy natively. Its twin is the verifier of JSON strategies."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from mwrg_core import Strategy
from mwrg_core.verifier.claims import start_of
from mwrg_core.verifier.rules import Cost, Flaw, Rules
from mwrg_core.verifier.strategies import CostedMove, Graph as Steps, is_index
from mwrg_packed import native
from mwrg_packed.graph import Computed, Graph
from mwrg_packed.source import axes_of, has_tables


def walked_natively(rules: Rules, strategy: Strategy) -> tuple[Steps, Sequence[Cost]] | None:
    """The steps of a valid strategy and the worst cost from each state, made as they are needed.

    None if it cannot vouch for the strategy. The twin then finds out why.
    """
    graph = strategy._body
    if not isinstance(graph, Graph) or not is_index(strategy.start, len(graph)):
        return None
    try:
        start_of(rules, graph.vertex(strategy.start))
        numbers = list(map(rules.vertex, graph.names))
    except Flaw:
        return None
    vertices = array("q", map(numbers.__getitem__, graph.places))
    return walked_at(rules, strategy, graph, vertices, graph.edges)


def walked_at(
    rules: Rules, strategy: Strategy, graph: Graph, vertices: array[int], edges: array[int]
) -> tuple[Steps, Sequence[Cost]] | None:
    """The same, given which of the game's vertices and edges the states and moves stand for."""
    game, question = rules.game, rules.question
    columns = native.checker and has_tables(question) and native.columns_of(game, question)
    found = columns and native.checker.worst_costs(
        columns, vertices, graph.first, edges, graph.next
    )
    if not found:
        return None
    costs, axes = memoryview(found).cast("q"), axes_of(question)
    places = [axes.index(i) for i in range(len(axes))]

    def worst(state: int) -> Cost:
        return tuple(costs[state * len(places) + place] for place in places)

    def steps(state: int) -> list[CostedMove]:
        taken = {edges[move]: move for move in graph.moves(state)}
        others = game.edges_from(vertices[state]) if question.permissive else ()
        blocked = sum(edge.penalty for edge in others if edge.number not in taken)
        return [
            CostedMove(graph.edges[move], rules.step(game.edge(edge), blocked), graph.next[move])
            for edge, move in taken.items()
        ]

    if not rules.order.at_most(worst(strategy.start), rules.cost(strategy.ensures)):
        return None
    return Computed(len(graph), steps), Computed(len(graph), worst)
