"""The paper's two hardness reductions, and pruning."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mwrg_core import Reduction, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Game, Options, Source, WayBack
    from mwrg_reductions.subset_sum import Formula


class SubsetSum(Reduction):
    """A quantified subset-sum formula as a game whose bound holds exactly if it is true."""

    name = "subset-sum"
    takes_game = False

    def read(self, source: Source) -> Formula:
        from mwrg_reductions.subset_sum import read_formula

        return read_formula(source)

    def reduce(self, original: Formula, options: Options) -> tuple[Game, WayBack]:
        from mwrg_reductions.subset_sum import game_of

        return game_of(original)


class PenaltyGadget(Reduction):
    """A game in which the last weight has become a penalty for blocking a way into a trap."""

    name = "penalty-gadget"

    def reduce(self, original: Game, options: Options) -> tuple[Game, WayBack]:
        from mwrg_reductions.gadget import with_gadgets

        return with_gadgets(original)


class Prune(Reduction):
    """The game without what is unreachable or cannot matter."""

    name = "prune"
    options_schema = {
        "type": "object",
        "additionalProperties": False,
        "properties": {
            "keep_penalties": {
                "description": "Keep useless edges that cost a penalty, for permissive questions.",
                "type": "boolean",
                "default": True,
            },
            "keep_unreachable": {
                "description": "Keep what the initial vertex does not reach, for every value.",
                "type": "boolean",
                "default": False,
            },
        },
    }

    def reduce(self, original: Game, options: Options) -> tuple[Game, WayBack]:
        from mwrg_reductions.prune import prune

        return prune(original, options["keep_penalties"], options["keep_unreachable"])


@hookimpl
def mwrg_reductions() -> list[Reduction]:
    return [SubsetSum(), PenaltyGadget(), Prune()]
