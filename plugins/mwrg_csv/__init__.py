"""Edge lists in CSV and TSV, as spreadsheets save them."""

from collections.abc import Sequence

from mwrg_core import Exporter, Game, InputError, Options, Reader, Source, Subject, hookimpl


class CsvReader(Reader):
    """A table with one row for each edge, split by commas, semicolons or tabs."""

    name = "csv"
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "weights": {
                "description": "the columns that are the dimensions",
                "type": "array",
                "items": {"type": "string"},
                "minItems": 1,
            },
            "ends": {
                "description": "the two columns that hold an edge's ends",
                "type": "array",
                "items": {"type": "string"},
                "minItems": 2,
                "maxItems": 2,
            },
            "decimal": {
                "description": "the decimal mark, where the file leaves it in doubt",
                "enum": ["point", "comma"],
            },
        },
    }

    def recognises(self, source: Source) -> bool:
        from mwrg_csv.header import looks_like_table

        # Titles that only `ends` can tell still make a table, if the file's name says so.
        is_named = source.name.lower().removesuffix(".gz").endswith((".tsv", ".tab"))
        return looks_like_table(source.head) or (is_named and "\t" in source.head)

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_csv.reading import read_csv

        if len(sources) != 1:
            raise InputError(f"a CSV game is one file, not {len(sources)}")
        return read_csv(sources[0], options)

    def edge_line(self, source: Source, options: Options, edge: int) -> int:
        from mwrg_csv.reading import edge_line

        return edge_line(source, options, edge)


class CsvExporter(Exporter):
    """The game as a table with one row for each edge."""

    name = "csv"
    suffix = ".csv"

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_csv.writing import csv_file

        return csv_file(subject.played())


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [CsvReader()]


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [CsvExporter()]
