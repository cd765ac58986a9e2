"""Each stored sample of version 1 still opens, and what it says is still written."""

import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from mwrg_core import Game, Subject, TransitionSystem, load_game, load_result
from support.tools import GAMES, ROOT

SAMPLES = ROOT / "tests" / "formats" / "v1"
GAME = SAMPLES / "game.yaml"
PAPER = GAMES / "running-example.yaml"
SCHEMAS = {
    "game.yaml": "game",
    "pipeline.yaml": "pipeline",
    "result.json": "result",
    "run.json": "run",
    "strategy.json": "strategy",
    "counter-strategy.json": "counter-strategy",
    "certificate.json": "certificate",
    "verdict.json": "verdict",
    "subset-sum.yaml": "subset-sum",
    "states.json": "states",
    "game.map.json": "dimacs-map",
}


def read(path):
    return yaml.safe_load(Path(path).read_text(encoding="utf-8"))


def cut_to(stored, written):
    """`written` without the keys that `stored` lacks, since a later release may add some."""
    if isinstance(stored, dict) and isinstance(written, dict):
        return {key: cut_to(stored[key], x) for key, x in written.items() if key in stored}
    if isinstance(stored, list) and isinstance(written, list) and len(stored) == len(written):
        return list(map(cut_to, stored, written))
    return written


def assert_still_written(name, written, *uncovered):
    stored = {key: x for key, x in read(SAMPLES / name).items() if key not in uncovered}
    assert cut_to(stored, written) == stored
    assert stored.keys() | set(uncovered) <= written.keys()


@pytest.mark.parametrize("name", SCHEMAS)
def test_the_sample_fits_its_schema(name):
    schema = json.loads((ROOT / "schemas" / f"{SCHEMAS[name]}.schema.json").read_text())
    errors = jsonschema.Draft202012Validator(schema).iter_errors(read(SAMPLES / name))
    assert [error.message for error in errors] == []


@pytest.mark.parametrize(
    ("game", "name"),
    [(GAME, "strategy.json"), (PAPER, "counter-strategy.json"), (PAPER, "certificate.json")],
)
def test_the_proof_is_still_valid(mwrg, game, name):
    assert mwrg("verify", game, SAMPLES / name).code == 0


def test_the_game_and_its_result(mwrg):
    assert load_result(SAMPLES / "result.json").value == [(5, 3), (9, 1)]
    assert_still_written("result.json", mwrg("solve", GAME, "--solver", "fixpoint", "--json").json)


def test_the_pipeline_and_its_run(mwrg):
    assert_still_written("run.json", mwrg("run", SAMPLES / "pipeline.yaml", "--json").json)


def test_the_strategy(mwrg):
    """Only one strategy ensures this point."""
    assert mwrg("solve", GAME, "--point", "5,3", "--strategy", "written.json").code == 0
    assert_still_written("strategy.json", read("written.json"))


def test_the_counter_strategy(mwrg):
    assert mwrg("check", PAPER, "--bound", "7,8", "--strategy", "written.json").code == 1
    assert_still_written("counter-strategy.json", read("written.json"), "table")


def test_the_certificate(mwrg):
    assert mwrg("solve", PAPER, "--certificate", "written.json").code == 0
    assert_still_written("certificate.json", read("written.json"), "states", "table")


def test_the_verdict(mwrg):
    outcome = mwrg("verify", PAPER, SAMPLES / "certificate.json", "--json")
    assert_still_written("verdict.json", outcome.json, "reason")


def test_the_subset_sum(mwrg):
    assert mwrg("reduce", "subset-sum", SAMPLES / "subset-sum.yaml", "--out", "sum.yaml").code == 0
    outcome = mwrg("check", "sum.yaml", "--json")
    assert (outcome.json["bound"], outcome.json["holds"]) == ([8, 5], True)


def test_the_dimacs_map(mwrg):
    assert load_game([SAMPLES / "game.gr", SAMPLES / "game.map.json"]) == load_game(GAME)
    assert mwrg("export", GAME, "--out", "game.gr").code == 0
    assert_still_written("game.map.json", read("game.map.json"))


def test_the_states():
    edges = [
        {"from": "start", "to": "goal", "weight": [1]},
        {"from": "start", "to": "fork", "weight": [1]},
        {"from": "fork", "to": "goal", "weight": [1], "penalty": 0},
        {"from": "fork", "to": "trap", "weight": [1], "penalty": 7},
        {"from": "trap", "to": "trap", "weight": [1]},
    ]
    roles = {"initial": "start", "targets": ["goal"], "player2": ["start"]}
    game = Game.from_edges(edges, dimensions=["cost"], **roles)
    assert_still_written("states.json", json.loads(TransitionSystem(Subject(game=game)).name_map()))
