import os
from pathlib import Path

import pytest

from support.pipelines import GAME, files_in, pipeline, statuses, write


@pytest.fixture
def refused(run):
    """The message of a run that must end before it has changed any file."""

    def attempt(*options):
        before = files_in(".")
        outcome = run(*options)
        assert (outcome.code, outcome.out, files_in(".")) == (2, "", before)
        return outcome.err

    return attempt


@pytest.mark.parametrize("name", ["../x.dot", "a/../../x.dot", "{here}/x.dot", "..\\x.dot"])
def test_an_output_stays_under_out(refused, name):
    pipeline(f"export: {{to: '{name.format(here=Path.cwd())}'}}")
    assert "must stay under the output folder" in refused()


@pytest.mark.parametrize(("link", "target"), [("sub", "../other"), ("sub/x.dot", "../../other/x")])
def test_no_link_leads_an_output_out(refused, link, target):
    Path("other").mkdir()
    Path("mwrg-out", link).parent.mkdir(parents=True)
    Path("mwrg-out", link).symlink_to(target)
    pipeline("export: {to: sub/x.dot}")
    assert refused().startswith('pipeline.yaml:4: "sub/x.dot" leads out of the output folder')


def test_the_output_folder_itself_may_be_a_link(run):
    Path("real").mkdir()
    Path("mwrg-out").symlink_to("real")
    pipeline("export: {to: x.dot}")
    assert run().code == 0
    assert list(files_in("real")) == ["x.dot"]


@pytest.mark.parametrize("name", ["game.yaml", "pipeline.yaml", "p2.txt", "old.json", "twin.yaml"])
def test_an_output_replaces_no_input(refused, name):
    write("p2.txt", "bridge")
    pipeline(
        f"export: {{format: yaml, to: {name}}}",
        "{solve: {player2_file: p2.txt}, expect: {no_worse_than: old.json}}",
    )
    os.link("game.yaml", "twin.yaml")
    assert "is an input" in refused("--out", ".")


@pytest.mark.parametrize("flag", ["--junit", "--markdown", "--html"])
def test_a_report_replaces_no_input_and_no_output(refused, flag):
    pipeline("export: {to: x.dot}")
    assert "is an input" in refused(flag, "game.yaml")
    assert "cannot be written" in refused(flag, "game.yaml/report")
    assert "is named for two outputs" in refused(flag, "mwrg-out/x.dot")


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        (["export: {to: x.dot}", "export: {to: ./x.dot}"], "two outputs"),
        (["solve: {strategy: x.json, certificate: x.json}"], "two outputs"),
        (["export: {to: x.dot}", "export: {to: x.dot/y.dot}"], "a file's and a folder's"),
        (["export: {to: x.dot/y.dot}", "export: {to: x.dot}"], "a file's and a folder's"),
    ],
)
def test_outputs_do_not_collide(refused, steps, cause):
    pipeline(*steps)
    assert cause in refused()


def test_an_output_is_no_pipe(refused):
    Path("mwrg-out").mkdir()
    os.mkfifo("mwrg-out/x.dot")
    pipeline("export: {to: x.dot}")
    assert "not a plain file" in refused()


def test_names_in_a_matrix_or_of_a_game_make_no_path(run):
    names = ["../../up", "..|../up", "/", "é" * 300]
    edges = "".join(f"  - {{from: '{name}', to: customer, weight: [1, 1]}}\n" for name in names)
    write("game.yaml", GAME + edges)
    games = "[{files: game.yaml, name: '..'}, {files: game.yaml, name: ../b}]"
    pipeline(f"solve: {{strategy: s.json}}\nmatrix: {{from: {names}}}", game=games)
    assert run().code == 0
    assert [name.count("/") for name in files_in("mwrg-out")] == [1] * 8


def test_a_file_that_an_exporter_adds_takes_no_other_steps_name(mwrg):
    import mwrg_core

    class Pair(mwrg_core.Exporter):
        name, suffix = "pair", ".one"

        def export(self, subject, options):
            return {".one": b"1", ".yaml": b"2"}

    class Plugin:
        @mwrg_core.hookimpl
        def mwrg_exporters(self):
            return [Pair()]

    pipeline(*(f"export: {{to: {name}}}" for name in ("game.one", "x.one", "x.yaml", "y.one")))
    outcome = mwrg_core.run("pipeline.yaml", out=".", registry=mwrg_core.Registry(Plugin()))
    assert [step.status for step in outcome.steps] == ["error", "error", "passed", "passed"]
    assert sorted(files_in(".")) == ["game.yaml", "pipeline.yaml", "x.yaml", "y.one", "y.yaml"]
    assert Path("game.yaml").read_text() == GAME


def test_a_file_that_cannot_be_written_is_that_steps_error(run):
    write("mwrg-out/blocked", "a file")
    pipeline("{id: a, solve: {strategy: blocked/s.json}}", "export: {of: a, to: x.dot}")
    outcome = run("--json")
    assert (outcome.code, statuses(outcome)) == (2, ["error", "passed"])
    assert outcome.json["games"][0]["steps"][0]["result"]["value"] == [[5, 3], [9, 1]]
