"""What the cases work with: the settings, the games' files, and a command for each program."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from benchmarks.measure import FailureError, Program
from benchmarks.rows import PATIENCE

DRIVERS = Path(__file__).parent / "drivers"
Choice = TypeVar("Choice")


class MissingDataError(Exception):
    pass


@dataclass(frozen=True)
class Instance:
    """The files that `drivers/prepare.py` wrote, and a query."""

    folder: Path
    dimensions: int
    source: int
    target: int

    def file(self, name: str) -> str:
        return str(self.folder / name)

    @property
    def edges(self) -> int:
        return int((self.folder / "edges.txt").read_text())

    @property
    def query(self) -> list[str]:
        return [self.file("player2.txt"), str(self.source), str(self.target)]

    def between(self, source: int, target: int) -> Instance:
        return replace(self, source=source, target=target)


@dataclass(frozen=True, kw_only=True)
class Bench:
    folder: Path
    quick: bool
    given_seeds: Sequence[int] | None
    given_runs: int | None
    given_cap: float | None
    threads: int | None
    data: Path | None
    baselines: Mapping[int, Path]

    # A case says what it usually takes; the command line overrides that.

    def size(self, full: Choice, quick: Choice) -> Choice:
        return quick if self.quick else full

    def seeds(self, usual: int = 3) -> Sequence[int]:
        return self.given_seeds or range(1, 1 + self.size(usual, 1))

    def runs(self, usual: int = 5) -> int:
        return self.given_runs or self.size(usual, 1)

    def cap(self, usual: float = PATIENCE) -> float:
        return self.given_cap or usual

    # Games

    def grid(self, side: int, wind: float, seed: int, dimensions: int = 2, *also: str) -> Instance:
        recipe = ["grid", *map(str, (side, wind, seed, dimensions)), *also]
        return Instance(self._prepared("-".join(recipe), recipe), dimensions, 1, side * side)

    def public(self, name: str, dimensions: int) -> Instance:
        if self.data is None or not (self.data / name).exists():
            raise MissingDataError(f"needs {name} in the folder that --data or MWRG_DATA names")
        folder = self._prepared(Path(name).name, ["file", str(self.data / name)])
        return Instance(folder, dimensions, 0, 0)

    def _prepared(self, name: str, recipe: list[str]) -> Path:
        folder = self.folder / name
        if not folder.exists():
            folder.mkdir()
            if subprocess.run(_driver("prepare", str(folder), *recipe)).returncode:
                raise FailureError(f"the game {name} could not be prepared")
        return folder

    # Programs

    def mwrg(
        self, game: Instance, *flags: str, name: str = "mwrg", file: str = "all.gr"
    ) -> Program:
        player2, source, target = game.query
        roles = "--player2-file", player2, "--from", source, "--target", target
        return Program(name, self.solve(game.file(file), *roles, *flags))

    def solve(self, *arguments: str) -> list[str]:
        script = shutil.which("mwrg", path=sysconfig.get_path("scripts")) or "mwrg"
        threads = ["--threads", str(self.threads)] if self.threads else []
        return [script, "solve", *arguments, *threads, "--json", "--stats"]

    def fixpoint(self, game: Instance) -> Program:
        return self.mwrg(game, "--solver", "fixpoint", name="fixpoint")

    def baseline(self, game: Instance) -> Program:
        path = self.baselines.get(game.dimensions)
        files = map(game.file, ["w1.gr", "w2.gr"] if game.dimensions == 2 else ["all.gr"])
        return Program("baseline", [str(path), *files, *game.query] if path else None)

    def storm(self, game: Instance) -> Program:
        command = _driver("quantiles", game.file("all.gr"), *game.query)
        return Program("Storm", command if find_spec("stormpy") else None)

    def boost(self, game: Instance) -> Program:
        arguments = game.file("all.gr"), str(game.source), str(game.target)
        return Program("Boost", [self._boost, *arguments] if self._boost else None)

    def distances(self, game: Instance) -> list[Program]:
        arguments = game.file("all.gr"), str(game.target), str(self.threads or "")
        theirs = _driver("distances", "scipy", *arguments) if find_spec("scipy") else None
        return [Program("mwrg", _driver("distances", "mwrg", *arguments)), Program("SciPy", theirs)]

    def reader(self, name: str, tool: str, file: str) -> Program:
        return Program(name, _driver("reading", tool, file))

    @cached_property
    def _boost(self) -> str | None:
        compiler = shutil.which(os.environ.get("CXX", "c++"))
        header = "#include <boost/graph/r_c_shortest_paths.hpp>"
        probe = [compiler or "", "-E", "-x", "c++", "-o", os.devnull, "-"]
        if (
            not compiler
            or subprocess.run(probe, input=header.encode(), capture_output=True).returncode
        ):
            return None
        program = str(self.folder / "boost")
        flags = self.size(["-O3", "-march=native", "-DNDEBUG"], [])
        source = str(DRIVERS / "boost.cpp")
        if subprocess.run([compiler, "-std=c++17", *flags, source, "-o", program]).returncode:
            raise FailureError("the driver for Boost does not compile")
        return program


def _driver(name: str, *arguments: str) -> list[str]:
    """Run by its path, a driver sees the installed mwrg and not the working folder's."""
    return [sys.executable, str(DRIVERS / f"{name}.py"), *arguments]
