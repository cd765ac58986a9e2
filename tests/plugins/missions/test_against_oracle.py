from dataclasses import replace

import pytest

from mwrg_core import check, load_proof, reduce, solve, verify
from mwrg_missions import product
from mwrg_missions.monitor import monitor_of
from support.missions import HORIZON, oracle, random_mission


def within(points, seed):
    return [x for x in points if seed % 2 or x[0] <= HORIZON]


def right(game, formula, seed, start=0, permissive=False):
    return oracle(game, formula, start, permissive, None if seed % 2 else HORIZON)


def test_values_on_1000_games():
    telling = 0
    for seed in range(1000):
        game, formula = random_mission(seed)
        expected = right(game, formula, seed)
        assert within(solve(game).value, seed) == expected, seed
        telling += expected not in ([], [(0, 0)])
    assert telling > 250


@pytest.mark.parametrize("solver", ["fixpoint", "extended-game", None])
def test_every_vertex_and_permissive_questions_with_each_solver(solver):
    for seed in range(1000, 1060):
        game, formula = random_mission(seed)
        permissive = solver == "extended-game" or (solver is None and seed % 3 == 0)
        result = solve(game, solver=solver, permissive=permissive, all_vertices=True)
        assert list(result.values) == list(game.vertices)
        for vertex, name in enumerate(game.vertices):
            expected = right(game, formula, seed, vertex, permissive)
            assert within(result.values[name], seed) == expected, (seed, name)
        assert verify(game, result.certificate()), seed


@pytest.mark.parametrize(
    "asked",
    [{}, {"order": "lexicographic"}, {"permissive": True}],
    ids=lambda asked: "-".join(asked) or "plain",
)
def test_each_proof_is_valid_and_in_the_users_terms(asked, tmp_path):
    def stored(proof):
        proof.save(tmp_path / "proof.json")
        return load_proof(tmp_path / "proof.json")

    for seed in range(2000, 2070):
        game, _ = random_mission(seed)
        result = solve(game, **asked)
        assert verify(game, stored(result.certificate())), seed
        for point in result.value[:2]:
            strategy = result.strategy(point)
            assert {state.vertex for state in strategy.states} <= set(game.vertices)
            assert verify(game, stored(strategy)), seed
            assert check(game, point, solver="aptime" if not asked else None, **asked).holds
        if not result.value or result.value[0][0]:
            bound = {"w1": result.value[0][0] - 1} if result.value else {}
            failed = check(game, bound, **asked)
            assert verify(game, stored(failed.counter_strategy())), seed
            for play in failed.plays:
                heads = [game.vertices[game.heads[edge]] for edge in play.edges]
                assert list(play.vertices) == ["v0", *heads]
            assert (failed.breach is None) == bool(result.value)


def test_a_strategy_for_fewer_faults_is_valid_only_if_the_oracle_allows_its_claim():
    rejected = 0
    for seed in range(3001, 3600, 2):
        game, formula = random_mission(seed)
        careless = solve(game.with_mission(faults=0, avoid=[]))
        for point in careless.value:
            question = replace(careless.question, mission=game.mission)
            valid = verify(game, replace(careless.strategy(point), question=question)).valid
            ensured = any(x <= point[0] and y <= point[1] for x, y in right(game, formula, seed))
            assert ensured or not valid, seed
            rejected += not valid
    assert rejected > 20


@pytest.mark.parametrize("name", ["mission", "prune"])
def test_a_reduction_keeps_the_mission(name):
    for seed in range(4000, 4040):
        game, _ = random_mission(seed)
        if game.mission:
            reduced = reduce(name, game)
            result = reduced.map_back(solve(reduced.game))
            assert (result.value, result.question) == (solve(game).value, solve(game).question)
            assert all(verify(game, result.strategy(point)) for point in result.value)


@pytest.mark.skipif(product.native is None, reason="the native part was not built")
def test_the_native_product_equals_its_twin():
    for seed in range(200):
        monitor = monitor_of(random_mission(seed)[0])
        for starts in ([0], range(len(monitor.game.vertices))):
            assert product._explored_natively(monitor, starts) == product.explored(monitor, starts)
