"""Writing a game, a strategy or a result through an exporter."""

import logging
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from mwrg_core import forwards
from mwrg_core.api.load import with_companions
from mwrg_core.base.errors import InputError
from mwrg_core.documents.output import write_files
from mwrg_core.documents.source import suffix_of
from mwrg_core.hooks.calling import blamed, checked_options, malformed, title
from mwrg_core.hooks.kinds import Exporter, Subject
from mwrg_core.hooks.registry import Registry, default_registry, for_role
from mwrg_core.model.game import Game
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy


def export(
    game: Game,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    strategy: Strategy | None = None,
    result: Result | None = None,
    options: Mapping[str, Any] | None = None,
    registry: Registry | None = None,
) -> list[Path]:
    """Writes the game, or the game under `strategy`, and returns the files written.

    The format defaults to the one that the path's suffix names. A strategy is verified first.
    """
    registry = registry or default_registry()
    subject = Subject(game=game, strategy=strategy, result=result)
    files = exported_files(subject, path, format, options, registry)
    write_files(files, inputs=with_companions([game.file], None, registry) if game.file else [])
    return list(files)


def exported_files(
    subject: Subject,
    path: str | os.PathLike[str],
    format: str | None,
    options: Mapping[str, Any] | None,
    registry: Registry,
) -> dict[Path, bytes]:
    """The content of `path`, first, and of the files that go beside it."""
    main = Path(path)
    if not main.name:
        raise InputError("is a folder, and an export needs a file's name", os.fspath(path))
    exporter = exporter_for(main, format, registry)
    settings = checked_options(exporter, options)
    if subject.game._is_implicit and (subject.strategy or subject.result):
        explicit = forwards.explicit_subject(subject, registry)
        subject = replace(subject, game=explicit.game) if exporter._stores_answers else explicit
    if subject.strategy is not None and not (subject.game._is_partial and exporter._stores_answers):
        from mwrg_core.api.verify import verified_graph

        subject = replace(
            subject, strategy=verified_graph(subject.game, subject.strategy, registry)[0]
        )
    elif subject.game.mission and not exporter.keeps_missions:
        notice = "%s leaves the mission out. To keep it, export what `mwrg reduce mission` makes"
        logging.getLogger("mwrg").warning(notice, title(exporter))
    with blamed(exporter):
        content = exporter.export(subject, settings)
        parts = {exporter.suffix: content} if isinstance(content, bytes) else dict(content)
        if exporter.suffix not in parts or not all(isinstance(x, bytes) for x in parts.values()):
            raise malformed(exporter, "no bytes to write")
        files = {main: parts.pop(exporter.suffix)}
        for suffix, part in parts.items():
            beside = main.with_suffix(suffix)
            files[main.with_name(main.name + suffix) if beside in files else beside] = part
    return files


def exporter_for(path: Path, format: str | None, registry: Registry) -> Exporter:
    if format is None:
        suffix = suffix_of(path.name)
        names = [e.name for e in registry.all(Exporter) if getattr(e, "suffix", None) == suffix]
        if not names:
            known = ", ".join(sorted(exporter.name for exporter in registry.all(Exporter)))
            cause = f"its name does not tell the format, so name one of: {known}"
            raise InputError(cause, str(path))
        format = names[0]
    return registry.get(Exporter, format)


def game_format(path: Path, format: str | None, registry: Registry) -> str:
    """The format for a new game: the one that is named, the one of the ending, or a game file."""
    if format is None and not path.suffix:
        return for_role(registry, Exporter, "game file").name
    return exporter_for(path, format, registry).name
