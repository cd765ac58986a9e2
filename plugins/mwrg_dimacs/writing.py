"""A game as DIMACS arcs, a name map, and a list of player 2's vertices."""

import json
import logging
import re
from collections.abc import Sequence

from mwrg_core import Game, InputError, json_text
from mwrg_dimacs.name_map import name_map

_MAP = ".map.json"
_PLAYER2 = ".player2.txt"
_TARGETS_SHOWN = 10


def dimacs_files(game: Game, split: bool) -> dict[str, bytes]:
    """The files by suffix. With `split`, the weights after the first go to `.2.gr`, `.3.gr`, ..."""
    names = [
        *game.vertices,
        *game.dimensions,
        *game.labels,
        *game.actions.values(),
        game.name or "",
    ]
    if half := re.search("[\\ud800-\\udfff]", "".join(names)):
        raise InputError(f"a name holds U+{ord(half[0]):04X}, which is half of a character")
    every = range(len(game.dimensions))
    groups = [range(place, place + 1) for place in every] if split else [every]
    files = {f".{g[0] + 1}.gr" if g[0] else ".gr": _arcs(game, g) for g in groups}
    files[_MAP] = json_text(name_map(game))
    if game.player2:
        files[_PLAYER2] = "".join(f"{vertex + 1}\n" for vertex in sorted(game.player2))
    scaled = f", multiplied by {game.scale} to make them whole" if game.scale > 1 else ""
    logging.getLogger("mwrg").warning(
        "DIMACS holds only the arcs and their weights%s. The rest of the game is in the %s file: "
        "name it after the arcs to read the whole game back",
        scaled,
        _MAP,
    )
    return {suffix: text.encode() for suffix, text in files.items()}


def _arcs(game: Game, dimensions: Sequence[int]) -> str:
    # Escaped as JSON, a name cannot end the comment that holds it.
    comments = ["weights: " + json.dumps([game.dimensions[place] for place in dimensions])]
    if game.scale > 1:
        comments.append(f"each weight is multiplied by {game.scale}")
    if flags := _flags(game):
        comments.append(f"flags: {flags}")
    lines = [f"c {comment}\n" for comment in comments]
    lines.append(f"p sp {len(game.vertices)} {game.edge_count}\n")
    ids = list(map(str, range(1, len(game.vertices) + 1)))
    tails, heads = map(ids.__getitem__, game.tails), map(ids.__getitem__, game.heads)
    row = "a {} {}" + " {}" * len(dimensions) + "\n"
    lines += map(row.format, tails, heads, *(game.weights[place] for place in dimensions))
    return "".join(lines)


def _flags(game: Game) -> str:
    """What gives the bare arcs their roles on mwrg's command line."""
    flags = [] if game.initial is None else [f"--from {game.initial + 1}"]
    flags += [f"--target {vertex + 1}" for vertex in sorted(game.targets)]
    if game.player2:
        flags.append(f"--player2-file NAME{_PLAYER2}")
    return " ".join(flags) if len(game.targets) <= _TARGETS_SHOWN else f"see NAME{_MAP}"
