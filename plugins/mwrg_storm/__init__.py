"""Storm: DRN and JANI are written for it, and it builds the models that the engine cannot."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mwrg_core import Exporter, Options, Reader, Subject, hookimpl
from mwrg_engine.commands.options import BUILDING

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


class ThroughStorm(Reader):
    """A PRISM or JANI model as Storm builds it, with floating-point arithmetic."""

    name = "storm"
    options_schema = {"type": "object", "additionalProperties": False, "properties": BUILDING}

    def recognises(self, source: Source) -> bool:
        return False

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

        return read_model(sources, options)


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Drn(), Jani()]


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [ThroughStorm()]
