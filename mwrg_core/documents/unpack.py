"""Unpacking gzip, within a limit that a small hostile file cannot get round."""

import io
import zlib
from collections.abc import Iterator

from mwrg_core.base.errors import InputError

MAX_BYTES = 1 << 30
MAX_RATIO = 200
"""How many times its packed size a large file may unpack to."""
TOO_LARGE = "the file is larger than the limit of 1 GiB, unpacked"

_KEPT_BYTES = 64 << 20
_OTHER_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet's workbook",
    b"BZh91AY&SY": "packed with bzip2",
    b"\xfd7zXZ\0": "packed with xz",
    b"\x28\xb5\x2f\xfd": "packed with zstd",
}


def unpacked(data: bytes, name: str) -> bytes:
    """`data`, unpacked if it is gzipped."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    # Past the first megabytes the content is only counted, so that a refusal costs no memory.
    packed = io.BytesIO(data)
    stated_size = int.from_bytes(data[-4:], "little")
    kept, size = [], 0
    for chunk in _chunks(packed, name):
        size += len(chunk)
        if size <= _KEPT_BYTES:
            kept.append(chunk)
        elif size > MAX_RATIO * packed.tell():
            cause = f"the file unpacks to over {MAX_RATIO} times its size, which is the limit"
            raise InputError(cause, name)
        # Counting up to the limit takes seconds. So the size is projected from the part seen,
        # unless the stream's trailer states one that is still possible and within the limit.
        elif size * len(data) > MAX_BYTES * packed.tell() and not size <= stated_size <= MAX_BYTES:
            raise InputError(TOO_LARGE, name)
    return b"".join(kept if size <= _KEPT_BYTES else _chunks(io.BytesIO(data), name))


def other_archive(data: bytes) -> str | None:
    """What `data` is, if it is packed in a way that is not read."""
    return next((kind for mark, kind in _OTHER_ARCHIVES.items() if data.startswith(mark)), None)


def _chunks(packed: io.BytesIO, name: str) -> Iterator[bytes]:
    import gzip

    try:
        with gzip.GzipFile(fileobj=packed) as stream:
            while chunk := stream.read(1 << 20):
                yield chunk
    except EOFError:
        raise InputError("the gzip stream is cut short", name) from None
    except (OSError, zlib.error) as error:
        raise InputError(f"the gzip stream is damaged: {error}", name) from None
