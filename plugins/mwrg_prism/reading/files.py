"""Telling a model from its properties files and its name map."""

import re
from collections.abc import Sequence
from functools import partial

from mwrg_core import Game, Options, Source
from mwrg_engine.commands.reading import read_game
from mwrg_prism.reading.translation import prism_model


def read_files(sources: Sequence[Source], options: Options) -> Game:
    maps = [source for source in sources[1:] if source.head.lstrip().startswith("{")]
    texts = [source for source in sources if source not in maps]
    model, *others = [source for source in texts if _has_module(source)] or texts[:1]
    for extra in (*others, *maps[1:]):
        raise extra.error("a model is one file, with at most its properties and its name map")
    properties = [source for source in texts if source is not model and not maps]
    return read_game(
        partial(prism_model, model, properties), model, maps[0] if maps else None, options
    )


def _has_module(source: Source) -> bool:
    return any(match[1] for match in re.finditer(r"//[^\r\n]*|\b(endmodule)\b", source.text))
