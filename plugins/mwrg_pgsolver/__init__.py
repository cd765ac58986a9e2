"""Arenas in the format of PGSolver and Oink."""

import re
from collections.abc import Sequence

from mwrg_core import Game, InputError, Options, Reader, Source, hookimpl

_OPENING = r"(?i)\s*(?:(?:parity|start)\s+\d+\s*;|\d+[ \t]+\d+[ \t]+[01][ \t]+\d[\d, \t]*[;\"])"


class PGSolverReader(Reader):
    """A parity game's arena, with one step for each edge and targets from --target."""

    name = "pgsolver"

    def recognises(self, source: Source) -> bool:
        return re.match(_OPENING, source.head) is not None

    def read(self, sources: Sequence[Source], options: Options) -> Game:
        from mwrg_pgsolver.arena import read_arena

        if len(sources) != 1:
            raise InputError(f"a PGSolver game is one file, not {len(sources)}")
        return read_arena(sources[0])


@hookimpl
def mwrg_readers() -> list[Reader]:
    return [PGSolverReader()]
