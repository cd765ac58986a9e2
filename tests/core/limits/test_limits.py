import ctypes
import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from mwrg_core import (
    Game,
    InputError,
    LimitError,
    PluginError,
    Solution,
    check,
    checkpoint,
    export,
    load_game,
    solve,
)
from mwrg_core.limits import memory
from mwrg_core.limits.allowance import Limits
from mwrg_core.limits.memory import parse_size, share_left
from support.plugins import MWRG, registry_with_solver, run_with, seeing, write_package
from support.tools import GAMES

PAPER = GAMES / "running-example.yaml"
STAGES = 40
STUBBORN = """
import os, subprocess, time
from pathlib import Path
from mwrg_core import Solver, hookimpl
class Sleeper(Solver):
    name = "sleeper"
    def solve(self, problem):
        Path("pid.tmp").write_text(str(os.getpid()))
        os.rename("pid.tmp", "pid")
        time.sleep(600)
class Hoarder(Solver):
    name = "hoarder"
    def solve(self, problem):
        hoard = [b"x" * 2**20 for _ in range(2000) if not time.sleep(0.001)]
@hookimpl
def mwrg_solvers():
    return [Sleeper(), Hoarder()]
"""


def wide_game():
    """2^40 Pareto points: each pair whose sum is 2^40 - 1."""
    edges = [(i, i + 1, weight) for i in range(STAGES) for weight in ([2**i, 0], [0, 2**i])]
    return Game.from_edges(edges, dimensions=["a", "b"], initial=0, targets=[STAGES])


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("limit", [("--timeout", "0.5"), ("--max-memory", "80M")])
@pytest.mark.parametrize(
    "solver", [(), ("--solver", "fixpoint"), ("--solver", "extended-game", "--permissive")]
)
def test_a_limit_gives_exit_3_and_only_ensured_points(tmp_path, solver, limit):
    export(wide_game(), tmp_path / "wide.json")
    ran = run_with(tmp_path, "solve", "wide.json", "--json", *solver, *limit)
    result = json.loads(ran.stdout)
    assert (ran.returncode, result["complete"]) == (3, False)
    assert result["limit"] == ("time" if limit[0] == "--timeout" else "memory")
    assert all(point[0] + point[1] >= 2**STAGES - 1 for point in result["value"])


def test_an_undecided_bound_is_null():
    def waits(problem):
        while not problem.should_stop():
            time.sleep(0.001)
        return Solution(points=[], complete=False)

    registry = registry_with_solver(waits, obeys_limits=True)
    result = check(load_game(PAPER), [8, 8], solver="trial", registry=registry, timeout=0.05)
    assert (result.holds, result.complete, result.to_dict()["holds"]) == (None, False, None)


def test_a_solver_stuck_in_c_code_is_stopped():
    registry = registry_with_solver(lambda problem: ctypes.PyDLL(None).sleep(600))
    result = solve(load_game(PAPER), solver="trial", registry=registry, timeout=0.05)
    assert (result.value, result.complete, result.limit) == ([], False, "time")


def test_a_solver_that_breaks_its_word_to_obey_is_interrupted():
    def spins(problem):
        while True:
            pass

    registry = registry_with_solver(spins, obeys_limits=True)
    assert solve(load_game(PAPER), solver="trial", registry=registry, timeout=0.05).limit == "time"


def test_a_third_party_solver_is_stopped_at_the_memory_limit(tmp_path):
    write_package(tmp_path, "stubborn", STUBBORN)
    ran = run_with(tmp_path, "solve", PAPER, "--solver", "hoarder", "--max-memory", "80M")
    assert ran.returncode == 3 and "the memory limit" in ran.stdout


def test_a_solver_that_crashes_apart_is_named():
    registry = registry_with_solver(lambda problem: os.kill(os.getpid(), signal.SIGKILL))
    with pytest.raises(PluginError, match='solver "trial" crashed, with signal 9'):
        solve(load_game(PAPER), solver="trial", registry=registry, timeout=60)


@pytest.mark.parametrize("wants_strategy", [False, True])
def test_a_solver_run_apart_gives_the_same_answers(wants_strategy):
    game = load_game(PAPER)
    registry = registry_with_solver(lambda problem: problem.delegate())
    ask = {"solver": "trial", "registry": registry, "all_vertices": True}
    near, apart = solve(game, **ask), solve(game, timeout=60, wants_strategy=wants_strategy, **ask)
    assert (apart.to_json(), apart.strategy()) == (near.to_json(), near.strategy())


