"""The words in a picture."""

from __future__ import annotations

from collections.abc import Sequence

from mwrg_core import Number, Play, Point, Result, Subject, number_text

_LISTED = 4


def caption(subject: Subject) -> list[str]:
    """The headline first, then a key to the picture."""
    game, strategy, result = subject.game, subject.strategy, subject.result
    lines = []
    if strategy is not None:
        kind = "multi-strategy" if strategy.question.permissive else "strategy"
        ensures = _named(strategy.ensures, strategy.question.dimensions, " ")
        memory = f", with memory {strategy.memory}" if strategy.memory > 1 else ""
        lines.append(f"The {kind} ensures {ensures}{_order(subject)}{memory}")
    elif result is not None:
        lines.append(_verdict(result) + _order(subject))
        lines.extend(_loss(play, result.question.dimensions) for play in result.plays or ())
    elif game.name:
        lines.append(game.name)
    weights = ", ".join(game.dimensions)
    weights = f"({weights})" if len(game.dimensions) > 1 else weights
    dotted = " Dotted: blocked." if strategy is not None and strategy.question.permissive else ""
    return [*(lines or [""]), f"Round: player 1. Square: player 2. Weights: {weights}.{dotted}"]


def vector_text(point: Point) -> str:
    """`(4, 2)`, or `4` in one dimension."""
    text = ", ".join(map(number_text, point))
    return f"({text})" if len(point) > 1 else text


def listed(items: Sequence[str], word: str = "or") -> str:
    """`a, b or c`, cut short where it is long."""
    if len(items) > _LISTED:
        items = [*items[: _LISTED - 1], f"{len(items) - _LISTED + 1} more"]
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _verdict(result: Result) -> str:
    if result.bound is not None:
        bound = _named(result.bound, result.question.dimensions, " ≤ ") or "a target"
        verb = {True: "can", False: "cannot", None: "may or may not"}[result.holds]
        return f"Player 1 {verb} ensure {bound}"
    if result.value:
        return f"Player 1 can ensure {listed([vector_text(x) for x in result.value])}"
    if not result.complete:
        return "A limit stopped the work before any value was found"
    return "Solved from every vertex" if result.value is None else "Player 1 cannot force a target"


def _order(subject: Subject) -> str:
    asked = subject.strategy or subject.result
    if asked is None or asked.question.order == "componentwise":
        return ""
    first = f", {asked.question.priority[0]} first" if asked.question.priority else ""
    return f" ({asked.question.order}{first})"


def _loss(play: Play, dimensions: Sequence[str]) -> str:
    if play.ending == "target":
        return f"A losing play costs {_named(play.cost, dimensions, ' ')}."
    ending = "loops for ever through" if play.ending == "loop" else "is stuck at the dead end"
    return f"A losing play {ending} {play.vertices[-1]}."


def _named(point: Sequence[Number | None], dimensions: Sequence[str], relation: str) -> str:
    pairs = zip(dimensions, point, strict=False)
    return ", ".join(f"{name}{relation}{number_text(x)}" for name, x in pairs if x is not None)
