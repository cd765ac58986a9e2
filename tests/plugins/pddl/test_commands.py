import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

from mwrg_core import load_game, solve, verify
from support.tools import GAMES, ROOT, public_data

EXAMPLE = ROOT / "examples" / "planning"
FILES = EXAMPLE / "domain.pddl", EXAMPLE / "problem.pddl"


@pytest.mark.parametrize("fact", ["(at ridge)", "AT(Ridge)", '"at ridge"', '"(at ridge)" & !stuck'])
def test_a_condition_names_a_fact_in_any_spelling(mwrg, fact):
    assert mwrg("solve", *FILES, "--avoid", fact, "--json").json["value"] == [[4.5, 8]]


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("(at rigde)", 'no object is named "rigde". Did you mean "ridge"?'),
        ('stuck | "(sampeld crater)"', 'no predicate is named "sampeld"'),
        ('"(at)"', "at takes 1 argument"),
        ("stuk", 'Did you mean "stuck"?'),
        ('"{(at ridge)}"', "pick states by their facts"),
    ],
)
def test_a_misspelt_fact_is_refused(mwrg, condition, message):
    outcome = mwrg("solve", *FILES, "--avoid", condition)
    assert outcome.code == 2 and message in outcome.err


def test_a_fact_that_never_changes_is_true_everywhere_or_nowhere(mwrg):
    assert mwrg("solve", *FILES, "--avoid", "(sand lander crater)", "--json").json["value"] == []
    assert len(mwrg("solve", *FILES, "--avoid", "(sand lander ridge)", "--json").json["value"]) == 2


def test_proofs_verify_and_a_false_one_does_not(mwrg):
    mwrg("solve", *FILES, "--certificate", "c.json")
    assert mwrg("verify", *FILES[::-1], "c.json").code == 0
    assert mwrg("check", *FILES, "--bound", "4,9", "--strategy", "no.json").code == 1
    assert mwrg("verify", *FILES, "no.json").code == 0
    proof = json.loads(Path("no.json").read_text())
    Path("no.json").write_text(json.dumps(proof | {"refutes": [4.5, 9]}))
    assert mwrg("verify", *FILES, "no.json").code == 1


def test_the_examples_pipeline_passes_and_writes_a_policy(mwrg):
    assert mwrg("run", EXAMPLE / "pipeline.yaml", "--out", "out").code == 0
    rule = "rule 3\nif   (at crater) (stuck)\ndo   (dig-out)\nthen 2\n"
    assert rule in Path("out/rules.policy").read_text()


def test_a_policy_marks_the_outcomes_that_a_mission_rules_out(mwrg):
    mwrg("solve", *FILES, "--faults", 0, "--strategy", "s.json")
    mwrg("export", *FILES, "--faults", 0, "--strategy", "s.json", "--out", "a.policy")
    assert "do   (cross lander crater)\nthen 2 | -\n" in Path("a.policy").read_text()


def test_a_policy_needs_a_strategy_and_a_game_from_pddl(mwrg):
    assert "needs a strategy" in mwrg("export", *FILES, "--out", "a.policy").err
    mwrg("solve", game := GAMES / "per-play.yaml", "--strategy", "s.json")
    outcome = mwrg("export", game, "--strategy", "s.json", "--out", "a.policy")
    assert outcome.code == 2 and "read from PDDL" in outcome.err


def test_published_problems_get_their_published_answers(tmp_path):
    with tarfile.open(public_data("fond.tar.gz")) as archive:
        files = {
            x.name.removeprefix("./"): archive.extractfile(x).read() for x in archive if x.isfile()
        }
    answers = json.loads(files["answers.json"])
    # Its goal holds at the start. The published 1 comes from a planner that always makes a move.
    answers["blocksworld-ex/p05"] = 0
    for place, (name, steps) in enumerate(answers.items()):
        (both := tmp_path / "both.pddl").write_bytes(
            files[f"{name.partition('/')[0]}/domain.pddl"] + b"\n" + files[f"{name}.pddl"]
        )
        result = solve(game := load_game(both))
        assert result.value == ([] if steps is None else [(steps,)]), name
        assert place % 4 or verify(game, result.certificate()), name
    assert len(answers) == 69


def test_proofs_and_policies_do_not_depend_on_hashing(tmp_path):
    script = "import sys; from mwrg_core import *; game = load_game(sys.argv[1:]);"
    script += "result = solve(game); export(game, 'a.policy', strategy=result.strategy());"
    script += "print(result.certificate().to_json(), open('a.policy').read())"
    command = [sys.executable, "-c", script, *FILES]
    one, two = (
        subprocess.check_output(command, cwd=tmp_path, env={**os.environ, "PYTHONHASHSEED": seed})
        for seed in "12"
    )
    assert one == two
