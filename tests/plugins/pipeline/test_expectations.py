from pathlib import Path

import pytest

from support.pipelines import GAME, files_in, pipeline, probe, statuses, write


@pytest.mark.parametrize(
    ("step", "expect", "complaint"),
    [
        ("solve: ", "value: [[9, 1], [5, 3]]", None),
        ("solve: ", "value: [{time: 5, energy: 3}, {energy: 1, time: 9.0}]", None),
        ("solve: ", "value: [[5, 3]]", "found, but not expected: time 9, energy 1"),
        ("solve: ", "value: [[5, 3], [9, 1], [7, 2]]", "but not found: time 7, energy 2"),
        ("solve: ", "value: []", "found, but not expected"),
        ("solve: {from: customer, targets: depot}", "value: []", None),
        ("solve: {order: lexicographic}", "value: [5, 3]", None),
        ("solve: ", "contains: [[9, 1]]", None),
        ("solve: ", "contains: [[10, 10]]", "not found: time 10, energy 10"),
        ("solve: ", "points: 2", None),
        ("solve: ", "points: 3", "expected 3 points, found 2"),
        ("solve: {solver: fixpoint}", "agrees_with: value", None),
        ("solve: {order: lexicographic}", "agrees_with: value", "only there: time 9, energy 1"),
        ("solve: {from: bridge}", "agrees_with: value", "only here: time 1, energy 1"),
        ("solve: {permissive: true}", "agrees_with: value", "different dimensions"),
        ("solve: ", "agrees_with: verdict", None),
        ("check: {bound: [5, 3]}", "holds: false", "was expected to fail, but holds"),
        ("check: {bound: [5, 2]}", "holds: true", "cannot ensure time <= 5, energy <= 2"),
        ("check: {bound: [5, 2]}", "holds: null", None),
        ("check: {bound: [8, 2]}", "holds: false, agrees_with: value", None),
        ("check: {bound: [1, 1], from: bridge}", "agrees_with: value", "holds, but no point"),
        ("check: {bound: [9, 1]}", "agrees_with: verdict", None),
        ("check: {bound: [1, 1]}", "holds: null, agrees_with: verdict", "fails here and holds"),
    ],
)
def test_expectation(run, step, expect, complaint):
    pipeline(
        "{id: value, solve: }",
        "{id: verdict, check: {bound: [5, 3]}}",
        f"{step}\nexpect: {{{expect}}}",
        "{id: last, solve: }",
    )
    outcome = run()
    assert outcome.code == (complaint is not None)
    assert (complaint or "4 passed") in outcome.out
    assert "PASSED  last" in outcome.out


def test_an_expected_point_of_the_wrong_size_is_bad_input(run):
    pipeline("solve:\nexpect: {contains: [[1, 2, 3]]}")
    outcome = run()
    assert outcome.code == 2
    assert "pipeline.yaml:5: an expected point has 3 numbers" in outcome.err


def test_agreement_covers_every_vertex_when_both_have_them(run):
    pipeline(
        "{id: a, solve: {all: true, from: bridge}}",
        "{solve: {all: true, from: bridge, player2: depot}, expect: {agrees_with: a}}",
    )
    assert "only here from depot: time 9, energy 3" in run().out


GATE = "{solve: , expect: {no_worse_than: stored/value.json}}"


def test_the_gate_passes_gains_and_shows_losses(run):
    pipeline(GATE)
    missing = run()
    assert missing.code == 2
    assert "--update writes it" in missing.err
    assert run("--update").code == 0
    stored = files_in("stored")

    write("game.yaml", GAME.replace("[9, 1]", "[8, 0.5]"))
    assert run().code == 0
    write("game.yaml", GAME.replace("[9, 1]", "[9, 2]"))
    worse = run()
    assert worse.code == 1
    assert "lost: time 9, energy 1 (now: time 9, energy 2)" in worse.out
    assert "lost: time 5" not in worse.out
    write("game.yaml", GAME.replace("targets: [customer]", "targets: []"))
    assert run().out.count("(now: player 1 cannot force a target)") == 2
    assert files_in("stored") == stored

    assert run("--update").code == run().code == 0
    assert files_in("stored") != stored


def test_the_gate_compares_in_the_order_of_the_question(run):
    pipeline(GATE.replace("solve: ", "solve: {order: lexicographic}"))
    run("--update")
    write("game.yaml", GAME.replace("[4, 2]", "[3, 50]"))
    assert run().code == 0
    write("game.yaml", GAME.replace("[4, 2]", "[5, 0]"))
    assert run().code == 1
    pipeline(GATE)
    assert "answers another question" in run().err


def test_the_gate_covers_every_vertex(run):
    pipeline(GATE.replace("solve: ", "solve: {all: true, from: bridge}"))
    run("--update")
    write("game.yaml", GAME.replace("[9, 1]", "[9, 2]"))
    assert "lost from depot: time 9, energy 1" in run().out


def test_each_game_and_cell_has_its_own_stored_result(run):
    write("other.yaml", GAME)
    pipeline(GATE[:-1] + ", matrix: {from: [depot, bridge]}}", game="[game.yaml, other.yaml]")
    assert run("--update").code == run().code == 0
    assert sorted(files_in("stored")) == [
        f"{game}/value.from={vertex}.json"
        for game in ("game", "other")
        for vertex in ("bridge", "depot")
    ]


def test_update_stores_no_partial_result(run):
    pipeline(GATE.replace("solve: ", f"solve: {probe('give-up')}"))
    assert statuses(run("--update", "--json")) == ["limit"]
    assert not Path("stored").exists()


def test_update_replaces_nothing_but_a_stored_result(run):
    write("stored/value.json", '{"precious": true}')
    pipeline(GATE)
    assert run("--update").code == 2
    assert files_in("stored") == {"value.json": b'{"precious": true}'}
