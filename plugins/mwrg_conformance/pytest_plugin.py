"""The suite as a pytest plugin: `pytest --mwrg-solver NAME` adds a test of that solver."""

from typing import Any

import pytest

import mwrg_core


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("mwrg", "mwrg's conformance suite").addoption
    add("--mwrg-solver", action="append", default=[], metavar="NAME", help="a solver to test")
    add("--mwrg-games", type=int, default=100, metavar="N", help="random games to try")
    add("--mwrg-seed", type=int, default=0, metavar="N", help="the first game's seed")


@pytest.hookimpl(tryfirst=True)  # Before `-k` and `--deselect` pick from the items.
def pytest_collection_modifyitems(session: pytest.Session, items: list[pytest.Item]) -> None:
    for name in dict.fromkeys(session.config.getoption("mwrg_solver")):
        items.append(Conformance.from_parent(session, name=name, nodeid=f"mwrg::{name}"))


class Conformance(pytest.Item):
    def runtest(self) -> None:
        option = self.config.option
        try:
            mwrg_core.check_solver(self.name, games=option.mwrg_games, seed=option.mwrg_seed)
        except mwrg_core.MwrgError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None

    def reportinfo(self) -> tuple[Any, None, str]:
        return self.path, None, f"conformance of {self.name}"
