"""What macOS and Windows do otherwise, as far as Linux can be made to do the same."""

import json
import subprocess
import sys
import time

import psutil
import pytest

from mwrg_core import LimitError, checkpoint
from mwrg_core.limits import memory
from mwrg_core.limits.allowance import Limits
from mwrg_core.limits.child import Child
from support.tools import ROOT

START = """
import multiprocessing, os, sys
from mwrg_core.cli.main import main
multiprocessing.set_start_method(sys.argv[1])
if sys.argv[1] == "spawn":
    del os.fork
sys.exit(main(sys.argv[2:]))
"""


def test_without_proc_the_memory_is_what_is_held_now_and_not_the_peak(monkeypatch):
    monkeypatch.setattr(memory, "_HAS_PROC", False)
    most = memory.resident() + (60 << 20)

    def hold(megabytes):
        with Limits(max_memory=most).running():
            held, until = b"x" * (megabytes << 20), time.monotonic() + 0.1
            while time.monotonic() < until + (megabytes > 60) * 5:
                checkpoint()
            return len(held) >> 20

    with pytest.raises(LimitError, match="memory"):
        hold(200)
    assert hold(10) == 10


def test_without_proc_the_machine_has_as_much_left(monkeypatch):
    left = memory.share_left(0, cgroups=ROOT)
    monkeypatch.setattr(memory, "_HAS_PROC", False)
    assert memory.share_left(0) == pytest.approx(left, abs=0.1)
    assert memory.share_left(psutil.virtual_memory().total) <= 0


def test_a_pipeline_gives_the_same_with_each_start_method_and_no_warning(tmp_path):
    pipeline, outputs = ROOT / "examples" / "warehouse" / "pipeline.yaml", []
    for method in "fork", "spawn":
        (tmp_path / method).mkdir()
        options = ["--jobs", "2", "--no-cache", "--json", "--timeout", "100", "--out", "out"]
        command = [sys.executable, "-W", "error", "-c", START, method, "run", pipeline, *options]
        done = subprocess.run(command, cwd=tmp_path / method, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        outputs.append(json.loads(done.stdout))
    assert outputs[0] == outputs[1]


def test_without_process_groups_a_child_still_takes_its_programs_with_it(monkeypatch):
    monkeypatch.delattr("os.killpg")
    child = Child(lambda _: subprocess.Popen(["sleep", "60"]).pid)
    child.send(None)
    assert child.has_answered(30)
    program = psutil.Process(child.reply())
    child.end()
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        try:
            if program.status() == psutil.STATUS_ZOMBIE:
                return
        except psutil.NoSuchProcess:
            return
        time.sleep(0.02)
    pytest.fail("the program outlived the child")
