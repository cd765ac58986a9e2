"""The name map: what a game has beyond its arcs, kept in a JSON file beside them."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import Any

from mwrg_core import Document, Game, Source
from mwrg_dimacs.arcs import ArcFile


def name_map(game: Game) -> dict[str, Any]:
    """Vertices are given by their DIMACS ids, and arcs by their place in the file, from 0."""

    def ids(vertices: Iterable[int]) -> list[int]:
        return sorted(vertex + 1 for vertex in vertices)

    entries = {
        "format": "mwrg-dimacs-map/1",
        "name": game.name,
        "dimensions": game.dimensions,
        "scale": game.scale,
        "initial": None if game.initial is None else game.initial + 1,
        "targets": ids(game.targets),
        "player2": ids(game.player2),
        "bound": game.bound,
        "labels": {label: ids(members) for label, members in game.labels.items()} or None,
        "vertices": {str(id): name for id, name in enumerate(game.vertices, 1)},
        "penalties": {str(e): x for e, x in enumerate(game.penalties) if x != game.scale} or None,
        "actions": {str(edge): game.actions[edge] for edge in sorted(game.actions)} or None,
    }
    return {key: entry for key, entry in entries.items() if entry is not None}


def mapped_game(files: list[ArcFile], source: Source) -> Game:
    """The game that was exported as these files of arcs and this name map."""
    document = Document.parse(source)
    data = document.conform("dimacs-map")
    file, arcs, scale = files[0], files[0].arcs, data["scale"]

    def require(holds: bool, key: str, cause: str) -> None:
        if not holds:
            raise document.error([key], f"{key} {cause}")

    def vertices(ids: list[int], key: str) -> frozenset[int]:
        require(max(ids, default=0) <= file.size, key, f"has an id above {file.size}")
        return frozenset(id - 1 for id in ids)

    def by_arc(key: str) -> dict[int, Any]:
        entries = data.get(key, {})
        places = set(map(str, range(len(arcs.tails)))) if entries else set()
        require(entries.keys() <= places, key, f"names an arc that {file.source.name} lacks")
        return {int(place): entry for place, entry in entries.items()}

    columns: list[Any] = [column for each in files for column in each.arcs.weights]
    dimensions, names, bound = data["dimensions"], data["vertices"], data.get("bound")
    fits = len(columns) == len(dimensions) or not arcs.tails
    require(fits, "dimensions", f"must name each of the {len(columns)} weights of an arc")
    fits = len(names) == file.size and all(str(id + 1) in names for id in range(file.size))
    require(fits and arcs.first_id == 1, "vertices", f"must have the ids of {file.source.name}")
    require(len(set(names.values())) == len(names), "vertices", "has a name twice")
    require(str(scale).rstrip("0") == "1", "scale", "must be a power of ten")
    fits = all(isinstance(c, array) or all(isinstance(x, int) for x in c) for c in columns)
    require(fits, "scale", "needs arcs whose weights are whole")
    fits = bound is None or len(bound) - len(dimensions) in (0, int("penalty" not in dimensions))
    require(fits, "bound", "must have one entry for each dimension")
    penalties = by_arc("penalties")
    return Game(
        dimensions=tuple(dimensions),
        vertices=[names[str(id + 1)] for id in range(file.size)],
        tails=arcs.tails,
        heads=arcs.heads,
        weights=tuple(columns or [[]] * len(dimensions)),
        penalties=[penalties.get(e, scale) for e in range(len(arcs.tails))] if penalties else (),
        actions=by_arc("actions"),
        scale=scale,
        initial=min(vertices([data["initial"]], "initial")) if "initial" in data else None,
        targets=vertices(data.get("targets", []), "targets"),
        player2=vertices(data.get("player2", []), "player2"),
        bound=None if bound is None else tuple(bound),
        labels={label: vertices(ids, "labels") for label, ids in data.get("labels", {}).items()},
        name=data.get("name"),
        file=file.source.name,
    )
