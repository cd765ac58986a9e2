"""A network file's metadata and rows, as text."""

import logging
import re
from dataclasses import dataclass, field
from statistics import mode

from mwrg_core import InputError, Source
from mwrg_tntp.titles import STANDARD, titles_in

_METADATUM = re.compile(r"<([^<>]*)>(.*)")
_COUNTS = ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE")


@dataclass
class Links:
    source: Source
    counts: dict[str, int] = field(default_factory=dict)
    titles: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)

    def error(self, row: int, cause: str) -> InputError:
        return self.source.error(cause, self.lines[row])


def links_in(source: Source) -> Links:
    links, endings = Links(source), []
    for number, line in enumerate(re.split(r"\r\n?|\n", source.text), 1):
        line = line.strip()
        if metadatum := _METADATUM.match(line):
            _note(links, " ".join(metadatum[1].upper().split()), metadatum[2], number)
        elif line.startswith("~"):
            links.titles = (not links.rows and titles_in(line)) or links.titles
        elif line.lower().startswith(("origin", "node")):
            cause = "this is a table of trips or nodes. A game needs the network, NAME_net.tntp"
            raise source.error(cause, number)
        elif line:
            cells, semicolon, rest = line.partition("~")[0].partition(";")
            if rest.strip("; \t"):
                raise source.error(
                    'a link has a line of its own, and this goes on past ";"', number
                )
            if cells.strip():
                # Only tabs can show that a field is empty.
                is_sparse = len(cells.split()) < len(links.titles) and "\t" in cells
                parts = cells.strip().split("\t" if is_sparse else None)
                links.rows.append([part.strip() for part in parts])
                links.lines.append(number)
                endings.append(semicolon)
    if not links.rows:
        raise source.error("holds no links")
    links.titles = links.titles or list(STANDARD[: len(links.rows[0])])
    _require_whole(links, is_cut=not endings[-1] and set(endings[:-1]) == {";"})
    return links


def _note(links: Links, key: str, text: str, line: int) -> None:
    if key in _COUNTS:
        text = text.partition("~")[0].strip("; \t")
        if not re.fullmatch("[0-9]{1,18}", text):
            raise links.source.error(f'<{key}> must be a whole number, not "{text[:40]}"', line)
        links.counts[key] = int(text)


def _require_whole(links: Links, is_cut: bool) -> None:
    """Cells are told apart by their place alone, so a missing one would shift the others."""
    width = max(2, mode(map(len, links.rows)))
    for row, cells in enumerate(links.rows):
        if len(cells) != width:
            raise links.error(row, f"this link has {len(cells)} fields, where {width} are expected")
    if width < len(links.titles):
        raise links.error(0, f"the links have {width} fields, and the header {len(links.titles)}")
    if is_cut:
        raise links.error(-1, 'the last link does not end in ";". Is the file cut short?')
    found = len(links.rows)
    stated = links.counts.get("NUMBER OF LINKS", found)
    cause = f"<NUMBER OF LINKS> is {stated:,}, and the file holds {found:,}"
    if found < stated:
        raise links.error(-1, f"{cause}. Is it cut short?")
    if found > stated:
        logging.getLogger("mwrg").warning("%s: %s. All are read", links.source.name, cause)
