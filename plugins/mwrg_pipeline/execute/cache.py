"""Finished solves, kept between runs.

An entry is a checksum on one line, then JSON. The checksum covers the entry's key too, so an
entry that is damaged, cut short or under another's name counts as absent.

Nothing is kept that a third party's plugin had a hand in. Its code may lie in any module, library,
data file or program, and a key that missed one would go on passing a plugin that is now wrong.
"""

import hashlib
import logging
import os
import re
import sysconfig
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import mwrg_core
import mwrg_pipeline
from mwrg_core import InputError, MwrgError, Registry
from mwrg_core.api.confirm import foreign_default
from mwrg_core.api.load import Reading, _recognised
from mwrg_core.documents.output import write_files
from mwrg_core.hooks.registry import entries_of, is_bundled
from mwrg_pipeline.execute.task import Loaded, opened
from mwrg_pipeline.plan.steps import Query

MAX_BYTES = 2 << 30
"""Past this, the entries that were used longest ago are dropped."""
_CODE = (".py", ".so", ".pyd")
_ENTRY = re.compile(r"[0-9a-f]{64}\.solve")
_ANSWERING = ("order", "solver", "reduction", "reader")


def default_folder() -> Path:
    if folder := os.environ.get("MWRG_CACHE"):
        return Path(folder)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "mwrg"


def digest(*parts: str | bytes) -> str:
    total = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else part.encode(errors="backslashreplace")
        total.update(b"%d:" % len(data))
        total.update(data)
    return total.hexdigest()


def versions(registry: Registry) -> str:
    """Every plugin that an answer can depend on: any solver may be the default or a delegate."""
    entries = [entry for entry in entries_of(registry) if entry.kind in _ANSWERING]
    return digest(*(part for entry in entries for part in entry[:4]))


def _code() -> str:
    """All of mwrg's own code, which an editable or a git install changes under one version."""
    roots = {Path(x).parent for package in (mwrg_core, mwrg_pipeline) for x in package.__path__}
    roots.add(Path(sysconfig.get_path("platlib")))  # An editable install's native modules.
    folders = sorted(folder for root in roots for folder in root.glob("mwrg_*"))
    files = (file for folder in folders for file in sorted(folder.rglob("*")))
    return digest(*(file.read_bytes() for file in files if file.suffix in _CODE and file.is_file()))


class Cache:
    def __init__(self, folder: Path, registry: Registry) -> None:
        self._folder = folder
        self._registry = registry
        self.versions = versions(registry)
        self._installation = digest(self.versions, _code())
        entries = entries_of(registry)
        self._foreign = {x[:2] for x in entries if not is_bundled(registry, x.extension)}
        self._has_foreign_default = foreign_default(registry) is not None
        self._has_grown = False
        self._is_writable = True

    def takes_game(self, sources: Sequence[Loaded], reading: Reading) -> bool:
        """Whether one of mwrg's own readers will read it."""
        format = reading.format
        if format is None and any(kind == "reader" for kind, _ in self._foreign):
            try:
                format = _recognised(opened(sources[0]), self._registry)
            except MwrgError:
                return False
        return ("reader", format) not in self._foreign

    def takes(self, query: Query) -> bool:
        """Whether only mwrg's own code is asked for the answer."""
        named = [("solver", query.method.solver), ("order", query.question.get("order"))]
        named += [("reduction", reducing.using) for reducing in query.arena.reductions]
        return not self._has_foreign_default and self._foreign.isdisjoint(named)

    def get(self, game: str, query: str) -> bytes | None:
        path = self._path(game, query)
        with suppress(OSError):
            checksum, _, content = path.read_bytes().partition(b"\n")
            if checksum == digest(path.name, content).encode():
                with suppress(OSError):
                    os.utime(path)
                return content
        return None

    def put(self, game: str, query: str, content: bytes) -> None:
        if not self._is_writable:
            return
        path = self._path(game, query)
        try:
            write_files({path: digest(path.name, content).encode() + b"\n" + content})
            self._has_grown = True
        except InputError as error:
            self._is_writable = False
            logging.getLogger("mwrg").warning("the cache in %s %s", self._folder, error.cause)

    def trim(self) -> None:
        if not self._has_grown:
            return
        with suppress(OSError):  # Another run may be trimming it too.
            files = [(x.stat(), x) for x in os.scandir(self._folder) if _ENTRY.fullmatch(x.name)]
            size = 0
            for status, file in sorted(files, key=lambda pair: -pair[0].st_mtime):
                size += status.st_size
                if size > MAX_BYTES:
                    os.unlink(file)

    def _path(self, game: str, query: str) -> Path:
        return self._folder / f"{digest(self._installation, game, query)}.solve"
