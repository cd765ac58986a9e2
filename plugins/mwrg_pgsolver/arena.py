"""`parity N;`, perhaps `start V;`, then `ID PRIORITY OWNER SUCCESSOR,... "name";` for each vertex.

Names repeat, so ids name the vertices. Names and priorities become labels.
"""

from __future__ import annotations

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator

from mwrg_core import Game, InputError, Source

_NUMBER = r"[0-9]{1,18}"
_HEADER = re.compile(rf"(parity|start)\s+({_NUMBER})\s*;\s*", re.IGNORECASE)
# The successors can be matched in one way only, which keeps a failing match linear.
_VERTEX = re.compile(
    rf"({_NUMBER})\s+({_NUMBER})\s+({_NUMBER})(?:\s+([0-9][0-9,\s]*)|\s*)"
    r'(?:"([^"\r\n]*)"\s*)?;\s*'
)
_SHAPE = 'ID PRIORITY OWNER SUCCESSOR,SUCCESSOR "name";'


def read_arena(source: Source) -> Game:
    headers: dict[str, re.Match[str]] = {}
    rows: list[tuple[int, str]] = []
    numbers: dict[int, int] = {}
    player2 = set()
    labels: defaultdict[str, set[int]] = defaultdict(set)
    for statement in _statements(source):
        place = statement.start()
        if statement.re is _HEADER:
            if headers.setdefault(statement[1].lower(), statement) is not statement:
                raise _error(source, place, f'there is a second "{statement[1]}" line')
            continue
        identifier, priority, owner = map(int, statement.group(1, 2, 3))
        vertex = len(rows)
        if numbers.setdefault(identifier, vertex) != vertex:
            raise _error(source, place, f"vertex {identifier} is listed twice")
        if owner > 1:
            raise _error(source, place, f"the owner of vertex {identifier} is {owner}, not 0 or 1")
        if owner == 1:
            player2.add(vertex)
        labels[f"priority={priority}"].add(vertex)
        # A name that looks like an id or a priority would change what `--target` means by it.
        if statement[5] and not statement[5].removeprefix("priority=").isdigit():
            labels[statement[5]].add(vertex)
        rows.append((place, statement[4] or ""))
    if not rows:
        raise source.error("lists no vertex")

    def vertex_of(text: str, place: int) -> int:
        text = text.strip()
        if not (text.isdigit() and len(text) <= 18):
            raise _error(source, place, "successors are ids with one comma between them")
        if int(text) not in numbers:
            raise _error(source, place, f"vertex {text} is not listed. Is the file cut short?")
        return numbers[int(text)]

    tails, heads = array("i"), array("i")
    for vertex, (place, successors) in enumerate(rows):
        for successor in successors.split(",") if successors else ():
            tails.append(vertex)
            heads.append(vertex_of(successor, place))
    start = headers.get("start")
    return Game(
        dimensions=("steps",),
        vertices=tuple(map(str, numbers)),
        tails=tails,
        heads=heads,
        weights=(array("q", [1]) * len(tails),),
        player2=frozenset(player2),
        initial=vertex_of(start[2], start.start()) if start else None,
        labels={label: frozenset(vertices) for label, vertices in labels.items()},
    )


def _statements(source: Source) -> Iterator[re.Match[str]]:
    text = source.text
    place = len(text) - len(text.lstrip())
    while place < len(text):
        statement = _VERTEX.match(text, place) or _HEADER.match(text, place)
        if statement is None:
            found = text[place : place + 60].splitlines()[0].strip()
            if text.find(";", place) < 0:
                raise _error(source, place, f'"{found}" has no closing ";". Is the file cut short?')
            raise _error(source, place, f'"{found}" does not have the form {_SHAPE}')
        yield statement
        place = statement.end()


def _error(source: Source, place: int, cause: str) -> InputError:
    return source.error(cause, len(re.findall(r"\r\n?|\n", source.text[:place])) + 1)
