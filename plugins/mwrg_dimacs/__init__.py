"""Shortest-path files in the DIMACS and the Raith-Ehrgott format."""

import re
from collections.abc import Mapping, Sequence

from mwrg_core import Exporter, Game, Options, Reader, Source, Subject, hookimpl

_NAMES = {"type": "array", "items": {"type": "string"}, "minItems": 1, "uniqueItems": True}
_COMMENTS = re.compile(r"(?:\s*[c#][^\r\n]*)*\s*")


class _ArcReader(Reader):
    first_line: str
    """A pattern for the first line that is no comment."""
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "dimensions": {"description": "A name for each weight, in order.", **_NAMES},
            "weights": {"description": "The dimensions to keep, by name.", **_NAMES},
        },
    }

    def recognises(self, source: Source) -> bool:
        comments = _COMMENTS.match(source.head)
        rest = source.head[comments.end() if comments else 0 :]
        if re.match(self.first_line, rest):
            return True
        # The comments may go on past the head.
        later = rb"\n(?:" + self.first_line.encode() + b")"
        is_open = len(rest) < 80 and source.head.startswith("c") and "\n" not in rest
        return is_open and bool(re.search(later, source.data[: 1 << 20]))

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_dimacs.reading import read_game

        return read_game(sources, options, self.name)

    def edge_line(self, source: Source, options: Options, edge: int) -> int:
        from mwrg_dimacs.arcs import ArcFile

        return ArcFile(source, self.name).line_of(edge)


class DimacsReader(_ArcReader):
    """DIMACS shortest-path files: one file for each weight, or several weights in a row."""

    name = "dimacs"
    first_line = r"p[ \t]+[a-z]+[ \t]+\d|a[ \t]+\d+[ \t]+\d+[ \t]"


class RaithEhrgottReader(_ArcReader):
    """Raith and Ehrgott's bi-objective instances, with their source and target."""

    name = "raith-ehrgott"
    first_line = r"sp[ \t]+min[ \t]"


class DimacsExporter(Exporter):
    """The arcs as DIMACS, with a name map that holds the rest of the game."""

    name = "dimacs"
    suffix = ".gr"
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "split": {
                "description": "Write one file for each weight, as strict DIMACS readers expect.",
                "type": "boolean",
                "default": False,
            }
        },
    }

    def export(self, subject: Subject, options: Options) -> Mapping[str, bytes]:
        from mwrg_dimacs.writing import dimacs_files

        return dimacs_files(subject.played(), options["split"])


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [DimacsReader(), RaithEhrgottReader()]


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [DimacsExporter()]
