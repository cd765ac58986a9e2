"""No step recurses along a play, and none depends on threads or on hashing."""

import os
import subprocess
import sys
from decimal import Decimal

import pytest

from mwrg_core import Exporter, Game, Reduction, Registry, Solver, export, generate, solve
from support.faults import names_of
from support.plugins import MWRG

LENGTH = 1200
"""More than Python's limit on recursion."""


def chain(length):
    return Game(
        dimensions=("a", "b"),
        vertices=[f"v{i}" for i in range(length + 1)],
        tails=range(length),
        heads=range(1, length + 1),
        weights=([1] * length, [2] * length),
        player2=range(1, length, 2),
        initial=0,
        targets=[length],
    )


@pytest.fixture
def on_chain(mwrg):
    assert sys.getrecursionlimit() < LENGTH
    export(chain(LENGTH), "chain.json")
    return lambda command, *arguments: mwrg(*command.split(), "chain.json", *arguments)


@pytest.mark.parametrize("solver", names_of(Solver))
def test_each_solver_proves_and_refutes_along_a_chain(on_chain, solver):
    question = ["--solver", solver, *["--permissive"] * (solver == "extended-game")]
    for most, code in [(LENGTH, 0), (LENGTH - 1, 1)]:
        assert on_chain("check", *question, "--bound", f"a={most}", "--strategy", "p").code == code
        assert on_chain("verify", "p").code == 0


def test_a_chain_is_certified_reduced_and_exported(on_chain):
    assert on_chain("solve", "--strategy", "s", "--certificate", "c").code == 0
    assert on_chain("verify", "c").code == 0
    for reduction in Registry().all(Reduction):
        assert not reduction.takes_game or on_chain(f"reduce {reduction.name}", "--out=r").code == 0
    for format in set(names_of(Exporter)) - {"svg", "png", "policy"}:
        assert on_chain("export", "--to", format, "--strategy", "s", "--out", "out").code == 0


def test_a_chain_is_played_to_its_end(on_chain, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda *_: pytest.fail("there is nothing to choose"))
    assert f"reaches the target v{LENGTH}" in on_chain("play").out


@pytest.mark.parametrize("order", ["componentwise", "lexicographic"])
def test_the_default_solver_needs_no_native_stack_for_a_chain(order):
    assert solve(chain(100_000), order=order).value == [(100_000, 200_000)]


EVERYTHING = """
import sys
from mwrg_core.cli.main import main
def mwrg(line):
    assert main([*line.split(), "../game.json"]) < 2, line
threads = "--json --threads " + sys.argv[1]
questions = ["", "--order lexicographic", "--permissive"]
for solver, question in zip(["label-setting", "fixpoint", "extended-game"], questions):
    proofs = f"--strategy {solver}.s --certificate {solver}.c"
    mwrg(f"solve --all {threads} --solver {solver} {question} {proofs}")
    mwrg(f"check --bound w1=9 {threads} --solver {solver} {question} --strategy {solver}.k")
mwrg(f"check --bound w1=999 {threads} --solver aptime --strategy aptime.s")
mwrg(f"solve {threads} --permissive --strategy s")
for name in ("prune", "extended-game", "penalty-gadget"):
    mwrg(f"reduce {name} --out {name}.yaml")
for name in sys.argv[2:]:
    mwrg(f"export --to {name} --strategy s --out {name}.out")
"""


def test_every_output_is_the_same_with_other_threads_and_hashing(tmp_path):
    game = generate("windy-grid", seed=1, side=3, wind=Decimal("0.3"))
    export(game, tmp_path / "game.json")
    formats = sorted(set(names_of(Exporter)) - {"svg", "png", "policy"})

    def outputs(number):
        folder = tmp_path / number
        folder.mkdir()
        command = [MWRG[0], "-c", EVERYTHING.replace("w1", game.dimensions[0]), number, *formats]
        environment = {**os.environ, "PYTHONHASHSEED": number}
        printed = subprocess.check_output(command, cwd=folder, env=environment)
        return printed, {path.name: path.read_bytes() for path in folder.iterdir()}

    assert outputs("1") == outputs("4")
