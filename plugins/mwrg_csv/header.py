"""Finding a table's header, and with it the delimiter."""

import re
from itertools import islice
from typing import NamedTuple

MAX_LINES_ABOVE = 100
ENDS = (("from", "to"), ("source", "target"))
OPTIONAL = ("player", "penalty", "action", "from_role", "to_role")

_DELIMITERS = ",;\t|"


class Header(NamedTuple):
    line: int
    offset: int
    delimiter: str
    width: int
    """The number of cells, without empty ones at the end. Quoted delimiters count too."""


def folded(title: str) -> str:
    """A column's title without regard to case and spacing."""
    return "_".join(title.casefold().split())


def find_header(text: str) -> Header | None:
    """The first line with both ends of an edge among its cells. Titles may stand above it."""
    lines = islice(re.finditer(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)", text), MAX_LINES_ABOVE + 1)
    for number, line in enumerate(lines, 1):
        for delimiter in _DELIMITERS:
            cells = line[1][:1_000_000].split(delimiter, 10_000)
            titles = {folded(cell.strip().strip('"')) for cell in cells}
            if any(titles.issuperset(ends) for ends in ENDS):
                width = line[1].rstrip(delimiter).count(delimiter) + 1
                return Header(number, line.start(), delimiter, width)
    return None


def looks_like_table(head: str) -> bool:
    """A comment or a list of names in another format can hold `from, to` as well."""
    header = find_header(head)
    if header is None:
        return False
    above, first_cell = head[: header.offset], head[header.offset :].partition(header.delimiter)[0]
    structure = r"""(?m)\A\s*[<{]|^\s*["']?(?:format|dimensions|edges)["']?\s*:"""
    return not (re.match(r"\s*(?:#|c |//)", first_cell) or re.search(structure, above + first_cell))
