"""The pipeline's games: globs spelt out, and a name and a folder for each."""

import glob
import gzip
import os
import re
import zlib
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from mwrg_core import Document
from mwrg_core.api.load import Reading
from mwrg_pipeline.plan.drafts import Draft, places_of
from mwrg_pipeline.plan.steps import GameFiles, Place
from mwrg_pipeline.plan.stored import Folders
from mwrg_pipeline.plan.validation import Rules

_ANSWER = re.compile(
    rb'mwrg-proof/|\W*"format"\s*:\s*"mwrg-(?:result|strategy|certificate|run|verdict)/'
)


def games_of(document: Document, data: Any, file: Path, out: Path, rules: Rules) -> list[GameFiles]:
    entries: list[tuple[Place, Any]] = [(("game",), data)]
    if isinstance(data, list):
        entries = [(("game", number), entry) for number, entry in enumerate(data)]
    games: dict[str, GameFiles] = {}
    for place, entry in entries:
        settings = dict(entry) if isinstance(entry, dict) else {"files": entry}
        draft = Draft(
            document=document,
            place=place,
            settings=settings,
            places=places_of(settings, place) if isinstance(entry, dict) else {},
        )
        rules.apply_to_game(draft)
        for game in _expanded(draft, file, out):
            # A file that two globs match is one game.
            if games.setdefault(game.name, game) != game:
                cause = f'two games are called "{game.name}": give each a "name" of its own'
                raise draft.error(None, cause)
    return _with_folders(list(games.values()))


def _expanded(draft: Draft, file: Path, out: Path) -> list[GameFiles]:
    files, name = draft.settings["files"], draft.settings.get("name")
    if isinstance(files, list):
        groups = [[match for text in files for match in _matches(draft, text, file, out)]]
    else:
        groups = [[match] for match in _matches(draft, files, file, out)]
    reading = Reading(draft.settings.get("format"), draft.settings.get("options"), draft.roles)
    games = []
    for group in groups:
        title, folder = " + ".join(group), _stem(group[0])
        if name is not None:
            is_glob = not isinstance(files, list) and Path(group[0]) != Path(files)
            title, folder = (f"{name}: {title}", f"{name}-{folder}") if is_glob else (name, name)
        games.append(GameFiles(title, tuple(file.parent / x for x in group), reading, stem=folder))
    return games


def _matches(draft: Draft, text: str, file: Path, out: Path) -> list[str]:
    """The paths from the pipeline's folder. A glob leaves out the pipeline and all answers."""
    folder = file.parent
    if "\0" in text:
        raise draft.error("files", f'"{text}" is not the name of a file')
    if not re.search(r"[*?[]", text) or os.path.lexists(folder / text):
        return [Path(text).as_posix()]
    real_file, real_out = Path(os.path.realpath(file)), Path(os.path.realpath(out))
    # Where the outputs go beside the pipeline, they cannot be told from games.
    holds_only_outputs = not Path(os.path.realpath(folder)).is_relative_to(real_out)
    found: dict[Path, str] = {}
    for match in sorted(glob.glob(text, root_dir=folder, recursive=True)):
        real = Path(os.path.realpath(folder / match))
        is_output = holds_only_outputs and real.is_relative_to(real_out)
        if real != real_file and not is_output and not (real.is_dir() or _is_stored_answer(real)):
            found.setdefault(real, Path(match).as_posix())
    if not found:
        raise draft.error("files", f'no file matches "{text}"')
    return list(found.values())


def _with_folders(games: list[GameFiles]) -> list[GameFiles]:
    """A folder is named for the file or, where two files share a name, for the whole path."""
    if len(games) == 1:
        return games
    uses = Counter(_safe(game.stem).casefold() for game in games)
    taken: set[str] = set()
    named = []
    for game in games:
        is_unique = uses[_safe(game.stem).casefold()] == 1
        wanted = folder = _safe(game.stem if is_unique else game.name)
        number = 1
        while folder.casefold() in taken:
            number += 1
            folder = f"{wanted}-{number}"
        taken.add(folder.casefold())
        named.append(replace(game, folder=folder))
    return named


def folders_of(game: GameFiles) -> Folders:
    return Folders(game.folder, _safe(game.stem), _safe(game.name))


def _is_stored_answer(path: Path) -> bool:
    if not path.name.removesuffix(".gz").endswith((".json", ".proof")) or not path.is_file():
        return False
    opener: Any = gzip.open if path.suffix == ".gz" else open
    with suppress(OSError, EOFError, zlib.error), opener(path, "rb") as file:
        return _ANSWER.match(file.read(200)) is not None
    return False


def _stem(path: str) -> str:
    return Path(path.removesuffix(".gz")).stem


def _safe(name: str) -> str:
    return re.sub(r"[^\w.+=,-]+", "-", name).strip(".-")[-80:] or "game"
