"""The question: which costs count, and how they compare."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mwrg_core.errors import InputError, unknown

COMPONENTWISE = "componentwise"
LEXICOGRAPHIC = "lexicographic"
PENALTY = "penalty"


@dataclass(frozen=True, kw_only=True)
class Question:
    """What a result, a strategy or a certificate is about."""

    dimensions: tuple[str, ...]
    """The game's dimensions, then `penalty` if the question is permissive."""
    order: str = COMPONENTWISE
    priority: tuple[str, ...] = ()
    """For the lexicographic order, every dimension, the most important first."""
    order_options: Mapping[str, Any] = field(default_factory=dict, hash=False)
    permissive: bool = False
    per_play: bool = False

    def __post_init__(self) -> None:
        if self.permissive and PENALTY in self.dimensions[:-1]:
            raise InputError(
                f'a permissive question adds the dimension "{PENALTY}", which the game has already'
            )
        if self.per_play and not (self.permissive and self.order == LEXICOGRAPHIC):
            raise InputError("per-play needs a permissive question and the lexicographic order")
        if self.priority and self.order != LEXICOGRAPHIC:
            raise InputError("a priority needs the lexicographic order")
        if self.order == LEXICOGRAPHIC:
            object.__setattr__(self, "priority", _completed(self.priority, self.dimensions))

    @property
    def ranking(self) -> tuple[int, ...]:
        """The dimensions' positions by priority, or in their own order where there is none."""
        return tuple(map(self.dimensions.index, self.priority or self.dimensions))

    @property
    def by_worst_sums(self) -> bool:
        """Whether a strategy is judged by each dimension's worst sum, and not play by play.

        That is so for the componentwise order, and for multi-strategies without `per_play`. The
        value is then the least, in the order, of the componentwise frontier.
        """
        return self.order == COMPONENTWISE or (self.permissive and not self.per_play)


def _completed(first: Sequence[str], dimensions: Sequence[str]) -> tuple[str, ...]:
    for place, name in enumerate(first):
        if name not in dimensions:
            raise InputError(f"the priority: {unknown('dimension', name, dimensions)}")
        if name in first[:place]:
            raise InputError(f'the priority names "{name}" twice')
    return (*first, *(name for name in dimensions if name not in first))


def question_fields(question: Question) -> dict[str, Any]:
    """The keys by which every stored file says which question it answers."""
    return {
        "order": question.order,
        **({"order_options": dict(question.order_options)} if question.order_options else {}),
        "priority": list(question.priority),
        "permissive": question.permissive,
        "per_play": question.per_play,
        "dimensions": list(question.dimensions),
    }


def question_of(data: Mapping[str, Any]) -> Question:
    """The question of a stored file that its schema has accepted."""
    return Question(
        dimensions=tuple(data["dimensions"]),
        order=data["order"],
        priority=tuple(data.get("priority") or ()),
        order_options=data.get("order_options", {}),
        permissive=data.get("permissive", False),
        per_play=data.get("per_play", False),
    )
