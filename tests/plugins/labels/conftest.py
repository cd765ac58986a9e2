import pytest

from mwrg_labels import LabelSetting
from support.tools import missing_tool


@pytest.fixture(autouse=True, scope="module")
def kernel():
    if reason := LabelSetting().missing():
        missing_tool(f"needs label-setting, but {reason}")


@pytest.fixture
def tactics(monkeypatch):
    """Sets the kernel's tactics by name, so that small games go the ways of large ones."""
    from mwrg_labels import _kernel, solver

    return lambda name: monkeypatch.setattr(solver, "TACTICS", _kernel.Tactics[name])
