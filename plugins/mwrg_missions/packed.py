"""Packed strategies, between the product's vertices and edges and the user's."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from mwrg_core import Game, Mission, Strategy
from mwrg_core.limits.allowance import polled
from mwrg_core.model.stored import revised, with_body
from mwrg_core.verifier.rules import Cost, Ordering, Rules
from mwrg_core.verifier.strategies import Graph as Steps, is_index
from mwrg_missions.product import Product, product_of
from mwrg_packed import native
from mwrg_packed.graph import Graph
from mwrg_packed.walking import walked_at


def users_packed_strategy(product: Product, strategy: Strategy) -> Strategy:
    game, graph = product.original, strategy._body
    names = list(map(product.names.users_name, graph.names))
    vertices = list(map(names.__getitem__, graph.places))
    edges = map(product.columns.edge.__getitem__, graph.edges)
    question = replace(strategy.question, mission=game.mission)
    mapped = Graph.at_vertices(vertices, str, graph.first, edges, graph.next)
    return with_body(revised(strategy, question=question, _game=game), mapped)


def walked_in_product(
    game: Game, strategy: Strategy, order: Ordering
) -> tuple[Steps, Sequence[Cost]] | None:
    """Checks a packed strategy natively, if each of its states is met at one progress only.

    None if it cannot vouch for the strategy. The monitor is then run along it.
    """
    graph = strategy._body
    if graph is None or not native.checker or game.initial is None:
        return None
    if not is_index(strategy.start, len(graph)):
        return None
    product = product_of(game)
    lifted = _lifted(product, graph, strategy.start)
    if lifted is None:
        return None
    vertices, edges = lifted
    named = list(map(game._number, graph.names))
    own = map(product.columns.vertex.__getitem__, vertices)
    if list(own) != list(map(named.__getitem__, graph.places)):
        return None
    rules = Rules(product.game, replace(strategy.question, mission=Mission()), order)
    return walked_at(rules, strategy, graph, vertices, edges)


def _lifted(product: Product, graph: Graph, start: int) -> tuple[array[int], array[int]] | None:
    """The product's vertex for each state and its edge for each move, as plays first meet them."""
    tails, heads, origins = product.columns.tails, product.columns.heads, product.columns.edge
    vertices, edges = array("q", [-1]) * len(graph), array("q", graph.edges)
    vertices[start], queue = product.game.initial or 0, [start]
    first, following = graph.first, graph.next
    for state in polled(queue):
        # The product lists its edges by tail, and then by the user's number.
        low = bisect_left(tails, vertices[state])
        for move in range(first[state], first[state + 1]):
            while low < len(tails) and tails[low] == vertices[state] and origins[low] < edges[move]:
                low += 1
            if low == len(tails) or origins[low] != edges[move]:
                return None
            edges[move] = low
            if vertices[following[move]] < 0:
                vertices[following[move]] = heads[low]
                queue.append(following[move])
    return (vertices, edges) if len(queue) == len(graph) else None
