from pathlib import Path
from types import SimpleNamespace

import pytest

import mwrg_core
from mwrg_core import MwrgError, Registry, Runner, hookimpl
from support.pipelines import GAME, pipeline, probe, statuses, write
from support.tools import need_module

HOSTILE = "</script><b>|`*x*`&amp;"


def test_a_person_reads_verdicts_in_the_games_own_words(run):
    pipeline(
        "{id: value, solve: {strategy: s.json}}",
        "{id: budget, check: {bound: [4, 4]}}",
        "{id: picture, export: {of: budget, format: dot}}",
    )
    assert run().out.splitlines() == [
        "game.yaml",
        "PASSED  value: Pareto frontier from depot: 2 points",
        "          time  energy",
        "             5       3",
        "             9       1",
        "        the strategy is positional",
        "        wrote mwrg-out/s.json: player 1's strategy",
        "FAILED  budget: player 1 cannot ensure time <= 4, energy <= 4",
        "        nearest ensured value: time 5, energy 3 (time is over by 1)",
        "        player 2 wins with: depot -> bridge -> customer, which costs time 5, energy 3",
        'SKIPPED picture: "budget" has no strategy: its bound fails',
        "",
        "1 passed, 1 failed, 1 skipped",
    ]
    assert "PASSED" not in run("--quiet").out


def test_two_hundred_games_with_a_malformed_and_a_failing_one(run):
    junit = need_module("junitparser")
    for number in range(200):
        write(f"games/{number:03}.yaml", GAME.replace("[9, 1]", f"[{9 + number}, 1]"))
    write("games/050.yaml", GAME.replace("edges:", "edges: ["))
    write("games/150.yaml", GAME.replace("[4, 2]", "[40, 2]"))
    pipeline("check: {bound: [8, 8]}", game="games/*.yaml")
    outcome = run("--json", "--junit", "junit.xml", "--jobs", 2)
    assert outcome.code == 2
    expected = [{50: "error", 150: "failed"}.get(number, "passed") for number in range(200)]
    assert statuses(outcome) == expected
    report = junit.JUnitXml.fromfile("junit.xml")
    assert (report.tests, report.failures, report.errors) == (200, 1, 1)
    cases = [case for suite in report for case in suite]
    assert len(cases) == 200
    assert {case.classname: type(case.result[0]) for case in cases if case.result} == {
        "games/050.yaml": junit.Error,
        "games/150.yaml": junit.Failure,
    }


def test_junit_has_an_element_for_each_status(run):
    junit = need_module("junitparser")
    pipeline(
        "solve:",
        "{id: a, check: {bound: [1, 1]}}",
        "solve: {from: nowhere}",
        f"solve: {probe('give-up')}",
        "export: {of: a, format: dot}",
    )
    run("--junit", "junit.xml")
    [suite] = junit.JUnitXml.fromfile("junit.xml")
    kinds = [[type(result).__name__ for result in case.result] for case in suite]
    assert kinds == [[], ["Failure"], ["Error"], ["Error"], ["Skipped"]]
    assert (suite.tests, suite.failures, suite.errors, suite.skipped) == (5, 1, 2, 1)


def test_markup_in_a_name_shows_as_text(run):
    junit, markdown = need_module("junitparser"), need_module("markdown_it")
    write("game.yaml", GAME.replace("depot", f"'{HOSTILE}'").replace("bridge", '"```\\n\\x01"'))
    pipeline(f"{{id: '{HOSTILE}', check: {{bound: [4, 4]}}}}", "solve:")
    run("--junit", "junit.xml", "--markdown", "summary.md", "--html", "report.html")
    [[failed, passed]] = junit.JUnitXml.fromfile("junit.xml")
    assert failed.name == HOSTILE
    assert HOSTILE in failed.result[0].text
    assert HOSTILE in passed.system_out
    text = Path("summary.md").read_text(encoding="utf-8")
    page = markdown.MarkdownIt("commonmark").enable("table").render(text)
    assert page.count("&lt;/script&gt;&lt;b&gt;|`*x*`&amp;amp;") == 4
    assert (page.count("<td>"), "<b>" in page, "<em>" in page) == (8, False, False)
    assert "</script><b>" not in Path("report.html").read_text(encoding="utf-8")


def test_github_gets_annotations_at_the_lines_to_look_at(run, monkeypatch):
    write("bad,game.yaml", GAME.replace("[9, 1]", "[9]"))
    pipeline(
        "id: 100%\nsolve:\nexpect:\n  value: [[5, 3]]",
        "solve:",
        game="[game.yaml, 'bad,game.yaml']",
    )
    assert "::error" not in run().err
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(Path.cwd().parent))
    outcome, folder = run("--json"), Path.cwd().name
    failed, unreadable = (line for line in outcome.err.splitlines() if line.startswith("::"))
    assert failed.startswith(
        f"::error file={folder}/pipeline.yaml,line=7,title=100%25 on game.yaml%3A failed"
        "::the value is not the expected one%0Afound, but not expected: time 9, energy 1"
    )
    assert unreadable.startswith(f"::error file={folder}/bad%2Cgame.yaml,line=8,")
    assert statuses(outcome) == ["failed", "passed", "error", "error"]


def test_the_html_report_is_written_even_if_no_game_can_be_read(run):
    pipeline("solve:", game="absent.yaml")
    assert run("--html", "report.html").code == 2
    assert "no such file" in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("done", [0, 1])
@pytest.mark.parametrize("how", ["raises", "stops", "runs out of memory"])
def test_a_failed_runner_leaves_reports_of_what_finished(mwrg, monkeypatch, how, done):
    class Failing(Runner):
        name = "failing"

        def map(self, function, tasks, options):
            yield from map(function, tasks[:done])
            if how != "stops":
                raise ConnectionError("gone") if how == "raises" else MemoryError

    registry = Registry(SimpleNamespace(mwrg_runners=hookimpl(lambda: [Failing()])))
    monkeypatch.setattr("mwrg_pipeline.run.default_registry", lambda: registry)
    file = pipeline("solve:", "solve: {from: bridge}")
    reports = "--junit", "a.xml", "--markdown", "a.md", "--html", "a.html"
    outcome = mwrg("run", file, "--runner", "failing", "--json", *reports)
    assert outcome.code == outcome.json["exit_code"] == (3 if "memory" in how else 4)
    assert statuses(outcome) == ["passed", "error", "error"][1 - done :][:2]
    assert f'errors="{2 - done}"' in Path("a.xml").read_text()
    for report in ("a.md", "a.html"):
        assert ("memory ran out" if "memory" in how else "failing") in Path(report).read_text()
    assert len(outcome.err.splitlines()) == 1
    with pytest.raises(MwrgError):
        mwrg_core.run(file, runner="failing")


def test_the_jobs_summary_is_added_to_and_any_other_report_replaced(run, monkeypatch):
    pipeline("solve:")
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(write("summary", "Built in 3 s").absolute()))
    write("other.md", "Old")
    for file in ("summary", "summary", "other.md"):
        assert run("--markdown", file).code == 0
    once = Path("other.md").read_text(encoding="utf-8")
    assert Path("summary").read_text(encoding="utf-8") == f"Built in 3 s\n\n{once}\n\n{once}"
