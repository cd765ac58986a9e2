"""The native checker if it was built, and the game in the form that it takes."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Sequence
from typing import NamedTuple

from mwrg_core import Game, Question
from mwrg_packed.source import axes_of, is_total

try:
    from mwrg_packed import _checker as checker
except ImportError:  # It was not built.
    checker = None  # type: ignore[assignment]

__all__ = ["Columns", "checker", "columns_of"]


class Columns(NamedTuple):
    tails: Sequence[int]
    heads: Sequence[int]
    axes: list[Sequence[int]]
    penalty_axis: int | None
    player2: bytes
    targets: bytes
    is_total: bool


def columns_of(game: Game, question: Question) -> Columns | None:
    """None if the game's numbers do not fit in 64 bits."""
    axes, numbers = axes_of(question), (*game.weights, game.penalties)
    if not all(isinstance(numbers[i], array) for i in axes):
        return None
    return Columns(
        game.tails,
        game.heads,
        [numbers[i] for i in axes],
        axes.index(len(game.weights)) if question.permissive else None,
        _mask(game, game.player2),
        _mask(game, game.targets),
        is_total(question),
    )


def _mask(game: Game, chosen: Collection[int]) -> bytes:
    mask = bytearray(len(game.vertices))
    for vertex in chosen:
        mask[vertex] = 1
    return bytes(mask)
