"""A game as the report's data: its size and, if it is small, its picture."""

import unicodedata
from collections.abc import Iterable
from typing import Any

from mwrg_core import Edge, Game, Number, Subject, number_text
from mwrg_html.geometry import Route, Sketch
from mwrg_html.layout import layout_of

MAX_DRAWN_VERTICES = 80
MAX_DRAWN_EDGES = 160
_LONGEST_LABEL = 28


def arena_data(subject: Subject) -> dict[str, Any]:
    game, asked = subject.game, subject.result or subject.strategy
    vertex_count = len(game.vertices)
    data: dict[str, Any] = {
        "dimensions": game.dimensions,
        "counts": {
            "vertices": vertex_count,
            "edges": game.edge_count,
            "player2": len(game.player2),
            "targets": len(game.targets),
        },
    }
    if not 0 < vertex_count <= MAX_DRAWN_VERTICES or game.edge_count > MAX_DRAWN_EDGES:
        return data
    names = list(map(_shortened, game.vertices))
    labels = [
        _edge_label(game, edge, asked is None or asked.question.permissive) for edge in game.edges()
    ]
    sketch = Sketch(
        widths=tuple(max(36, _width(name, 8) + 16) for name in names),
        is_square=tuple(not game.is_player1(vertex) for vertex in range(vertex_count)),
        edges=tuple(zip(game.tails, game.heads, strict=True)),
        labels=tuple((max(_width(x, 7) for x in lines), 14 * len(lines) + 2) for lines in labels),
        start=game.initial,
    )
    layout = layout_of(sketch)
    vertices = [
        {
            "name": game.vertices[vertex],
            "label": names[vertex],
            "player": 1 if game.is_player1(vertex) else 2,
            "target": game.is_target(vertex) and game.mission.goal is None,
            "width": sketch.widths[vertex],
            "at": place,
        }
        for vertex, place in enumerate(layout.places)
    ]
    edges = list(map(_arrow, layout.routes, labels))
    entrance = layout.entrance and _arrow(layout.entrance, [])
    return {**data, "vertices": vertices, "edges": edges, "entrance": entrance}


def texts(point: Iterable[Number | None]) -> list[str | None]:
    return [None if number is None else number_text(number) for number in point]


def _arrow(route: Route, label: list[str]) -> dict[str, Any]:
    return {"label": label, "curve": route.curve, "tip": route.tip, "at": route.label}


def _edge_label(game: Game, edge: Edge, with_penalty: bool) -> list[str]:
    weight = ", ".join(map(number_text, game.in_units(edge.weight)))
    is_fault = game.faulty and game.faulty[edge.number]
    lines = [
        f"{edge.action or ''} (fault)".strip() if is_fault else edge.action,
        f"({weight})" if len(edge.weight) > 1 else weight,
    ]
    if with_penalty and game.is_player1(edge.tail) and edge.penalty != game.scale:
        lines.append(f"penalty {number_text(game.in_units([edge.penalty])[0])}")
    return [_shortened(line) for line in lines if line]


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…"


def _width(text: str, em: int) -> int:
    """A generous guess in pixels, since the reader's fonts are not known."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    narrow = sum(letter in " ,.()ilt" for letter in text)
    return round(em * (len(text) + 0.8 * wide + 0.3 * sum(map(str.isupper, text)) - 0.4 * narrow))
