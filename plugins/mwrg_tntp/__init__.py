"""Road networks in the TNTP format."""

import re
from collections.abc import Sequence

from mwrg_core import Game, Options, Reader, Source, hookimpl

_START = re.compile(
    r"(?im)\A(?:\s*~.*$)*\s*(?:<\s*(?:number\s+of|first\s+thru|end\s+of|original)\s|~\s*init.node)"
)


class TntpReader(Reader):
    """A road network of the Transportation Networks collection, as in SiouxFalls_net.tntp."""

    name = "tntp"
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
        },
    }

    def recognises(self, source: Source) -> bool:
        return _START.match(re.sub(r"\s*[\r\n]", "\n", source.head[:4096])) is not None

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_tntp.network import game_of
        from mwrg_tntp.reading import links_in

        if len(sources) > 1:
            raise sources[1].error("a TNTP game is the network alone, and takes no second file")
        return game_of(links_in(sources[0]), options.get("weights"))

    def edge_line(self, source: Source, options: Options, edge: int) -> int:
        from mwrg_tntp.network import open_links
        from mwrg_tntp.reading import links_in

        return open_links(links_in(source), options.get("weights")).lines[edge]


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [TntpReader()]
