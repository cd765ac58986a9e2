"""Plugins made on the spot, as objects for a `Registry` or as packages for a subprocess."""

import os
import subprocess
import sys
from textwrap import dedent
from types import SimpleNamespace

from mwrg_core import Registry, Solver, hookimpl

MWRG = [sys.executable, "-m", "mwrg_core"]


def registry_with_solver(solve, name="trial", **attributes):
    members = {"name": name, "solve": lambda self, problem: solve(problem), **attributes}
    solver = type("Trial", (Solver,), members)()
    return Registry(SimpleNamespace(mwrg_solvers=hookimpl(lambda: [solver])))


def write_package(folder, package, source, entry_point="plugin"):
    """Lays a one-module distribution into `folder`, as pip would."""
    module = package.replace("-", "_")
    record = folder / f"{module}-1.2.dist-info"
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {package}\nVersion: 1.2\n")
    (record / "entry_points.txt").write_text(f"[mwrg]\n{entry_point} = {module}\n")
    (folder / f"{module}.py").write_text(dedent(source))


def seeing(folder):
    """An environment in which the packages in `folder` are installed."""
    paths = [str(folder), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


def run_with(folder, *arguments):
    command = [*MWRG, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, env=seeing(folder), capture_output=True, text=True)
