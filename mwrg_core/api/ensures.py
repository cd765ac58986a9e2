"""Whether a proof, once it is valid, is the one that was wanted."""

from collections.abc import Mapping, Sequence, Sized
from typing import NamedTuple

from mwrg_core.api.verify import order_of
from mwrg_core.base.exact import Bound, Point
from mwrg_core.hooks.registry import Registry
from mwrg_core.model.game import Game
from mwrg_core.model.proofs import Certificate, Proof
from mwrg_core.model.question import COMPONENTWISE, PENALTY
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy
from mwrg_core.model.vectors import describe, parse_bound
from mwrg_core.solving.inquiry import budget_in


class Wanted(NamedTuple):
    """A bound that a proof must show player 1 to ensure."""

    bound: Bound
    dimensions: tuple[str, ...]

    @staticmethod
    def parse(written: object, game: Game) -> "Wanted":
        """It is written as for a check, and may limit the penalty too."""
        dimensions = tuple(game.dimensions)
        is_longer = isinstance(written, Sized) and len(written) == len(dimensions) + 1
        has_penalty = PENALTY in written if isinstance(written, Mapping) else is_longer
        if has_penalty and PENALTY not in dimensions:
            dimensions += (PENALTY,)
        return Wanted(parse_bound(written, dimensions), dimensions)

    def is_shown_by(self, proof: Proof, game: Game, registry: Registry | None = None) -> bool:
        """Whether a valid proof claims a point within the bound, in its own question's order."""
        size = len(proof.question.dimensions)
        if any(x is not None for x in self.bound[size:]):
            return False
        bound = budget_in(game, (*self.bound, None)[:size])
        with order_of(proof.question, registry) as order:
            return any(order.at_most(budget_in(game, x), bound) for x in _ensured(proof, game))

    def text(self, proof: Proof) -> str:
        """`player 1 ensures time <= 8`."""
        if all(x is None for x in self.bound):
            return "player 1 forces a target"
        if proof.question.order == COMPONENTWISE:
            return f"player 1 ensures {describe(self.bound, self.dimensions, ' <= ')}"
        bound = describe(self.bound, self.dimensions)
        return f"player 1 ensures at most {bound} in the {proof.question.order} order"


def _ensured(proof: Proof, game: Game) -> Sequence[Point]:
    """The points that the proof claims for player 1 from the game's initial vertex."""
    if isinstance(proof, Strategy):
        return [proof.ensures]
    if not isinstance(proof, Certificate):
        return []
    if proof.values is not None and game.initial is not None:
        return proof.values[game.vertices[game.initial]]
    return proof.value or []


def proof_title(result: Result, is_certificate: bool) -> str:
    """What the file holds that is written from this result."""
    if is_certificate:
        return "a certificate"
    if result.holds is False:
        return "player 2's counter-strategy, not a plan for player 1"
    return f"player 1's {'multi-' * result.question.permissive}strategy"
