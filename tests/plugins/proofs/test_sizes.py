"""Proofs hold no more than they need."""

from mwrg_core import Game, check, generate, solve, verify


def chain(name, length, weight):
    names = ["start", *(f"{name}{step}" for step in range(1, length)), "goal"]
    return [(names[step], names[step + 1], weight) for step in range(length)]


def game_of(edges, **roles):
    return Game.from_edges(edges, dimensions=["x", "y"], initial="start", targets=["goal"], **roles)


def test_a_counter_strategy_stops_where_the_budget_runs_out():
    counter = check(game_of(chain("a", 100, [1, 1])), [3, None]).counter_strategy()
    assert counter.table == {"start": [(4, 0)], "a1": [(3, 0)], "a2": [(2, 0)], "a3": [(1, 0)]}


def test_a_counter_strategy_follows_only_the_edge_that_player_2_needs():
    game = game_of(chain("cheap", 50, [0, 0]) + chain("dear", 3, [1, 1]), player2=["start"])
    assert list(check(game, [2, 2]).counter_strategy().table) == ["start", "dear1", "dear2"]


def test_a_lost_game_needs_only_the_trap():
    edges = [*chain("a", 50, [1, 1]), ("start", "trap", [0, 0]), ("trap", "trap", [1, 0])]
    game = game_of(edges, player2=["start"])
    assert solve(game).certificate().table == {"start": [], "trap": []}
    assert check(game, [None, None]).counter_strategy().table == {"start": [], "trap": []}


def test_a_certificate_leaves_out_what_is_too_far_to_matter():
    game = game_of([("start", "goal", [2, 2]), *chain("a", 100, [1, 1])])
    assert list(solve(game).certificate().table) == ["start", "a1"]


def test_the_points_of_a_certificate_share_their_states():
    game = generate("exponential", seed=0, stages=10)
    certificate = solve(game).certificate()
    assert verify(game, certificate).reason.startswith("the frontier of 1,024 points")
    assert len(certificate.states) < 5 * 1024


def test_a_long_chain_of_free_edges_has_one_state_a_vertex():
    edges = chain("a", 3000, [0, 0])
    game = game_of([(head, tail, weight) for tail, head, weight in edges] + edges)
    certificate = solve(game, all_vertices=True).certificate()
    assert verify(game, certificate)
    assert len(certificate.states) == len(game.vertices)
