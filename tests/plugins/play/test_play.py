import io
from pathlib import Path

import pytest

from support.tools import GAMES

GAME = GAMES / "running-example.yaml"


@pytest.fixture
def play(mwrg, monkeypatch):
    def run(typed, *arguments):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return mwrg("play", *arguments)

    return run


@pytest.mark.parametrize(("typed", "answer"), [("v1\n", "v7"), ("2\n", "v6"), (" [2] \r\n", "v6")])
def test_player_1_answers_and_the_budget_is_shown(play, typed, answer):
    outcome = play(typed, GAME)
    assert outcome.code == 0
    assert f"player 1: v4 -> {answer}   spent: time 7 of 8, energy 7 of 8" in outcome.out
    assert outcome.out.endswith("reaches the target v9 with time 8, energy 8, as promised.\n")


@pytest.mark.parametrize("typed", ["", "quit\n", "\nv33\n0\n4\nundo\nq\n"])
def test_leaving_or_mistyping_makes_no_move(play, typed):
    outcome = play(typed, GAME)
    assert (outcome.code, outcome.out.splitlines()[-1]) == (0, "Stopped at v0.")


def test_allowed_moves_are_offered_and_can_be_taken_back(play):
    outcome = play("v2\nundo\nv3\nv6\n", GAMES / "permissive-example.yaml", "--permissive")
    assert outcome.out.count("At v1, player 1 allows these. Player 1 has cost 5, penalty 10") == 2
    assert "with cost 6, penalty 12" in outcome.out


def test_a_lexicographic_promise_is_not_shown_as_a_limit_on_each_dimension(play):
    outcome = play("v1\n", GAME, "--order", "lexicographic", "--priority", "energy")
    assert "spent: time 10, energy 6\n" in outcome.out
    assert "keeps the promise of time 8, energy 8 or better (by energy, then time)" in outcome.out


def test_parallel_edges_are_chosen_by_number(play):
    Path("game.yaml").write_text(
        "{format: mwrg-game/1, dimensions: [x], initial: a, targets: [1], player2: [a], edges: "
        "[{from: a, to: 1, weight: 0.5}, {from: a, to: 1, weight: 2, action: ferry}]}"
    )
    outcome = play("1\n[1]\n", "game.yaml")
    assert "Several edges lead to 1" in outcome.out
    assert "1 (ferry)" in outcome.out
    assert "with x 0.5" in outcome.out


def test_a_strategy_file_is_verified_first(mwrg, play):
    mwrg("solve", GAME, "--strategy", "s.json")
    assert play("v3\n", GAME, "--strategy", "s.json").out.endswith("as promised.\n")
    assert play("", GAME, "--strategy", "s.json", "--target", "v4").code == 1
    assert play("", GAME, "--strategy", "s.json", "--permissive").code == 2


def test_a_lost_game_has_nothing_to_play_against(play):
    outcome = play("", GAMES / "per-play.yaml", "--from", "trap")
    assert outcome.code == 2
    assert "cannot force a target" in outcome.err
