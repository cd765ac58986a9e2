"""Where a run may write: under its output folder, over no input, and nowhere twice."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from mwrg_core import InputError
from mwrg_core.documents.output import FileSet, write_files
from mwrg_pipeline.plan.steps import GameFiles, Plan, Step


class Outputs:
    """Checks every file that the plan names at once, and each again when it is written."""

    def __init__(self, plan: Plan, out: Path, reports: Iterable[Path]) -> None:
        self._out = out
        self._root = _real(out)
        if self._root.exists() and not self._root.is_dir():
            raise InputError("is a file, and the outputs need a folder", str(out))
        stored = {
            path for game in plan.games for x in plan.steps if (path := plan.stored_path(game, x))
        }
        stored.update(x.path for games in plan.store.baselines.values() for x in games.values())
        games = [path for game in plan.games for path in game.paths]
        self._sources = FileSet([plan.file, *plan.vertex_files, *games])
        self._stored = FileSet(stored)
        self._written = FileSet()
        self._owners: dict[Path, object] = {}
        self._folders: set[Path] = set()
        for report in reports:
            # A report may go to a stream, such as /dev/stdout.
            if report.is_file() or report.is_dir() or not report.exists():
                self._claim(report, object())
                # A report is written last, so this is better known before the work than after.
                folder = next(folder for folder in _real(report).parents if folder.exists())
                if not folder.is_dir() or not os.access(folder, os.W_OK):
                    raise InputError(f"cannot be written in {folder}", str(report))
        for game in plan.games:
            for step in plan.steps:
                for key, path in step.outputs.items():
                    try:
                        self._claim(self._inside(game, path), (game.name, step.number, path, key))
                    except InputError as error:
                        cause = f'"{path}" {error.cause}'
                        raise InputError(cause, *plan.where(step, key)) from None

    def write(self, game: GameFiles, step: Step, files: Mapping[Path, bytes]) -> tuple[Path, ...]:
        """Writes all of a step's files or none. An exporter may add files that the plan lacks."""
        keys = {path: key for key, path in step.outputs.items()}
        placed = {self._inside(game, path): content for path, content in files.items()}
        for path, place in zip(files, placed, strict=True):
            self._claim(place, (game.name, step.number, path, keys.get(path)))
            if place in self._written:  # As where the file system ignores case.
                raise InputError("is named for two outputs", str(place))
        write_files(placed)
        for place in placed:
            self._written.add(place)
        return tuple(game.folder / path for path in files)

    def update(self, path: Path, content: bytes) -> None:
        if path in self._sources:
            raise InputError("is an input, so it is not overwritten", str(path))
        write_files({path: content})

    def remove(self, path: Path) -> None:
        """A stored result, and its game's folder if that holds nothing else."""
        try:
            path.unlink()
        except OSError as error:
            raise InputError(f"cannot be removed: {error.strerror}", str(path)) from None
        with suppress(OSError):
            path.parent.rmdir()

    def _inside(self, game: GameFiles, path: Path) -> Path:
        place = self._out / game.folder / path
        if PureWindowsPath(path).anchor or ".." in PureWindowsPath(path).parts:
            raise InputError(f"must stay under the output folder, {self._out}", str(path))
        if not _real(place).is_relative_to(self._root):
            raise InputError(f"leads out of the output folder, {self._out}, by a link", str(place))
        return place

    def _claim(self, path: Path, owner: object) -> None:
        real = _real(path)
        if path in self._sources or path in self._stored:
            raise InputError("is an input, so it is not overwritten", str(path))
        if self._owners.setdefault(real, owner) != owner:
            raise InputError("is named for two outputs", str(path))
        if real in self._folders or any(folder in self._owners for folder in real.parents):
            raise InputError("needs a name that is both a file's and a folder's", str(path))
        if os.path.exists(real) and not os.path.isfile(real):
            raise InputError("is there already, and is not a plain file", str(path))
        self._folders.update(real.parents)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))
