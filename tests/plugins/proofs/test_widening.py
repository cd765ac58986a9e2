"""No blocked edge can be pointed at an existing state without breaking the point or closing a
cycle. Each such edge is tried here, and the verifier is the judge.
"""

import random
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import pytest

from mwrg_conformance.games import random_game
from mwrg_core import (
    Comparison,
    Game,
    Move,
    Order,
    Question,
    Registry,
    Witness,
    hookimpl,
    solve,
    verify,
)
from mwrg_proofs.headroom import Headroom
from mwrg_proofs.unfolding import strategy_from

LEXICOGRAPHIC = {"order": "lexicographic"}
READINGS = [
    {},
    LEXICOGRAPHIC,
    {**LEXICOGRAPHIC, "priority": ("penalty",)},
    {**LEXICOGRAPHIC, "per_play": True},
    {**LEXICOGRAPHIC, "per_play": True, "priority": ("penalty",)},
]


def one_edge_wider(game, strategy):
    for number, state in enumerate(strategy.states):
        vertex = game.vertex(state.vertex)
        for edge in [] if game.is_target(vertex) else game.edges_from(vertex):
            if edge.number in (move.edge for move in state.moves):
                continue
            for following, other in enumerate(strategy.states):
                if other.vertex == game.vertices[edge.head]:
                    moves = sorted([*state.moves, Move(edge.number, other.vertex, following)])
                    states = list(strategy.states)
                    states[number] = state._replace(moves=tuple(moves))
                    yield replace(strategy, states=tuple(states))


def assert_widest(game, strategy):
    assert verify(game, strategy), game
    assert len(set(strategy.states)) == len(strategy.states), game
    wider = list(one_edge_wider(game, strategy))
    assert not any(verify(game, attempt) for attempt in wider), game
    return len(wider)


def tangled_game(chance):
    """Edge 3v leads on towards the goal. Player 1's others go anywhere, and many are free."""
    size = chance.randint(3, 8)
    player2 = [vertex for vertex in range(size) if chance.random() < 0.35]
    most = chance.choice([0, 1, 3])
    edges = []
    for tail in range(size):
        for place in range(3):
            is_onward = place == 0 or tail in player2
            head = min(size, tail + chance.randint(1, 3)) if is_onward else chance.randint(0, size)
            weight = [chance.randint(0, most), chance.randint(0, most)]
            edges.append((tail, head, weight, chance.choice([0, 0, 1, 4])))
    roles = {"initial": 0, "targets": [size], "player2": player2, "vertices": range(size + 1)}
    return Game.from_edges(edges, dimensions=["time", "fuel"], **roles)


def wasteful_strategy(game, question, chance):
    """A random narrow witness with needless memory, and a claim that it meets with some slack."""
    graph, costs = {}, {}
    for vertex in reversed(range(len(game.vertices))):
        edges = game.edges_from(vertex)
        for memory in range(3):
            chosen = edges
            if edges and game.is_player1(vertex):
                chosen = [chance.choice([edge for edge in edges if edge.head > vertex])]
            blocked = sum(edge.penalty for edge in edges if edge not in chosen)
            moves = [(edge.number, (edge.head, chance.randrange(3))) for edge in chosen]
            graph[vertex, memory] = moves
            costs[vertex, memory] = {
                tuple(map(sum, zip((*game.edge(edge).weight, blocked), cost, strict=True)))
                for edge, label in moves
                for cost in costs[label]
            } or {(0, 0, 0)}
    claim = list(map(max, zip(*costs[0, 0], strict=True)))
    if question.per_play:
        claim = list(max(costs[0, 0], key=lambda cost: [cost[i] for i in question.ranking]))
    place = chance.randrange(3)
    claim[question.ranking[place]] += (raised := chance.randrange(4))
    if raised and question.order == "lexicographic":
        for later in question.ranking[place + 1 :]:
            claim[later] = chance.randint(0, claim[later])
    return strategy_from(game, question, 0, Witness((0, 0), graph.__getitem__), tuple(claim))


@pytest.mark.parametrize("reading", READINGS, ids=str)
def test_a_solvers_multi_strategy_cannot_take_another_edge(reading):
    tried = 0
    for game in (random_game(seed, 1 + seed % 2) for seed in range(80)):
        result = solve(game, permissive=True, **reading)
        tried += sum(assert_widest(game, result.strategy(point)) for point in result.value[:3])
    assert tried > 20


