import json
import signal
from decimal import Decimal
from typing import NamedTuple

import pytest

from mwrg_core.cli.main import main
from mwrg_engine import exploration, twin

# Looking for doctests would import the helpers, some of which need an outside tool.
collect_ignore = ["peers", "support"]

# A shell starts background jobs, which these tests may be, with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_float=Decimal)


@pytest.fixture(autouse=True)
def _own_cache_and_no_ci_output(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("MWRG_CACHE", str(tmp_path_factory.mktemp("cache")))
    for name in ("GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY", "MWRG_DEBUG"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(params=["native", "python"])
def either_engine(request, monkeypatch):
    """Models are explored natively, and then by the Python twin."""
    if request.param == "python":
        monkeypatch.setattr(exploration, "engine", twin)
    elif not exploration.is_native():
        pytest.skip("there is no native build")


@pytest.fixture
def mwrg(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        code = main([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return run
