"""PRISM's formats: its modelling language is read and written, and its explicit files are read."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from mwrg_core import Exporter, Options, Reader, Subject, hookimpl
from mwrg_engine.commands.options import SCHEMA

if TYPE_CHECKING:
    from mwrg_core import Game, Source


class Prism(Exporter):
    """The PRISM language, with a properties file: an smg, or an mdp under a strategy."""

    name = "prism"
    suffix = ".prism"

    def export(self, subject: Subject, options: Options) -> dict[str, bytes]:
        from mwrg_prism.language import prism_files

        return prism_files(subject)


class PrismModel(Reader):
    """An smg, mdp, dtmc or lts in the PRISM language, perhaps with its properties file."""

    name = "prism"
    options_schema = SCHEMA

    def recognises(self, source: Source) -> bool:
        kinds = "smg|stpg|mdp|lts|dtmc|nondeterministic|probabilistic"
        others = "ctmc|ctmdp|stochastic|csg|ma|pomdp|popta|pta|tptg"
        start = (
            rf"({kinds}|{others})\s+[a-z]|(const|formula|global)\s[\w\s]+[=;:]"
            r'|(module|player)\s+\w+[\s=\[]|(label|rewards)\s*"'
        )
        text = re.sub(r"//[^\r\n]*", "", source.head).lstrip()
        is_named = re.search(r"\.(prism|nm|pm|smg)(\.gz)?$", source.name, re.IGNORECASE)
        return bool(re.match(start, text) or (is_named and not text and source.head.strip()))

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_prism.reading.files import read_files

        return read_files(sources, options)

    def _companions(self, file: str) -> list[str]:
        return [os.path.splitext(file.removesuffix(".gz"))[0] + ".props"]


class PrismExplicit(Reader):
    """The explicit files of PRISM and PRISM-games: .tra with .lab, .sta, .srew and .trew."""

    name = "prism-explicit"
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "weights": {
                "description": "the reward structures that are the dimensions",
                "type": "array",
                "items": {"type": "string"},
                "minItems": 1,
            },
            "player1": {
                "description": "the players, numbered from 0, who together are player 1",
                "type": "array",
                "items": {"type": "integer", "minimum": 0},
                "default": [0],
            },
        },
    }

    def recognises(self, source: Source) -> bool:
        start = source.head.lstrip()
        if re.search(r"\.(tra|lab|sta|srew|trew|pexp)(\.gz)?$", source.name, re.IGNORECASE):
            return bool(re.match(r"[\d#(]", start))
        return bool(re.match(r'# Transitions \([A-Z]+\)|\d+:\d+ \d+ \d+\s|0="init"', start))

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_prism.arena import game_of
        from mwrg_prism.explicit import read_model

        return game_of(read_model(sources), options.get("weights"), options.get("player1", [0]))


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Prism()]


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [PrismModel(), PrismExplicit()]
