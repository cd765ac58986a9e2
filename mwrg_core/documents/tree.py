"""What YAML and JSON are read into: dicts, lists, and scalars that remember how they were typed."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

Path = tuple[str | int, ...]
"""The keys and indexes that lead to a value."""

MAX_DEPTH = 64
TOO_DEEP = f"lists and mappings are nested more than {MAX_DEPTH} deep, which is the limit"


class Null(str):
    """An unquoted `null`, `~` or nothing at all. The schema says whether it is a name."""


class Numeral(str):
    """A JSON number that `int` would not give back as typed, such as `0.10` or `1e3`."""


def shortened(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:60]}..."


def repeated(key: str) -> str:
    return f'duplicate key "{shortened(key)}"'


@contextmanager
def collector_paused() -> Iterator[None]:
    """A tree has no cycles, and looking for them would double the time to build a large one."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
