"""A table as a game.

A row is an edge. `player` says who owns its `from` vertex, and `from_role` and `to_role` hold any
of the words `initial`, `target` and `player2`. A row without `to` is one of two other things: with
a `from_role`, a vertex alone; with the role `bound` and no `from`, the game's bound.
"""

import logging
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain, compress, repeat
from unicodedata import normalize

from mwrg_core import Game, InputError, Number, Options, Source, parse_number
from mwrg_csv.cells import name_in
from mwrg_csv.columns import CsvColumns
from mwrg_csv.numbers import DoubtfulNumberError, decimal_mark, is_plain, numeral

_ROLES = ("vertex", "initial", "target", "player2")
_PLAYER = re.compile(r"(?:player|p)?\s*0*([12])(?:[.,]0*)?", re.IGNORECASE)

_log = logging.getLogger("mwrg")


def read_csv(source: Source, options: Options) -> Game:
    weights, decimal = options.get("weights"), options.get("decimal")
    table = CsvColumns(source, weights, options.get("ends", ()))
    tails, heads = table.fields["from"], table.fields["to"]
    if not (tails or "from_role" in table.fields):
        raise source.error("has a header but no rows")
    if table.left_out:
        notice = "%s: left out: %s. --weights A,B picks the weights"
        _log.warning(notice, source.name, ", ".join(table.left_out))
    bound_row = _bound_row(table)
    is_edge = list(map(bool, heads))
    numbers = _NumberReader(table, decimal, hint=weights is None)
    columns = {name: numbers.column(name, cells, is_edge) for name, cells in table.weights.items()}
    if not columns:
        _log.warning('%s has no weights, so each edge counts as 1 in "steps"', source.name)
        columns = {"steps": [1] * sum(is_edge)}
    prices = [cell or "1" for cell in table.fields.get("penalty", ())]

    names: dict[str, int] = {}
    cells = filter(None, dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))))
    vertices = {cell: names.setdefault(name_in(cell), len(names)) for cell in cells}
    _point_out_look_alikes(source, names)
    penalties = numbers.column("penalty", prices, is_edge) if prices else None
    starts = [vertices[cell] for cell in compress(tails, is_edge)]
    ends = [vertices[cell] for cell in compress(heads, is_edge)]
    actions = list(compress(table.fields.get("action", ()), is_edge))
    if any(table.both_ways):
        order = _edge_rows(table)
        starts, ends = (
            [(starts, ends)[is_back != is_head][row] for row, is_back in order]
            for is_head in (False, True)
        )
        columns = {name: [column[row] for row, _ in order] for name, column in columns.items()}
        penalties = penalties and [penalties[row] for row, _ in order]
        actions = actions and [actions[row] for row, _ in order]
    game = Game.from_arrays(starts, ends, columns, penalties=penalties, vertices=list(names))
    return replace(
        _with_roles(game, table, vertices),
        actions={edge: name_in(cell) for edge, cell in enumerate(actions) if cell},
        bound=None if bound_row is None else numbers.bound(bound_row),
    )


def edge_line(source: Source, options: Options, edge: int) -> int:
    table = CsvColumns(source, options.get("weights"), options.get("ends", ()))
    return list(compress(table.lines, table.fields["to"]))[_edge_rows(table)[edge][0]]


def _edge_rows(table: CsvColumns) -> list[tuple[int, bool]]:
    """For each edge, its place among the rows that are edges, and whether it is the way back."""
    tails, heads = table.fields["from"], table.fields["to"]
    rows = compress(zip(tails, heads, table.both_ways or repeat(False), strict=False), heads)
    return [
        (row, is_back)
        for row, (tail, head, both_ways) in enumerate(rows)
        for is_back in ((False, True) if both_ways and tail != head else (False,))
    ]


def _point_out_look_alikes(source: Source, names: Iterable[str]) -> None:
    """Names are text as typed, but a spreadsheet's own comparisons hide such differences."""
    first_spelling: dict[str, str] = {}
    for name in names:
        other = first_spelling.setdefault(normalize("NFKC", name).casefold().rstrip("."), name)
        if other != name:
            _log.warning("%s: %a and %a look alike, but are two vertices", source.name, other, name)
            return


