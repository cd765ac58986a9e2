"""From a game file to a game."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mwrg_core import Document, Game, GameBuilder, InputError, Source


def read_game(source: Source) -> Game:
    document = Document.parse(source)
    data = document.conform("game")
    builder = GameBuilder(data["dimensions"])
    for name in data.get("vertices", ()):
        builder.add_vertex(name)
    for number, edge in enumerate(data["edges"]):
        try:
            builder.add_row(edge)
        except InputError as error:
            raise document.error(("edges", number, "weight"), error.cause) from None
    try:
        game = builder.build(name=data.get("name"), bound=data.get("bound"))
    except InputError as error:
        raise document.error(["bound"], error.cause) from None
    return _with_roles(game, document, data)


def _with_roles(game: Game, document: Document, data: Mapping[str, Any]) -> Game:
    def vertex(name: str, *path: str | int) -> int:
        try:
            return game.vertex(name)
        except InputError as error:
            raise document.error(path, f"{path[0]}: {error.cause}") from None

    def vertices(names: list[str], *path: str) -> frozenset[int]:
        return frozenset(vertex(name, *path, index) for index, name in enumerate(names))

    return replace(
        game,
        initial=vertex(data["initial"], "initial") if "initial" in data else None,
        targets=vertices(data.get("targets", []), "targets"),
        player2=vertices(data.get("player2", []), "player2"),
        labels={k: vertices(v, "labels", k) for k, v in data.get("labels", {}).items()},
        file=document.source.name,
    )
