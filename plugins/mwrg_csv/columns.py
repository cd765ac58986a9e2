"""A file's cells, by column, and which column means what."""

import csv
import io
import re
from array import array
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice

from mwrg_core import InputError, Source
from mwrg_csv.cells import name_in
from mwrg_csv.header import ENDS, OPTIONAL, Header, find_header, folded

MAX_COLUMNS = 1000
MAX_DIMENSIONS = 64

_CHUNK = 4096


class CsvColumns:
    """Holds only the columns in use, trimmed, without the empty rows."""

    def __init__(self, source: Source, weights: Sequence[str] | None) -> None:
        header = find_header(source.text)
        if header is None:
            raise source.error('has no header with "from" and "to", or "source" and "target"')
        if header.width > MAX_COLUMNS:
            raise source.error(f"there are more than {MAX_COLUMNS} columns", header.line)
        self.source = source
        self.delimiter = header.delimiter
        self._header = header
        self._lines = array("q")
        rows = self._rows(header)
        self._titles = _titles(next(rows))
        del self._lines[0]
        places = self._places(weights)
        dimensions = self._dimensions(weights, set(places.values()))
        columns: dict[int, list[str]] = {p: [] for p in (*places.values(), *dimensions.values())}
        self._fill(columns, rows, strict=weights is None)
        self.fields = {field: columns[place] for field, place in places.items()}
        """`from`, `to`, and those of the optional columns that are there."""
        self.weights = {name: columns[place] for name, place in dimensions.items()}

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(cause, self._lines[row])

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
                if row and (row[0].strip() or "".join(row).strip()):
                    self._lines.append(line)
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

    def _places(self, weights: Sequence[str] | None) -> dict[str, int]:
        ends = next((pair for pair in ENDS if all(map(self._alike, pair))), None)
        if ends is None:
            raise self._header_error('the columns "from" and "to" must be cells of their own')
        picked = set(map(self._place, weights or ()))
        places = {}
        for field, title in zip(("from", "to", *OPTIONAL), (*ends, *OPTIONAL), strict=True):
            found = [place for place in self._alike(title) if title in ends or place not in picked]
            if len(found) > 1:
                raise self._header_error(f'two columns are named "{title}"')
            if found:
                places[field] = found[0]
        return places

    def _dimensions(self, weights: Sequence[str] | None, taken: set[int]) -> dict[str, int]:
        free = {
            p: name_in(title) for p, title in enumerate(self._titles) if title and p not in taken
        }
        if len(weights or free) > MAX_DIMENSIONS:
            raise self._header_error(
                f"a game has at most {MAX_DIMENSIONS} dimensions: pick columns with --weights A,B"
            )
        dimensions: dict[str, int] = {}
        for place, name in [(self._place(n), n) for n in weights] if weights else free.items():
            if place is None or place not in free:
                near = get_close_matches(name, list(free.values()), n=1, cutoff=0.5)
                hint = f' Did you mean "{near[0]}"?' if near else ""
                raise self._header_error(f'no column of weights is named "{name}".{hint}')
            if name in dimensions or place in dimensions.values():
                raise self._header_error(f'two dimensions are named "{name}"')
            dimensions[name] = place
        return dimensions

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
