"""One file of arcs: its header and its rows."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from mwrg_core import InputError, Number, Source, parse_number

try:
    from mwrg_dimacs._scanner import scan_arcs
except ImportError:  # It was not built. `ArcFile.parsed_rows` gives the same, more slowly.
    scan_arcs = None  # type: ignore[assignment]

MAX_WEIGHTS = 64

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_WHOLE = re.compile(r"[0-9]{1,18}")


@dataclass
class Arcs:
    first_id: int
    """0 or 1: the file's id of vertex number 0."""
    tails: Sequence[int]
    heads: Sequence[int]
    weights: list[Sequence[Number]]
    spellings: dict[int, str] = field(default_factory=dict)
    """The ids that are written with leading zeros."""


class ArcFile:
    """A DIMACS file, or a Raith-Ehrgott file, which also states a source and a target."""

    def __init__(self, source: Source, format: str) -> None:
        self.source = source
        self._is_dimacs = format == "dimacs"
        self._rest = self._rest_line = 0
        """Where the rows start, as a place in the text and as the number of the line before."""
        self.size, self._count = self._header()
        self.header_line = self._rest_line
        self.ends = {} if self._is_dimacs else self._source_and_target()
        """The id and the line of the source, under 1, and of the target, under -1."""
        self.arcs = self.scanned_rows() or self.parsed_rows()

    def line_of(self, arc: int) -> int:
        return next(islice(self._rows(), arc, None))[0]

    def number(self, id: int, line: int, first_id: int) -> int:
        """The number of the vertex with this id."""
        if not first_id <= id < first_id + self.size:
            span = f"{first_id} to {first_id + self.size - 1}" if self.size else "none"
            cause = f"there is no vertex {id}: the header says {self.size:,} vertices ({span})"
            raise self.source.error(cause, line)
        return id - first_id

    def _rows(self) -> Iterator[tuple[int, list[str], int]]:
        """The line number, the words and the end of each line that is no comment."""
        for line, match in enumerate(_LINE.finditer(self.source.text, self._rest), self._rest_line):
            # Rows of more words than any valid one are not split to their end.
            words = match[1].split(maxsplit=MAX_WEIGHTS + 3)
            if words and words[0][0] not in "c#":
                yield line + 1, words, match.end()

    def _take_row(self) -> list[str]:
        self._rest_line, words, self._rest = next(self._rows(), (self._rest_line, [], self._rest))
        return words

    def _header(self) -> tuple[int, int]:
        start = ["p", "sp"] if self._is_dimacs else ["sp", "min"]
        words = self._take_row()
        if words[:2] != start or len(words) != 4:
            cause = f'the first line must be "{" ".join(start)} VERTICES ARCS"'
            raise self.source.error(cause, self._rest_line or None)
        size, count = (self._whole(word, "count", self._rest_line) for word in words[2:])
        return size, count

    def _source_and_target(self) -> dict[int, tuple[int, int]]:
        ends: dict[int, tuple[int, int]] = {}
        while len(ends) < 2:
            words, line = self._take_row(), self._rest_line
            if words[1:] not in (["1"], ["-1"]) or int(words[1]) in ends:
                cause = 'the header must be followed by the lines "SOURCE 1" and "TARGET -1"'
                raise self.source.error(cause, line)
            ends[int(words[1])] = (self._whole(words[0], "vertex", line), line)
        return ends

    def _whole(self, word: str, what: str, line: int) -> int:
        if not _WHOLE.fullmatch(word):
            cause = f'the {what} "{word[:40]}" is not a whole number of at most 18 digits'
            raise self.source.error(cause, line)
        return int(word)

    def scanned_rows(self) -> Arcs | None:
        """The rows, if there is a native scanner and they are all valid and plainly written."""
        if scan_arcs is None or self._an_end_is_zero():
            return None
        found = scan_arcs(self.source.text[self._rest :], self._is_dimacs, self.size, self._count)
        if found is None:
            return None
        first_id, tails, heads, weights = found
        return Arcs(
            first_id, array("i", tails), array("i", heads), [array("q", w) for w in weights]
        )

    def _an_end_is_zero(self) -> bool:
        return any(id == 0 for id, _ in self.ends.values())

    def parsed_rows(self) -> Arcs:
        ids: list[int] = []
        numbers: list[Number] = []
        spellings: dict[int, str] = {}
        width, line = 0, self._rest_line
        for line, words, _ in self._rows():
            if (self._is_dimacs and words.pop(0) != "a") or not 2 < len(words) <= 2 + MAX_WEIGHTS:
                row = "a " * self._is_dimacs + "FROM TO WEIGHT"
                cause = f'an arc must be "{row}", with 1 to {MAX_WEIGHTS} weights'
                raise self.source.error(cause, line)
            width = width or len(words) - 2
            if len(words) - 2 != width:
                cause = f"this arc has {len(words) - 2} weights, but the first has {width}"
                raise self.source.error(cause.replace(" 1 weights", " 1 weight"), line)
            if len(ids) == 2 * self._count:
                raise self.source.error(
                    f"the header says {self._count:,} arcs: this is one more", line
                )
            for word in words[:2]:
                ids.append(self._whole(word, "vertex", line))
                if word[0] == "0" and word != "0":
                    spellings.setdefault(ids[-1], word)
            numbers += [self._weight(word, line) for word in words[2:]]
        if len(ids) < 2 * self._count:
            cause = (
                f"the header says {self._count:,} arcs, but the file ends after {len(ids) // 2:,}"
            )
            raise self.source.error(cause, self.header_line)
        first_id = 0 if 0 in ids or self._an_end_is_zero() else 1
        if ids and max(ids) >= first_id + self.size:
            place = next(i for i, id in enumerate(ids) if id >= first_id + self.size)
            self.number(ids[place], self.line_of(place // 2), first_id)
        tails, heads = ([id - first_id for id in ids[end::2]] for end in (0, 1))
        return Arcs(first_id, tails, heads, [numbers[k::width] for k in range(width)], spellings)

    def _weight(self, word: str, line: int) -> Number:
        try:
            return int(word) if _WHOLE.fullmatch(word) else parse_number(word)
        except InputError as error:
            raise self.source.error(f"the weight {error.cause}", line) from None
