from dataclasses import replace

import pytest

from mwrg_conformance import oracle, suite
from mwrg_conformance.games import random_game
from mwrg_core import ConformanceError, Solution, Witness, check_solver, load_game, solve
from support.plugins import registry_with_solver


def caught(answer, tmp_path):
    """The suite's message, and the game that it prints."""
    registry = registry_with_solver(answer)
    with pytest.raises(ConformanceError) as failure:
        check_solver("trial", registry=registry)
    message, _, text = str(failure.value).partition("\n\n")
    (tmp_path / "smallest.yaml").write_text(text)
    return message, load_game(tmp_path / "smallest.yaml"), registry


def test_catches_a_solver_that_takes_player_2_for_a_helper(tmp_path):
    def helped(problem):
        game = replace(problem.game, player2=frozenset())
        return Solution(points=problem.delegate(game=game).points)

    message, game, registry = caught(helped, tmp_path)
    assert "the right value is" in message
    assert game.edge_count == 2 and len(game.player2) == 1
    assert solve(game, solver="trial", registry=registry).value != solve(game).value


def test_catches_a_solver_that_wins_by_looping_at_no_cost(tmp_path):
    def looping(problem):
        game = problem.game
        loops = {e.tail for e in game.edges() if e.tail == e.head and not any(e.weight)}
        return problem.delegate(game=replace(game, targets=game.targets | loops))

    message, game, _ = caught(looping, tmp_path)
    assert "it gives [[0, 0]], and the right value is []" in message
    assert [(e.tail, e.head, e.weight) for e in game.edges()] == [(0, 0, (0, 0))]


def test_catches_right_values_with_a_wrong_strategy(tmp_path):
    def idle(problem):
        return replace(problem.delegate(), witness=lambda point: Witness(0, lambda label: []))

    assert "is invalid" in caught(idle, tmp_path)[0]


def test_catches_a_wrong_verdict(tmp_path):
    def gives_up(problem):
        return Solution(points=[]) if problem.bound else problem.delegate()

    assert "it says that the bound [[null, null]] fails" in caught(gives_up, tmp_path)[0]


def test_catches_sums_that_wrap_round(tmp_path):
    def wrapping(problem):
        return Solution(points=[tuple(x % 2**64 for x in p) for p in problem.delegate().points])

    assert max(map(max, solve(caught(wrapping, tmp_path)[1]).value)) >= 2**64


def test_catches_a_solver_that_never_returns(tmp_path, monkeypatch):
    def spins(problem):
        while True:
            pass

    monkeypatch.setattr(suite, "SECONDS_PER_QUESTION", 0.05)
    assert "no answer" in caught(spins, tmp_path)[0]


def test_refusing_everything_is_no_pass():
    registry = registry_with_solver(None, refusal=lambda self, problem: "not today")
    with pytest.raises(ConformanceError, match=r"refused every question.*not today"):
        check_solver("trial", games=1, registry=registry)


def test_the_random_games_hold_every_hard_feature():
    games = [random_game(seed) for seed in range(300)]
    ends = [list(zip(game.tails, game.heads, strict=True)) for game in games]
    frontiers = [oracle.frontier(game, solve(game).question, 0) for game in games]
    assert {len(game.dimensions) for game in games} == {1, 2, 3, 4}
    assert {len(game.targets) for game in games} >= {0, 1, 2}
    assert any(len(set(pairs)) < len(pairs) for pairs in ends)
    assert any(e.tail == e.head and not any(e.weight) for game in games for e in game.edges())
    assert any(g.is_dead_end(v) for g in games for v in g.player2 - g.targets)
    assert sum(not points for points in frontiers) > 30
    assert sum(len(points) > 1 for points in frontiers) > 60
