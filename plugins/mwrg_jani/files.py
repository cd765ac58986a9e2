"""A model goes to the engine, or to Storm if it has a feature that the engine lacks."""

import logging
from collections.abc import Sequence
from functools import partial

from mwrg_core import Game, InputError, Options, Reader, Registry, Source
from mwrg_engine.commands.options import BUILDING
from mwrg_engine.commands.reading import read_game
from mwrg_jani.translation import jani_model
from mwrg_jani.tree import Lacking


def read_files(sources: Sequence[Source], options: Options) -> Game:
    model, *maps = sources
    if len(maps) > 1:
        raise maps[1].error("a model is one file, with at most its name map after it")
    try:
        return read_game(partial(jani_model, model), model, maps[0] if maps else None, options)
    except Lacking as lacking:
        place, cause = lacking.place, f"only Storm builds {lacking.feature}"
    for name in options:
        if name not in BUILDING and options[name] is not False:
            raise place.error(f"{cause}, and it has no option {name}")
    try:
        storm = Registry().get(Reader, "storm")
    except InputError as error:
        raise place.error(f"{cause}: {error.cause}") from None
    logging.getLogger("mwrg").warning("%s", place.error(cause))
    return storm.read(sources, {name: options[name] for name in options if name in BUILDING})
