"""Outside tools and public data, which a test skips without."""

import importlib
import importlib.util
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
GAMES = ROOT / "examples" / "paper"


def missing_tool(reason):
    """CI installs every tool, so there a missing one is a failure."""
    if os.environ.get("MWRG_REQUIRE_TOOLS"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason, allow_module_level=True)


def need_program(name):
    return shutil.which(name) or missing_tool(f"needs the program {name}")


def need_module(name):
    if importlib.util.find_spec(name.partition(".")[0]) is None:
        missing_tool(f"needs the Python package {name}")
    return importlib.import_module(name)


def public_data(name):
    """A file in the folder of public instances that MWRG_DATA names."""
    path = Path(os.environ.get("MWRG_DATA", "")) / name
    if "MWRG_DATA" not in os.environ or not path.exists():
        pytest.skip(f"needs the public data set {name}: set MWRG_DATA to the folder that holds it")
    return path
