"""Quantified subset sum: is there an x1 such that for all x2 there is an x3 ... with sum xi ai = T?

One weight adds up the numbers that are taken and the other those that are left, so that two upper
bounds together say "equal".
"""

from dataclasses import dataclass
from typing import NamedTuple

from mwrg_core import Bound, Document, Game, InputError, Question, Source, WayBack


class Formula(NamedTuple):
    numbers: list[int]
    total: int
    name: str | None


def read_formula(source: Source) -> Formula:
    data = Document.parse(source).conform("subset-sum")
    return Formula(data["numbers"], data["total"], data.get("name"))


def game_of(formula: Formula) -> tuple[Game, WayBack]:
    numbers, total, name = formula
    variables = [f"x{place}" for place in range(1, len(numbers) + 1)]
    # A total beyond the sum would make the second bound negative. Charging what is missing on the
    # way into the target has the same effect.
    missing = max(0, total - sum(numbers))
    edges = []
    for variable, number, following in zip(variables, numbers, [*variables[1:], "y"], strict=True):
        onward = [0, missing if following == "y" else 0]
        edges += [
            (variable, f"{variable}=1", [number, 0]),
            (variable, f"{variable}=0", [0, number]),
            (f"{variable}=1", following, onward),
            (f"{variable}=0", following, onward),
        ]
    bound = (total, sum(numbers) + missing - total)
    game = Game.from_edges(
        edges,
        dimensions=["taken", "left"],
        initial=variables[0],
        targets=["y"],
        player2=variables[1::2],
        bound=bound,
        name=name,
    )
    return game, ToFormula(bound)


@dataclass(frozen=True)
class ToFormula(WayBack):
    bound: Bound

    def question(self, asked: Question, bound: Bound | None, all_vertices: bool) -> Question:
        if bound != self.bound or asked.order != "componentwise" or asked.permissive:
            raise InputError(
                "only a componentwise check of the game's own bound decides the formula"
            )
        return asked
