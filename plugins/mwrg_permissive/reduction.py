"""The extended game as a game that users can export, draw and solve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mwrg_core import Bound, Game, InputError, Question, WayBack
from mwrg_permissive.construction import CHOICE, extend, too_large


def reduce_to_extended(game: Game) -> tuple[Game, WayBack]:
    if "penalty" in game.dimensions:
        cause = 'the extended game adds the dimension "penalty", which the game has already'
        raise InputError(cause, game.file)
    if reason := too_large(game):
        raise InputError(reason, game.file)
    extended, origins = extend(game)
    return extended, FromExtended(origins)


@dataclass(frozen=True)
class FromExtended(WayBack):
    origins: Sequence[int]

    def question(self, asked: Question, bound: Bound | None, all_vertices: bool) -> Question:
        if asked.order not in ("componentwise", "lexicographic"):
            raise InputError("ask with the componentwise or the lexicographic order")
        return replace(asked, permissive=True, per_play=asked.order == "lexicographic")

    def path(self, edge: int) -> Sequence[int]:
        return () if self.origins[edge] == CHOICE else (self.origins[edge],)
