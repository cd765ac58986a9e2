import importlib
import shutil

import pytest

from mwrg_conformance.games import random_game
from mwrg_core import (
    Game,
    InputError,
    Registry,
    check,
    check_solver,
    export,
    load_game,
    solve,
    verify,
)
from support.pipelines import pipeline
from support.plugins import run_with, write_package
from support.tools import GAMES, ROOT


@pytest.fixture
def registry(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples" / "plugin")
    return Registry(importlib.import_module("mwrg_example"))


def priced(registry, *prices):
    return {"order": "weighted-sum", "order_options": {"prices": prices}, "registry": registry}


def test_its_solver_conforms_and_refuses_cycles(registry):
    assert check_solver("backward-induction", games=30, registry=registry) > 500
    with pytest.raises(InputError, match=r"a cycle through v[58]"):
        solve(
            load_game(GAMES / "running-example.yaml"),
            solver="backward-induction",
            registry=registry,
        )


def test_fixpoint_solves_its_order_as_one_priced_dimension(registry):
    for seed in range(150):
        game = random_game(seed, 2)
        edges = [(e.tail, e.head, 3 * e.weight[0] + 2 * e.weight[1]) for e in game.edges()]
        roles = {"initial": 0, "targets": game.targets, "player2": game.player2}
        flat = Game.from_edges(edges, dimensions=["p"], vertices=range(len(game.vertices)), **roles)
        result = solve(game, **priced(registry, 3, 2))
        assert result.solver == "fixpoint"
        assert [(3 * a + 2 * b,) for a, b in result.value] == solve(flat).value
        assert all(verify(game, result.strategy(x), registry=registry) for x in result.value)


def test_its_order_decides_bounds_with_proofs(registry):
    game = load_game(GAMES / "running-example.yaml").with_roles(initial="v4")
    assert check(game, [0, 14], **priced(registry, 0.5, 0.5)).holds
    failed = check(game, [0, 7], **priced(registry, 0.5, 0.5))
    assert failed.holds is False
    assert verify(game, failed.counter_strategy(), registry=registry)


def test_its_exporter_marks_the_strategy(registry, tmp_path):
    edges = [('a"', "b", 1), ('a"', "b", 2)]
    game = Game.from_edges(edges, dimensions=["t"], initial='a"', targets=["b"])
    (path,) = export(game, tmp_path / "g.mmd", strategy=solve(game).strategy(), registry=registry)
    assert path.read_text().splitlines()[1:] == [
        '  v0(("a#34;"))',
        '  v1((("b")))',
        '  v0 ==>|"1"| v1',
        '  v0 -->|"2"| v1',
    ]


@pytest.fixture
def installed(tmp_path):
    shutil.copytree(ROOT / "examples/plugin/mwrg_example", tmp_path / "mwrg_example")
    write_package(tmp_path, "example", "from mwrg_example import *")
    return lambda *arguments: run_with(tmp_path, *arguments)


def test_its_command_reads_a_game_as_the_built_in_ones_do(installed):
    ran = installed("size", "--player2", "v1", GAMES / "running-example.yaml")
    game = load_game(GAMES / "running-example.yaml")
    assert (
        ran.stdout
        == f"{len(game.vertices)} vertices, 1 of them player 2's\n{game.edge_count} edges\n"
    )
    assert ran.returncode == 0 and installed("size", "absent.yaml").returncode == 2
    assert "Count a game's vertices" in installed("--help").stdout


def test_its_report_is_a_flag_of_run(installed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pipeline("{id: a, solve: {}}", "{id: b, check: {bound: [1, 1]}}")
    assert installed("run", "pipeline.yaml", "--tap", "out.tap").returncode == 1
    lines = [x for x in (tmp_path / "out.tap").read_text().splitlines() if x[0] != "#"]
    assert lines == ["1..2", "ok 1 - a on game.yaml", "not ok 2 - b on game.yaml"]
