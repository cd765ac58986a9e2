"""The robot, the attack and the shield, run as their READMEs say."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from mwrg_core import load_game, load_strategy
from support import checkers
from support.tools import ROOT


def enter(example):
    shutil.copytree(ROOT / "examples" / example, ".", dirs_exist_ok=True)


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, text=True)


def run_pipeline(mwrg):
    outcome = mwrg("run", "pipeline.yaml")
    assert outcome.code == 0, outcome.out + outcome.err


def test_robot_is_built_from_code_and_storm_confirms_its_mission(mwrg):
    enter("robot")
    python("build.py")
    run_pipeline(mwrg)
    assert Path("mwrg-out/mission.csv").read_text().startswith("#NON-PERMISSIVE\n#BEGIN 4 1\n")
    (answers,) = checkers.storm([Path("mwrg-out/mission.prism")]).values()
    assert answers["certain"] is answers["within_seconds"] is answers["within_energy"] is True


def test_attack_is_read_from_a_prism_game(mwrg):
    enter("attack-defence")
    run_pipeline(mwrg)
    arguments = ["network.prism", "--const", "RESPONSES=2", "--target", "breached", "--json"]
    assert mwrg("solve", *arguments).json["value"][-1] == [30, 4.5]


def test_shield_keeps_a_random_policy_within_the_promise(mwrg):
    enter("shield")
    run_pipeline(mwrg)
    report = python("shield.py", "mwrg-out/shield.json").stdout
    trips, vetoes, minutes, charge = map(int, re.findall(r"\d+", report))
    assert (trips, minutes, charge) == (1000, 11, 7)
    assert vetoes > 0
    game, shield = load_game("warehouse.yaml"), load_strategy("mwrg-out/shield.json")
    in_the_hall = [state.moves for state in shield.states if state.vertex == "hall"]
    allowed = {tuple(game.actions[move.edge] for move in moves) for moves in in_the_hall}
    assert ("ramp",) in allowed
    assert len(allowed) > 1


def test_warehouse_has_a_frontier_for_each_number_of_faults(mwrg):
    enter("warehouse")
    steps = mwrg("run", "pipeline.yaml", "--json").json["games"][0]["steps"]
    assert {step["status"] for step in steps} == {"passed"}
    assert [step["result"]["value"][0] for step in steps[:4]] == [
        [26, 15],
        [38, 23],
        [50, 31],
        [61, 38],
    ]
    assert checkers.spin(Path("mwrg-out/model.pml")) == set()