def test_without_a_flag_work_stops_when_memory_runs_out(monkeypatch):
    monkeypatch.setattr(memory, "share_left", lambda after: 0.09)
    monkeypatch.setattr(memory, "_OWN_SHARE", 1 << 20)
    assert solve(wide_game(), solver="fixpoint").limit == "memory"


@pytest.mark.parametrize(
    ("group", "files"),
    [
        ("0::/a/b", ("a/memory.max", "a/memory.current", "a/memory.stat", "inactive_file")),
        (
            "4:memory:/a/b",
            (
                "memory/memory.limit_in_bytes",
                "memory/memory.usage_in_bytes",
                "memory/memory.stat",
                "total_inactive_file",
            ),
        ),
    ],
)
@pytest.mark.parametrize(("cached", "left"), [(0, 0.04), (500, 0.54)])
def test_a_containers_limit_counts_but_its_file_cache_does_not(
    tmp_path, group, files, cached, left
):
    limit, usage, figures, key = files
    texts = {
        "meminfo": "MemTotal: 9000 kB\nMemAvailable: 8000 kB",
        "self/cgroup": group,
        limit: "1000",
        usage: "950",
        figures: f"{key} {cached}",
    }
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert share_left(10, tmp_path, tmp_path) == left


@pytest.mark.parametrize(
    ("sent", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_leaves_no_process_and_no_changed_file(tmp_path, sent, code):
    write_package(tmp_path, "stubborn", STUBBORN)
    (tmp_path / "earlier.json").write_text("earlier")
    options = ["--solver", "sleeper", "--timeout", "500", "--strategy", "earlier.json"]
    with subprocess.Popen(
        [*MWRG, "solve", PAPER, *options],
        cwd=tmp_path,
        env=seeing(tmp_path),
        stderr=subprocess.PIPE,
    ) as process:
        assert eventually((tmp_path / "pid").exists)
        process.send_signal(sent)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == code
    assert eventually(lambda: not is_alive((tmp_path / "pid").read_text()))
    assert (tmp_path / "earlier.json").read_text() == "earlier"


def test_sizes_are_powers_of_1024():
    assert [parse_size(x) for x in ("512M", "4g", "1.5 GiB", 7)] == [2**29, 2**32, 3 * 2**29, 7]
    for wrong in ("lots", "0", "-1G", "4X"):
        with pytest.raises(InputError, match="not a size"):
            parse_size(wrong)


def test_an_interruption_under_a_profiler_leaves_python_working():
    script = """
import cProfile
from mwrg_core import LimitError
from mwrg_core.limits.allowance import Limits, own_process
def idle(): pass
cProfile.Profile().enable()
try:
    with own_process(), Limits(0.05).running():
        while True: idle()
except LimitError:
    idle()
    print("stopped")
"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=60) == b"stopped\n"


def test_the_report_is_written_under_a_limit_too(mwrg):
    export(wide_game(), "wide.json")
    outcome = mwrg("check", "wide.json", "--bound", "a=0", "--timeout", 1, "--html", "r.html")
    assert outcome.code == 0 and "can ensure a" in Path("r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("solver", ["fixpoint", None])
def test_inside_a_program_the_interpreter_is_left_alone(solver, monkeypatch):
    def forbidden(*_):
        pytest.fail("the interpreter was touched")

    for owner, name in [
        (sys, "setswitchinterval"),
        (signal, "signal"),
        (threading.Thread, "start"),
        (ctypes.pythonapi, "PyThreadState_SetAsyncExc"),
    ]:
        monkeypatch.setattr(owner, name, forbidden)
    assert solve(wide_game(), solver=solver, timeout=0.2).limit == "time"


def test_limits_hold_in_any_thread():
    with ThreadPoolExecutor(2) as pool:
        stopped = pool.submit(solve, wide_game(), solver="fixpoint", timeout=0.2)
        beside = pool.submit(solve, load_game(PAPER))
    assert (stopped.result().limit, beside.result().value) == ("time", [(8, 8)])


def test_a_checkpoint_stops_work_only_under_limits():
    checkpoint()
    with (
        pytest.raises(LimitError, match="the time limit"),
        Limits(0.01).running(),
        Limits().running(),
    ):
        while True:
            checkpoint()
    checkpoint()
