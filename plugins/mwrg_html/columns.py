"""A layout without Graphviz, after Sugiyama.

Vertices stand in the even columns. An edge has a slot of its own in each column that it crosses,
and one of those slots holds its label, so nothing is drawn over anything else.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from statistics import fmean

from mwrg_html.geometry import VERTEX_HEIGHT, Layout, Place, Route, Sketch

_GAP = 16
_ARROWHEAD = 8
_LOOP = 30
_SWEEPS = 8


@dataclass(eq=False)
class _Slot:
    """A place in a column, with room above and below the level `y` at which edges meet it."""

    column: int
    width: int = 0
    above: int = 0
    below: int = 0
    is_square: bool = False
    x: float = 0
    y: float = 0
    neighbours: list[_Slot] = field(default_factory=list, repr=False)

    @property
    def centre(self) -> complex:
        return complex(self.x, self.y)


def in_columns(sketch: Sketch) -> Layout:
    half = VERTEX_HEIGHT // 2 + 3
    vertices = [
        _Slot(2 * rank, sketch.widths[vertex] + 6, half, half, sketch.is_square[vertex])
        for vertex, rank in enumerate(_ranks(sketch))
    ]
    chains, loops = {}, {}
    for edge, ((tail, head), label) in enumerate(zip(sketch.edges, sketch.labels, strict=True)):
        if tail == head:
            loops[edge] = vertices[tail], vertices[tail].above + _LOOP
            vertices[tail].above += _LOOP + label[1]
        else:
            chains[edge] = _chain(vertices[tail], vertices[head], label)
    _arrange([*vertices, *(slot for chain in chains.values() for slot in chain[1:-1])])
    routes = [
        _route(chains[edge], height) if edge in chains else _loop(*loops[edge], height)
        for edge, (_, height) in enumerate(sketch.labels)
    ]
    entrance = None
    if sketch.start is not None:
        tip = vertices[sketch.start].centre - vertices[sketch.start].width / 2
        entrance = _rounded([tip - step for step in (26, 20, 14, _ARROWHEAD)], tip, tip)
    return Layout([_place(vertex.centre) for vertex in vertices], routes, entrance)


def _ranks(sketch: Sketch) -> list[int]:
    """The longest way to each vertex, once a depth-first search has cut the cycles."""
    vertices = range(len(sketch.widths))
    heads = [[head for tail, head in sketch.edges if tail == vertex] for vertex in vertices]
    seen: set[int] = set()
    finished = []
    for root in (sketch.start or 0, *vertices):
        stack = [] if root in seen else [root]
        while stack:
            seen.add(stack[-1])
            if fresh := [head for head in heads[stack[-1]] if head not in seen]:
                stack.append(fresh[0])
            else:
                finished.append(stack.pop())
    ranks = [0 for _ in vertices]
    for place in reversed(vertices):
        vertex = finished[place]
        for head in set(heads[vertex]).intersection(finished[:place]):
            ranks[head] = max(ranks[head], ranks[vertex] + 1)
    return ranks


def _chain(tail: _Slot, head: _Slot, label: tuple[int, int]) -> list[_Slot]:
    step = 1 if tail.column < head.column else -1
    chain = [tail, *map(_Slot, range(tail.column + step, head.column, step)), head]
    chain[1].width, chain[1].above = label
    for one, other in pairwise(chain):
        one.neighbours.append(other)
        other.neighbours.append(one)
    return chain


def _arrange(slots: list[_Slot]) -> None:
    columns = [[s for s in slots if s.column == c] for c in range(max(s.column for s in slots) + 1)]
    left = 0
    for column in columns:
        width = max(slot.width for slot in column)
        for slot in column:
            slot.x = left + width / 2
        left += width + _GAP + _ARROWHEAD
    for sweep in range(_SWEEPS):
        for column in columns[:: -1 if sweep % 2 else 1]:
            # Each slot wants to be level with its neighbours, which also uncrosses most edges.
            wishes = {slot: fmean([n.y for n in slot.neighbours] or [0]) for slot in column}
            column.sort(key=wishes.__getitem__)
            gaps = (upper.below + _GAP + lower.above for upper, lower in pairwise(column))
            offsets = list(accumulate(gaps, initial=0))
            tops = [wishes[slot] - offset for slot, offset in zip(column, offsets, strict=True)]
            # Halfway between pushing each slot down, and pushing each up, until it has its room.
            down, up = accumulate(tops, max), reversed(list(accumulate(reversed(tops), min)))
            for slot, offset, low, high in zip(column, offsets, down, up, strict=True):
                slot.y = offset + (low + high) / 2


def _route(chain: list[_Slot], label_height: int) -> Route:
    tail, *between, head = chain
    way = 1 if tail.column < head.column else -1
    stops = [slot.centre + side * way * slot.width / 2 for slot in between for side in (-1, 1)]
    first, tip = _border(tail, stops[0]), _border(head, stops[-1])
    curve = [first]
    for start, end in pairwise([first, *stops, tip]):
        level = (end.real - start.real) / 2
        leaving = (end - start) / 3 if start == first else level
        curve += [start + leaving, end - ((end - start) / 3 if end == tip else level), end]
    curve[-1] = tip - (tip - stops[-1]) / abs(tip - stops[-1]) * _ARROWHEAD
    return _rounded(curve, tip, between[0].centre - (label_height / 2 + 1) * 1j)


def _loop(vertex: _Slot, rise: int, label_height: int) -> Route:
    # A cubic curve gets three quarters of the way to its control points.
    out, back = (vertex.centre + complex(side, 8 - rise * 4 / 3) for side in (-30, 30))
    tip = _border(vertex, back)
    last = tip + (back - tip) / abs(back - tip) * _ARROWHEAD
    label = vertex.centre - (rise + label_height / 2 + 1) * 1j
    return _rounded([_border(vertex, out), out, back, last], tip, label)


def _border(vertex: _Slot, towards: complex) -> complex:
    """Where the line from a vertex's centre to `towards` leaves it."""
    way = towards - vertex.centre
    x, y = way.real / (vertex.width / 2), way.imag / vertex.below
    return vertex.centre + way / (max(abs(x), abs(y)) if vertex.is_square else abs(complex(x, y)))


def _rounded(curve: list[complex], tip: complex, label: complex) -> Route:
    return Route(list(map(_place, curve)), _place(tip), _place(label))


def _place(point: complex) -> Place:
    return round(point.real), round(point.imag)
