"""From one or more files of the same arcs to a game."""

import logging
from array import array
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import PurePath
from typing import Any

from mwrg_core import Game, Number, Options, Source
from mwrg_dimacs.arcs import MAX_WEIGHTS, ArcFile

MAX_ISOLATED = 100_000
"""How many vertices a header may claim beyond two for each arc, and still have them all."""


def read_game(sources: Sequence[Source], options: Options, format: str) -> Game:
    maps = [source for source in sources[1:] if source.head.lstrip().startswith("{")]
    if len(maps) > 1:
        raise maps[1].error(f"{maps[0].name} is the name map already")
    files = [ArcFile(source, format) for source in sources if source not in maps]
    for file in files[1:]:
        _require_same_arcs(files[0], file)
    if maps:
        from mwrg_dimacs.name_map import mapped_game

        game = mapped_game(files, maps[0])
    else:
        game = _numbered_game(files)
    return _with_dimensions(game, options, sources[0])


def _require_same_arcs(first: ArcFile, other: ArcFile) -> None:
    ours, theirs = first.arcs, other.arcs
    if (first.size, len(ours.tails)) != (other.size, len(theirs.tails)):
        raise other.source.error(
            f"the header says {other.size:,} vertices and {len(theirs.tails):,} arcs, but "
            f"{first.source.name} has {first.size:,} and {len(ours.tails):,}",
            other.header_line,
        )
    if [id for id, _ in first.ends.values()] != [id for id, _ in other.ends.values()]:
        cause = f"the source and the target are not those of {first.source.name}"
        raise other.source.error(cause, other.ends[1][1])
    if (ours.first_id, ours.tails, ours.heads) == (theirs.first_id, theirs.tails, theirs.heads):
        return
    for arc in range(len(ours.tails)):
        here, there = (
            f"{arcs.tails[arc] + arcs.first_id} -> {arcs.heads[arc] + arcs.first_id}"
            for arcs in (theirs, ours)
        )
        if here != there:
            raise other.source.error(
                f"this arc is {here}, but the one at {first.source.name}:{first.line_of(arc)} is "
                f"{there}. The files must list the same arcs in the same order",
                other.line_of(arc),
            )


def _numbered_game(files: list[ArcFile]) -> Game:
    """The game whose vertices are named by their ids."""
    file, arcs = files[0], files[0].arcs
    ends = {sign: file.number(id, line, arcs.first_id) for sign, (id, line) in file.ends.items()}
    tails, heads = arcs.tails, arcs.heads
    ids: Sequence[int] = range(arcs.first_id, arcs.first_id + file.size)
    if file.size > 2 * len(tails) + MAX_ISOLATED:
        kept = sorted({*tails, *heads, *ends.values()})
        numbers = {old: new for new, old in enumerate(kept)}
        tails, heads = [numbers[v] for v in tails], [numbers[v] for v in heads]
        ends = {sign: numbers[vertex] for sign, vertex in ends.items()}
        ids = [vertex + arcs.first_id for vertex in kept]
        notice = "%s: the header says %s vertices; those on no arc are left out"
        logging.getLogger("mwrg").warning(notice, file.source.name, f"{file.size:,}")
    columns = [column for each in files for column in each.arcs.weights or [[]]]
    if len(columns) > MAX_WEIGHTS:
        raise file.source.error(f"a game has 1 to {MAX_WEIGHTS} dimensions, not {len(columns)}")
    scale = 10 ** max(map(_decimal_places, columns))
    names = map(str, ids)
    return Game(
        dimensions=_dimension_names(files, len(columns)),
        vertices=tuple(map(arcs.spellings.get, ids, names) if arcs.spellings else names),
        tails=tails,
        heads=heads,
        weights=tuple(_scaled(column, scale) for column in columns),
        scale=scale,
        initial=ends.get(1),
        targets=frozenset([ends[-1]] if ends else []),
        file=file.source.name,
    )


def _decimal_places(column: Sequence[Number]) -> int:
    numbers = () if isinstance(column, array) else column
    return max((-int(x.as_tuple().exponent) for x in numbers if isinstance(x, Decimal)), default=0)


def _scaled(column: Sequence[Any], scale: int) -> Sequence[int]:
    if scale == 1:
        return column
    return [top * scale // bottom for top, bottom in (x.as_integer_ratio() for x in column)]


def _dimension_names(files: list[ArcFile], count: int) -> tuple[str, ...]:
    """The files' names where each file is one of several dimensions; or else w1, w2, ..."""
    stems = tuple(PurePath(file.source.name.removesuffix(".gz")).stem for file in files)
    if 1 < count == len(stems) == len(set(stems)):
        return stems
    return tuple(f"w{number}" for number in range(1, count + 1))


def _with_dimensions(game: Game, options: Options, source: Source) -> Game:
    names, kept = options.get("dimensions"), options.get("weights")
    if names is not None:
        if len(names) != len(game.dimensions):
            raise source.error(
                f"dimensions must give one name for each of {', '.join(game.dimensions)}"
            )
        game = replace(game, dimensions=tuple(names))
    if kept is None:
        return game
    for name in kept:
        if name not in game.dimensions:
            raise source.error(
                f'no weight is named "{name}". There are: {", ".join(game.dimensions)}'
            )
    places = list(map(game.dimensions.index, kept))
    bound = game.bound and (*(game.bound[p] for p in places), *game.bound[len(game.dimensions) :])
    weights = tuple(game.weights[place] for place in places)
    return replace(game, dimensions=tuple(kept), weights=weights, bound=bound)
