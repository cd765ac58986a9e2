"""Goals, places to avoid and counts of faults: small monitors, whose product with the game is an
ordinary game. Every solver, order and proof works on that unchanged.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mwrg_core import Options, Reduction, WayBack, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Bound, Game, Question


class _Same(WayBack):
    def question(self, asked: Question, bound: Bound | None, all_vertices: bool) -> Question:
        return asked


class MissionProduct(Reduction):
    """The ordinary game whose vertices also know the mission's stage and the faults left."""

    name = "mission"

    def reduce(self, original: Any, options: Options) -> tuple[Game, WayBack]:
        # Every reduction is handed the product in place of a game that has a mission.
        return original, _Same()


@hookimpl
def mwrg_reductions() -> list[Reduction]:
    return [MissionProduct()]
