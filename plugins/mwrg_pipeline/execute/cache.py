"""Finished solves, kept between runs.

An entry is a checksum on one line, then JSON. The checksum covers the entry's key too, so an
entry that is damaged, cut short or under another's name counts as absent.
"""

import hashlib
import logging
import os
import re
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from mwrg_core import InputError, Registry
from mwrg_core.documents.output import write_files
from mwrg_core.hooks.registry import entries_of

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


def _code(registry: Registry) -> str:
    """Their code too, since an author edits a solver without raising its version."""
    extensions = [entry.extension for entry in entries_of(registry) if entry.kind in _ANSWERING]
    packages = {type(extension).__module__.partition(".")[0] for extension in extensions}
    files = []
    for name in sorted({*packages, "mwrg_core", "mwrg_pipeline", "mwrg_proofs"}):
        with suppress(ImportError):
            import_module(name)
        module = sys.modules.get(name)
        folders = [Path(folder) for folder in getattr(module, "__path__", ())]
        files += sorted(file for folder in folders for file in folder.rglob("*"))
        files += [] if folders else [Path(getattr(module, "__file__", None) or "")]
    return digest(*(file.read_bytes() for file in files if file.suffix in _CODE and file.is_file()))


class Cache:
    def __init__(self, folder: Path, registry: Registry) -> None:
        self._folder = folder
        self.versions = versions(registry)
        self._installation = digest(self.versions, _code(registry))
        self._has_grown = False
        self._is_writable = True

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
