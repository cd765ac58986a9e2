import pytest

from mwrg_core import export
from support.tools import need_module, need_program


@pytest.fixture(scope="module")
def browser():
    chromium = need_program("chromium")
    with need_module("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def tab(browser):
    return browser.new_page()


@pytest.fixture
def visit(tab):
    """Opens a file. The test fails if a script does, or if the page asks for anything else."""
    faults, opened = [], []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: faults.append(message.text),
        "request": lambda request: request.url in opened or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)

    def visit(path):
        opened.append(path.as_uri())
        tab.goto(opened[-1])
        return tab

    yield visit
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


@pytest.fixture
def report(visit, tmp_path):
    def report(game, result=None, strategy=None, **options):
        export(game, tmp_path / "report.html", result=result, strategy=strategy, options=options)
        return visit(tmp_path / "report.html")

    return report
