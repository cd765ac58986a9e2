"""Storm: DRN and JANI are written for it, and PRISM and JANI models are read through it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from mwrg_core import Exporter, Options, Reader, Subject, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Game, Source


class Drn(Exporter):
    """Storm's explicit format, with a properties file."""

    name = "drn"
    suffix = ".drn"

    def export(self, subject: Subject, options: Options) -> dict[str, bytes]:
        from mwrg_storm.writing import drn_files

        return drn_files(subject)


class Jani(Exporter):
    """A JANI model that holds its properties, for Storm and other tools."""

    name = "jani"
    suffix = ".jani"

    def export(self, subject: Subject, options: Options) -> dict[str, bytes]:
        from mwrg_storm.writing import jani_files

        return jani_files(subject)


class _ThroughStorm(Reader):
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "const": {
                "description": "values for the constants that the model leaves undefined",
                "type": "object",
                "additionalProperties": {"type": ["string", "number", "boolean"]},
            },
            "weights": {
                "description": "the reward structures that are the dimensions",
                "type": "array",
                "items": {"type": "string"},
                "minItems": 1,
            },
            "player1": {
                "description": "the players who together are player 1; by default the first",
                "type": "array",
                "items": {"type": "string"},
            },
            "max_states": {
                "description": "stop if the model has more states",
                "type": "integer",
                "minimum": 1,
                "maximum": 2**31 - 1,
                "default": 1_000_000,
            },
        },
    }

    def missing(self) -> str | None:
        from importlib.metadata import PackageNotFoundError, version

        try:
            if not version("stormpy").startswith(("0.", "1.")):
                return None
        except PackageNotFoundError:
            pass
        return (
            "it needs Storm (stormpy 2, on Python 3.11 or later). "
            'In mwrg\'s source folder, run: pip install ".[storm]"'
        )

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_storm.reading import read_model

        return read_model(self.name, sources, options)


class PrismModel(_ThroughStorm):
    """An smg, mdp or dtmc in the PRISM language, built by Storm."""

    name = "prism"

    def recognises(self, source: Source) -> bool:
        kinds = "smg|mdp|dtmc|nondeterministic|probabilistic|ctmc|stochastic|csg|ma|pomdp|pta"
        start = rf"({kinds})\s+[a-z]|(const|formula|global) [\w ]+[=;:]|module +\w+\s"
        return bool(re.match(start, re.sub(r"//[^\r\n]*", "", source.head).lstrip()))


class JaniModel(_ThroughStorm):
    """A JANI mdp, dtmc or lts, built by Storm."""

    name = "jani"

    def recognises(self, source: Source) -> bool:
        # Tools that sort the keys put the version after the automata.
        start = r'\s*\{(\s*"(actions|automata)"|.*"jani-version")\s*:'
        return bool(re.match(start, source.head, re.DOTALL))


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Drn(), Jani()]


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [PrismModel(), JaniModel()]
