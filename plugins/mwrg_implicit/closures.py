"""The two ordinary games between which the truth lies."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, count
from typing import Any

from mwrg_core import Game, Result, forwards
from mwrg_core.model.columns import number_column
from mwrg_core.model.names import LazyNames
from mwrg_implicit.space import Part

_REST = "(the rest of the play)"


@dataclass(frozen=True)
class Closures:
    """Under a mission they are made of its product with the part."""

    part: Part
    everywhere: bool = False

    @cached_property
    def _product(self) -> Any:
        return forwards.product_of(self.part, self.everywhere) if self.part.mission else None

    @cached_property
    def upper(self) -> Game:
        """Open states are dead ends. Whatever is ensured here is ensured in the whole game."""
        return self.part if self._product is None else self._product.game

    @cached_property
    def open(self) -> dict[int, int]:
        """The closures' vertices at which a play leaves the part, each with its open state."""
        upper = self.upper
        if self._product is None:
            return {vertex: vertex for vertex in self.part.open if vertex not in upper.targets}
        origins, stages = self._product.columns[:2]
        reached = compress(count(), map(set(self.part.open).__contains__, origins))
        return {v: origins[v] for v in reached if stages[v] and v not in upper.targets}

    @cached_property
    def lower(self) -> Game:
        """Open states are won, at their estimates. The whole game ensures nothing better."""
        upper = self.upper
        if not self.part.estimates:
            return replace(upper, targets=upper.targets.union(self.open))
        rest, size = len(upper.vertices), len(self.open)
        return replace(
            upper,
            vertices=_WithRest(upper.vertices),
            tails=_joined(upper.tails, array("i", self.open)),
            heads=_joined(upper.heads, array("i", [rest]) * size),
            weights=tuple(map(_joined, upper.weights, self.estimates)),
            penalties=_joined(upper.penalties, array("q", [0]) * size),
            targets=upper.targets | {rest},
            faulty=b"",
            chance=b"",
        )

    @cached_property
    def estimates(self) -> tuple[Sequence[int], ...]:
        """The part's columns, with an entry for each vertex of `open`."""
        part = self.part
        if self._product is None and len(self.open) == len(part.open):
            return part.estimates
        places = list(map(dict(zip(part.open, count())).__getitem__, self.open.values()))
        return tuple(number_column([column[i] for i in places]) for column in part.estimates)

    def in_users_terms(self, result: Result) -> Result:
        return result if self._product is None else forwards.in_users_terms(self._product, result)


def _joined(column: Sequence[int], more: Sequence[int]) -> Sequence[int]:
    if isinstance(column, array) and isinstance(more, array) and column.typecode == more.typecode:
        return column + more
    return [*column, *more]


class _WithRest(LazyNames):
    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def __len__(self) -> int:
        return len(self._names) + 1

    def name(self, vertex: int) -> str:
        return self._names[vertex] if vertex < len(self._names) else _REST

    def number(self, name: str) -> int | None:
        if name == _REST:
            return len(self._names)
        return (
            self._names.number(name)
            if isinstance(self._names, LazyNames)
            else self._numbers.get(name)
        )

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return dict(zip(self._names, count()))
