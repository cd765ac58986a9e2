"""Proofs about a game that is explored on demand, in which each state's moves count from 0.

To check one, the states that it names are explored afresh, and the proof is put in the edge numbers
of that part. A state that it does not name stays open, and nothing is assumed of it.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from mwrg_core import (
    Certificate,
    CounterStrategy,
    Game,
    InputError,
    Move,
    Play,
    Point,
    Question,
    Registry,
    Result,
    State,
    Strategy,
    Subject,
    forwards,
)
from mwrg_core.api.verify import explicit
from mwrg_core.limits.allowance import polled
from mwrg_core.model.proofs import Proof, Rows
from mwrg_core.model.stored import revised
from mwrg_core.verifier.rules import Flaw, Ordering
from mwrg_implicit.closures import Closures
from mwrg_implicit.game import ImplicitGame, part_of, space_of
from mwrg_implicit.space import Part

AnyProof = TypeVar("AnyProof", bound=Proof)

_STAGE = re.compile(r" @+ (lost|won|stage \d+)(, \d+ faults?)?\Z")


@dataclass(frozen=True)
class ClosureEvidence:
    """What is ensured comes from the upper closure, and that nothing better is, from the lower."""

    game: ImplicitGame
    closures: Closures
    upper: Result
    lower: Result | None
    """In the closure's own terms. Only its tables are needed, and those name no edge."""

    def strategy(self, point: Point | None) -> Strategy:
        strategy = self.upper.strategy(point)
        states = local_states(self.closures.part, strategy.states)
        return replace(strategy, states=states, _game=self.game)

    def counter_strategy(self) -> CounterStrategy:
        proof = self._lower().counter_strategy()
        table = self._explored(proof.table, proof.start)
        return replace(proof, question=self.upper.question, table=table)

    def certificate(self) -> Certificate:
        lower = self._lower()
        if lower.value != self.upper.value:
            raise InputError("only an exact solve has a certificate")
        proof = self.upper.certificate()
        states = local_states(self.closures.part, proof.states)
        table = lower.certificate().table if self.closures.open else proof.table
        if proof.values is None:
            table = self._explored(table, str(proof.start))
        return replace(proof, states=states, table=table)

    def _lower(self) -> Result:
        if self.lower is None:
            raise InputError("the work was stopped, so there is no proof that nothing is better")
        return self.lower

    def _explored(self, table: Rows, start: str) -> Rows:
        """The rows that a checker comes to by way of other rows, less those of open states."""
        lower, kept = self.closures.lower, {}
        queue, seen = [lower.vertex(start)], set(self.closures.open)
        for vertex in queue:
            if vertex not in seen and (name := lower.vertices[vertex]) in table:
                kept[name] = table[name]
                queue += [edge.head for edge in lower.edges_from(vertex)]
            seen.add(vertex)
        return kept


def local_states(part: Game, states: Iterable[State]) -> tuple[State, ...]:
    places = places_in(part)
    return tuple(
        State(name, tuple([Move(places(edge), to, following) for edge, to, following in moves]))
        for name, moves in states
    )


def in_local_moves(part: Game, play: Play) -> Play:
    return play._replace(edges=tuple(map(places_in(part), play.edges)))


def places_in(part: Game) -> Callable[[int], int]:
    """For an edge, which of its state's moves it is."""
    first, numbers = part._outgoing

    def place(edge: int) -> int:
        tail = part.tails[edge]
        return bisect_left(numbers, edge, first[tail], first[tail + 1]) - first[tail]

    return place


def explicit_proof(game: Game, proof: AnyProof) -> tuple[Part, AnyProof]:
    """The part that a proof names, and the proof in its edge numbers. Or a `Flaw`."""
    if getattr(proof, "_is_packed", False):
        raise Flaw("its packed table is about the whole game, and this one is explored on demand")
    states: Sequence[State] = getattr(proof, "states", ())
    rows: Rows = getattr(proof, "table", {})
    claims: Rows = getattr(proof, "values", None) or {}
    names = [*rows, *claims, *(state.vertex for state in states)]
    part = explored_along(game, names, proof.question)
    changes = {"states": _global_states(part, states)} if hasattr(proof, "states") else {}
    return part, revised(proof, _body=None, **changes)


