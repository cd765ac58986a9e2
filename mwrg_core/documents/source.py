"""An input file: the one place where bytes are unpacked and decoded."""

from __future__ import annotations

import codecs
import logging
import os
import re
import stat
from functools import cached_property
from io import BufferedReader

from mwrg_core.base.errors import InputError
from mwrg_core.documents.unpack import MAX_BYTES, TOO_LARGE, unpacked

_HEAD_BYTES = 16 << 10
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_XML_DECLARATION = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w.-]+)[\"']")
_END_OF_FILE = "\x1a"  # Some Windows tools end a text file with Ctrl-Z.


class Source:
    """A file's name and content, for readers. Gzipped content is unpacked."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.data = unpacked(data, name)

    @staticmethod
    def read(path: str | os.PathLike[str]) -> Source:
        """The file, or the pipe, at `path`."""
        name = os.fspath(path)
        try:
            with open(name, "rb") as file:
                data = _content(file, name)
        except FileNotFoundError:
            raise InputError("no such file", name) from None
        except OSError as error:
            cause = "it is a folder" if os.path.isdir(name) else error.strerror
            raise InputError(f"cannot be read: {cause}", name) from None
        except ValueError:
            raise InputError("is not a file's name", ascii(name)) from None
        return Source(name, data)

    @cached_property
    def text(self) -> str:
        """The content as text, without a byte-order mark. Line ends are as the file has them."""
        encoding = self._marked_encoding()
        try:
            text = self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            text = self._legacy_text(error, encoding)
        if "\0" in text:
            line = line_at(text, text.index("\0"))
            raise self.error("this is not text: it holds a zero byte", line)
        return text.lstrip("\ufeff").removesuffix(_END_OF_FILE)

    @cached_property
    def head(self) -> str:
        """The first few kilobytes as text. It never fails, whatever the content."""
        encoding = self._marked_encoding() or "utf-8"
        return self.data[:_HEAD_BYTES].decode(encoding, "replace").lstrip("\ufeff")

    def error(self, cause: str, line: int | None = None) -> InputError:
        """An error to raise about this file. Lines count from 1."""
        return InputError(cause, self.name, line)

    def _marked_encoding(self) -> str | None:
        for mark, encoding in _MARKS.items():
            if self.data.startswith(mark):
                return encoding
        # Every format here is mostly ASCII, so in UTF-16 every other byte is mostly zero.
        even, odd = self.data[0:64:2].count(0), self.data[1:64:2].count(0)
        if max(even, odd) > max(4 * min(even, odd), min(len(self.data), 64) // 8):
            return "utf-16-be" if even > odd else "utf-16-le"
        declared = _XML_DECLARATION.match(self.data[:200])
        return _ascii_extension(declared[1].decode()) if declared else None

    def _legacy_text(self, error: UnicodeDecodeError, marked: str | None) -> str:
        """The text of a file that is not valid in the encoding that was tried."""
        encoding = (marked or "utf-8").removesuffix("-sig")
        before = error.object[: error.start].decode(encoding, "replace")
        line = line_at(before, len(before))
        byte = f"byte 0x{error.object[error.start]:02X}"
        # A file that has valid UTF-8 beyond ASCII is damaged UTF-8, not another code page.
        if marked is None and self.data.decode(errors="ignore").isascii():
            try:
                text = self.data.decode("cp1252")
            except UnicodeDecodeError:
                raise self.error(f"{byte} is not UTF-8. Save the file as UTF-8", line) from None
            if "\0" not in text:
                notice = "%s:%d: this is not UTF-8, so the file is read as Windows-1252"
                logging.getLogger("mwrg").warning(notice, self.name, line)
            return text
        cause = f"{byte} is not valid {encoding.upper()}"
        raise self.error(f"{cause}: the file is cut short, damaged or of mixed encodings", line)

    def __repr__(self) -> str:
        return f"<Source {self.name}: {len(self.data)} bytes>"


def suffix_of(name: str) -> str:
    """The ending that tells a file's format: `.yaml` for `GAME.YML.gz`."""
    return os.path.splitext(name.lower().removesuffix(".gz"))[1].replace(".yml", ".yaml")


def line_at(text: str, position: int) -> int:
    """The number of the line that holds `position`, with any of the three kinds of line end."""
    ends = text.count("\n", 0, position) + text.count("\r", 0, position)
    return 1 + ends - text.count("\r\n", 0, position)


def _ascii_extension(name: str) -> str | None:
    """The encoding that an XML declaration names, if it can be that of the declaration itself."""
    if not re.match(r"(?i)iso|windows|cp|latin|koi|mac|shift|euc|gb|big5", name):
        return None
    try:
        return name if b"<?xml".decode(name) == "<?xml" else None
    except (LookupError, ValueError):
        return None


def _content(file: BufferedReader, name: str) -> bytes:
    status = os.fstat(file.fileno())
    # A packed proof is used as it lies, so it takes no more memory than its size.
    if status.st_size > MAX_BYTES and not file.peek().startswith(b"mwrg-proof/"):
        raise InputError(TOO_LARGE, name)
    if stat.S_ISREG(status.st_mode):
        return file.read()
    # A pipe has no size to ask for, so it waits on disk until it is known to fit.
    from tempfile import SpooledTemporaryFile

    with SpooledTemporaryFile(max_size=64 << 20) as spool:
        while chunk := file.read(1 << 20):
            spool.write(chunk)
            if spool.tell() > MAX_BYTES:
                raise InputError(TOO_LARGE, name)
        spool.seek(0)
        return spool.read()
