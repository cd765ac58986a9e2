"""Vertex names that are made when they are asked for."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from operator import eq
from typing import Any, overload


class LazyNames(Sequence[str]):
    """Stands in for the tuple of a game with millions of vertices. It must be picklable."""

    @abstractmethod
    def name(self, vertex: int) -> str:
        """The name of a vertex from 0 to `len(self) - 1`."""

    @abstractmethod
    def number(self, name: str) -> int | None:
        """The vertex with this name, found without making every name; or None."""

    def variables(self) -> Collection[str]:
        """What conditions may speak of: a model's state variables, constants and formulas."""
        return ()

    def values(self, variable: str) -> Sequence[Any]:
        """Its `int`, `bool`, `Fraction` or text at each vertex, and None where it has none."""
        raise KeyError(variable)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[str, ...]: ...
    def __getitem__(self, index: int | slice) -> str | tuple[str, ...]:
        vertices = range(len(self))[index]
        return (
            tuple(map(self.name, vertices)) if isinstance(vertices, range) else self.name(vertices)
        )

    def __iter__(self) -> Iterator[str]:
        return map(self.name, range(len(self)))

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and self.number(name) is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple | LazyNames):
            return NotImplemented
        return self is other or (len(self) == len(other) and all(map(eq, self, other)))

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))
