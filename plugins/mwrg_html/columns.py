"""A layout without Graphviz: vertices in columns, edges as arcs. Places are complex numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import count
from statistics import fmean

from mwrg_html.geometry import VERTEX_HEIGHT, Layout, Place, Route, Sketch

_ROW = 96
_ARROWHEAD = 8
_BEND = 44


def in_columns(sketch: Sketch) -> Layout:
    gap = max((width for width, _ in sketch.labels), default=0) + 56
    centres: dict[int, complex] = {}
    left = 0
    for column in _columns(sketch):
        # A vertex goes level with those that lead to it, which uncrosses most edges.
        levels = {
            vertex: [centres[t].imag for t, h in sketch.edges if h == vertex and t in centres]
            for vertex in column
        }
        column.sort(key=lambda vertex: fmean(levels[vertex] or [0]))
        width = max(sketch.widths[vertex] for vertex in column)
        for row, vertex in enumerate(column):
            centres[vertex] = complex(left + width / 2, (row - (len(column) - 1) / 2) * _ROW)
        left += width + gap
    places = [_place(centres[vertex]) for vertex in range(len(sketch.widths))]
    entrance = None
    if sketch.start is not None:
        x, y = places[sketch.start]
        x -= sketch.widths[sketch.start] // 2 + 4
        entrance = Route([(x - step, y) for step in (26, 20, 14, _ARROWHEAD)], (x, y), (x, y))
    return Layout(places, list(_routes(sketch, centres)), entrance)


def _columns(sketch: Sketch) -> list[list[int]]:
    """Vertices by their distance from the start. Those it cannot reach begin again at the left."""
    depths: dict[int, int] = {}
    for root in (sketch.start or 0, *range(len(sketch.widths))):
        queue = [] if root in depths else [root]
        depths.setdefault(root, 0)
        for vertex in queue:
            for tail, head in sketch.edges:
                if tail == vertex and head not in depths:
                    depths[head] = depths[vertex] + 1
                    queue.append(head)
    return [[v for v in depths if depths[v] == depth] for depth in range(max(depths.values()) + 1)]


def _routes(sketch: Sketch, centres: dict[int, complex]) -> Iterator[Route]:
    taken: set[tuple[int, int, int]] = set()
    loops: Counter[int] = Counter()
    for (tail, head), (_, label_height) in zip(sketch.edges, sketch.labels, strict=True):
        start, end = centres[tail], centres[head]
        if tail == head:
            rise = 62 + loops[tail]
            loops[tail] += 30 + label_height
            controls = start + complex(-34, -rise), start + complex(34, -rise)
        else:
            for lane in ((n + 1) // 2 * (-1) ** n for n in count()):
                side = (end - start) / abs(end - start) * 1j * _BEND * lane
                controls = (2 * start + end) / 3 + side, (start + 2 * end) / 3 + side
                others = (c for v, c in centres.items() if v not in (tail, head))
                is_clear = abs(lane) > 2 or not any(
                    _passes(start, *controls, end, c) for c in others
                )
                if is_clear and (tail, head, lane) not in taken:
                    break
            taken.update([(tail, head, lane), (head, tail, -lane)])
        first = _border(sketch, tail, start, controls[0])
        tip = _border(sketch, head, end, controls[1])
        last = tip + (controls[1] - tip) / (abs(controls[1] - tip) or 1) * _ARROWHEAD
        curve = first, *controls, last
        label = _along(*curve, 0.5 if tail == head else 0.42) - (label_height / 2 + 2) * 1j
        yield Route(list(map(_place, curve)), _place(tip), _place(label))


def _along(a: complex, b: complex, c: complex, d: complex, t: float) -> complex:
    return (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d


def _passes(a: complex, b: complex, c: complex, d: complex, centre: complex) -> bool:
    return any(abs(_along(a, b, c, d, step / 16) - centre) < 28 for step in range(1, 16))


def _border(sketch: Sketch, vertex: int, centre: complex, towards: complex) -> complex:
    """Where the line from a vertex's centre to `towards` leaves it."""
    way = towards - centre
    x, y = way.real / (sketch.widths[vertex] / 2 + 3), way.imag / (VERTEX_HEIGHT / 2 + 3)
    reach = max(abs(x), abs(y)) if sketch.is_square[vertex] else abs(complex(x, y))
    return centre + way / (reach or 1)


def _place(point: complex) -> Place:
    return round(point.real), round(point.imag)