def proved_on_demand(
    game: Game, proof: Proof, order: Ordering, plainly: Callable[[Game, Proof, Ordering], str]
) -> str:
    part, numbered = explicit_proof(game, proof)

    def with_estimates(_: Game, inner: Any, order: Ordering) -> str:
        """The reader's estimates are trusted, as its moves are."""
        closures, penalty = Closures(part), (0,) * proof.question.permissive
        least = zip(closures.open, zip(*closures.estimates, strict=True), strict=True)
        assumed = {closures.upper.vertices[v]: [part.in_units(x + penalty)] for v, x in least}
        return plainly(closures.lower, replace(inner, table={**inner.table, **assumed}), order)

    with _in_local_words(part):
        if isinstance(numbered, Strategy) or not part.estimates or getattr(proof, "values", None):
            return plainly(part, numbered, order)
        if part.mission or proof.question.mission:
            return forwards.proved_under_mission(part, numbered, order, with_estimates)
        return with_estimates(part, numbered, order)


@contextmanager
def _in_local_words(part: Game) -> Iterator[None]:
    """A flaw in a state names the edge by the number that the proof gives it."""
    try:
        yield
    except Flaw as flaw:
        if flaw.state is not None:
            place, cause = f"state {flaw.state} (vertex {flaw.vertex}): ", str(flaw)
            places, cause = places_in(part), cause.removeprefix(place)
            cause = re.sub(r"(?<=edge )\d+", lambda n: str(places(int(n[0]))), cause, count=1)
            flaw.args = (place + cause,)
        raise


def explicit_subject(subject: Subject, registry: Registry | None) -> Subject:
    """The part of the game that a strategy and a result's plays pass, and them in its numbers."""
    game, strategy, result = subject.game, subject.strategy, subject.result
    plays = result.plays or () if result else ()
    if (
        result
        and isinstance(found := result._evidence, ClosureEvidence)
        and not (strategy or plays)
    ):
        part = found.closures.part
        return replace(subject, game=part, result=replace(result, _evidence=found.upper._evidence))
    if strategy is not None:
        explicit(game, strategy, registry)
    states = strategy.states if strategy else ()
    names = [*(state.vertex for state in states), *(v for play in plays for v in play.vertices)]
    asked = strategy or result
    part = explored_along(game, names, asked.question if asked else None)
    if strategy is not None:
        strategy = replace(strategy, states=_global_states(part, states))
    if result is not None:
        numbered = result.plays and [_global_play(part, play) for play in plays]
        result = replace(result, plays=numbered, _evidence=None)
    return replace(subject, game=part, strategy=strategy, result=result)


def _global_play(part: Part, play: Play) -> Play:
    steps = zip(play.vertices, play.edges, strict=False)
    try:
        return play._replace(
            edges=tuple(part.edges_from(part.vertex(v))[i].number for v, i in steps)
        )
    except IndexError:
        raise InputError("the result is of another game", part.file) from None


def _global_states(part: Part, states: Iterable[State]) -> tuple[State, ...]:
    return tuple(_global_state(part, state, number) for number, state in polled(enumerate(states)))


def explored_along(game: Game, names: Iterable[str], question: Question | None) -> Part:
    """Expands the named states that the start leads to by way of named states, and no other."""
    assert isinstance(game, ImplicitGame)
    wanted = set(names)
    if game.mission:
        wanted |= {_STAGE.sub("", name) for name in wanted}
    space, seen = space_of(game, question), 0
    while seen < len(space):
        found = filter(space.is_open, range(seen, seen := len(space)))
        space.expand([vertex for vertex in found if space.name(vertex) in wanted])
    return part_of(game, space)


def _global_state(part: Part, state: State, number: int) -> State:
    name = state.vertex
    vertex = part._number(name)
    if vertex is None and part.mission:
        vertex = part._number(_STAGE.sub("", name))
    if vertex is None:
        raise Flaw("no play along the proof's own states comes to such a vertex", name, number)
    edges = part.edges_from(vertex)
    for move in state.moves:
        if type(move.edge) is not int or not 0 <= move.edge < len(edges):
            raise Flaw(f"it has no move {move.edge}: its {len(edges)} count from 0", name, number)
    return State(name, tuple(move._replace(edge=edges[move.edge].number) for move in state.moves))
