"""Why a guarantee is lost, in words: the play that breaks its strategy, and what changed on it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from mwrg_core import Comparison, Game, Question, forwards, number_text
from mwrg_core.base.exact import scaled
from mwrg_core.model.vectors import describe
from mwrg_pipeline.gate.losses import Guarantee
from mwrg_pipeline.gate.memo import Memo, NamedEdge
from mwrg_pipeline.gate.replay import Breach, Replay, Turn

_STEPS_SHOWN = 12
_CHANGES_SHOWN = 10

Locator = Callable[[int], tuple[str, int] | None]
"""The file and the line of an edge."""


class Cause(NamedTuple):
    text: str
    place: tuple[str, int] | None = None


def causes_of(
    guarantee: Guarantee,
    memo: Memo,
    game: Game,
    question: Question,
    order: Comparison,
    locate: Locator,
) -> Iterator[Cause]:
    start = str(guarantee.start)
    if game._is_implicit:
        game = forwards.explored_along(game, (state.vertex for state in memo.states), question)
    if start not in game.vertices:
        yield Cause(f"the vertex {start} is gone")
        return
    if game.initial != game.vertex(start):
        game = game.with_roles(initial=start)
    replay = Replay(game, question, memo, memo.starts[guarantee])
    promised = [scaled(amount, game.scale) for amount in guarantee.point]
    for breach in filter(None, [replay.too_costly(order, promised), replay.broken]):
        yield Cause(f"the old strategy breaks on: {_play(game, question, start, breach)}")
        changes = dict(_changes(game, question, breach))
        for text, turn in list(changes.items())[:_CHANGES_SHOWN]:
            yield Cause(text, locate(turn.new.number) if turn.new else None)
        if len(changes) > _CHANGES_SHOWN:
            yield Cause(f"and {len(changes) - _CHANGES_SHOWN:,} more changes on this play")


def _play(game: Game, question: Question, start: str, breach: Breach) -> str:
    steps = [start, *(game.vertices[turn.new.head] for turn in breach.turns if turn.new)]
    if len(steps) > _STEPS_SHOWN + 1:
        half = _STEPS_SHOWN // 2
        steps[half:-half] = [f"({len(steps) - _STEPS_SHOWN:,} more)"]
    cost = describe(game.in_units(breach.cost), question.dimensions) if breach.cost else ""
    return f"{' -> '.join(steps)}, {breach.ending or f'which costs {cost}'}"


def _changes(game: Game, question: Question, breach: Breach) -> Iterator[tuple[str, Turn]]:
    for turn in (*breach.turns, *breach.gone):
        for each in (turn, *turn.blocked):
            old, new = each.old, each.new and NamedEdge.of(game, each.new)
            before, after = (x and _traits(x, question, each is not turn) for x in (old, new))
            if (edge := new or old) and before != after:
                action = f" ({edge.action.strip('()')})" if edge.action else ""
                change = f"was {before}; is now {after}" if old and new else ""
                change = change or (f"is new, with {after}" if new else f"was {before}; is gone")
                yield f"{each.vertex} -> {edge.to}{action}: {change}", each


def _traits(edge: NamedEdge, question: Question, is_blocked: bool) -> str:
    """What of an edge bears on the guarantee."""
    if is_blocked:
        return f"penalty {number_text(edge.penalty)} to block"
    weight = describe(edge.weight, question.dimensions[: len(edge.weight)])
    return weight + ", a fault" * (edge.fault and question.mission.faults is not None)
