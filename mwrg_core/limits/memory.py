"""How much memory a process holds, and how much is left for it."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from contextvars import ContextVar
from fractions import Fraction
from pathlib import Path
from typing import Literal

from mwrg_core.base.errors import InputError

_SIZE = re.compile(r"(\d{1,20}(?:\.\d{1,20})?)\s*(?:([KMGT])i?)?B?", re.IGNORECASE | re.ASCII)
_CGROUPS = Path("/sys/fs/cgroup")
_HAS_PROC = os.path.exists("/proc/self/statm")
"""Elsewhere psutil measures. To read two files spares each command on Linux its import."""
_OVERSHOOT = 1.1
"""Past this multiple of its limit, work gets no time to stop by itself."""
_RESERVE = 0.1
"""Work stops when this share of all memory is left, and at once at two thirds of that."""
_OWN_SHARE = 64 << 20
"""Work that has taken less than this is not the reason that memory is running out."""

measured_process: ContextVar[int | None] = ContextVar("measured_process", default=None)
"""A child that does the work in this process's place, and whose memory counts."""


class Gauge:
    """Watches the memory during one stretch of work."""

    def __init__(self, limit: int | None) -> None:
        self.has_alarmed = False
        self._limit = limit
        self._at_first = self._at_last_look = resident()
        self._next_look = 0.0
        self._left = 1.0

    def pressure(self, now: float) -> Literal["reached", "urgent", None]:
        held = resident(measured_process.get())
        if self._limit is not None and held > self._limit:
            return "urgent" if held > self._limit * _OVERSHOOT else "reached"
        taken = held - self._at_first
        if taken <= _OWN_SHARE:
            return None
        # The machine's figures are slow to read, and matter most after this process has grown.
        if now >= self._next_look or abs(held - self._at_last_look) > _OWN_SHARE // 8:
            self._next_look, self._at_last_look = now + 0.25, held
            # A hash table that grows takes up to an eighth more in a step that nothing can stop.
            self._left = share_left(taken // 8)
        if self._left >= _RESERVE:
            return None
        return "urgent" if self._left < _RESERVE * 2 / 3 else "reached"


def parse_size(size: int | str) -> int:
    """Bytes, from a number of them or from text such as `512M`.

    >>> parse_size("1.5K")
    1536
    """
    match = _SIZE.fullmatch(str(size).strip())
    power = " KMGT".index((match[2] or " ").upper()) if match else 0
    if match is None or not (amount := int(Fraction(match[1]) * 1024**power)):
        raise InputError(f'"{size}" is not a size: write it as in 512M or 4G')
    return amount


def resident(pid: int | None = None) -> int:
    """The bytes that a process holds now; or 0 once it has ended."""
    if _HAS_PROC:
        with suppress(OSError), open(f"/proc/{pid or 'self'}/statm", "rb", buffering=0) as statm:
            return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        return 0
    import psutil

    with suppress(psutil.Error):
        return int(psutil.Process(pid).memory_info().rss)
    return 0


def share_left(after: int, proc: Path = Path("/proc"), cgroups: Path = _CGROUPS) -> float:
    """The least share that `after` more bytes would leave, of the machine or a control group."""
    if not _HAS_PROC:
        import psutil

        whole = psutil.virtual_memory()
        return (whole.available - after) / whole.total
    spaces = []
    with suppress(OSError, KeyError):
        machine = _figures(proc / "meminfo")
        spaces.append((machine["MemAvailable:"] << 10, machine["MemTotal:"] << 10))
    with suppress(OSError):
        for line in (proc / "self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            if controllers in ("", "memory"):
                path = Path(group.lstrip("/"))
                for folder in (path, *path.parents):
                    with suppress(OSError, KeyError, ValueError):
                        spaces.append(_group_space(cgroups / controllers / folder, controllers))
    return min(((left - after) / total for left, total in spaces if total), default=1.0)


def _group_space(folder: Path, controllers: str) -> tuple[int, int]:
    """What is left and the limit. Cached files count as free: the kernel drops them first."""
    limit, usage, cache = (
        ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")
        if controllers
        else ("memory.max", "memory.current", "inactive_file")
    )
    total = int((folder / limit).read_text())
    used = int((folder / usage).read_text()) - _figures(folder / "memory.stat")[cache]
    return total - used, total


def _figures(file: Path) -> dict[str, int]:
    rows = map(str.split, file.read_text().splitlines())
    return {row[0]: int(row[1]) for row in rows}
