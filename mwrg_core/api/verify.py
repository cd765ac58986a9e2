"""Checking a strategy, a counter-strategy or a certificate against a game, without solving."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from mwrg_core import forwards
from mwrg_core.base.errors import InputError, MwrgError
from mwrg_core.documents.tree import collector_paused
from mwrg_core.hooks.calling import blamed, checked_options
from mwrg_core.hooks.kinds import Order
from mwrg_core.hooks.registry import Registry, default_registry
from mwrg_core.model.game import Game
from mwrg_core.model.proofs import Certificate, CounterStrategy, Proof, Verdict
from mwrg_core.model.question import Question
from mwrg_core.model.stored import AnyProof
from mwrg_core.model.strategy import Strategy
from mwrg_core.verifier.claims import (
    check_certificate,
    check_counter_strategy,
    check_memory,
    guarantee,
    walk,
)
from mwrg_core.verifier.rules import Cost, Flaw, Ordering, Rules, built_in_order
from mwrg_core.verifier.strategies import Graph


class VerificationError(MwrgError):
    """A strategy that was about to be used does not ensure what it claims."""

    exit_code = 1


def verify(game: Game, proof: Proof, *, registry: Registry | None = None) -> Verdict:
    """Whether `proof` proves its claim about `game`, and if not, where it breaks.

    >>> from mwrg_core import solve
    >>> game = Game.from_edges([("a", "b", 3)], dimensions=["time"], initial="a", targets=["b"])
    >>> strategy = solve(game).strategy()
    >>> verify(game, strategy).reason
    'player 1 ensures time <= 3 from a'
    >>> bool(verify(game, replace(strategy, ensures=(2,))))
    False
    """
    kinds = {Strategy: "strategy", CounterStrategy: "counter-strategy", Certificate: "certificate"}
    kind = next((name for cls, name in kinds.items() if isinstance(proof, cls)), None)
    if kind is None:
        given = type(proof).__name__
        raise InputError(f"a proof is a Strategy, CounterStrategy or Certificate, not a {given}")
    with order_of(proof.question, registry) as order, collector_paused():
        try:
            reason = _proved(game, _renumbered(game, proof), order)
            return Verdict(valid=True, kind=kind, reason=reason)
        except Flaw as flaw:
            return Verdict(
                valid=False, kind=kind, reason=str(flaw), state=flaw.state, vertex=flaw.vertex
            )


def _renumbered(game: Game, proof: AnyProof) -> AnyProof:
    """A reader that once numbered the edges otherwise has its vertices' names mend such a proof."""
    mend = None if game._is_implicit else getattr(game.vertices, "renumbered", None)
    return proof if mend is None else mend(game, proof)


def _proved(game: Game, proof: Proof, order: Ordering) -> str:
    if game._is_implicit:
        return forwards.proved_on_demand(game, proof, order, _proved)
    if isinstance(proof, Strategy):
        _walked(game, proof, order)
        claim = guarantee(Rules(game, proof.question, order), proof)
        return f"{claim}, for the mission: {game.mission}" if game.mission else claim
    if game.mission or proof.question.mission:
        return forwards.proved_under_mission(game, proof, order, _proved)
    rules = Rules(game, proof.question, order)
    if proof._is_packed:
        return forwards.proved_by_table(rules, proof)
    if isinstance(proof, CounterStrategy):
        return check_counter_strategy(rules, proof)
    return check_certificate(rules, proof)


def explicit(
    game: Game, strategy: Strategy, registry: Registry | None = None
) -> tuple[Game, Strategy]:
    """On demand: the part of the game that a strategy plays in, and it in that part's numbers."""
    if not (game._is_implicit and isinstance(strategy, Strategy)):
        return game, strategy
    if not (verdict := verify(game, strategy, registry=registry)):
        raise VerificationError(f"the strategy is not valid: {verdict.reason}")
    return forwards.explicit_proof(game, strategy)


def _walked(
    game: Game, strategy: Strategy, order: Ordering
) -> tuple[Strategy, Graph, Sequence[Cost]]:
    if game.mission or strategy.question.mission:
        walked = forwards.walked_under_mission(game, strategy, order)
    else:
        rules = Rules(game, strategy.question, order)
        found = None if strategy._body is None else forwards.walked_natively(rules, strategy)
        walked = strategy, *(found or walk(rules, strategy))
    check_memory(strategy)
    return walked


def verified_graph(
    game: Game, strategy: Strategy, registry: Registry | None = None
) -> tuple[Strategy, Graph, Sequence[Cost]]:
    """A valid strategy, its steps, and the worst cost from each state.

    Under a mission it comes back with a state for each stage that one of its states serves.
    """
    if not isinstance(strategy, Strategy):
        raise InputError(f"this needs player 1's Strategy, not a {type(strategy).__name__}")
    with order_of(strategy.question, registry) as order, collector_paused():
        try:
            return _walked(game, _renumbered(game, strategy), order)
        except Flaw as flaw:
            raise VerificationError(f"the strategy is not valid: {flaw}") from None


def require_sound(game: Game, proof: Proof, solver: str, registry: Registry) -> None:
    """Raises unless a proof that was built from this solver's answer is valid."""
    verdict = verify(game, proof, registry=registry)
    if not verdict:
        cause = f'the {verdict.kind} from solver "{solver}" is not valid: {verdict.reason}'
        raise VerificationError(cause)


@contextmanager
def order_of(question: Question, registry: Registry | None) -> Iterator[Ordering]:
    """The verifier's own version of a built-in order, or else the plugin's, which is trusted."""
    if built_in := built_in_order(question):
        yield built_in
        return
    from mwrg_core.solving.inquiry import comparison

    registry = registry or default_registry()
    plugin = registry.get(Order, question.order)
    options = checked_options(plugin, question.order_options)
    found = comparison(replace(question, order_options=options), registry)
    with blamed(plugin):
        yield Ordering(found.at_most, found.join)
