"""What the cases work with: the settings, the games' files, and a command for each program."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from benchmarks.measure import FailureError, Program
from benchmarks.rows import PATIENCE

DRIVERS = Path(__file__).parent / "drivers"
Choice = TypeVar("Choice")
PEERS = {
    "baseline": "baseline",
    "namoa": "lazy NAMOA*",
    "mda": "T-MDA",
    "boa": "BOA*",
    "ltmoa": "LTMOA*",
    "apex": "A*pex",
}
"""The programs that `--peer` can give, and their names in the table."""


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
    peers: Mapping[str, Path]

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
        folder = self._prepared(Path(name).name, ["file", self._public_file(name)])
        return Instance(folder, dimensions, 0, 0)

    def roads(self, name: str) -> list[Instance]:
        """Seeded queries on a road network whose third weight counts the hops."""
        folder = self._prepared(f"hops-{Path(name).name}", ["roads", self._public_file(name)])
        lines = (folder / "queries.txt").read_text().splitlines()
        return [Instance(folder, 3, *map(int, line.split())) for line in lines]

    def mirror(self, game: Instance) -> Instance:
        """The same query from its other end, on the reversed graph."""
        folder = self._prepared(f"mirror-{game.folder.name}", ["mirror", game.file("all.gr")])
        return Instance(folder, game.dimensions, game.target, game.source)

    def star(self, edges: int, dimensions: int, seed: int) -> Instance:
        recipe = ["star", *map(str, (edges, dimensions, seed))]
        return Instance(self._prepared("-".join(recipe), recipe), dimensions, 1, 2)

    def _public_file(self, name: str) -> str:
        if self.data is None or not (self.data / name).exists():
            raise MissingDataError(f"needs {name} in the folder that --data or MWRG_DATA names")
        return str(self.data / name)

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
        return [script, "solve", *threads, *arguments, "--json", "--stats"]

    def fixpoint(self, game: Instance) -> Program:
        return self.mwrg(game, "--solver", "fixpoint", name="fixpoint")

    def baseline(self, game: Instance) -> Program:
        if "baseline" in self.peers:
            return self.peer("baseline", game)
        program = self._compiled("baseline", "queue", f"-DWEIGHTS={game.dimensions}")
        return Program("baseline", [program, game.file("all.gr"), *game.query] if program else None)

    def peer(self, name: str, game: Instance, *more: str) -> Program:
        path = self.peers.get(name)
        command = [str(path), game.file("all.gr"), *game.query, *more]
        return Program(PEERS[name], command if path else None)

    def storm(self, game: Instance) -> Program:
        command = _driver("quantiles", game.file("all.gr"), *game.query)
        return Program("Storm", command if find_spec("stormpy") else None)

    def boost(self, game: Instance) -> Program:
        arguments = game.file("all.gr"), str(game.source), str(game.target)
        program = self._compiled("boost", "boost/graph/r_c_shortest_paths.hpp")
        return Program("Boost", [program, *arguments] if program else None)

    def distances(self, game: Instance) -> list[Program]:
        arguments = game.file("all.gr"), str(game.target), str(self.threads or "")
        theirs = _driver("distances", "scipy", *arguments) if find_spec("scipy") else None
        return [Program("mwrg", _driver("distances", "mwrg", *arguments)), Program("SciPy", theirs)]

    def reader(self, name: str, tool: str, file: str) -> Program:
        return Program(name, _driver("reading", tool, file))

    def _compiled(self, name: str, header: str, *options: str) -> str | None:
        """A driver in C++, unless there is no compiler that has the header."""
        program = self.folder / "".join([name, *options])
        if program.exists():
            return str(program)
        compiler = shutil.which(os.environ.get("CXX", "c++"))
        probe = [compiler or "", "-E", "-x", "c++", "-o", os.devnull, "-"]
        include = f"#include <{header}>".encode()
        if not compiler or subprocess.run(probe, input=include, capture_output=True).returncode:
            return None
        flags = ["-std=c++17", *self.size(["-O3", "-march=native", "-DNDEBUG"], []), *options]
        if subprocess.run([compiler, *flags, DRIVERS / f"{name}.cpp", "-o", program]).returncode:
            raise FailureError(f"{name}.cpp does not compile")
        return str(program)


def _driver(name: str, *arguments: str) -> list[str]:
    """Run by its path, a driver sees the installed mwrg and not the working folder's."""
    return [sys.executable, str(DRIVERS / f"{name}.py"), *arguments]
