"""GraphML, with the attributes of `Game.to_networkx`."""

import re
from collections.abc import Sequence

from mwrg_core import Exporter, Game, InputError, Options, Reader, Source, Subject, hookimpl


class GraphMLReader(Reader):
    """GraphML as networkx, OSMnx, igraph, Gephi and yEd write it."""

    name = "graphml"
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "weights": {
                "description": "the edge attributes that are the dimensions",
                "type": "array",
                "items": {"type": "string"},
                "minItems": 1,
            },
            "vertices": {
                "description": "what output calls a node: its id (default), or its name or label",
                "enum": ["ids", "names"],
            },
        },
    }

    def recognises(self, source: Source) -> bool:
        is_xml = source.head.lstrip().startswith("<")
        return is_xml and re.search(r"(?:<|<\w+:|<!DOCTYPE\s+)graphml\b", source.head) is not None

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_graphml.reading import read_graphml

        if len(sources) != 1:
            raise InputError(f"a GraphML game is one file, not {len(sources)}")
        return read_graphml(sources[0], options)

    def edge_line(self, source: Source, options: Options, edge: int) -> int | None:
        from mwrg_graphml.reading import edge_line

        return edge_line(source, edge)


class GraphMLExporter(Exporter):
    """The game as GraphML, for networkx, igraph, Gephi and yEd."""

    name = "graphml"
    suffix = ".graphml"

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_graphml.writing import graphml

        return graphml(subject.played())


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [GraphMLReader()]


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [GraphMLExporter()]
