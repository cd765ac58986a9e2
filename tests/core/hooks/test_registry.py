"""A bad plugin is named, and spoils nothing else."""

import json

import pytest

from mwrg_core import InputError, PluginError, Registry, Solution, Witness, load_game, solve
from mwrg_core.hooks.registry import entries_of
from support.plugins import registry_with_solver, run_with, write_package
from support.tools import GAMES

PAPER = GAMES / "running-example.yaml"
SOLVER = """
from mwrg_core import Solution, Solver, hookimpl
class Mine(Solver):
    name = {name!r}
    def solve(self, problem):
        print("chatter")
        return Solution(points=[(9, 9)])
@hookimpl
def {hook}():
    return [Mine()]
"""


def solver_source(name, hook="mwrg_solvers"):
    return SOLVER.format(name=name, hook=hook)


def test_bad_packages_are_each_named_while_the_rest_work(tmp_path):
    bad = {
        "no-import": ("import nowhere_to_be_found", "ModuleNotFoundError"),
        "exits": ("raise SystemExit(7)", "SystemExit"),
        "repeats": (solver_source("fixpoint"), "the package mwrg has that name already"),
        "future": (solver_source("x") + "MWRG_API_VERSION = 2", "wants API version 2"),
        "misspelt": (solver_source("y", "mwrg_solver"), 'Did you mean "mwrg_solvers"'),
        "wrong-kind": (solver_source("z", "mwrg_orders"), "not an instance of mwrg_core.Order"),
        "raises": (solver_source("w").replace("[Mine()]", "1 / 0"), "ZeroDivisionError"),
    }
    for package, (source, _) in bad.items():
        write_package(tmp_path, package, source)  # All share one entry point name.
    write_package(tmp_path, "sound", solver_source("mine"))

    listing = run_with(tmp_path, "plugins", "--json")
    outsiders = [entry for entry in json.loads(listing.stdout) if entry["package"] != "mwrg"]
    assert outsiders == [{"kind": "solver", "name": "mine", "package": "sound", "version": "1.2"}]
    for package, (_, cause) in bad.items():
        (line,) = [x for x in listing.stderr.splitlines() if f"package {package} is left" in x]
        assert cause in line
    for solver, value in (("fixpoint", [[8, 8]]), ("mine", [[9, 9]])):
        solved = run_with(tmp_path, "solve", PAPER, "--json", "--solver", solver)
        assert (solved.returncode, json.loads(solved.stdout)["value"]) == (0, value)


def leaves(problem):
    raise SystemExit(0)


@pytest.mark.parametrize("timeout", [None, 60], ids=["in process", "apart"])
@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda problem: 1 / 0, "failed: ZeroDivisionError"),
        (leaves, "failed: SystemExit"),
        (lambda problem: [(8, 8)], "list in place of a Solution"),
        (lambda problem: Solution(points=[(8,)]), "not 2 non-negative integers"),
        (lambda problem: Solution(points=[(8.0, 8)]), "not 2 non-negative integers"),
        (lambda problem: Solution(points=[(-1, 8)]), "not 2 non-negative integers"),
        (lambda problem: Solution(points=[(8, 8), (8, 9)]), "not minimal"),
        (lambda problem: Solution(points=None), "failed: TypeError"),
        (lambda problem: Solution(points=[], table=[[]]), "a table of 1 vertices"),
    ],
)
def test_a_solver_that_raises_or_returns_nonsense_is_named(answer, cause, timeout):
    registry = registry_with_solver(answer)
    with pytest.raises(PluginError, match=f'solver "trial".*{cause}'):
        solve(load_game(PAPER), solver="trial", registry=registry, timeout=timeout)


def test_a_witness_that_leaves_by_another_vertexs_edge_is_named():
    witness = Witness(0, lambda label: [(5, 0)])
    registry = registry_with_solver(lambda _: Solution(points=[(8, 8)], witness=lambda x: witness))
    with pytest.raises(PluginError, match=r'solver "trial".*leaves v0 by edge 5'):
        solve(load_game(PAPER), solver="trial", registry=registry).strategy()


def test_the_default_solver_supplies_strategies_and_exposes_a_false_point():
    def strategy_when_claiming(point):
        registry = registry_with_solver(lambda problem: Solution(points=[point]))
        return solve(load_game(PAPER), solver="trial", registry=registry).strategy()

    assert strategy_when_claiming((8, 8)).memory == 2
    with pytest.raises(PluginError, match='"trial" claims time 7, energy 8'):
        strategy_when_claiming((7, 8))


def test_a_solver_without_a_table_is_asked_vertex_by_vertex():
    game = load_game(PAPER)
    registry = registry_with_solver(lambda problem: Solution(points=problem.delegate().points))
    found = solve(game, solver="trial", registry=registry, all_vertices=True)
    assert found.values == solve(game, all_vertices=True).values


def test_solver_options_are_typed_validated_and_defaulted():
    schema = {
        "type": "object",
        "properties": {"x": {"type": "integer"}, "y": {"type": "integer", "default": 4}},
        "additionalProperties": False,
    }
    registry = registry_with_solver(
        lambda problem: Solution(points=[(problem.options["x"], problem.options["y"])]),
        options_schema=schema,
    )
    ask = {"solver": "trial", "registry": registry}
    assert solve(load_game(PAPER), solver_options={"x": "3"}, **ask).value == [(3, 4)]
    with pytest.raises(InputError, match='solver "trial"'):
        solve(load_game(PAPER), solver_options={"z": 3}, **ask)


def test_a_better_solver_that_cannot_run_is_mentioned(caplog):
    registry = registry_with_solver(None, rank=999, missing=lambda self: "it needs a compiler")
    assert solve(load_game(PAPER), registry=registry).value == [(8, 8)]
    assert "slower solver" in caplog.text and "it needs a compiler" in caplog.text


def test_the_core_alone_solves_nothing():
    assert entries_of(Registry(installed=False)) == []
