"""Points, questions and games, as a failure shows them."""

from collections.abc import Mapping, Sequence
from typing import Any

from mwrg_core import Bound, Game, Point, number_text
from mwrg_core.model.vectors import counted

_POINTS_SHOWN = 8


def listed(points: Sequence[Bound]) -> str:
    rows = (", ".join("null" if x is None else number_text(x) for x in row) for row in points)
    return "[" + ", ".join(f"[{row}]" for row in rows) + "]"


def contrast(found: Sequence[Point], right: Sequence[Point]) -> str:
    if max(len(found), len(right)) <= _POINTS_SHOWN:
        return f"it gives {listed(found)}, and the right value is {listed(right)}"
    apart = {"It lacks": set(right) - set(found), "It adds": set(found) - set(right)}
    text = f"it gives {counted(len(found), 'point')}, and the right value has {len(right):,}"
    for verb, points in apart.items():
        more = " and more" * (len(points) > _POINTS_SHOWN)
        text += f". {verb} {listed(sorted(points)[:_POINTS_SHOWN])}{more}" if points else ""
    return text


def flags(options: Mapping[str, Any]) -> str:
    def text(value: Any) -> str:
        return "" if value is True else f" {value if isinstance(value, str) else ','.join(value)}"

    return "".join(f" --{key.replace('_', '-')}{text(x)}" for key, x in options.items() if x)


def game_text(game: Game) -> str:
    """A game file. The suite's own names are plain words, which need no quotes."""

    def names(vertices: Any) -> str:
        return f"[{', '.join(game.vertices[vertex] for vertex in sorted(vertices))}]"

    edges = [
        f"\n  - {{from: {game.vertices[edge.tail]}, to: {game.vertices[edge.head]}, "
        f"weight: {listed([game.in_units(edge.weight)])[1:-1]}, "
        f"penalty: {number_text(game.in_units([edge.penalty])[0])}}}"
        for edge in game.edges()
    ]
    return (
        f"format: mwrg-game/1\ndimensions: [{', '.join(game.dimensions)}]\n"
        f"vertices: {names(range(len(game.vertices)))}\n"
        f"initial: {game.vertices[game.initial or 0]}\ntargets: {names(game.targets)}\n"
        f"player2: {names(game.player2)}\nedges:{''.join(edges) or ' []'}"
    )
