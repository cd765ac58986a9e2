import os
import signal
from pathlib import Path

import pytest

import mwrg_core
from mwrg_core.limits.memory import resident
from support.pipelines import (
    GAME,
    calls,
    doubling_game,
    environment_with_probe,
    files_in,
    is_running,
    pipeline,
    probe,
    started,
    statuses,
    wait_until,
    write,
)


def test_jobs_and_the_cache_change_no_byte(run):
    for number in range(3):
        write(f"games/{number}.yaml", doubling_game(3 + number))
    pipeline(
        "{id: a, solve: {strategy: s.json}, matrix: {from: [0, 1]}}",
        "{id: b, check: {strategy: b.json}, matrix: {bound: [[4, 4], [9, 9], [30, 30]]}}",
        "export: {of: b, format: dot}",
        game="games/*.yaml",
    )
    runs = []
    for out, *options in (["one", "--no-cache"], ["three", "--jobs", 3], ["cached", "--jobs", 2]):
        reports = [
            x for kind in ("junit", "markdown", "html") for x in (f"--{kind}", f"{out}/{kind}")
        ]
        runs.append((run("--json", "--out", out, *reports, *options), files_in(out)))
    assert runs[0] == runs[1] == runs[2]
    assert set(statuses(runs[0][0])) == {"passed", "failed", "skipped"}


@pytest.mark.parametrize(("jobs", "threads"), [(1, 8), (2, 4), (3, 2), (16, 2)])
def test_one_games_cells_spread_over_the_jobs_which_share_the_cores(
    run, monkeypatch, jobs, threads
):
    monkeypatch.setattr("mwrg_pipeline.run.core_count", lambda: 8)
    pipeline(f"solve: {probe()}\nmatrix: {{from: [depot, bridge, customer]}}")
    assert run("--jobs", jobs).code == 0
    assert len({pid for pid, _, _ in calls()}) == min(jobs, 3)
    assert {count for _, count, _ in calls()} == {threads}


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize(("act", "how"), [("crash", "Killed"), ("exit", "exit code 7")])
def test_a_solver_that_ends_its_worker_spoils_only_its_own_step(run, jobs, act, how):
    for number in range(4):
        write(f"games/{number}.yaml", GAME)
    pipeline(
        "solve:",
        f"{{id: bad, solve: {probe(act)}}}",
        "export: {of: bad, format: dot}",
        "check: {bound: [5, 3]}",
        game="games/*.yaml",
    )
    outcome = run("--json", "--jobs", jobs)
    assert (outcome.code, statuses(outcome)) == (4, ["passed", "error", "skipped", "passed"] * 4)
    assert outcome.err.startswith('pipeline.yaml:5: solver "probe" crashed its worker')
    assert how in outcome.err


def test_the_runs_timeout_stops_a_step_with_a_sound_partial_result(run):
    write("game.yaml", doubling_game(40))
    pipeline("{id: a, solve: {timeout: 600}}", "export: {of: a, format: dot}", "solve: {target: 2}")
    outcome = run("--json", "--timeout", 2)
    assert (outcome.code, statuses(outcome)) == (3, ["limit", "skipped", "passed"])
    partial = outcome.json["games"][0]["steps"][0]["result"]
    assert (partial["complete"], partial["limit"]) == (False, "time")
    assert all(sum(point) == 2**40 - 1 for point in partial["value"])


@pytest.mark.parametrize("solver", ["label-setting", "fixpoint"])
def test_a_step_that_reaches_the_memory_limit_leaves_room_for_the_next(run, solver):
    write("game.yaml", doubling_game(40))
    pipeline(
        f"solve: {{solver: {solver}, all: true}}",
        f"solve: {{solver: {solver}, target: 11, strategy: s.json}}",
    )
    outcome = run("--json", "--max-memory", resident() + (30 << 20))
    assert (outcome.code, statuses(outcome)) == (3, ["limit", "passed"])
    assert outcome.json["games"][0]["steps"][0]["result"]["limit"] == "memory"


def test_a_killed_worker_changes_nothing(mwrg, tmp_path):
    env = environment_with_probe(tmp_path / "site")
    pipeline(f"solve: {probe('wait')}\nmatrix: {{from: [depot, bridge]}}")
    with started("run", "pipeline.yaml", "--json", "--no-cache", env=env) as process:
        wait_until(calls)
        os.kill(calls()[0][0], signal.SIGKILL)
        write("calls.go", "")
        killed = process.communicate()
    assert process.returncode == 0
    with started("run", "pipeline.yaml", "--json", "--no-cache", env=env) as process:
        assert process.communicate() == killed


def test_what_a_plugin_prints_stays_out_of_the_results(mwrg, tmp_path):
    pipeline(f"solve: {probe('print')}")
    env = environment_with_probe(tmp_path / "site")
    with started("run", "pipeline.yaml", "--json", env=env) as process:
        out, err = process.communicate()
    assert ("chatter" in out, err.count("chatter")) == (False, 2)


@pytest.mark.parametrize(
    ("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_run_that_is_ended_leaves_no_worker_and_only_whole_files(mwrg, tmp_path, number, code):
    env = environment_with_probe(tmp_path / "site")
    write("junit.xml", "earlier")
    pipeline(
        "solve: {strategy: s.json}",
        f"solve: {probe('hang')}\nmatrix: {{from: [depot, bridge]}}",
    )
    arguments = ("run", "pipeline.yaml", "--jobs", 2, "--junit", "junit.xml")
    with started(*arguments, env=env) as process:
        wait_until(lambda: len(calls()) == 2 and Path("mwrg-out/s.json").exists())
        process.send_signal(number)
        _, err = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in err) == (code, False)
    wait_until(lambda: not any(is_running(pid) for pid, _, _ in calls()))
    assert list(files_in("mwrg-out")) == ["s.json"]
    assert mwrg("verify", "game.yaml", "mwrg-out/s.json").code == 0
    assert Path("junit.xml").read_text() == "earlier"


@pytest.mark.parametrize("replies", [map, lambda *_: [], lambda *_: ["nonsense"]])
def test_a_third_partys_runner(mwrg, replies):
    class Here(mwrg_core.Runner):
        name = "here"

        def map(self, function, tasks, options):
            return replies(function, tasks)

    class Plugin:
        @mwrg_core.hookimpl
        def mwrg_runners(self):
            return [Here()]

    pipeline("solve:")
    options = {"runner": "here", "registry": mwrg_core.Registry(Plugin())}
    if replies is map:
        assert mwrg_core.run("pipeline.yaml", **options) == mwrg_core.run("pipeline.yaml")
    else:
        with pytest.raises(mwrg_core.PluginError, match='runner "here" returned a malformed'):
            mwrg_core.run("pipeline.yaml", **options)