@pytest.mark.parametrize(
    "reading", [*READINGS, {**LEXICOGRAPHIC, "priority": ("time", "penalty")}], ids=str
)
def test_a_wasteful_multi_strategy_cannot_take_another_edge(reading):
    question = Question(dimensions=("time", "fuel", "penalty"), permissive=True, **reading)
    tried = 0
    for chance in map(random.Random, range(150)):
        game = tangled_game(chance)
        tried += assert_widest(game, wasteful_strategy(game, question, chance))
    assert tried > 200


class BySum(Comparison):
    def at_most(self, x, y):
        return (sum(x), x) <= (sum(y), y)


def test_a_multi_strategy_under_a_third_partys_order_is_widened_and_stays_valid():
    order = type("Sum", (Order,), {"name": "sum", "comparison": lambda *_: BySum()})()
    registry = Registry(SimpleNamespace(mwrg_orders=hookimpl(lambda: [order])))
    question = Question(dimensions=("time", "fuel", "penalty"), permissive=True)
    for chance in map(random.Random, range(40)):
        game = tangled_game(chance)
        result = solve(game, order="sum", permissive=True, registry=registry)
        assert verify(game, result.strategy(), registry=registry), game
        # This claim is above the worst sums in the order, though below them in a dimension.
        narrow = wasteful_strategy(game, question, chance)
        claim = (0, sum(narrow.ensures) + 1, 0)
        moves = [[(move.edge, move.next) for move in state.moves] for state in narrow.states]
        witness = Witness(narrow.start, moves.__getitem__)
        strategy = strategy_from(game, result.question, 0, witness, claim)
        assert verify(game, strategy, registry=registry), game
    edges = [("s", "t", 2, 0), ("s", "t", 1, 0), ("s", "t", 9, 0)]
    game = Game.from_edges(edges, dimensions=["cost"], initial="s", targets=["t"])
    question = Question(dimensions=("cost", "penalty"), order="sum", permissive=True)
    strategy = strategy_from(game, question, 0, Witness(0, lambda _: [(0, 0)]), (0, 3))
    assert [move.edge for move in strategy.states[0].moves] == [0, 1]


def test_a_free_edge_into_another_target_is_allowed():
    edges = [("s", "a", 2, 0), ("s", "b", 1, 0), ("s", "c", 3, 0), ("s", "s", 0, 0)]
    game = Game.from_edges(edges, dimensions=["cost"], initial="s", targets=["a", "b", "c"])
    question = Question(dimensions=("cost", "penalty"), permissive=True)
    strategy = strategy_from(game, question, 0, Witness(0, lambda _: [(0, 0)]), (2, 0))
    assert [move.to for move in strategy.states[0].moves] == ["a", "b"]


def test_a_plain_strategy_keeps_one_move():
    game = Game.from_edges([("s", "t", 1)] * 2, dimensions=["cost"], initial="s", targets=["t"])
    assert len(solve(game).strategy().states[0].moves) == 1


def test_the_work_grows_with_the_states_and_not_with_their_pairs(monkeypatch):
    """Player 2 splits a sum in 200 ways. Each needs its own state, at both of two vertices."""
    ways = 200
    edges = [("split", "a", [way, ways - way]) for way in range(ways)]
    edges += [("a", "b", [0, 0], 0)] * 2
    edges += [("b", f"c{way}", [ways - way, way], 0) for way in range(ways)]
    edges += [(f"c{way}", "goal", [0, 0]) for way in range(ways)]
    game = Game.from_edges(
        edges,
        dimensions=["x", "y"],
        initial="split",
        targets=["goal"],
        player2=["split"],
    )

    def moves(label):
        stage, way = label
        if stage == 0:
            return [(way, (1, way)) for way in range(ways)]
        return [([ways, ways + 2 + way, 2 * ways + 2 + way][stage - 1], (stage + 1, way))]

    tests, admits = count(), Headroom.admits

    def counted(slack, state, edge, after):
        if edge.number == ways + 1:
            next(tests)
        return admits(slack, state, edge, after)

    monkeypatch.setattr(Headroom, "admits", counted)
    question = Question(dimensions=("x", "y", "penalty"), permissive=True)
    strategy = strategy_from(game, question, 0, Witness((0, 0), moves), (ways, ways, 0))
    assert {len(state.moves) for state in strategy.states if state.vertex == "a"} == {2}
    assert next(tests) < 25 * ways
