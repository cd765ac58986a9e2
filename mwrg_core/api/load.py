"""Loading games, results and strategies from files."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mwrg_core.errors import InputError, PluginError
from mwrg_core.files.source import Source
from mwrg_core.files.unpack import other_archive
from mwrg_core.model.game import Game
from mwrg_core.model.lookalikes import lookalikes
from mwrg_core.plugin.kinds import Reader
from mwrg_core.plugin.registry import Registry, blamed, checked_options, default_registry, title

if TYPE_CHECKING:
    from mwrg_core.files.document import Document
    from mwrg_core.model.result import Result
    from mwrg_core.model.strategy import Strategy

FilePath = str | os.PathLike[str]


def load_game(
    files: FilePath | Iterable[FilePath],
    *,
    format: str | None = None,
    options: Mapping[str, Any] | None = None,
    initial: object = None,
    targets: Iterable[object] | None = None,
    player2: Iterable[object] | None = None,
    player2_file: FilePath | None = None,
    registry: Registry | None = None,
) -> Game:
    """The game in a file, or in several DIMACS files, plain or gzipped.

    The format is recognised by content unless it is named; `options` are its reader's. `initial`,
    `targets` and `player2` are vertex names, which supply or replace what the file says.
    `player2_file` gives more of player 2's vertices, one name a line.
    """
    paths = [files] if isinstance(files, str | os.PathLike) else files
    return game_from_sources(
        [Source.read(path) for path in paths],
        format=format,
        options=options,
        initial=initial,
        targets=targets,
        player2=player2,
        player2_file=player2_file,
        registry=registry,
    )


def game_from_sources(
    sources: Sequence[Source],
    *,
    format: str | None = None,
    options: Mapping[str, Any] | None = None,
    initial: object = None,
    targets: Iterable[object] | None = None,
    player2: Iterable[object] | None = None,
    player2_file: Source | FilePath | None = None,
    registry: Registry | None = None,
) -> Game:
    """`load_game`, for files that have been read already."""
    if not sources:
        raise InputError("no game file is given")
    registry = registry or default_registry()
    reader = registry.get(Reader, format or _recognised(sources[0], registry))
    settings = checked_options(reader, options)
    with blamed(reader):
        game = reader.read(sources, settings)
    if not isinstance(game, Game):
        raise PluginError(f"{title(reader)} returned a malformed result: it is not a Game")
    if game.file is None:
        game = replace(game, file=sources[0].name)
    if not (initial is None and targets is None and player2 is None):
        game = game.with_roles(initial=initial, targets=targets, player2=player2)
    if player2_file is not None:
        listing = player2_file if isinstance(player2_file, Source) else Source.read(player2_file)
        given = () if player2 is None else game.player2
        game = replace(game, player2=_listed_vertices(listing, game).union(given))
    if pair := lookalikes(game):
        notice = "%s: %a and %a look alike, but are two vertices"
        logging.getLogger("mwrg").warning(notice, sources[0].name, *pair)
    return game


def _recognised(source: Source, registry: Registry) -> str:
    """The name of the reader for `source`. The file's suffix only breaks ties."""
    names = [reader.name for reader in registry.all(Reader)]
    suffix = source.name.lower().removesuffix(".gz").rpartition(".")[2].replace("yml", "yaml")
    for reader in sorted(registry.all(Reader), key=lambda reader: reader.name != suffix):
        with blamed(reader):
            if reader.recognises(source):
                return reader.name
    if archive := other_archive(source.data):
        raise source.error(f"this is {archive}. Unpack it, or save it as text: only gzip is read")
    if not source.text.strip():
        raise source.error("the file is empty")
    if suffix in names:
        return suffix  # Its reader can tell what is wrong with the file.
    formats = ", ".join(sorted(names))
    raise source.error(f"the format is not recognised. Name it with --format, one of: {formats}")


def _listed_vertices(source: Source, game: Game) -> frozenset[int]:
    """The vertices and labels named in a file, one a line."""
    numbers = dict(zip(game.vertices, range(len(game.vertices)), strict=True))
    found: set[int] = set()
    for line, text in enumerate(re.split(r"\r\n?|\n", source.text), 1):
        name = text if text and text in numbers else text.strip()
        if not name:
            continue
        try:
            if name in game.labels and name not in numbers:
                found.update(game.labels[name])
            else:
                found.add(numbers[name] if name in numbers else game.vertex(name))
        except InputError as error:
            raise source.error(error.cause, line) from None
    return frozenset(found)


def load_result(path: FilePath) -> Result:
    """A result that `--json` or `Result.save` wrote."""
    from mwrg_core.files.answers import result_in

    return result_in(_document(path))


def load_strategy(path: FilePath) -> Strategy:
    """A strategy file. Its shape is checked here, and its claim by `verify`."""
    from mwrg_core.files.answers import strategy_in

    return strategy_in(_document(path))


def _document(path: FilePath) -> Document:
    from mwrg_core.files.document import Document

    return Document.parse(Source.read(path))
