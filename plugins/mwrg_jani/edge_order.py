"""The order of a location's edges. It decides the numbers that stored proofs hold, so it is fixed.

It is Storm's: after each edge that it reads, it sorts the location's edges by action with GNU's
introsort, which shuffles equal ones once there are more than 16. These are the same steps.
"""

from collections.abc import Sequence
from functools import lru_cache

from mwrg_core import checkpoint

_SHORT = 16
_MOST = 10_000
"""The work is quadratic. Beyond this, edges of one action stay as they are written."""


def in_edge_order(actions: Sequence[int]) -> list[int]:
    """The places of the edges, given the number of each one's action."""
    if len(actions) <= _SHORT or len(actions) > _MOST or len(set(actions)) == len(actions):
        return sorted(range(len(actions)), key=actions.__getitem__)
    order: list[int] = []
    for edge in range(len(actions)):
        checkpoint()
        order.append(edge)
        order = sorted(
            _parted(order, actions, 2 * len(order).bit_length() - 2), key=actions.__getitem__
        )
    return order


def _parted(edges: list[int], actions: Sequence[int], depth: int) -> list[int]:
    """Quicksort, down to short runs. Where it goes too deep, heapsort takes over."""
    if len(edges) <= _SHORT:
        return edges
    if depth == 0:
        return _heap_sorted(edges, actions)
    if depth > len(edges).bit_length() - 4 and len(set(map(actions.__getitem__, edges))) == 1:
        return list(map(edges.__getitem__, _shuffle(len(edges))))
    middle, last = len(edges) // 2, len(edges) - 1
    a, b, c = (actions[edges[place]] for place in (1, middle, last))
    if a < b:
        median = middle if b < c else last if a < c else 1
    else:
        median = 1 if a < c else last if b < c else middle
    edges[0], edges[median] = edges[median], edges[0]
    pivot, left, right = actions[edges[0]], 1, last
    while True:
        while actions[edges[left]] < pivot:
            left += 1
        while pivot < actions[edges[right]]:
            right -= 1
        if left >= right:
            return _parted(edges[:left], actions, depth - 1) + _parted(
                edges[left:], actions, depth - 1
            )
        edges[left], edges[right] = edges[right], edges[left]
        left, right = left + 1, right - 1


@lru_cache(maxsize=64)
def _shuffle(count: int) -> list[int]:
    """What `_parted` does to edges that all have one action."""
    places = list(range(count))
    if count <= _SHORT:
        return places
    places[0], places[count // 2] = places[count // 2], places[0]
    places[1:] = places[:0:-1]
    halves = places[: (count + 1) // 2], places[(count + 1) // 2 :]
    return [place for half in halves for place in map(half.__getitem__, _shuffle(len(half)))]


def _heap_sorted(edges: list[int], actions: Sequence[int]) -> list[int]:
    def sift(top: int, size: int, edge: int) -> None:
        hole = top
        while (child := 2 * hole + 2) <= size:
            if child == size or actions[edges[child]] < actions[edges[child - 1]]:
                child -= 1
            edges[hole], hole = edges[child], child
        while hole > top and actions[edges[parent := (hole - 1) // 2]] < actions[edge]:
            edges[hole], hole = edges[parent], parent
        edges[hole] = edge

    for top in reversed(range(len(edges) // 2)):
        sift(top, len(edges), edges[top])
    for size in reversed(range(1, len(edges))):
        edge, edges[size] = edges[size], edges[0]
        sift(0, size, edge)
    return edges
