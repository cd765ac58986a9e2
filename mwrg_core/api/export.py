"""Writing a game, a strategy or a result through an exporter."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mwrg_core.errors import InputError, PluginError
from mwrg_core.files.output import write_files
from mwrg_core.model.game import Game
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy
from mwrg_core.plugin.kinds import Exporter, Subject
from mwrg_core.plugin.registry import Registry, blamed, checked_options, default_registry, title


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
    write_files(files, inputs=[game.file] if game.file else [])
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
    if subject.strategy is not None:
        from mwrg_core.api.verify import require_valid

        require_valid(subject.game, subject.strategy, registry)
    with blamed(exporter):
        content = exporter.export(subject, settings)
        parts = {exporter.suffix: content} if isinstance(content, bytes) else dict(content)
        if exporter.suffix not in parts or not all(isinstance(x, bytes) for x in parts.values()):
            raise PluginError(f"{title(exporter)} returned a malformed result: no bytes to write")
        files = {main: parts.pop(exporter.suffix)}
        for suffix, part in parts.items():
            beside = main.with_suffix(suffix)
            files[main.with_name(main.name + suffix) if beside in files else beside] = part
    return files


def exporter_for(path: Path, format: str | None, registry: Registry) -> Exporter:
    if format is None:
        suffix = Path(path.name.removesuffix(".gz")).suffix.lower().replace(".yml", ".yaml")
        names = [e.name for e in registry.all(Exporter) if getattr(e, "suffix", None) == suffix]
        if not names:
            known = ", ".join(sorted(exporter.name for exporter in registry.all(Exporter)))
            cause = f"its name does not tell the format, so name one of: {known}"
            raise InputError(cause, str(path))
        format = names[0]
    return registry.get(Exporter, format)
