import pickle
from decimal import Decimal

import pytest

from mwrg_core import Game, InputError, check, solve


def game_of(*edges, **roles):
    roles = {"initial": "a", "targets": ["goal"], "vertices": ["a", "goal"], **roles}
    return Game.from_edges(edges, dimensions=["time", "energy"], **roles)


def test_an_edge_can_be_a_row_or_a_mapping():
    by_name = {"from": "a", "to": "goal", "weight": {"energy": 2, "time": 1}, "action": "go"}
    assert game_of(by_name) == game_of(("a", "goal", [1, 2], 1, "go"))


def test_parallel_edges_stay_apart_in_file_order():
    game = game_of(("a", "goal", [2, 1]), ("goal", "a", [0, 0]), ("a", "goal", [1, 2]))
    assert [(e.number, e.weight) for e in game.edges_from(0)] == [(0, (2, 1)), (2, (1, 2))]
    assert [e.number for e in game.edges_to(0)] == [1]


def test_decimals_add_exactly_and_come_back_in_the_users_units():
    game = game_of(("a", "b", [0.1, 1]), ("b", "goal", [0.2, 2]))
    assert solve(game).value == [(Decimal("0.3"), 3)]
    assert '"value": [[0.3, 3]]' in solve(game).to_json()
    assert check(game, [0.3, 3]).holds
    assert not check(game, ["0.29999999999999999999999999999999", 3]).holds


def test_a_games_own_bound_leaves_the_penalty_free():
    game = game_of(("a", "goal", [1, 1]), ("a", "a", [0, 0]), bound={"time": 1})
    assert check(game).bound == (1, None)
    assert check(game, permissive=True).bound == (1, None, None)


def test_games_and_results_can_be_pickled():
    game = game_of(("a", "goal", [2**80, 0.5]))
    result = solve(game, all_vertices=True)
    assert pickle.loads(pickle.dumps((game, result))) == (game, result)


@pytest.mark.parametrize(
    ("edge", "cause"),
    [
        (("a", "b", [1, 2, 3]), "edge a -> b has 3 weights, but the game has 2 dimensions"),
        (("a", "b", [1, -2]), "energy -2 is negative"),
        (("a", "b", {"time": 1}), "no number for energy"),
        (("a", "b", {"tme": 1, "energy": 1}), 'Did you mean "time"'),
        (("a", "b", [1, 1], "x"), "penalty"),
        (("a", "b"), "must be"),
        ({"from": "a", "to": "b", "wieght": [1, 1]}, 'Did you mean "weight"'),
    ],
)
def test_a_bad_edge_is_refused(edge, cause):
    with pytest.raises(InputError, match=cause):
        game_of(edge)


def test_an_unknown_role_suggests_the_nearest_name():
    with pytest.raises(InputError, match=r'no vertex is named "gaol"\. Did you mean "goal"'):
        game_of(targets=["gaol"])
