"""A game as a game file, with one edge a line."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, compress

from mwrg_core import Game, InputError, number_text

_WIDTH = 100
_PLAIN = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*|0|[1-9][0-9]{0,14}")
_RETYPED = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
_UNSAFE_IN_YAML = re.compile("[\\x7f-\\x9f\\u2028\\u2029\\ufeff\\ufffe\\uffff]")
_LONGEST_YAML_KEY = 250

_json_string = json.JSONEncoder(ensure_ascii=False).encode


def json_file(game: Game) -> bytes:
    lines = ["{"]
    for key, value in _header(game, _json_string):
        lines.append(f'  "{key}": {value},')
    edges = ",\n    ".join(_edges(game, _json_string))
    lines += [f'  "edges": [\n    {edges}\n  ]' if edges else '  "edges": []', "}"]
    return _encoded(lines)


def yaml_file(game: Game) -> bytes:
    lines = [f"{key}: {value}" for key, value in _header(game, _yaml_string)]
    edges = "\n  - ".join(_edges(game, _yaml_string))
    return _encoded([*lines, f"edges:\n  - {edges}" if edges else "edges: []"])


def _yaml_string(text: str) -> str:
    """Quoted, unless every YAML reader would give it back as it is."""
    if text == "mwrg-game/1" or (_PLAIN.fullmatch(text) and text.lower() not in _RETYPED):
        return text
    return _UNSAFE_IN_YAML.sub(lambda found: f"\\u{ord(found[0]):04x}", _json_string(text))


def _header(game: Game, quote: Callable[[str], str]) -> Iterator[tuple[str, str]]:
    def names(vertices: Iterable[int]) -> str:
        return _listed([quote(game.vertices[vertex]) for vertex in sorted(vertices)])

    def key(text: str) -> str:
        is_long = quote is _yaml_string and len(quote(text)) > _LONGEST_YAML_KEY
        return f"? {quote(text)}" if is_long else quote(text)

    yield "format", quote("mwrg-game/1")
    if game.name is not None:
        yield "name", quote(game.name)
    yield "dimensions", _listed(list(map(quote, game.dimensions)))
    if game.initial is not None:
        yield "initial", quote(game.vertices[game.initial])
    yield "targets", names(game.targets)
    if game.player2:
        yield "player2", names(game.player2)
    if listed := _vertices_to_list(game):
        yield "vertices", names(range(listed))
    if game.labels:
        labels = (f"{key(label)}: {names(members)}" for label, members in game.labels.items())
        yield "labels", "{\n    " + ",\n    ".join(labels) + "\n  }"
    if 1 in game.chance:
        yield "chance", names(compress(range(len(game.chance)), game.chance))
    if game.mission.goal is not None:
        yield "goal", quote(game.mission.goal)
    if game.mission.avoid:
        yield "avoid", _listed(list(map(quote, game.mission.avoid)))
    if game.mission.faults is not None:
        yield "faults", str(game.mission.faults)
    if game.bound is not None:
        yield "bound", _listed(["null" if x is None else number_text(x) for x in game.bound])


def _vertices_to_list(game: Game) -> int:
    """How many vertices must be listed for the edges to bring in the others in their order."""
    appearing = dict.fromkeys(chain.from_iterable(zip(game.tails, game.heads, strict=True)))
    rank = dict(zip(appearing, range(len(appearing)), strict=True))
    count = len(game.vertices)
    while count - 1 in rank and rank[count - 1] < rank.get(count, len(rank)):
        count -= 1
    return count


def _edges(game: Game, quote: Callable[[str], str]) -> Iterator[str]:
    @cache
    def in_units(amount: int) -> str:
        return number_text(game.in_units([amount])[0])

    def numbers(column: Sequence[int]) -> Iterable[int | str]:
        return column if game.scale == 1 else map(in_units, column)

    extras = [""] * game.edge_count
    penalty_key, action_key = quote("penalty"), quote("action")
    for edge, penalty in enumerate(game.penalties):
        if penalty != game.scale:
            extras[edge] = f", {penalty_key}: {in_units(penalty)}"
    for edge, action in game.actions.items():
        extras[edge] += f", {action_key}: {quote(action)}"
    for edge in compress(range(game.edge_count), game.faulty):
        extras[edge] += f", {quote('fault')}: true"
    name = list(map(quote, game.vertices)).__getitem__
    weight = ", ".join(["{}"] * len(game.dimensions))
    row = f"{{{{{quote('from')}: {{}}, {quote('to')}: {{}}, {quote('weight')}: [{weight}]{{}}}}}}"
    ends = map(name, game.tails), map(name, game.heads)
    return map(row.format, *ends, *map(numbers, game.weights), extras)


def _listed(items: list[str]) -> str:
    """A list in brackets, over several lines if it is long."""
    if sum(map(len, items)) + 2 * len(items) < _WIDTH - 20:
        return f"[{', '.join(items)}]"
    step = max(1, (_WIDTH - 4) // (max(map(len, items)) + 2))
    lines = (", ".join(items[start : start + step]) for start in range(0, len(items), step))
    return "[\n    " + ",\n    ".join(lines) + "\n  ]"


def _encoded(lines: list[str]) -> bytes:
    try:
        return ("\n".join(lines) + "\n").encode()
    except UnicodeEncodeError as error:
        code = ord(error.object[error.start])
        raise InputError(f"a name holds U+{code:04X}, which is half of a character") from None
