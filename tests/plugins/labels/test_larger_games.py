"""Games large enough for sweeps, long fronts and a second thread, against other solvers."""

import random
from array import array
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from mwrg_core import Game, generate, load_game, solve, verify
from support.tools import public_data

SOLVER = {"solver": "label-setting"}


def arena(seed, dimensions, size, weights=range(8), bits=0):
    """Rows of three vertices. Most edges lead to the next row, and some lead anywhere."""
    chance = random.Random(seed)

    def weight():
        return [
            (chance.choice(weights) << bits) + chance.getrandbits(1) * bool(bits) for _ in names
        ]

    names = [f"w{i}" for i in range(dimensions)]
    player2 = [vertex for vertex in range(size) if chance.random() < 0.25]
    edges = []
    for tail in range(size):
        ahead = [min(tail // 3 * 3 + chance.randint(3, 5), size) for _ in range(2)]
        others = [] if tail in player2 else [chance.randrange(min(tail + 6, size))]
        edges += [(tail, head, weight(), chance.randint(0, 3)) for head in ahead + others]
    return Game.from_edges(edges, dimensions=names, initial=0, targets=[size], player2=player2)


def star(edges, costs, player2=False):
    chance = random.Random(edges)
    rows = [
        ("s", "goal", [chance.randint(1, 10**4) for _ in range(costs)], chance.randint(1, 9))
        for _ in range(edges)
    ]
    names = [f"w{i}" for i in range(costs)]
    return Game.from_edges(
        rows, dimensions=names, initial="s", targets=["goal"], player2=["s"] * player2
    )


def assert_agrees(game, other, **question):
    expected = solve(game, all_vertices=True, solver=other, **question)
    assert dict(solve(game, all_vertices=True, **question, **SOLVER).values) == dict(
        expected.values
    )
    result = solve(game, **question, **SOLVER)
    assert result.value == expected.value
    for point in result.value[:: 1 + len(result.value) // 3]:
        assert verify(game, result.strategy(point))


@pytest.mark.parametrize("bits", [0, 40, 90, 200])
@pytest.mark.parametrize(
    ("dimensions", "size"), [(1, 60), (2, 36), (3, 18), (4, 15), (6, 12), (9, 12)]
)
def test_frontiers_equal_those_of_algorithm_1(dimensions, size, bits):
    game = arena(bits + dimensions, dimensions, size, bits=bits)
    assert_agrees(game, "fixpoint")
    assert_agrees(game, "fixpoint", order="lexicographic")


@pytest.mark.parametrize("seed", range(12))
def test_levels_full_of_free_cycles(seed):
    assert_agrees(arena(seed, 2 + seed % 3, 45, weights=[0, 0, 0, 1, 2]), "fixpoint")


@pytest.mark.parametrize("seed", range(12))
def test_multi_strategies_equal_those_of_the_extended_game(seed):
    costs = 1 + seed % 4
    game = arena(seed, costs, [30, 15, 12, 9][costs - 1], weights=range(5))
    assert_agrees(game, "extended-game", permissive=True)
    assert_agrees(game, "extended-game", permissive=True, order="lexicographic", per_play=True)


@pytest.mark.parametrize("seed", range(6))
def test_grids_where_one_edge_enters_each_vertex_of_player_2(seed):
    game = generate("windy-grid", seed=seed, side=4, dimensions=2 + seed % 3)
    assert_agrees(game, "fixpoint")


@pytest.mark.parametrize("dimensions", [4, 5, 7])
@pytest.mark.parametrize("bits", [0, 40])
def test_answers_do_not_depend_on_vector_instructions(dimensions, bits, monkeypatch):
    game = generate("windy-grid", seed=1, side=6, dimensions=dimensions, max_weight=10 << bits)
    wide = solve(game, **SOLVER)
    strategy = wide.strategy()
    monkeypatch.setenv("MWRG_NO_AVX2", "1")
    narrow = solve(game, **SOLVER)
    assert len(wide.value) > 32
    assert (narrow.value, narrow.strategy()) == (wide.value, strategy)


@pytest.mark.parametrize("max_weight", [10, 10**12, 10**25, 10**50])
@pytest.mark.parametrize("wind", ["0", "0.3"])
def test_answers_do_not_depend_on_threads(wind, max_weight):
    side = 50 if max_weight == 10 else 30
    game = generate("windy-grid", seed=2, side=side, wind=wind, max_weight=max_weight)
    alone = solve(game, threads=1, **SOLVER)
    assert alone.stats["labels"] > 2 * game.edge_count
    for threads in (2, 2, 5):
        together = solve(game, threads=threads, **SOLVER)
        assert together.value == alone.value
    point = alone.value[len(alone.value) // 2]
    assert together.strategy(point) == alone.strategy(point)


def test_potentials_of_a_large_game_are_shared_among_threads():
    game = generate("random", seed=1, vertices=30_000, span=10_000, player2=0, dimensions=3)
    assert solve(game, threads=3, **SOLVER).value == solve(game, threads=1, **SOLVER).value != []


@pytest.mark.parametrize("permissive", [False, True])
@pytest.mark.parametrize(("dimensions", "side"), [(1, 20), (2, 9), (3, 6), (4, 4)])
@pytest.mark.parametrize("epsilon", ["0.05", "0.3"])
@pytest.mark.parametrize("way", ["MERGING", "HURRIED"])
def test_epsilon_keeps_both_claims_on_grids(epsilon, dimensions, side, permissive, way, tactics):
    tactics(way)
    side -= permissive and dimensions > 1
    game = generate("windy-grid", seed=3, side=side, dimensions=dimensions, max_weight=50)
    exact = solve(game, permissive=permissive, **SOLVER).value
    near = solve(game, permissive=permissive, epsilon=epsilon, **SOLVER)
    assert len(near.value) < len(exact) or len(exact) < 10
    for point in near.value[:: 1 + len(near.value) // 5]:
        assert verify(game, near.strategy(point))
    for point in exact:
        allowed = [int(x * (1 + Fraction(epsilon))) for x in point]
        assert any(all(map(int.__le__, x, allowed)) for x in near.value)


@pytest.mark.parametrize(("before", "after"), [(0, 0), (0, 1), (1, 0), (0, 2)])
def test_epsilon_lists_a_frontier_of_2_to_the_60_points_briefly(before, after):
    game = generate("exponential", seed=1, stages=60)
    ones = array("q", [1] * game.edge_count)
    weights = (*[ones] * before, *game.weights, *[ones] * after)
    game = replace(game, weights=weights, dimensions=tuple("abcd"[: len(weights)]))
    result = solve(game, epsilon="0.1", timeout=60, **SOLVER)
    assert result.complete
    assert 1 < len(result.value) < 5000
    assert verify(game, result.strategy(result.value[len(result.value) // 2]))


def test_a_vertex_with_200_edges_needs_no_subsets():
    game = star(200, costs=1)
    edges = list(game.edges())
    expected = {(e.weight[0], sum(f.penalty for f in edges if f.weight > e.weight)) for e in edges}
    assert solve(game, permissive=True, **SOLVER).value == sorted(expected)


@pytest.mark.parametrize(("edges", "costs"), [(70, 2), (32, 3), (16, 4)])
def test_each_budget_that_some_edges_fill_is_a_point(edges, costs):
    game = star(edges, costs)
    rows = list(game.edges())
    sets = combinations_with_replacement([edge.weight for edge in rows], costs)
    expected = [
        (*budget, sum(e.penalty for e in rows if any(map(int.__gt__, e.weight, budget))))
        for budget in sorted({tuple(map(max, *weights)) for weights in sets})
    ]
    assert solve(game, permissive=True, **SOLVER).value == expected


@pytest.mark.parametrize("dimensions", [4, 5, 7])
def test_fronts_in_sorted_blocks_agree_with_lists(dimensions):
    game = generate("windy-grid", seed=2, side=max(7, 13 - dimensions), dimensions=dimensions)
    blocks = solve(game, **SOLVER).value
    assert len(blocks) > 200
    # An edge that no play takes makes the numbers too wide for blocks.
    (target,) = game.targets
    wide = replace(
        game,
        tails=[*game.tails, target],
        heads=[*game.heads, target],
        weights=tuple([*column, 2**70] for column in game.weights),
        penalties=[*game.penalties, 1],
    )
    assert solve(wide, **SOLVER).value == blocks


@pytest.mark.parametrize("costs", [2, 3])
def test_many_edges_with_several_costs(costs):
    game = star(9, costs)
    assert_agrees(game, "extended-game", permissive=True)


@pytest.mark.parametrize("costs", [1, 2, 3, 4])
def test_player_2_with_many_edges_takes_the_worst_of_each(costs):
    game = star(3000, costs, player2=True)
    assert solve(game, **SOLVER).value == [tuple(map(max, game.weights))]


@pytest.mark.parametrize("question", [{}, {"order": "lexicographic"}, {"permissive": True}])
def test_a_long_chain_needs_no_stack(question):
    length = 5000
    game = Game.from_arrays(
        range(length),
        range(1, length + 1),
        {"time": [1] * length, "fuel": [2**50 + 1] * (length - 1) + [2**50]},
        initial=0,
        targets=[length],
    )
    result = solve(game, **question, **SOLVER)
    assert result.value[0][:2] == (length, length * 2**50 + length - 1)
    assert len(result.strategy().states) == length + 1


PUBLISHED_SIZES = {
    "roads/DC1.gz": {(9133, 640): 2, (6143, 3159): 6, (7620, 8799): 3, (8697, 1995): 7},
    "roads/RI1.gz": {(18530, 20829): 3, (28403, 10467): 15, (43504, 14768): 17},
    "many-weights/netmaker-3d.gr.gz": {(9970, 7212): 79, (8326, 5528): 298, (532, 1834): 1140},
    "many-weights/netmaker-4d.gr.gz": {(9970, 7212): 210, (6160, 6000): 1172, (532, 1834): 4113},
}


@pytest.mark.parametrize("name", PUBLISHED_SIZES)
def test_frontiers_have_their_published_sizes(name):
    graph = load_game(public_data(name))
    for (start, target), size in PUBLISHED_SIZES[name].items():
        game = graph.with_roles(initial=start, targets=[target])
        assert len(solve(game, **SOLVER).value) == size
