"""Finding a table's header, and with it the delimiter."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from mwrg_csv.ends import ends_among, plain_ends

MAX_LINES_ABOVE = 100
OPTIONAL = ("player", "penalty", "action", "from_role", "to_role")

_DELIMITERS = ",;\t|"


class Header(NamedTuple):
    line: int
    offset: int
    delimiter: str
    width: int
    """The number of cells, without empty ones at the end. Quoted delimiters count too."""
    is_plain: bool
    """Whether the ends have titles that are unlikely in any other format."""


def find_header(text: str, ends: Sequence[str] = ()) -> Header | None:
    """The first line with both ends of an edge among its cells. Titles may stand above it."""
    lines = islice(re.finditer(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)", text), MAX_LINES_ABOVE + 1)
    found: Header | None = None
    for number, line in enumerate(lines, 1):
        for delimiter in _DELIMITERS:
            cells = line[1][:1_000_000].split(delimiter, 10_000)
            titles = [cell.strip().strip('"') for cell in cells]
            if len(titles) > 1 and ends_among(titles, ends):
                width = line[1].rstrip(delimiter).count(delimiter) + 1
                is_plain = plain_ends(titles, ends) is not None
                header = Header(number, line.start(), delimiter, width, is_plain)
                # A row has numbers, though its vertices may be named `source` and `target`.
                if is_plain and not (found and any(re.match(r"[\d.]+$", x) for x in titles)):
                    return header
                found = found or header
    return found


def looks_like_table(head: str) -> bool:
    """A comment or a list of names in another format can hold `from, to` as well."""
    header = find_header(head)
    if header is None:
        return False
    above, first_cell = head[: header.offset], head[header.offset :].partition(header.delimiter)[0]
    structure = r"""(?m)\A\s*[<{~]|^\s*["']?(?:format|dimensions|edges)["']?\s*:"""
    if re.search(structure, above + first_cell):
        return False
    if header.is_plain:
        return not re.match(r"\s*(?:#.|c |//)", first_cell)
    titles, *rows = filter(str.strip, head[header.offset :].splitlines())
    is_code = re.match(r"\s*(?:c |//|[(\[;])|.*(?:->|=|\);)", titles)
    return bool(rows) and rows[0].count(header.delimiter) + 1 >= header.width and not is_code
