"""From a game file to a game."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from mwrg_core import Document, Game, GameBuilder, InputError, Mission, Source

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
    try:
        data = document.conform("game")
    except InputError as error:
        raise _in_plain_words(error, document) from None
    builder = GameBuilder(data["dimensions"])
    for name in data.get("vertices", ()):
        builder.add_vertex(name)
    for number, edge in enumerate(data["edges"]):
        # JSON's null is how programs say that there is no action.
        action = None if document.data["edges"][number].get("action") is None else edge["action"]
        try:
            builder.add_edge(
                edge["from"],
                edge["to"],
                edge["weight"],
                edge.get("penalty"),
                action,
                edge.get("fault"),
            )
        except InputError as error:
            raise document.error(("edges", number, "weight"), error.cause) from None
    return _completed(builder.build(), document, data)


def _in_plain_words(error: InputError, document: Document) -> InputError:
    """The schema knows a bad number by its place. A user knows it by its edge and dimension."""
    place = re.match(r'edges\[(\d+)\]\.(weight|penalty)\S* must be .*, not "', error.cause)
    if place and isinstance(dimensions := document.data.get("dimensions"), list):
        edge = document.data["edges"][int(place[1])]
        try:
            GameBuilder(dimensions).add_row(edge)
        except InputError as plainer:
            return document.source.error(plainer.cause, error.line)
    return error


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
    chance = vertices(data.get("chance", []), "chance")
    return replace(
        arena,
        initial=vertex(data["initial"], "initial") if "initial" in data else None,
        targets=vertices(data.get("targets", []), "targets"),
        player2=vertices(data.get("player2", []), "player2"),
        labels={k: vertices(v, "labels", k) for k, v in data.get("labels", {}).items()},
        bound=bound,
        mission=Mission(
            goal=data.get("goal"), avoid=data.get("avoid", ()), faults=data.get("faults")
        ),
        chance=bytes(map(chance.__contains__, range(len(arena.vertices)))) if chance else b"",
        name=None if document.data.get("name") is None else data["name"],
        file=document.source.name,
    )
