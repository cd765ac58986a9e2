"""The links as a game.

Traffic may start and end at a node below `<FIRST THRU NODE>`, a zone, but not pass through it. So
a zone is two vertices: `7`, which its links leave, and `7 (arrival)`, which they enter. The label
`7` names both, and so a play starts at the first and may end at either.
"""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress

from mwrg_core import Game, InputError, Number, parse_number
from mwrg_tntp.reading import Links
from mwrg_tntp.titles import title_of

_COSTS = ("length", "free_flow_time", "toll")
_MOST_UNLINKED = 100_000


def game_of(links: Links, weights: Sequence[str] | None) -> Game:
    nodes, places = {*_nodes(links, 0), *_nodes(links, 1)}, _places(links, weights)
    listed, links = len(links.rows), open_links(links, weights)
    if shut := listed - len(links.rows):
        notice = "%s: links with no finite cost are left out: %d"
        logging.getLogger("mwrg").warning(notice, links.source.name, shut)
    stated = links.counts.get("NUMBER OF NODES", 0)
    if max(nodes) <= stated <= len(nodes) + _MOST_UNLINKED:
        nodes.update(range(1, stated + 1))
    leaving = {node: vertex for vertex, node in enumerate(sorted(nodes))}
    zones = [node for node in leaving if 0 < node < links.counts.get("FIRST THRU NODE", 1)]
    entering = leaving | {zone: len(leaving) + place for place, zone in enumerate(zones)}
    game = Game.from_arrays(
        [leaving[node] for node in _nodes(links, 0)],
        [entering[node] for node in _nodes(links, 1)],
        {name: _numbers(links, place) for name, place in places.items()},
        vertices=list(chain(map(str, leaving), (f"{zone} (arrival)" for zone in zones))),
    )
    return replace(game, labels={str(x): frozenset({leaving[x], entering[x]}) for x in zones})


def _nodes(links: Links, place: int) -> list[int]:
    nodes = []
    for row, cells in enumerate(links.rows):
        if not (match := re.fullmatch(r"([0-9]{1,18})(?:\.0*)?", cells[place])):
            raise links.error(row, f'a node is a whole number, not "{cells[place][:40]}"')
        nodes.append(int(match[1]))
    return nodes


def _places(links: Links, weights: Sequence[str] | None) -> dict[str, int]:
    """The column of each dimension."""
    titles = links.titles[2:]
    choices = f"There are: {', '.join(titles)}" if titles else "The links have only their ends"
    places: dict[str, int] = {}
    for name in weights or [title for title in _COSTS if title in titles]:
        if title_of(name) not in titles:
            raise links.source.error(f'no column of weights is named "{name}". {choices}')
        place = links.titles.index(title_of(name))
        if place in places.values():
            raise links.source.error(f'two dimensions are named "{name}"')
        is_unused = name == "toll" and not any(cells[place].strip("0.") for cells in links.rows)
        if weights or not (is_unused and places):
            places[name] = place
    if not places:
        raise links.source.error(f"name the columns that are weights with --weights. {choices}")
    return places


def open_links(links: Links, weights: Sequence[str] | None) -> Links:
    """Without those that cannot be driven: of infinite cost, or of no capacity and no cost."""
    places = _places(links, weights).values()

    def is_open(cells: list[str]) -> bool:
        costs = {cells[place].lower() for place in places}
        is_shut = (
            "" in costs and dict(zip(links.titles, cells, strict=False)).get("capacity") == "0"
        )
        return not is_shut and costs.isdisjoint(["inf", "infinity"])

    kept = list(map(is_open, links.rows))
    rows, lines = list(compress(links.rows, kept)), list(compress(links.lines, kept))
    return replace(links, rows=rows, lines=lines)


def _numbers(links: Links, place: int) -> list[Number]:
    read: dict[str, Number] = {}
    for row, cells in enumerate(links.rows):
        if cells[place] not in read:
            try:
                read[cells[place]] = parse_number(cells[place])
            except InputError as error:
                raise links.error(row, f"{links.titles[place]} {error.cause}") from None
    return [read[cells[place]] for cells in links.rows]
