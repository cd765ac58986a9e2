"""Which stored file belongs to which game.

A game's usual place depends on the other games: `stored/a.json` if it is alone, and otherwise in a
folder. So a stored result says which game it is of, and is found in any of those places.
"""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from mwrg_core import Document, InputError, Source


class Owner(NamedTuple):
    """What a stored result says of itself. Those of release 0.1.0 say neither."""

    game: str | None = None
    pipeline: str | None = None
    """Its path from the folder that the step names, which other pipelines may share."""


class Folders(NamedTuple):
    """The folders that a game's stored files have now, or had beside other games."""

    usual: str
    short: str
    long: str


class Baseline(NamedTuple):
    path: Path
    """Where the game's own stored result is, or where `--update` puts it."""
    stand_in: Path | None = None
    """Until then, one that may be of this game or of another."""


@dataclass
class Store:
    """By the name that a step gives a file, and then by the game's name."""

    baselines: dict[Path, dict[str, Baseline]] = field(default_factory=dict)
    proofs: dict[Path, dict[str, Path]] = field(default_factory=dict)
    owners: dict[Path, Owner] = field(default_factory=dict)
    orphans: list[Path] = field(default_factory=list)
    """Stored results that none of the games is held to."""


def store_of(
    file: Path, games: Mapping[str, Folders], baselines: Iterable[Path], proofs: Iterable[Path]
) -> Store:
    store = Store()
    shorts = Counter(folders.short for folders in games.values())
    places = {
        game: [usual, long, *([short] if shorts[short] == 1 else [])]
        for game, (usual, short, long) in games.items()
    }
    for name in proofs:
        store.proofs[name] = {}
        for game, folders in places.items():
            paths = [_inside(file.parent / name, folder) for folder in (*folders, "")]
            store.proofs[name][game] = next(filter(Path.exists, paths), paths[0])
    named = {file.parent / name: name for name in baselines}
    beside = {path.parent: _folders_in(path.parent) for path in named}
    ours: list[Path] = []
    for path, name in named.items():
        inside = (_inside(path, folder) for folder in beside[path.parent])
        found = {x: _owner(x) for x in (path, *inside) if x.is_file()}
        free = {x: owner for x, owner in found.items() if x == path or x not in named}
        store.owners |= found
        ours += [x for x, owner in free.items() if _may_be_of(file, path.parent, owner)]
        store.baselines[name] = _assigned(path, games, places, free)
    used = {path for each in store.baselines.values() for pair in each.values() for path in pair}
    store.orphans = [path for path in ours if path not in used]
    return store


def owner_of(game: str, file: Path, name: Path) -> Owner:
    return Owner(game, Path(os.path.relpath(file, (file.parent / name).parent)).as_posix())


def _may_be_of(file: Path, folder: Path, owner: Owner) -> bool:
    """Unless it is of another pipeline that is still there."""
    named = os.path.abspath(folder / (owner.pipeline or ""))
    return named == os.path.abspath(file) or not os.path.isfile(named)


def _assigned(
    path: Path,
    games: Mapping[str, Folders],
    places: Mapping[str, Sequence[str]],
    found: Mapping[Path, Owner],
) -> dict[str, Baseline]:
    own = {owner.game: place for place, owner in found.items()}
    unclaimed = {place for place, owner in found.items() if owner.game not in games}
    chosen: dict[str, Path] = {}
    for game, folders in places.items():
        paths = [_inside(path, folder) for folder in folders]
        is_usual = paths[0] in found and found[paths[0]].game == game
        if game in own:
            chosen[game] = paths[0] if is_usual else own[game]
        # As when its file has been renamed, a game takes over what lies in its place.
        elif heritage := next((place for place in paths if place in unclaimed), None):
            unclaimed.remove(chosen.setdefault(game, heritage))
    baselines, taken = {}, {*found}
    for game, (usual, short, long) in games.items():
        if game in chosen:
            baselines[game] = Baseline(chosen[game])
            continue
        choices = chain([usual, long], (f"{long}-{number}" for number in count(2)))
        new = next(x for folder in choices if (x := _inside(path, folder)) not in taken)
        taken.add(new)
        nameless = (x for x in (_inside(path, short), path) if x in unclaimed and not found[x].game)
        baselines[game] = Baseline(new, next(nameless, None))
    return baselines


def _inside(path: Path, folder: str) -> Path:
    return path.parent / folder / path.name


def _folders_in(folder: Path) -> list[str]:
    with suppress(OSError):
        return sorted(path.name for path in folder.iterdir() if path.is_dir())
    return []


def _owner(path: Path) -> Owner:
    with suppress(InputError):
        data = Document.parse(Source.read(path)).data
        if isinstance(data, dict):
            return Owner(*(None if data.get(x) is None else str(data[x]) for x in Owner._fields))
    return Owner()
