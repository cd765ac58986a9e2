"""What has been solved is not solved again, and nor is more solved than is needed."""

import random

import pytest

from mwrg_core import Game, check, export, generate, load_game, solve, verify
from mwrg_proofs.nearest import nearest
from support.proofs import SEEDS
from support.tools import GAMES, need_module


@pytest.mark.parametrize("mission", [{}, {"goal": "F v9"}])
def test_the_report_of_a_solve_does_not_solve_again(tmp_path, monkeypatch, mission):
    game, twin = (load_game(GAMES / "running-example.yaml", **mission) for _ in range(2))
    result = solve(game)
    export(twin, tmp_path / "solved.html", result=result)
    monkeypatch.setattr("mwrg_html.strategies.solve", None)
    export(game, tmp_path / "reused.html", result=result)
    assert (tmp_path / "reused.html").read_text() == (tmp_path / "solved.html").read_text()
    assert '"memory":2' in (tmp_path / "reused.html").read_text().replace(" ", "")


@pytest.mark.parametrize(("size", "permissive"), [(2, False), (3, False), (1, True), (2, True)])
def test_the_explanations_table_serves_as_the_counter_strategy(size, permissive):
    need_module("mwrg_labels._kernel")
    chance, reused = random.Random(size), 0
    for seed in range(SEEDS // 3):
        game = generate("windy-grid", seed=seed, side=4, wind=0.4, dimensions=size)
        frontier = solve(game, permissive=permissive).value
        for most in (0.03, 0.1, 0.4, 0.9):
            bound = [int(x * (1 - most * chance.random())) for x in chance.choice(frontier)]
            result = check(game, bound, permissive=permissive, wants_strategy=True)
            if not result.holds:
                assert result.nearest == nearest(frontier, tuple(bound))
                counter = result.counter_strategy()
                assert verify(game, counter)
                alone = check(game, bound, permissive=permissive, explain=False)
                assert counter.to_json() == alone.counter_strategy().to_json()
                reused += result._evidence.closed_table is not None
    assert reused


def test_the_nearest_points_are_found_in_a_frontier_too_large_to_list():
    need_module("mwrg_labels._kernel")
    edges = [(0, 1, [0, 0]), (1, "goal", [5, 2**41]), (0, 2, [9, 0]), (42, "goal", [0, 0])]
    edges += [(i + 2, i + 3, [2**i * x, 2**i * (1 - x)]) for i in range(40) for x in (0, 1)]
    game = Game.from_edges(edges, dimensions="xy", initial=0, targets=["goal"], player2=[1])
    assert check(game, [4, 2**42], timeout=60).nearest == [(5, 2**41)]
