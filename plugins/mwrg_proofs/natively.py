"""Strategies that native code unfolds, merges and widens. None means that Python has to."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from itertools import chain
from typing import Any

from mwrg_core import Game, Question, Strategy, Vector, checkpoint
from mwrg_core.model.question import LEXICOGRAPHIC
from mwrg_core.model.stored import with_body
from mwrg_packed.graph import Graph
from mwrg_packed.native import columns_of
from mwrg_packed.numbers import WIDE
from mwrg_packed.source import axes_of
from mwrg_packed.table import Table
from mwrg_proofs.headroom import Node

try:
    from mwrg_proofs import _strategies as native
except ImportError:  # It was not built.
    native = None  # type: ignore[assignment]


def is_built() -> bool:
    return native is not None


def from_table(
    game: Game, question: Question, ensures: Vector, table: Table, start: int, label: int
) -> Strategy | None:
    return _made(game, question, ensures, native.from_table, table.content, start, label)


def from_nodes(
    game: Game, question: Question, ensures: Vector, nodes: list[Node]
) -> Strategy | None:
    if not is_built():
        return None
    listed = (chain((vertex, len(moves)), *moves) for vertex, moves in nodes)
    numbers = array("q", chain.from_iterable(listed))
    return _made(game, question, ensures, native.from_nodes, numbers)


def _made(
    game: Game, question: Question, ensures: Vector, make: Callable[..., Any], *material: object
) -> Strategy | None:
    columns, axes = columns_of(game, question), axes_of(question)
    if columns is None or max(ensures) >= WIDE:
        return None
    ranking = [axes.index(i) for i in question.ranking]
    goal = [ensures[i] for i in axes], ranking, question.order == LEXICOGRAPHIC
    found = make(columns, goal, *material, checkpoint)
    if found is None:
        return None
    graph = Graph.at_vertices(array("q", found[0]), game.vertices.__getitem__, *found[1:])
    claim = Strategy(question=question, ensures=game.in_units(ensures), states=(), _game=game)
    return with_body(claim, graph)
