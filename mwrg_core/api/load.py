"""Loading games, results and proofs from files."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from mwrg_core.base.errors import InputError
from mwrg_core.documents.source import Source, suffix_of
from mwrg_core.documents.unpack import other_archive
from mwrg_core.hooks.calling import blamed, checked_options, malformed
from mwrg_core.hooks.kinds import Reader
from mwrg_core.hooks.registry import Registry, default_registry
from mwrg_core.model.game import Game
from mwrg_core.model.lookalikes import lookalikes
from mwrg_core.model.roles import Roles, VertexFile

if TYPE_CHECKING:
    from mwrg_core.model.proofs import Proof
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
    goal: str | None = None,
    avoid: Iterable[str] | str | None = None,
    faults: int | None = None,
    registry: Registry | None = None,
) -> Game:
    """The game in a file, or in several DIMACS files, plain or gzipped.

    The format is recognised by content unless it is named; `options` are its reader's. `initial`,
    `targets` and `player2` are names or conditions, which supply or replace what the file says.
    `player2_file` gives more of player 2's vertices, one name a line. `goal`, `avoid` and `faults`
    do the same for the parts of the `Mission`.
    """
    paths = [files] if isinstance(files, str | os.PathLike) else files
    sources = [Source.read(path) for path in paths]
    sources += map(Source.read, companions(sources, format, registry))
    listed = None if player2_file is None else load_vertex_file(player2_file)
    roles = Roles(
        initial=initial,
        targets=targets,
        player2=player2,
        player2_file=listed,
        goal=goal,
        avoid=avoid,
        faults=faults,
    )
    return game_from_sources(sources, Reading(format, options, roles), registry)


def companions(
    sources: Sequence[Source], format: str | None, registry: Registry | None
) -> list[str]:
    """The files beside a game's only file that its reader takes too."""
    if len(sources) != 1:
        return []
    registry = registry or default_registry()
    reader = registry.get(Reader, format or _recognised(sources[0], registry))
    return list(filter(os.path.isfile, reader._companions(sources[0].name)))


def with_companions(
    files: Sequence[str], format: str | None, registry: Registry | None
) -> list[str]:
    """All that a game is read from, which no output may replace."""
    readers = (registry or default_registry()).all(Reader)
    beside = (name for file in files for reader in readers for name in reader._companions(file))
    if len(files) == 1 and os.path.isfile(files[0]) and any(map(os.path.isfile, beside)):
        with suppress(InputError):
            return [*files, *companions([Source.read(files[0])], format, registry)]
    return list(files)


class Reading(NamedTuple):
    """How a game is made of its files."""

    format: str | None = None
    options: Mapping[str, Any] | None = None
    roles: Roles = Roles()


def game_from_sources(
    sources: Sequence[Source], reading: Reading | None = None, registry: Registry | None = None
) -> Game:
    """`load_game`, for files that have been read already."""
    format, options, roles = reading or Reading()
    if not sources:
        raise InputError("no game file is given")
    registry = registry or default_registry()
    reader = registry.get(Reader, format or _recognised(sources[0], registry))
    settings = checked_options(reader, options)
    with blamed(reader):
        game = reader.read(sources, settings)
    if not isinstance(game, Game):
        raise malformed(reader, "it is not a Game")
    if game.file is None and not game._is_implicit:
        game = replace(game, file=sources[0].name)
    game = roles.applied_to(game)
    if pair := lookalikes(game):
        notice = "%s: %a and %a look alike, but are two vertices"
        logging.getLogger("mwrg").warning(notice, sources[0].name, *pair)
    return game


def _recognised(source: Source, registry: Registry) -> str:
    """The name of the reader for `source`. The file's suffix only breaks ties."""
    names = [reader.name for reader in registry.all(Reader)]
    suffix = suffix_of(source.name).removeprefix(".")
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


def load_vertex_file(path: FilePath) -> VertexFile:
    source = Source.read(path)
    return VertexFile(source.name, source.text)


def load_result(path: FilePath) -> Result:
    """A result that `--json` or `Result.save` wrote."""
    from mwrg_core.documents.document import Document
    from mwrg_core.documents.stored import result_in

    return result_in(Document.parse(Source.read(path)))


def load_strategy(path: FilePath) -> Strategy:
    """The strategy in a file. Its shape is checked here, and its claim by `verify`."""
    from mwrg_core.documents.stored import strategy_from

    return strategy_from(Source.read(path))


def load_proof(path: FilePath) -> Proof:
    """The strategy, counter-strategy or certificate in a file. `verify` checks its claim."""
    from mwrg_core.documents.stored import proof_from

    return proof_from(Source.read(path))
