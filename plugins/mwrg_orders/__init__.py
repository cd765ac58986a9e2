"""The paper's two orders."""

from collections.abc import Iterable, Sequence
from operator import le

from mwrg_core import Budget, Comparison, Frontier, Order, Question, Vector, checkpoint, hookimpl


class ComponentwiseComparison(Comparison):
    total = False

    def at_most(self, x: Budget, y: Budget) -> bool:
        return all(map(le, x, y))

    def join(self, x: Vector, y: Vector) -> Vector:
        return tuple(map(max, x, y))

    def minimal(self, vectors: Iterable[Vector]) -> Frontier:
        # In ascending order only an earlier vector can dominate; with two weights, only the last.
        kept: Frontier = []
        for count, x in enumerate(sorted(vectors), 1):
            if count % 256 == 0:
                checkpoint()
            rivals = kept[-1:] if len(x) <= 2 else reversed(kept)
            if not any(all(map(le, y, x)) for y in rivals):
                kept.append(x)
        return kept


class LexicographicComparison(Comparison):
    def __init__(self, ranking: Sequence[int]) -> None:
        self._ranking = ranking

    def at_most(self, x: Budget, y: Budget) -> bool:
        return [x[i] for i in self._ranking] <= [y[i] for i in self._ranking]


class Componentwise(Order):
    """At most in every dimension. The value is a Pareto frontier."""

    name = "componentwise"

    def comparison(self, question: Question) -> Comparison:
        return ComponentwiseComparison()


class Lexicographic(Order):
    """The first dimension that differs decides, by priority. The value is one point."""

    name = "lexicographic"

    def comparison(self, question: Question) -> Comparison:
        return LexicographicComparison(question.ranking)


@hookimpl
def mwrg_orders() -> list[Order]:
    return [Componentwise(), Lexicographic()]
