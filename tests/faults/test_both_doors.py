"""Commands, pipelines and programs go one way through the core, and so mean the same."""

import os
from dataclasses import replace
from pathlib import Path

import pytest

from mwrg_core import (
    Game,
    LimitError,
    Reader,
    Registry,
    VerificationError,
    hookimpl,
    load_game,
    solve,
)
from support import pipelines
from support.pipelines import pipeline, probe, write
from support.plugins import registry_with_solver


class Labelled(Reader):
    """The label `fork` names the vertex `end`, and another vertex is named `fork`."""

    name = "labelled"
    options_schema = {"properties": {"refuse": {"type": "boolean"}}}

    def recognises(self, source):
        return False

    def read(self, sources, options):
        if options.get("refuse"):
            raise LimitError("the model has too many states")
        edges = [("fork", "end", 1), ("fork", "end", 5)]
        game = Game.from_edges(edges, dimensions=["t"], initial="fork", targets=["end"])
        return replace(game, labels={"fork": frozenset([1])})

    @hookimpl
    def mwrg_readers(self):
        return [self]


@pytest.fixture(autouse=True)
def _plugins(mwrg, monkeypatch):
    registry = Registry(pipelines, Labelled())
    for module in ("mwrg_core.api.load", "mwrg_core.api.solve", "mwrg_pipeline.run"):
        monkeypatch.setattr(f"{module}.default_registry", lambda: registry)
    write("game.yaml", pipelines.GAME)


@pytest.mark.parametrize("command", [["solve"], ["check", "--trust-solver", "--bound", "9,9"]])
def test_a_witness_that_breaks_its_promise_is_written_by_no_command(mwrg, command):
    liar = ["--solver", "probe", "--solver-option", "act=lie"]
    outcome = mwrg(*command, "game.yaml", *liar, "--strategy", "s.json")
    assert outcome.code != 0 and not Path("s.json").exists()
    assert 'the strategy from solver "probe" is not valid' in outcome.err


def test_nor_by_a_pipeline_or_a_program(mwrg):
    pipeline(f"solve: {probe('lie', more='strategy: s.json')}")
    assert mwrg("run", "pipeline.yaml").code != 0 and not Path("mwrg-out/s.json").exists()
    with pytest.raises(VerificationError, match='solver "probe" is not valid'):
        solve(load_game("game.yaml"), solver="probe", solver_options={"act": "lie"}).strategy()


@pytest.mark.parametrize("flag", ["--certificate", "--html"])
@pytest.mark.parametrize("twin", ["x.json", "./x.json", "sub/../x.json", "link.json"])
def test_two_outputs_in_one_file_are_refused_before_any_work(mwrg, flag, twin):
    os.mkdir("sub")
    os.symlink("x.json", "link.json")
    outcome = mwrg("solve", "absent.yaml", "--strategy", "x.json", flag, twin)
    assert outcome.code == 2 and "is named for two outputs" in outcome.err


@pytest.mark.parametrize(
    ("game", "step"), [(", player2_file: p.txt", "{}"), ("", "{player2_file: p.txt}")]
)
def test_a_file_of_player_2_lists_vertices_though_a_label_has_the_name(mwrg, game, step):
    write("p.txt", "fork\n")
    command = mwrg(
        "solve", "game.yaml", "--format", "labelled", "--player2-file", "p.txt", "--json"
    )
    pipeline(f"solve: {step}", game=f"{{files: game.yaml, format: labelled{game}}}")
    (ran,) = mwrg("run", "pipeline.yaml", "--json").json["games"][0]["steps"]
    assert command.json["value"] == ran["result"]["value"] == [[5]]


def test_an_edit_to_that_file_is_not_hidden_by_the_cache(mwrg):
    pipeline("solve: {player2_file: p.txt}", game="{files: game.yaml, format: labelled}")
    for listed, value in (("fork", 5), ("end", 1)):
        write("p.txt", listed)
        (ran,) = mwrg("run", "pipeline.yaml", "--json").json["games"][0]["steps"]
        assert ran["result"]["value"] == [[value]]


@pytest.mark.parametrize("limit", [[], ["--timeout", "60"]])
def test_a_readers_own_limit_keeps_its_cause(mwrg, limit):
    reader = ["--format", "labelled", "--reader-option", "refuse=true"]
    assert mwrg("solve", "game.yaml", *reader, *limit) == (3, "", "the model has too many states\n")
    pipeline("solve:", game="{files: game.yaml, format: labelled, options: {refuse: true}}")
    outcome = mwrg("run", "pipeline.yaml", *limit)
    assert outcome.code == 3 and "too many states" in outcome.out


@pytest.mark.parametrize("timeout", [None, 60])
def test_a_solvers_own_limit_keeps_its_cause(timeout, caplog):
    def gives_up(problem):
        raise LimitError("too many labels")

    registry = registry_with_solver(gives_up)
    result = solve(load_game("game.yaml"), solver="trial", registry=registry, timeout=timeout)
    assert (result.complete, result.limit) == (False, None) and "too many labels" in caplog.text
