"""A step's matrix: its cells, their names, and how the cells of two steps pair up."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any, Generic, TypeVar

from mwrg_core import number_text

MAX_STEPS = 10_000
"""For one game, once every matrix is spelt out."""
MAX_CASES = 1_000_000
"""Games times steps."""

Cell = Mapping[str, str]
"""The value of each of a matrix's options, as text. A step without a matrix has one empty cell."""
Item = TypeVar("Item")


def value_text(value: Any) -> str:
    """`8,8` or `time:8`."""
    if isinstance(value, Mapping):
        return ",".join(f"{key}:{value_text(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ",".join(map(value_text, value))
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    return number_text(value) if isinstance(value, Decimal) else str(value)


def cell_text(cell: Cell) -> str:
    return " ".join(f"{option}={value}" for option, value in cell.items())


def cell_path(path: Path, cell: Cell) -> Path:
    """Gives each cell a file of its own.

    >>> cell_path(Path("plan.json.gz"), {"from": "a", "bound": "8,8"}).name
    'plan.from=a.bound=8,8.json.gz'
    """
    if not cell or not path.name:
        return path
    stem, dot, endings = path.name.partition(".")
    exact = ".".join(f"{option}={value.replace(':', '=')}" for option, value in cell.items())
    tag = re.sub(r"[^\w=,.+-]", "_", exact)
    if tag != exact or len(tag.encode()) > 100:
        digest = hashlib.sha256(cell_text(cell).encode(errors="backslashreplace")).hexdigest()
        tag = f"{tag.encode()[:90].decode(errors='ignore')}-{digest[:8]}"
    return path.with_name(f"{stem}.{tag}{dot}{endings}")


class Cells(Generic[Item]):
    """One step's cells, which are looked up by the options that they share with another cell."""

    def __init__(self, items: Iterable[tuple[Cell, Item]]) -> None:
        self._by_options: dict[tuple[str, ...], list[tuple[Cell, Item]]] = defaultdict(list)
        self._indexes: dict[object, dict[tuple[str, ...], list[tuple[Cell, Item]]]] = {}
        for cell, item in items:
            self._by_options[tuple(cell)].append((cell, item))

    def agreeing(self, other: Cell) -> list[tuple[Cell, Item]]:
        """The cells that give no option of `other` another value."""
        found = []
        for options, items in self._by_options.items():
            shared = tuple(option for option in options if option in other)
            if (options, shared) not in self._indexes:
                index = self._indexes[options, shared] = {}
                for cell, item in items:
                    index.setdefault(tuple(cell[x] for x in shared), []).append((cell, item))
            found += self._indexes[options, shared].get(tuple(other[x] for x in shared), [])
        return found
