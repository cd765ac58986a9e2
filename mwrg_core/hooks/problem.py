"""What a solver is given and what it returns. Vertices are numbers, and costs are scaled."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from mwrg_core.base.exact import Vector
from mwrg_core.hooks.comparison import Budget, Comparison
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question

Table = Sequence[Sequence[Vector]]
"""A frontier for each vertex. It may compute them as they are looked up."""


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Asks for the minimal vectors that player 1 can ensure from `start`.

    The whole exact frontier is always a right answer. `bound` and `epsilon` allow less work.
    """

    game: Game
    question: Question
    order: Comparison
    start: int
    all_vertices: bool = False
    """Fill `Solution.table` too. Where a solver does not, it is asked vertex by vertex."""
    bound: Budget | None = None
    """One ensured vector that is at most this is enough, and `[]` says that there is none.

    With `all_vertices`, each frontier needs at least its vectors that are at most the bound.
    """
    epsilon: Fraction = Fraction(0)
    """Ensured vectors are enough if each minimal one, times 1 + epsilon, is at least one."""
    wants_strategy: bool = False
    """A hint that `Solution.witness` will be called. It may be called without the hint too."""
    trace: bool = False
    threads: int = 1
    options: Mapping[str, Any] = field(default_factory=dict)
    should_stop: Callable[..., bool]
    """`should_stop()` or `should_stop("12 labels")`: cheap, and true once a limit is reached.

    The solver then returns what it is sure of, with `complete=False`. The text is shown as
    progress. A witness that has to stop raises `LimitError`.
    """
    delegate: Callable[..., Solution]
    """`delegate(game=..., question=...)` solves this problem, so changed, with the best solver."""


class Witness(NamedTuple):
    """A strategy in the solver's own terms: a graph on labels, which can be any hashable values.

    `start` is a label of the initial vertex. `moves(label)` gives `(edge number, label of the
    edge's head)` for player 1's chosen or allowed edges, or for all of player 2's. It is not
    called at a target. Equal labels at different vertices are different states.
    """

    start: Hashable
    moves: Callable[[Any], Iterable[tuple[int, Hashable]]]


@dataclass(frozen=True, kw_only=True)
class Solution:
    """A solver's answer to a `Problem`."""

    points: Sequence[Vector]
    """From the start vertex, in the order of `Question.dimensions` whatever the priority."""
    witness: Callable[[Vector], Witness] | None = None
    """How to ensure one of `points`. If this is None, the default solver is asked."""
    table: Table | None = None
    complete: bool = True
    counts: Mapping[str, int] = field(default_factory=dict)
    """Shown by `--stats`, such as `{"labels": 12}`."""
    rounds: Sequence[Table] | None = None
    """The tables from round 0 to the last that changed, if a trace was asked for."""
