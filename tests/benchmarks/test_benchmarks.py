import json
import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from support.tools import ROOT, need_module

# A baseline program for two weights that has mwrg do the work.
BASELINE = """\
#!{python}
import json, sys, time
from mwrg_core import load_game, solve
graph, player2, source, target = sys.argv[1:]
game = load_game(graph, initial=source, targets=[target], player2_file=player2)
value = solve(game).value
{twist}
print(json.dumps({{"seconds": 1000, "value": value}}))
"""


@pytest.fixture
def bench(tmp_path):
    need_module("mwrg_labels._kernel")

    def bench(*arguments, twist=None):
        if twist is not None:
            program = tmp_path / "baseline"
            program.write_text(BASELINE.format(python=sys.executable, twist=twist))
            program.chmod(0o755)
            arguments += ("--peer", f"baseline={program}")
        # The checkout goes last on the path, so that it does not hide the installed mwrg.
        start = f"import runpy, sys; sys.path.append({str(ROOT)!r}); "
        start += "runpy.run_module('benchmarks', run_name='__main__')"
        command = [sys.executable, "-c", start, "--quick", "--out", tmp_path, *arguments]
        environment = {key: value for key, value in os.environ.items() if key != "MWRG_DATA"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        table = tmp_path / "results.md"
        return done.returncode, table.read_text("utf-8") if table.exists() else done.stderr.decode()

    return bench


def test_the_quick_mode_runs_every_case_and_the_answers_agree(bench, tmp_path, monkeypatch):
    need_module("matplotlib")
    monkeypatch.setattr(sys, "path", [*sys.path, str(ROOT)])
    from benchmarks.cases import CASES

    code, table = bench("--cap", "120")
    assert code == 0, table
    rows = [line.strip("| ").split(" | ") for line in table.splitlines()[2:] if line[:1] == "|"]
    left_out = {case for case in CASES if f"\n{case} is left out" in table}
    assert {row[0] for row in rows} == set(CASES) - left_out
    assert left_out >= {"roads", "road-hops", "netmaker"}
    agreeing = {row[4] for row in rows if row[-1] == "agree"}
    assert agreeing >= {
        "baseline",
        "fixpoint",
        "exact",
        "mirror",
        "2 weights",
        "json.load",
        "yaml.load",
    }
    for peer, module in {"Storm": "stormpy", "SciPy": "scipy"}.items():
        assert (peer in agreeing) == (find_spec(module) is not None)
    assert "seconds to solve" in (tmp_path / "scaling.svg").read_text()


def test_a_baseline_is_timed_by_its_own_clock_on_each_seed_and_run(bench, tmp_path):
    code, table = bench("two-players", "--seeds", "4,5", "--runs", "2", twist="")
    assert code == 0
    assert all(cell in table for cell in ("| 2 × 2 |", "| 1,000 s,", "≤ 0.33, met | agree |"))
    samples = [json.loads(line) for line in (tmp_path / "samples.jsonl").read_text().splitlines()]
    assert [(s["program"], s["game"]) for s in samples[::2]] == [
        (program, game) for program in ("mwrg", "baseline") for game in (1, 2)
    ]


@pytest.mark.parametrize(
    ("twist", "message"),
    [
        ("value.pop()", "mwrg and baseline differ on game 1"),
        ("sys.exit('no luck')", "baseline failed: exit 1 no luck"),
        ("sys.exit()", "baseline failed: its output is not"),
    ],
)
def test_a_wrong_or_broken_peer_fails_the_run(bench, twist, message):
    code, table = bench("two-players", twist=twist)
    assert (code, "**FAULT**" in table, message in table) == (1, True, True)


def test_a_slow_peer_is_stopped_and_the_run_goes_on(bench):
    code, table = bench("two-players", "--cap", "0.2", twist="time.sleep(600)")
    assert (code, "stopped after 0.2 s" in table, "agree" in table) == (0, True, False)


def test_an_unknown_case_is_refused(bench):
    code, message = bench("tow-players")
    assert (code, "two-players" in message) == (2, True)


def test_an_unknown_peer_is_refused(bench):
    code, message = bench("--peer", f"apx={sys.executable}")
    assert (code, "apex" in message) == (2, True)


def test_an_approximation_must_be_ensured_and_near(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path, str(ROOT)])
    from benchmarks.rows import approximates

    exact = [[100, 105], [105, 100]]
    assert approximates("0.05", [[105, 100]], exact)
    assert not approximates("0.05", [[106, 100]], exact)
    assert not approximates("0.05", [[100, 100]], exact)
