"""Native strategies. Each function merges equal states, widens a multi-strategy and numbers its
states. It gives the 64-bit columns of a graph, with vertices by number; or None if a number is too
wide for it, or the material makes no strategy.
"""

from array import array
from collections.abc import Callable, Sequence
from typing import TypeAlias

from mwrg_packed.native import Columns

_Goal: TypeAlias = tuple[Sequence[int], Sequence[int], bool]
"""The point to ensure, the axes by priority, and whether they compare lexicographically."""
_Graph: TypeAlias = tuple[bytes, bytes, bytes, bytes]

def from_table(
    game: Columns,
    goal: _Goal,
    table: memoryview,
    start: int,
    label: int,
    checkpoint: Callable[[], None],
    /,
) -> _Graph | None: ...
def from_nodes(
    game: Columns, goal: _Goal, nodes: array[int], checkpoint: Callable[[], None], /
) -> _Graph | None:
    """Each node is its vertex, its number of moves, and then each move's edge and next node."""
