"""How the answers about a reduced game become answers about the reduction's input."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from mwrg_core.base.exact import Bound, Point
from mwrg_core.model.question import Question


class WayBack(ABC):
    """What a reduction returns beside the new game. Apart from `question`, it changes nothing.

    A vertex that stands for one of the original's has that vertex's name, and no other has.
    Numbers are in the user's units. A method refuses by raising `InputError`.
    """

    @abstractmethod
    def question(self, asked: Question, bound: Bound | None, all_vertices: bool) -> Question:
        """The question about the input that `asked`, put to the new game, answers.

        `bound` is None for a `solve`. If no question is answered, the error says what to ask.
        """

    def point(self, point: Bound) -> Bound:
        """A point or a bound of the new game in the original's terms. It must keep the order."""
        return point

    def path(self, edge: int) -> Sequence[int]:
        """The original's edges that an edge of the new game stands for, one after the other.

        It is empty for a step that leads up to such edges, and stays at the original's vertex.
        """
        return (edge,)

    def value(self, vertex: str, values: Mapping[str, list[Point]]) -> list[Point]:
        """The value of one of the original's vertices, before `point`, given the new game's."""
        return values[vertex]
