"""From a game file to a game."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mwrg_core import Document, Game, GameBuilder, InputError, Source

SCANNED_FROM = 4096
"""The size of file, in bytes, from which the native scanner is tried."""


def read_game(source: Source) -> Game:
    if len(source.data) >= SCANNED_FROM and (game := scanned_game(source)):
        return game
    return parsed_game(source)


def scanned_game(source: Source) -> Game | None:
    """The same as `parsed_game`, but quickly; or None."""
    from mwrg_json.scanning import scanned

    if not (found := scanned(source)):
        return None
    document, edges = found
    data = document.conform("game")
    arena = edges.arena(data["dimensions"], data.get("vertices", []))
    return arena and _completed(arena, document, data)


def parsed_game(source: Source) -> Game:
    document = Document.parse(source)
    data = document.conform("game")
    builder = GameBuilder(data["dimensions"])
    for name in data.get("vertices", ()):
        builder.add_vertex(name)
    for number, (edge, as_typed) in enumerate(
        zip(data["edges"], document.data["edges"], strict=True)
    ):
        # JSON's null is how programs say that there is no action.
        action = None if as_typed.get("action") is None else edge["action"]
        try:
            builder.add_edge(edge["from"], edge["to"], edge["weight"], edge.get("penalty"), action)
        except InputError as error:
            raise document.error(("edges", number, "weight"), error.cause) from None
    return _completed(builder.build(), document, data)


def _completed(arena: Game, document: Document, data: Mapping[str, Any]) -> Game:
    """The arena with everything else that the file says."""

    def vertex(name: str, *path: str | int) -> int:
        try:
            return arena.vertex(name)
        except InputError as error:
            raise document.error(path, f"{path[0]}: {error.cause}") from None

    def vertices(names: list[str], *path: str) -> frozenset[int]:
        return frozenset(vertex(name, *path, index) for index, name in enumerate(names))

    try:
        bound = GameBuilder(arena.dimensions).build(bound=data.get("bound")).bound
    except InputError as error:
        raise document.error(["bound"], error.cause) from None
    return replace(
        arena,
        initial=vertex(data["initial"], "initial") if "initial" in data else None,
        targets=vertices(data.get("targets", []), "targets"),
        player2=vertices(data.get("player2", []), "player2"),
        labels={k: vertices(v, "labels", k) for k, v in data.get("labels", {}).items()},
        bound=bound,
        name=None if document.data.get("name") is None else data["name"],
        file=document.source.name,
    )
