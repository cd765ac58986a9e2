"""JANI models are read. The Storm plugin writes them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from mwrg_core import Options, Reader, hookimpl
from mwrg_engine.commands.options import SCHEMA

if TYPE_CHECKING:
    from mwrg_core import Game, Source


class JaniModel(Reader):
    """A JANI mdp, dtmc or lts."""

    name = "jani"
    options_schema = SCHEMA

    def recognises(self, source: Source) -> bool:
        # Tools that sort the keys put the version after the automata.
        start = r'\s*\{(\s*"(actions|automata)"|.*"jani-version")\s*:'
        return bool(re.match(start, source.head, re.DOTALL))

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_jani.files import read_files

        return read_files(sources, options)


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [JaniModel()]
