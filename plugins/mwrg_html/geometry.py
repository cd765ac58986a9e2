"""What a layout is given and what it returns, in pixels, with y running down."""

from typing import NamedTuple

Place = tuple[int, int]
VERTEX_HEIGHT = 36


class Sketch(NamedTuple):
    """The boxes to place. It holds no names, so no name can upset a layout."""

    widths: tuple[int, ...]
    is_square: tuple[bool, ...]
    edges: tuple[tuple[int, int], ...]
    labels: tuple[tuple[int, int], ...]
    """The width and height of each edge's label."""
    start: int | None


class Route(NamedTuple):
    curve: list[Place]
    """A cubic Bézier spline: the first point, then three for each piece."""
    tip: Place
    """The arrowhead runs from the end of the curve to here."""
    label: Place


class Layout(NamedTuple):
    places: list[Place]
    routes: list[Route]
    entrance: Route | None
    """The arrow that marks the initial vertex."""
