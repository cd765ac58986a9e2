"""The entry points of the group `mwrg`.

pluggy's own loader stops at the first broken one and hides a repeated one. `importlib.metadata`
takes a fifth of a small solve to import and ask, so it is left for unusual installations.
"""

import os
import re
import sys
from contextlib import suppress
from importlib.machinery import PathFinder
from typing import NamedTuple


class EntryPoint(NamedTuple):
    package: str
    version: str
    name: str
    target: str
    """As `module` or `module:object`."""


def entry_points() -> list[EntryPoint]:
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_distributions")]
    if finders == [PathFinder] and not any(os.path.isfile(x) or ".egg" in str(x) for x in sys.path):
        with suppress(LookupError, OSError, ValueError):
            return _scanned()
    from importlib import metadata

    found = metadata.entry_points(group="mwrg")
    return [EntryPoint(x.dist.name, x.dist.version, x.name, x.value) for x in found if x.dist]


def _scanned() -> list[EntryPoint]:
    records: dict[str, str] = {}
    for folder in filter(os.path.isdir, (entry or "." for entry in sys.path)):
        for name in os.listdir(folder):
            if match := re.fullmatch(r"(?i)([^-]*)(-.*)?\.(dist|egg)-info", name):
                # Of two copies of a package, the first on the path counts.
                package = re.sub(r"[_.]+", "_", match[1]).lower()
                records.setdefault(package, os.path.join(folder, name))
    found = []
    for record in records.values():
        listing = _text(record, "entry_points.txt")
        for group in re.findall(r"(?ms)^\s*\[mwrg\]\s*$(.*?)(?=^\s*\[|\Z)", listing):
            about = _text(record, "METADATA") or _text(record, "PKG-INFO")
            origin = [re.findall(rf"(?m)^{key}: *(\S+)", about)[0] for key in ("Name", "Version")]
            pairs = re.findall(r"(?m)^\s*([^#\s][^=\n]*?)\s*=\s*(.*\S)", group)
            found += [EntryPoint(*origin, *pair) for pair in pairs]
    return found


def _text(record: str, name: str) -> str:
    with suppress(OSError), open(os.path.join(record, name), encoding="utf-8") as file:
        return file.read()
    return ""
