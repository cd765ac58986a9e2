"""The native checker. Each function gives None for what is false, malformed or too wide for it.

Bytes that it returns hold 64-bit numbers, unless they are packed.
"""

from array import array
from collections.abc import Callable

from mwrg_packed.native import Columns

def first_doubt(
    game: Columns,
    table: memoryview,
    ensures: bool,
    beyond: array[int],
    threads: int,
    checkpoint: Callable[[], None],
    /,
) -> int | None:
    """The first vertex whose row it cannot vouch for, or else the number of vertices."""

def worst_costs(
    game: Columns,
    vertices: array[int],
    first: array[int],
    edges: array[int],
    next: array[int],
    /,
) -> bytes | None:
    """The worst cost from each state of a strategy whose moves are legal and form no cycle."""

def part_ends(table: memoryview, /) -> bytes | None:
    """Where each row starts and ends."""

def read_row(row: memoryview, dimensions: int, /) -> bytes | None:
    """The potential, and then each label with its rank."""

def read_column(packed: memoryview, /) -> bytes | None: ...
def write_column(column: array[int], /) -> bytes | None: ...
