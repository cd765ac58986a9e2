"""Writing files whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TypeVar

from mwrg_core.base.errors import InputError

AnyPath = TypeVar("AnyPath", bound="str | os.PathLike[str]")


def write_files(files: Mapping[AnyPath, bytes], *, inputs: Iterable[str | Path] = ()) -> None:
    """Writes every file, making folders as needed, or leaves them all as they were.

    A path that ends in `.gz` is gzipped. Paths that clash are refused.
    """
    refuse_clashes(files, inputs)
    with ExitStack() as cleanup:
        drafts = []
        try:
            for path, content in files.items():
                drafts.append((path, cleanup.enter_context(_Draft(Path(path)))))
                drafts[-1][1].write(_packed(content) if str(path).endswith(".gz") else content)
            for path, draft in drafts:  # noqa: B007 - the error below names `path`
                draft.publish()
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", str(path)) from None


def refuse_clashes(outputs: Iterable[str | os.PathLike[str]], inputs: Iterable[str | Path]) -> None:
    """Raises if an output is one of the inputs, or if two outputs are one file."""
    sources, taken = FileSet(inputs), FileSet()
    for path in outputs:
        if os.path.isfile(path) and path in sources:
            raise InputError("is an input, so it is not overwritten", os.fspath(path))
        if path in taken:
            raise InputError("is named for two outputs", os.fspath(path))
        taken.add(path)


class FileSet:
    """Some files, whatever path or link each is reached by. They need not exist."""

    def __init__(self, paths: Iterable[str | os.PathLike[str]] = ()) -> None:
        self._known = {name for path in paths for name in _identities(path)}

    def add(self, path: str | os.PathLike[str]) -> None:
        self._known.update(_identities(path))

    def __contains__(self, path: str | os.PathLike[str]) -> bool:
        return not self._known.isdisjoint(_identities(path))


def _identities(path: str | os.PathLike[str]) -> list[object]:
    try:
        status = os.stat(path)
    except OSError:
        return [os.path.realpath(path)]
    return [os.path.realpath(path), (status.st_dev, status.st_ino)]


def _packed(content: bytes) -> bytes:
    import gzip

    return gzip.compress(content, compresslevel=6, mtime=0)


class _Draft:
    """A file's new content, which takes the file's place in one step.

    On Linux the draft has no name until it is whole, so even a kill leaves nothing behind.
    """

    def __init__(self, path: Path) -> None:
        # A device or a pipe, such as /dev/stdout, is written to and never replaced.
        self._is_stream = path.exists() and not path.is_file()
        self._path = path if self._is_stream else Path(os.path.realpath(path))
        self._name = self._path.with_name(f".mwrg-{os.urandom(6).hex()}.tmp")
        self._is_named = self._is_stream

    def __enter__(self) -> _Draft:
        self._file = open(self._path if self._is_stream else self._create(), "wb", buffering=0)
        return self

    def _create(self) -> int:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):  # Not every file system has nameless files.
                return os.open(self._path.parent, os.O_TMPFILE | os.O_WRONLY, 0o666)
        self._is_named = True
        flags = os.O_CREAT | os.O_EXCL | os.O_WRONLY | getattr(os, "O_BINARY", 0)
        return os.open(self._name, flags, 0o666)

    def write(self, content: bytes) -> None:
        rest = memoryview(content)
        while rest:
            rest = rest[self._file.write(rest) :]

    def publish(self) -> None:
        if self._is_stream:
            return
        if not self._is_named:
            # Python follows the link in /proc only when it is also given a descriptor.
            descriptor = self._file.fileno()
            os.link(f"/proc/self/fd/{descriptor}", self._name, src_dir_fd=descriptor)
        self._file.close()
        with suppress(FileNotFoundError):
            self._name.chmod(stat.S_IMODE(self._path.stat().st_mode))
        os.replace(self._name, self._path)

    def __exit__(self, *_: object) -> None:
        self._file.close()
        with suppress(OSError):
            self._name.unlink()