def _bound_row(table: CsvColumns) -> int | None:
    """Checks each row that is no edge, and returns the one that holds the bound."""
    tails, heads = table.fields["from"], table.fields["to"]
    bound_row = None
    for row in range(len(tails)) if "" in tails or "" in heads else ():
        if tails[row] and heads[row]:
            continue
        role = table.fields["from_role"][row].lower() if "from_role" in table.fields else ""
        if role == "bound" and not (tails[row] or heads[row]) and table.weights:
            if bound_row is not None:
                raise table.error(row, "there is a second bound")
            bound_row = row
        elif not (role and tails[row]) or any(cells[row] for cells in table.weights.values()):
            end = "to" if tails[row] else "from"
            raise table.error(row, f'this row has no "{end}" vertex, so it is no edge')
    return bound_row


class _NumberReader:
    """Reads the cells with one decimal mark for the whole file."""

    def __init__(self, table: CsvColumns, decimal: str | None, hint: bool) -> None:
        self._table = table
        self._hint = ". --weights A,B picks the columns that are weights" if hint else ""
        columns = [*table.weights.values(), table.fields.get("penalty", [])]
        try:
            self._mark = {"point": ".", "comma": ","}.get(decimal or "") or decimal_mark(
                dict.fromkeys(chain(*columns)), table.delimiter
            )
        except DoubtfulNumberError as doubt:
            row = min(cells.index(doubt.cell) for cells in columns if doubt.cell in cells)
            raise table.error(row, doubt.cause) from None

    def column(self, title: str, cells: list[str], is_edge: list[bool]) -> list[int | str]:
        read: dict[str, int | str] = {}
        for cell in dict.fromkeys(compress(cells, is_edge)):
            try:
                read[cell] = self._number(cell)
            except InputError as error:
                row = next(r for r, other in enumerate(cells) if is_edge[r] and other == cell)
                hint = "" if any(map(is_plain, cells)) or title == "penalty" else self._hint
                raise self._table.error(row, f"{title} {error.cause}{hint}") from None
        return list(map(read.__getitem__, compress(cells, is_edge)))

    def _number(self, cell: str) -> int | str:
        if len(cell) < 100 and is_plain(cell):
            return int(cell)
        if not cell:
            raise InputError("is empty")
        text = numeral(cell.removeprefix("-"), self._mark)
        if text is None:
            is_mistaken = numeral(cell, "." if self._mark == "," else ",")
            reason = f' where the decimal mark is "{self._mark}"' if is_mistaken else ""
            raise InputError(f'"{cell[:40]}" is not a number{reason}')
        if cell.startswith("-") or len(text) > 100 or not is_plain(text.replace(".", "", 1)):
            parse_number(f"-{text}" if cell.startswith("-") else text)
        return text

    def bound(self, row: int) -> tuple[Number | None, ...]:
        """An empty cell or `inf` leaves a dimension free."""
        cells = [column[row] for column in self._table.weights.values()]
        if "penalty" in self._table.fields and self._table.fields["penalty"][row]:
            cells.append(self._table.fields["penalty"][row])
        try:
            return tuple(None if c in ("", "inf") else parse_number(self._number(c)) for c in cells)
        except InputError as error:
            raise self._table.error(row, f"the bound {error.cause}") from None


def _with_roles(game: Game, table: CsvColumns, vertices: dict[str, int]) -> Game:
    members: dict[str, set[int]] = {role: set() for role in _ROLES}
    for end in ("from", "to"):
        for row, roles in enumerate(table.fields.get(f"{end}_role", ())):
            if not (roles and table.fields[end][row]):
                continue
            for role in roles.lower().replace(",", " ").split():
                if role not in members:
                    raise table.error(
                        row, f'"{role[:40]}" is none of the roles {", ".join(_ROLES)}'
                    )
                members[role].add(vertices[table.fields[end][row]])
            if len(members["initial"]) > 1:
                first, second = (game.vertices[vertex] for vertex in sorted(members["initial"]))
                raise table.error(row, f'both "{first}" and "{second}" are initial')
    owners = dict.fromkeys(members["player2"], "2")
    for row, cell in enumerate(table.fields.get("player", ())):
        if not (cell and table.fields["from"][row]):
            continue
        vertex = vertices[table.fields["from"][row]]
        player = _PLAYER.fullmatch(cell)
        if player is None:
            raise table.error(row, f'the player is 1 or 2, not "{cell[:40]}"')
        if owners.setdefault(vertex, player[1]) != player[1]:
            raise table.error(row, f'"{game.vertices[vertex]}" is given to both players')
    return replace(
        game,
        initial=min(members["initial"], default=None),
        targets=frozenset(members["target"]),
        player2=frozenset(vertex for vertex, player in owners.items() if player == "2"),
    )
