"""What a user sees of a mission, on the warehouse example."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest

from mwrg_core import (
    Controller,
    Game,
    InputError,
    Move,
    State,
    Strategy,
    export,
    load_game,
    load_result,
    solve,
    verify,
)
from support.tools import ROOT

FILE = ROOT / "examples/warehouse/game.yaml"
GAME = load_game(FILE, faults=1)


def plan(*rows, game=GAME, ensures=(999, 999)):
    """States from `(vertex, {edge: next state})`."""
    states = tuple(
        State(name, tuple(Move(e, game.vertices[game.heads[e]], n) for e, n in moves.items()))
        for name, moves in rows
    )
    return Strategy(question=solve(game).question, ensures=ensures, states=states)


SPRINT = [
    ("charger", {0: 1}),
    ("crossing", {2: 2, 3: 0}),
    ("shelf", {6: 3}),
    ("doorway", {8: 4, 9: 2}),
    ("dock", {}),
]


def test_a_positional_strategy_may_loop_as_long_as_faults_last():
    assert verify(GAME, plan(*SPRINT, ensures=(38, 23)))
    assert "a play has spent" in verify(GAME, plan(*SPRINT, ensures=(37, 23))).reason
    endless = load_game(FILE)
    assert "may never end" in verify(endless, plan(*SPRINT, game=endless)).reason


@pytest.mark.parametrize(
    ("rows", "state", "reason"),
    [
        ([("charger", {14: 1}), ("dock", {})], 1, "stops here, with this still to do: F (shelf &"),
        (
            [
                ("charger", {4: 1}),
                ("wall", {5: 2}),
                ("shelf", {12: 3}),
                ("forklift lane", {13: 4}),
                ("dock", {}),
            ],
            3,
            "it is to be avoided (zone)",
        ),
        ([*SPRINT[:3], ("doorway", {8: 4}), SPRINT[4]], 3, "has 1 fault left, and its edge 9"),
        ([*SPRINT[:3], ("doorway", {9: 2}), SPRINT[4]], 3, "edge 8 to dock has no answer"),
    ],
)
def test_the_verifier_says_where_a_strategy_breaks_the_mission(rows, state, reason):
    verdict = verify(GAME, plan(*rows))
    assert (verdict.valid, verdict.state) == (False, state) and reason in verdict.reason


@pytest.mark.parametrize(
    "command",
    [
        ["solve", "--strategy"],
        ["solve", "--certificate"],
        ["check", "--bound", "1,1", "--strategy"],
    ],
)
def test_verify_names_the_options_that_a_proof_was_made_with(mwrg, command):
    export(replace(GAME, mission=type(GAME.mission)()), "bare.yaml")
    options = ["--goal", "F (shelf & F dock)", "--avoid", "zone", "--faults", "2"]
    mwrg(*command, "proof.json", "bare.yaml", *options)
    without = mwrg("verify", "bare.yaml", "proof.json")
    assert without.code == 1
    assert "--goal 'F (shelf & F dock)' --avoid zone --faults 2: give those" in without.out
    assert mwrg("verify", "bare.yaml", "proof.json", *options[:-1], "3").code == 1
    assert (
        mwrg("verify", "bare.yaml", "proof.json", *options, "--goal", "F(shelf&&F dock)").code == 0
    )


def test_a_certificate_for_fewer_faults_is_rejected():
    certificate = solve(load_game(FILE, faults=0)).certificate()
    assert not verify(GAME, replace(certificate, question=solve(GAME).question))


def test_an_avoided_target_loses():
    game = Game.from_edges([("a", "b", 1)], dimensions=["t"], initial="a", targets=["b"])
    assert (
        solve(game.with_mission(avoid="b")).value == solve(game.with_mission(avoid="a")).value == []
    )


def test_a_goal_goes_on_past_the_targets():
    game = Game.from_edges(
        [("a", "b", 1), ("b", "c", 2)], dimensions=["t"], initial="a", targets=["b"]
    )
    assert solve(game.with_mission(goal="F (target & X c)")).value == [(3,)]


def test_a_lost_mission_shows_the_play_and_where_it_breaks(mwrg):
    outcome = mwrg(
        "solve", FILE, "--goal", "F dock & (!crossing U shelf)", "--avoid", "wall", "--json"
    )
    assert (outcome.code, outcome.json["value"]) == (0, [])
    assert outcome.json["plays"][0]["vertices"][-1] == "crossing"
    assert "breaks at crossing" in outcome.json["breach"]
    Path("result.json").write_text(outcome.out)
    assert load_result("result.json").to_json() == outcome.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--faults", "-1"], "the number of faults: -1 is negative"),
        (["--faults", "1.5"], "must be whole"),
        (["--goal", "F (shelf &"], "the goal, column 11"),
        (["--goal", "F shelv"], 'Did you mean "shelf"'),
        (["--avoid", "zome"], 'Did you mean "zone"'),
    ],
)
def test_a_bad_mission_is_refused(mwrg, options, cause):
    outcome = mwrg("solve", FILE, *options)
    assert outcome.code == 2 and cause in outcome.err


def test_a_vertex_with_only_faulty_edges_is_refused():
    edge = {"from": "a", "to": "b", "weight": 1, "fault": True}
    game = Game.from_edges([edge], dimensions=["t"], initial="a", targets=["b"], player2=["a"])
    assert solve(game).value == [(1,)]
    with pytest.raises(InputError, match="every edge of player 2's vertex a is faulty"):
        game.with_mission(faults=3)


def test_a_goal_that_holds_at_once_gets_a_note(mwrg):
    assert "holds at the initial vertex" in mwrg("solve", FILE, "--goal", "G !wall").err


@pytest.mark.parametrize("name", ["copy.json", "copy.yaml"])
def test_a_game_file_keeps_the_mission(tmp_path, name):
    export(GAME, tmp_path / name)
    for copy in (load_game(tmp_path / name), pickle.loads(pickle.dumps(GAME))):
        assert (copy, copy.faulty) == (GAME, GAME.faulty)


def test_a_format_that_drops_the_mission_says_so(mwrg):
    assert "leaves the mission out" in mwrg("export", FILE, "--out", "game.gr").err


def test_a_retry_loop_from_python_costs_one_try_for_each_fault():
    def moves(state):
        if state == "try":
            yield "done", 1
            yield {"to": "try", "weight": 10, "fault": True}

    for faults in (0, 1, 500):
        game = Game.explore(
            "try",
            moves,
            dimensions=["t"],
            is_player2=lambda state: True,
            labels={"ok": lambda state: state == "done"},
            goal="F ok",
            faults=faults,
        )
        assert solve(game).value == [(1 + 10 * faults,)]


def test_the_controller_follows_the_mission():
    controller = Controller(GAME, plan(*SPRINT))
    for place in ("crossing", "charger", "crossing"):
        controller.observe(place)
    with pytest.raises(InputError, match="player 2 has no fault left"):
        controller.observe("charger")
    controller.observe("shelf")
    assert controller.progress == "still to do: F dock; 0 faults left"
    controller.observe("doorway")
    controller.observe("dock")
    assert controller.finished and controller.spent == (37, 22)


def test_play_shows_the_progress(mwrg, monkeypatch):
    answers = iter(["2", "quit"])
    monkeypatch.setattr("builtins.input", lambda _: next(answers))
    shown = mwrg("play", FILE, "--faults", 2).out
    assert "2 faults left" in shown and "1 fault left" in shown and "a fault" in shown


def test_names_that_look_like_the_products_stay_the_users():
    edges = [("a", "a @ won", 1), ("a @ won", "a", 2)]
    game = Game.from_edges(edges, dimensions=["t"], initial="a").with_mission(goal="X X a")
    result = solve(game)
    assert [state.vertex for state in result.strategy().states] == ["a", "a @ won", "a"]
    assert verify(game, result.certificate())
