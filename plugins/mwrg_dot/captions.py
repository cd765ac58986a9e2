"""The words in a picture."""

from collections.abc import Sequence
from dataclasses import replace

from mwrg_core import Point, Result, Subject, number_text, result_text

_LISTED = 4


def caption(subject: Subject) -> list[str]:
    """The headline first, then a key to the picture."""
    game, strategy, result = subject.game, subject.strategy, subject.result
    lines = []
    if strategy is not None:
        question = strategy.question
        kind = "multi-strategy" if question.permissive else "strategy"
        pairs = zip(question.dimensions, strategy.ensures, strict=True)
        ensures = ", ".join(f"{name} {number_text(amount)}" for name, amount in pairs)
        if question.order != "componentwise":
            ensures += f" or better (by {', then '.join(question.priority) or question.order})"
        memory = f", with memory {strategy.memory}" if strategy.memory > 1 else ""
        lines.append(f"The {kind} ensures {ensures}{memory}")
    elif result is not None:
        lines.extend(_verdict(result))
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


def _verdict(result: Result) -> list[str]:
    text = result_text(replace(result, values=None, trace=None), max_rows=0)
    # The indented lines are a table of points, which needs a font of one width.
    lines = [line[0].upper() + line[1:] for line in text.split("\n") if line[:1].strip()]
    if result.value:
        lines.insert(1, listed(list(map(vector_text, result.value)), "and"))
    return lines
