"""The files, flags, keys and exit codes that users' scripts depend on, through the command."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from mwrg_core import InputError, load_game, solve

FILES = {
    "delivery.yaml": """\
format: mwrg-game/1
name: delivery
dimensions: [time, energy]
initial: depot
targets: [customer]
player2: [bridge]
vertices: [island]
bound: [8, 8]
edges:
  - {from: depot, to: bridge, weight: [4, 2]}
  - {from: depot, to: customer, weight: {time: 9, energy: 1}, action: ferry, penalty: 3}
  - {from: bridge, to: customer, weight: [1, 1]}
""",
    "strategy.json": """\
{"format": "mwrg-strategy/1", "player": 1, "order": "componentwise", "permissive": false,
 "dimensions": ["time", "energy"], "ensures": [5, 3], "start": 0,
 "states": [{"vertex": "depot", "moves": [{"edge": 0, "to": "bridge", "next": 1}]},
            {"vertex": "bridge", "moves": [{"edge": 2, "to": "customer", "next": 2}]},
            {"vertex": "customer", "moves": []}]}
""",
    "time.gr": "p sp 9 3\na 1 2 4\na 2 9 1\na 1 9 9\n",
    "dist.gr": "p sp 9 3\na 1 2 2\na 2 9 1\na 1 9 1\n",
    "player2.txt": "1\n",
    "tolls.csv": "from,to,time,toll\na,b,1,7\n",
    "sum.yaml": "{format: mwrg-subset-sum/1, numbers: [3, 5, 5], total: 8}",
}
GAME = "delivery.yaml"
ROADS = ("time.gr", "dist.gr", "--from", 1, "--target", 9)


@pytest.fixture(autouse=True)
def _files(mwrg):
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.fixture
def run(mwrg):
    def pipeline(game, *steps):
        text = f"format: mwrg-pipeline/1\ngame: {game}\nsteps:\n"
        Path("pipeline.yaml").write_text(text + "".join(f"  - {step}\n" for step in steps))
        return mwrg("run", "pipeline.yaml", "--json")

    return pipeline


def steps_of(outcome, key):
    return [step[key] for game in outcome.json["games"] for step in game["steps"]]


def test_a_result_says_which_question_it_answers(mwrg):
    result = mwrg("solve", GAME, "--all", "--solver", "fixpoint", "--json").json
    assert result == {
        "format": "mwrg-result/1",
        "order": "componentwise",
        "priority": [],
        "permissive": False,
        "per_play": False,
        "solver": "fixpoint",
        "dimensions": ["time", "energy"],
        "from": "depot",
        "value": [[5, 3], [9, 1]],
        "values": {
            "island": [],
            "depot": [[5, 3], [9, 1]],
            "bridge": [[1, 1]],
            "customer": [[0, 0]],
        },
        "complete": True,
    }


@pytest.mark.parametrize(
    ("flags", "value"),
    [
        ("--order lexicographic", [[5, 3]]),
        ("--order lexicographic --priority energy", [[9, 1]]),
        ("--permissive", [[5, 3, 3], [9, 1, 1], [9, 3, 0]]),
        ("--permissive --order lexicographic", [[5, 3, 3]]),
        ("--permissive --order lexicographic --priority penalty", [[9, 3, 0]]),
        ("--permissive --order lexicographic --priority penalty --per-play", [[9, 1, 0]]),
        ("--threads 1 --timeout 60 --max-memory 64G --epsilon 0.1", [[5, 3], [9, 1]]),
        ("--from island", []),
        ("--target bridge --target customer", [[4, 2], [9, 1]]),
        ("--player2 depot", [[9, 3]]),
    ],
)
def test_solve_gives_vectors_in_dimension_order(mwrg, flags, value):
    outcome = mwrg("solve", GAME, *flags.split(), "--json")
    assert (outcome.code, outcome.json["value"]) == (0, value)


@pytest.mark.parametrize(
    ("flags", "bound", "holds"),
    [
        ("", [8, 8], True),
        ("--bound energy=1", [None, 1], True),
        ("--bound time=4.999", [Decimal("4.999"), None], False),
        ("--permissive", [8, 8, None], True),
        ("--permissive --bound 8,8,2", [8, 8, 2], False),
        ("--order lexicographic --bound 6,0", [6, 0], True),
    ],
)
def test_check_writes_a_proof_either_way(mwrg, flags, bound, holds):
    outcome = mwrg("check", GAME, *flags.split(), "--strategy", "proof.json", "--json")
    assert (outcome.json["bound"], outcome.json["holds"]) == (bound, holds)
    assert outcome.code == (0 if holds else 1)
    proof = json.loads(Path("proof.json").read_text())
    assert (proof["player"], "refutes" in proof) == ((1, False) if holds else (2, True))
    assert mwrg("verify", GAME, "proof.json").code == 0


def test_every_command_that_reads_a_game_takes_its_roles(mwrg):
    game = (*ROADS, "--player2-file", "player2.txt")
    assert mwrg("solve", *game, "--strategy", "s.json", "--json").json["value"] == [[9, 3]]
    assert mwrg("check", *game, "--bound", "dist=2").code == 1
    assert mwrg("verify", *game, "s.json").code == 0
    assert mwrg("verify", *ROADS, "s.json").code == 1
    assert mwrg("play", *ROADS, "--player2", 2).code == 0
    for command in (["export"], ["reduce", "prune"]):
        assert mwrg(*command, *game, "--to", "json", "--out", "copy").code == 0
        assert mwrg("solve", "copy", "--json").json["value"] == [[9, 3]]


@pytest.mark.parametrize(
    "format",
    [
        "yaml",
        "json",
        "csv",
        "dimacs",
        "graphml",
        "dot",
        "html",
        "prism",
        "drn",
        "jani",
        "promela",
        "dtcontrol",
    ],
)
def test_a_typed_strategy_is_exported_only_if_it_is_valid(mwrg, format):
    export = ("export", GAME, "--to", format, "--out", "model", "--strategy")
    Path("false.json").write_text(FILES["strategy.json"].replace("[5, 3]", "[5, 2]"))
    assert mwrg(*export, "false.json").code == 1
    assert not Path("model").exists()
    assert mwrg(*export, "strategy.json").code == 0
    assert Path("model").stat().st_size


def test_a_reduced_game_brings_its_bound(mwrg):
    assert mwrg("reduce", "subset-sum", "sum.yaml", "--out", "new.yaml").code == 0
    assert mwrg("check", "new.yaml", "--json").json["bound"] == [8, 5]
    assert mwrg("check", "new.yaml", "--bound", "7,5").code == 1


def test_a_new_game_is_yaml_unless_its_name_says_otherwise(mwrg):
    for command in (["generate", "random", "--seed", 1], ["reduce", "prune", GAME]):
        assert mwrg(*command, "--out", "new").code == 0
        assert Path("new").read_text() == mwrg(*command, "--out", "-").out
        assert Path("new").read_text().startswith("format: mwrg-game/1\n")


def test_a_pipeline_with_each_kind_of_step(run):
    outcome = run(
        GAME,
        "{id: frontier, solve: {order: componentwise}, expect: {value: [[5, 3], [9, 1]]}}",
        "{id: budget, check: {bound: {time: 8, energy: 8}}}",
        "{id: too-tight, check: {bound: [4, 4]}, expect: {holds: false}}",
        "export: {format: dot, of: budget, to: budget.dot}",
        "{id: extended, reduce: {using: extended-game}}",
        "solve: {game: extended, solver: fixpoint}",
    )
    assert (outcome.code, outcome.json["format"], outcome.json["passed"]) == (0, "mwrg-run/1", True)
    assert steps_of(outcome, "result")[-1]["value"] == [[5, 3, 3], [9, 1, 1], [9, 3, 0]]
    assert Path("mwrg-out/budget.dot").read_text().startswith("digraph")


def test_a_pipeline_takes_the_options_of_the_commands(run):
    outcome = run(
        "[{files: [time.gr, dist.gr], from: 1, targets: [9]},"
        " {files: tolls.csv, from: a, target: b, weights: [toll]}]",
        "solve: {}",
        "export: {to: dot, out: picture}",
        "reduce: {using: prune, out: pruned.json}",
    )
    assert [x["value"] for x in steps_of(outcome, "result")[::3]] == [[[5, 3], [9, 1]], [[7]]]
    assert Path("mwrg-out/time/picture").read_text().startswith("digraph")
    assert load_game("mwrg-out/tolls/pruned.json").dimensions == ("toll",)


def test_the_highest_exit_code_wins(run):
    steps = "{id: a, check: {bound: [1, 1]}}", "export: {of: a, format: dot}", "solve: {}"
    assert run(GAME, *steps).code == 1
    outcome = run(f"[{GAME}, absent.yaml]", *steps)
    assert outcome.code == 2
    assert steps_of(outcome, "status") == ["failed", "skipped", "passed", *["error"] * 3]


@pytest.mark.parametrize(
    ("command", "code", "message"),
    [
        ("solve time.gr dist.gr --from 1", 0, "the game has no targets: name one with --target"),
        ("check time.gr --from 1 --target 9", 2, "the game has no bound: give one with --bound"),
        (f"check {GAME} --permissive --bound 8,8", 2, "the question has 3 dimensions (time, en"),
        (f"export {GAME} --to tsv --out x", 2, '"tsv". There are: csv, dimacs,'),
        (f"export {GAME} --out x.txt", 2, "so name one of: csv, dimacs,"),
        (f"export {GAME} --to drn --out -", 2, "several files, so it needs --out FILE"),
    ],
)
def test_a_slip_is_answered_with_its_remedy(mwrg, command, code, message):
    outcome = mwrg(*command.split())
    assert outcome.code == code
    assert message in outcome.err


def test_a_key_that_is_no_typo_gets_the_list_of_keys(run):
    assert '"json". The keys are: ' in run(GAME, "solve: {json: true}").err


def test_python_takes_one_target_and_tells_a_path_from_a_game():
    assert solve(load_game("time.gr", initial=1, targets=9)).value == [(5,)]
    with pytest.raises(InputError, match="see load_game"):
        solve(GAME)


def test_plugins_are_listed_with_their_package(mwrg):
    listed = mwrg("plugins", "--json").json
    assert {tuple(entry) for entry in listed} == {("kind", "name", "package", "version")}
    solvers = {entry["name"] for entry in listed if entry["kind"] == "solver"}
    assert solvers >= {"label-setting", "fixpoint", "aptime", "extended-game"}
