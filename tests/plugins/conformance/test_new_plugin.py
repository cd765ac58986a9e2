import os
import subprocess
import sys
from pathlib import Path

import pytest

from support.plugins import run_with, seeing, write_package


def test_a_new_plugin_passes_the_suite_and_its_own_test(mwrg, tmp_path):
    assert mwrg("plugins", "new", "my-sweep").code == 0
    assert 'my-sweep = "mwrg_my_sweep_solver"' in Path("my-sweep/pyproject.toml").read_text()
    source = Path("my-sweep/mwrg_my_sweep_solver.py").read_text()
    write_package(tmp_path, "mwrg-my-sweep-solver", source)
    tested = run_with(tmp_path, "plugins", "test", "my-sweep", "--games", 5)
    assert (tested.returncode, tested.stdout[:6]) == (0, "PASSED")
    test = Path("my-sweep/tests/test_mwrg_my_sweep_solver.py")
    test.write_text(test.read_text().replace('"my-sweep")', '"my-sweep", games=1)'))
    own_test = [sys.executable, "-m", "pytest", "-q", "my-sweep/tests"]
    assert subprocess.run(own_test, env=seeing(tmp_path)).returncode == 0


def test_a_wrong_solver_fails_with_exit_1_and_a_game(mwrg, tmp_path):
    mwrg("plugins", "new", "naive")
    source = Path("naive/mwrg_naive_solver.py").read_text()
    write_package(tmp_path, "naive-one", source.replace("order.intersection", "order.union"))
    tested = run_with(tmp_path, "plugins", "test", "naive")
    assert tested.returncode == 1 and "format: mwrg-game/1" in tested.stdout


@pytest.mark.parametrize("name", ["../up", "Has Space", "9lives", "fixpoint", "twice"])
def test_an_unusable_name_is_refused(mwrg, name):
    mwrg("plugins", "new", "twice")
    assert mwrg("plugins", "new", name).code == 2
    assert [path.name for path in Path().iterdir()] == ["twice"]


def test_the_suite_is_a_pytest_plugin(mwrg, tmp_path):
    mwrg("plugins", "new", "naive")
    source = Path("naive/mwrg_naive_solver.py").read_text()
    write_package(tmp_path, "naive-one", source.replace("order.intersection", "order.union"))
    os.mkdir("empty")
    options = ["--mwrg-solver", "naive", "--mwrg-solver", "fixpoint", "--mwrg-games", "2"]
    command = [sys.executable, "-m", "pytest", "-q", "empty", *options]
    ran = subprocess.run(command, env=seeing(tmp_path), capture_output=True, text=True)
    assert ran.returncode == 1 and "1 failed, 1 passed" in ran.stdout
    assert 'solver "naive" is wrong' in ran.stdout and "format: mwrg-game/1" in ran.stdout
