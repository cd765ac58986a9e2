"""A file's cells, by column, and which column means what."""

import csv
import io
import re
from array import array
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import compress, islice

from mwrg_core import InputError, Source
from mwrg_csv.cells import name_in
from mwrg_csv.costs import DIRECTIONS, why_no_cost
from mwrg_csv.ends import ends_among, folded
from mwrg_csv.header import OPTIONAL, Header, find_header

MAX_COLUMNS = 1000
MAX_DIMENSIONS = 64

_CHUNK = 4096


class CsvColumns:
    """Holds only the columns in use, trimmed, without the empty rows."""

    def __init__(self, source: Source, weights: Sequence[str] | None, ends: Sequence[str]) -> None:
        header = find_header(source.text, ends)
        if header is None:
            raise source.error(_no_header(ends))
        if header.width > MAX_COLUMNS:
            raise source.error(f"there are more than {MAX_COLUMNS} columns", header.line)
        self.source = source
        self.delimiter = header.delimiter
        self.lines = array("q")
        self._header = header
        rows = self._rows(header)
        self._titles = _titles(next(rows))
        del self.lines[0]
        places = self._places(weights, ends)
        free = [p for p, title in enumerate(self._titles) if title and p not in places.values()]
        picked = self._picked(weights, free) if weights else {}
        ways = [p for p in free if folded(self._titles[p]) in DIRECTIONS and p not in picked]
        kept = (*places.values(), *ways, *(picked or free))
        columns: dict[int, list[str]] = {place: [] for place in kept}
        self._fill(columns, rows, strict=weights is None)
        self._drop_units(columns, places)
        self.fields = {field: columns[place] for field, place in places.items()}
        """`from`, `to`, and those of the optional columns that are there."""
        self.both_ways: list[bool] = []
        """For each row, whether it is undirected. Empty if no column says so."""
        for place in ways:
            if not self.both_ways and self._read_directions(self._titles[place], columns[place]):
                free.remove(place)
        self.left_out: list[str] = []
        self.weights = self._by_name(picked or self._costs(free, columns), columns)

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(cause, self.lines[row])

    def _header_error(self, cause: str) -> InputError:
        return self.source.error(cause, self._header.line)

    def _rows(self, header: Header) -> Iterator[list[str]]:
        text = _without_padding(self.source.text[header.offset :], header.delimiter)
        reader = csv.reader(
            io.StringIO(text, newline=""),
            delimiter=header.delimiter,
            skipinitialspace=True,
            strict=True,
        )
        line = header.line
        try:
            for row in reader:
                is_fence = row == ["```"]  # As in a table that was copied from Markdown.
                if row and not is_fence and (row[0].strip() or "".join(row).strip()):
                    self.lines.append(line)
                    yield row
                line = header.line + reader.line_num
        except csv.Error as error:
            is_cut = "end of data" in str(error)
            cause = "a quote is never closed" if is_cut else f"this row is not well-formed: {error}"
            raise self.source.error(cause, line) from None

    def _place(self, title: str) -> int | None:
        """The one column with this title. A title that is spelled just so wins."""
        same = [p for p, other in enumerate(self._titles) if other and name_in(other) == title]
        found = same or self._alike(title)
        if len(found) > 1:
            raise self._header_error(f'two columns are named "{title}"')
        return found[0] if found else None

    def _alike(self, title: str) -> list[int]:
        return [
            p for p, other in enumerate(self._titles) if other and folded(other) == folded(title)
        ]

    def _places(self, weights: Sequence[str] | None, named: Sequence[str]) -> dict[str, int]:
        ends = ends_among(self._titles, named)
        if ends is None or ends[0] == ends[1]:
            raise self._header_error("the two ends of an edge need a column each")
        places = dict(zip(("from", "to"), ends, strict=True))
        for place in ends:
            if len(self._alike(self._titles[place])) > 1:
                raise self._header_error(f'two columns are named "{self._titles[place]}"')
        taken = {*ends, *map(self._place, weights or ())}
        for title in OPTIONAL:
            found = [place for place in self._alike(title) if place not in taken]
            if len(found) > 1:
                raise self._header_error(f'two columns are named "{title}"')
            if found:
                places[title] = found[0]
        return places

    def _picked(self, weights: Sequence[str], free: list[int]) -> dict[int, str]:
        picked: dict[int, str] = {}
        for name in weights:
            place = self._place(name)
            if place is None or place not in free:
                titles = [name_in(self._titles[p]) for p in free]
                near = get_close_matches(name, titles, n=1, cutoff=0.5)
                hint = f' Did you mean "{near[0]}"?' if near else ""
                raise self._header_error(f'no column of weights is named "{name}".{hint}')
            if place in picked:
                raise self._header_error(f'two dimensions are named "{name}"')
            picked[place] = name
        return picked

    def _drop_units(self, columns: dict[int, list[str]], places: dict[str, int]) -> None:
        """A row under the header with no vertex, no role and no digit gives units, such as `km`."""
        if self.lines and not any(columns[place][0] for place in places.values()):
            text = "".join(cells[0] for cells in columns.values())
            if not re.search(r"(?<![a-z^])[0-9]", text):
                del self.lines[0]
                for cells in columns.values():
                    del cells[0]

    def _costs(self, free: list[int], columns: dict[int, list[str]]) -> dict[int, str]:
        costs = {}
        for place in free:
            title = self._titles[place]
            if why := why_no_cost(title, list(compress(columns[place], self.fields["to"]))):
                self.left_out.append(f'"{title[:40]}" ({why})')
            else:
                costs[place] = name_in(title)
        return costs

    def _by_name(
        self, names: dict[int, str], columns: dict[int, list[str]]
    ) -> dict[str, list[str]]:
        if len(names) > MAX_DIMENSIONS:
            raise self._header_error(
                f"a game has at most {MAX_DIMENSIONS} dimensions: pick columns with --weights A,B"
            )
        weights: dict[str, list[str]] = {}
        for place, name in names.items():
            if weights.setdefault(name, columns[place]) is not columns[place]:
                raise self._header_error(f'two dimensions are named "{name}"')
        return weights

    def _read_directions(self, title: str, cells: list[str]) -> bool:
        """Whether the column gives directions. A `Type` may be a kind of road as well."""
        meanings, words = DIRECTIONS[folded(title)], [cell.casefold() for cell in cells]
        if meanings.keys().isdisjoint(words):
            return False
        for row, word in enumerate(words):
            if word and word not in meanings:
                cause = f'{title} is "{cells[row][:40]}", and not one of {", ".join(meanings)}'
                raise self.error(row, cause)
        self.both_ways = [meanings.get(word, False) for word in words]
        return True

    def _fill(self, columns: dict[int, list[str]], rows: Iterator[list[str]], strict: bool) -> None:
        """Untitled columns at the left are an index, as pandas and R write. Others hide a fault."""
        width = len(self._titles)
        gaps = [p for p in range(min(columns), width) if not self._titles[p]] if strict else []
        done = 0
        while chunk := list(islice(rows, _CHUNK)):
            for number, row in enumerate(chunk if gaps or {*map(len, chunk)} != {width} else ()):
                row += [""] * (width - len(row))
                for place in (*gaps, *range(width, len(row))):
                    if row[place].strip():
                        raise self.error(done + number, self._stray(place, row[place].strip()))
            for place, cells in enumerate(zip(*chunk, strict=False)):
                if place in columns:
                    columns[place] += map(str.strip, cells)
            done += len(chunk)

    def _stray(self, place: int, cell: str) -> str:
        cause = f'column {place + 1} holds "{cell[:40]}" but has no title'
        is_split = self.delimiter == "," and place >= len(self._titles)
        return f"{cause}. A cell with a comma in it needs quotes" if is_split else cause


def _no_header(ends: Sequence[str]) -> str:
    if ends:
        return f'has no header with "{ends[0]}" and "{ends[1]}"'
    return (
        'has no header with "from" and "to", or other usual titles for the ends of an edge. '
        "--reader-option ends=A,B names those columns"
    )


def _titles(row: list[str]) -> list[str]:
    titles = [title.strip() for title in row]
    while titles and not titles[-1]:
        titles.pop()
    return titles


def _without_padding(text: str, delimiter: str) -> str:
    """Drops the blanks after a closing quote, which a strict parser refuses."""
    blank = "[ ]" if delimiter == "\t" else r"[ \t]"
    if not re.search(f'"{blank}', text):
        return text
    end = re.escape(delimiter) + r"\r\n"
    quoted = rf'(?<![^{end}])[ ]*("[^"]*(?:""[^"]*)*"){blank}*(?![^{end}])'
    return re.sub(quoted, r"\1", text)
