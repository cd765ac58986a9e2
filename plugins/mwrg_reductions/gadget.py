"""The penalty gadget: each edge passes a gate, where player 1 must pay to block a trap.

tail --(costs | 0)--> gate --(0 | 0)--> head
                       '---(0 | last weight)--> trap
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mwrg_core import Bound, Game, InputError, Question, Reduction, WayBack

_INTO_GATE, _OUT_OF_GATE, _INTO_TRAP = _PARTS = range(3)
"""Edge number e becomes the edges numbered 3e, 3e + 1 and 3e + 2."""


def with_gadgets(game: Game) -> tuple[Game, WayBack]:
    *costs, last = game.dimensions
    if not costs:
        cause = "the penalty gadget needs two dimensions or more: the last becomes the penalty"
        raise InputError(cause, game.file)
    if "penalty" in costs:
        cause = 'the penalty gadget makes the last dimension "penalty", and another has that name'
        raise InputError(cause, game.file)
    if game.bound is not None and any(x is not None for x in game.bound[len(game.dimensions) :]):
        # The original's own penalties are not carried over, and so neither is a bound on them.
        game = replace(game, bound=None)
    gates = range(len(game.vertices), len(game.vertices) + game.edge_count)
    trap = gates.stop
    wishes = [
        f"{game.vertices[tail]}>{game.vertices[head]}#{number}"
        for number, (tail, head) in enumerate(zip(game.tails, game.heads, strict=True))
    ]

    def column(fill: int, parts: dict[int, Sequence[int]]) -> list[int]:
        """`fill`, but for the given parts of each gadget. The trap's loop comes last."""
        entries = [fill] * (len(_PARTS) * game.edge_count + 1)
        for part, numbers in parts.items():
            entries[part : -1 : len(_PARTS)] = numbers
        return entries

    gadgets = replace(
        game,
        dimensions=tuple(costs),
        vertices=(*game.vertices, *Reduction.unused_names(game, [*wishes, "trap"])),
        tails=column(trap, {_INTO_GATE: game.tails, _OUT_OF_GATE: gates, _INTO_TRAP: gates}),
        heads=column(trap, {_INTO_GATE: gates, _OUT_OF_GATE: game.heads}),
        weights=tuple(column(0, {_INTO_GATE: weights}) for weights in game.weights[:-1]),
        # Choosing among the original's edges must stay free, so every other penalty is 0.
        penalties=column(0, {_INTO_TRAP: game.weights[-1]}),
        actions={len(_PARTS) * edge + _INTO_GATE: text for edge, text in game.actions.items()},
        bound=game.bound and game.bound[: len(game.dimensions)],
        file=None,
    )
    return gadgets, FromGadgets(last)


@dataclass(frozen=True)
class FromGadgets(WayBack):
    last: str
    """The dimension that became the penalty."""

    def question(self, asked: Question, bound: Bound | None, all_vertices: bool) -> Question:
        if not asked.permissive:
            raise InputError(f'"{self.last}" has become the penalty, so ask permissively')
        if asked.order != "componentwise" and not asked.per_play:
            raise InputError("ask with the componentwise order, or lexicographically and per play")
        return Question(
            dimensions=(*asked.dimensions[:-1], self.last),
            order=asked.order,
            priority=tuple(self.last if name == "penalty" else name for name in asked.priority),
        )

    def path(self, edge: int) -> Sequence[int]:
        original, part = divmod(edge, len(_PARTS))
        return (original,) if part == _OUT_OF_GATE else ()
