"""A game keeps its stored result, whatever other games there are."""

import json
from pathlib import Path

import pytest

from mwrg_core import load_game, solve
from support.pipelines import GAME, files_in, pipeline, statuses, write

WORSE = GAME.replace("[9, 1]", "[9, 2]")
BETTER = GAME.replace("[9, 1]", "[8, 1]")
GATE = "{solve: , expect: {no_worse_than: stored/value.json}}"


@pytest.fixture
def run(mwrg):
    return lambda *options: mwrg("run", "pipeline.yaml", "--no-cache", *options)


def games(*names, text=GAME):
    for path in Path("games").rglob("*.yaml"):
        path.unlink()
    for name in names:
        write(f"games/{name}.yaml", text)


@pytest.fixture(params=["today", "by the release"])
def update(request, run):
    pipeline(GATE, game="games/**/*.yaml")

    def update():
        assert run("--update").code == 0
        for path in Path("stored").rglob("*.json") if request.param != "today" else ():
            data = json.loads(path.read_text())
            del data["game"], data["pipeline"], data["strategies"]
            path.write_text(json.dumps(data))

    return update


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("x/a", "x/a b"),
        ("x/a b", "x/a"),
        ("x/a b", "x/a y/a b"),
        ("x/a y/a", "x/a"),
    ],
)
def test_a_game_keeps_its_baseline_whatever_else_matches(run, update, before, after):
    def status():
        outcome = run("--json").json
        return next(x["steps"][0]["status"] for x in outcome["games"] if "x/a" in x["game"])

    games(*before.split())
    update()
    games(*after.split())
    assert status() == "passed"
    write("games/x/a.yaml", WORSE)
    assert status() == "failed"
    assert "gives up: time 9, energy 1 (now: time 9, energy 2)" in run("--update").err
    assert set(statuses(run("--json"))) == {"passed"}


def test_a_new_game_is_not_held_to_anothers_baseline_and_replaces_none(run):
    pipeline(GATE, game="games/*.yaml")
    games("b", text=BETTER)
    run("--update")
    stored = files_in("stored")
    write("games/a.yaml", GAME)
    assert statuses(run("--json")) == ["error", "passed"]
    assert "gives up" not in run("--update").err
    assert files_in("stored").items() > stored.items()


def test_a_baseline_whose_game_has_gone_is_reported(run, update):
    games("a", "b", "c")
    update()
    games("a", "c")
    outcome = run("--markdown", "a.md", "--junit", "a.xml", "--json")
    assert outcome.code == 0
    texts = outcome.err, outcome.json["notes"][0], *(Path(x).read_text() for x in ("a.md", "a.xml"))
    assert all("stored/b/value.json" in text and "its 2 guarantees" in text for text in texts)
    is_own = "games/b.yaml" in outcome.err
    listed = run("--update").err
    assert "gives up: time 5, energy 3" in listed and "gives up: time 9, energy 1" in listed
    assert Path("stored/b").exists() != is_own


def test_a_renamed_game_is_held_to_what_lies_in_its_place(run, update):
    games("a")
    update()
    games("b", text=WORSE)
    assert statuses(run("--json")) == ["failed"]


def test_another_pipelines_baselines_are_left_alone_while_it_is_there(run, mwrg):
    games("a", "b", "c", "d")
    text = pipeline(GATE.replace("stored/", "../stored/"), game="'../games/[cd].yaml'").read_text()
    mwrg("run", write("other/pipeline.yaml", text), "--update")
    pipeline(GATE, game="'games/[ab].yaml'")
    run("--update")
    assert len(files_in("stored")) == 4 and run().err == ""
    Path("other/pipeline.yaml").unlink()
    assert run().err.count("which is gone") == 2


def test_stored_answers_are_no_games_and_stored_proofs_are_found_too(run, mwrg):
    mwrg("export", write("game.yaml", GAME), "--out", "a.json")
    solve(load_game("a.json")).strategy().save("stored/plan.json")
    pipeline(GATE, "verify: {file: stored/plan.json}", game="'**/*.json'")
    assert run("--update").code == 0
    assert statuses(run("--json")) == ["passed"] * 2
    mwrg("export", "game.yaml", "--out", "b.json")
    assert statuses(run("--json"))[:2] == ["passed"] * 2


@pytest.mark.parametrize(
    ("options", "difference"),
    [
        ("order: lexicographic", "order was componentwise, and is now lexicographic."),
        ("permissive: true", "permissive was false, and is now true."),
        ("from: bridge", "from was depot, and is now bridge."),
        ("avoid: bridge", "avoid was not set, and is now bridge."),
    ],
)
def test_another_question_is_told_apart(run, options, difference):
    pipeline(GATE)
    run("--update")
    pipeline(GATE.replace("solve: ", f"solve: {{{options}}}"))
    assert f"answers another question: {difference}" in run().err
    assert "gives up: time 5, energy 3" in run("--update").err
