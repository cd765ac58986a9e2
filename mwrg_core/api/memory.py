"""How much memory a process holds, and how much is left for it."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from mwrg_core.errors import InputError

_SIZE = re.compile(r"(\d{1,20}(?:\.\d{1,20})?)\s*(?:([KMGT])i?)?B?", re.IGNORECASE | re.ASCII)
_CGROUPS = Path("/sys/fs/cgroup")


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
    """The bytes that a process holds now. Without `/proc`, this process's peak."""
    with suppress(OSError):
        pages = Path(f"/proc/{pid or 'self'}/statm").read_bytes().split()[1]
        return int(pages) * os.sysconf("SC_PAGE_SIZE")
    if sys.platform == "win32" or pid is not None:
        return 0
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


def share_left(after: int, proc: Path = Path("/proc"), cgroups: Path = _CGROUPS) -> float:
    """The least share that `after` more bytes would leave, of the machine or a control group."""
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
