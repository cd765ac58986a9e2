import pytest

from support.tools import ROOT

GAME = """format: mwrg-game/1
dimensions: [time]
initial: "</script><b>"
targets: [goal]
edges: [{from: "</script><b>", to: goal, weight: %d}]
"""
PIPELINE = """format: mwrg-pipeline/1
game: games/*.yaml
steps:
  - {id: value, solve: {}}
  - {id: budget, check: {bound: [8]}}
"""


@pytest.fixture
def run(mwrg, tmp_path):
    """Ten games: the last is over its budget, and one more is malformed."""
    (tmp_path / "games").mkdir()
    for weight in range(10):
        (tmp_path / "games" / f"{weight}.yaml").write_text(GAME % weight)
    (tmp_path / "games" / "bad.yaml").write_text(GAME % -1)
    (tmp_path / "pipeline.yaml").write_text(PIPELINE)

    def run(name, *options):
        assert mwrg("run", "pipeline.yaml", "--html", name, *options).code == 2
        return tmp_path / name

    return run


def test_run_opens_at_its_worst_step_and_leads_to_the_others(run, visit):
    page = visit(run("run.html"))
    assert page.locator(".tallies label").all_text_contents() == [
        "2 error",
        "1 failed",
        "19 passed",
    ]
    assert "bad.yaml:5:" in page.inner_text(".message")
    page.get_by_text("1 failed").click()
    page.locator("nav a:visible").press("Enter")
    page.get_by_role("heading", name="Player 1 cannot ensure time ≤ 8").wait_for()
    assert page.locator(".vertex > text").all_text_contents() == ["</script><b>", "goal"]
    page.get_by_text("1 failed").click()
    page.get_by_role("searchbox").fill("3.yaml")
    assert page.locator("nav summary:visible").all_text_contents() == ["games/3.yaml"]


def test_cached_and_parallel_runs_give_the_same_report(run):
    fresh = run("fresh.html").read_bytes()
    assert b'"machine":{' in fresh
    assert run("cached.html").read_bytes() == fresh
    assert run("parallel.html", "--jobs", "2", "--no-cache").read_bytes() == fresh


def test_verdicts_can_be_read_without_javascript(run, browser):
    page = browser.new_page(java_script_enabled=False)
    page.goto(run("run.html").as_uri())
    assert "games/9.yaml, budget: failed" in page.inner_text("body")


def test_a_matrix_over_faults_has_its_frontiers_in_one_plot(mwrg, tmp_path, visit):
    pipeline = ROOT / "examples" / "warehouse" / "pipeline.yaml"
    assert mwrg("run", pipeline, "--html", "run.html", "--out", "out").code == 0
    page = visit(tmp_path / "run.html")
    series = page.locator(".comparison svg .series").all()
    assert [one.locator("circle").count() for one in series] == [3, 4, 5, 7]
    page.locator(".comparison").get_by_text("faults=2", exact=True).click()
    page.get_by_role("heading", name="5 points").wait_for()
    assert page.inner_text(".progress") == "still to do: F (shelf & F dock); 2 faults left"
