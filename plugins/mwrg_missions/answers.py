"""Asks a question of the product, and gives the answer in the user's vertices and edges."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING

from mwrg_core import LimitError, Mission, Move, Play, Point, Result, State
from mwrg_core.model.result import Frontiers
from mwrg_core.model.stored import revised
from mwrg_core.solving.inquiry import Inquiry
from mwrg_missions.defeat import breach_on, losing_play
from mwrg_missions.packed import users_packed_strategy
from mwrg_missions.product import Product, product_of

if TYPE_CHECKING:
    from mwrg_core import Certificate, CounterStrategy, Game, Question, Strategy


def under_mission(inquiry: Inquiry, ask: Callable[[Inquiry], Result], everywhere: bool) -> Result:
    started = time.perf_counter()
    with inquiry.limits.running():
        product = product_of(inquiry.game, everywhere)
    counts = {
        "product_seconds": time.perf_counter() - started,
        "product_edges": product.game.edge_count,
    }
    inner = replace(
        inquiry, game=product.game, question=replace(inquiry.question, mission=Mission())
    )
    result = ask(inner)
    if result.complete and [] in (result.value, result.nearest):
        with suppress(LimitError), inquiry.limits.running():
            result = replace(result, plays=[losing_play(inner)])
    stats = {**result.stats, "solve_seconds": time.perf_counter() - started, **counts}
    return in_users_terms(product, replace(result, stats=stats))


def in_users_terms(product: Product, result: Result) -> Result:
    game = product.original
    plays = result.plays and [_play(product, play) for play in result.plays]
    return replace(
        result,
        question=replace(result.question, mission=game.mission),
        start=result.start and product.names.users_name(result.start),
        values=None if result.values is None else _AtStarts(product, result.values),
        trace=result.trace and [_AtStarts(product, table) for table in result.trace],
        plays=plays,
        breach=breach_on(game, plays[0]) if plays and plays[0].ending != "target" else None,
        _evidence=result._evidence and MissionEvidence(product, result),
    )


def _play(product: Product, play: Play) -> Play:
    game, edges = product.original, tuple(product.columns.edge[edge] for edge in play.edges)
    names = (game.vertices[game.heads[edge]] for edge in edges)
    return play._replace(vertices=(product.names.users_name(play.vertices[0]), *names), edges=edges)


class _AtStarts(Mapping[str, list[Point]]):
    """The rows of the product's vertices at which the mission has just begun."""

    def __init__(self, product: Product, table: Frontiers) -> None:
        self._names, self._table = product.original.vertices, table

    def __getitem__(self, name: str) -> list[Point]:
        return self._table[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (dict(self),)


@dataclass(frozen=True)
class MissionEvidence:
    """A strategy forgets the monitor's state, which its own memory holds. A table cannot: its rows,
    and so a certificate's states, keep the stage in their names.
    """

    product: Product
    found: Result

    @property
    def _question(self) -> Question:
        return replace(self.found.question, mission=self.product.original.mission)

    def is_about(self, game: Game) -> bool:
        own, marks = self.product.original, attrgetter("labels", "faulty", "chance")
        return game == own and marks(game) == marks(own)

    def strategy(self, point: Point | None) -> Strategy:
        return users_strategy(self.product, self.found.strategy(point))

    def counter_strategy(self) -> CounterStrategy:
        return revised(self.found.counter_strategy(), question=self._question)

    def certificate(self) -> Certificate:
        certificate = revised(self.found.certificate(), question=self._question)
        if not certificate._is_packed:
            return self._with_users_edges(certificate)
        table = certificate._body
        in_product = table.spelt_out
        table.spelt_out = cache(lambda: self._with_users_edges(in_product()))
        return certificate

    def _with_users_edges(self, certificate: Certificate) -> Certificate:
        edges = self.product.columns.edge
        states = tuple(
            State(vertex, tuple(Move(edges[edge], to, following) for edge, to, following in moves))
            for vertex, moves in certificate.states
        )
        return replace(certificate, states=states)


def users_strategy(product: Product, strategy: Strategy) -> Strategy:
    if strategy._body is not None:
        return users_packed_strategy(product, strategy)
    game, edges = product.original, product.columns.edge
    names = [product.names.users_name(state.vertex) for state in strategy.states]
    states = tuple(
        State(name, tuple([Move(edges[edge], names[to], to) for edge, _, to in state.moves]))
        for name, state in zip(names, strategy.states, strict=True)
    )
    question = replace(strategy.question, mission=game.mission)
    return replace(strategy, question=question, states=states, _game=game)
