"""The conformance suite: every kind of question on many tiny games, against the oracle."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

from mwrg_conformance import oracle
from mwrg_conformance.games import hard_games, random_game
from mwrg_conformance.shrink import smallest
from mwrg_core import (
    Bound,
    Game,
    InputError,
    LimitError,
    MwrgError,
    Point,
    Question,
    Registry,
    Result,
    Solver,
    Vector,
    VerificationError,
    number_text,
    solve,
)
from mwrg_core.api.solve import inquiry_into, verdict_on
from mwrg_core.api.verify import require_sound
from mwrg_core.hooks.registry import default_registry
from mwrg_core.limits.allowance import PROGRESS, Limits, may_interrupt
from mwrg_core.limits.child import in_child
from mwrg_core.model.question import LEXICOGRAPHIC, PENALTY
from mwrg_core.solving.choice import unsupported
from mwrg_core.solving.inquiry import Method

SECONDS_PER_QUESTION = 10.0
_POINTS_CHECKED = 2


class ConformanceError(MwrgError):
    """A solver gave a wrong answer. The message holds the smallest game that shows it."""

    exit_code = 1


def check_solver(
    name: str, *, games: int = 100, seed: int = 0, registry: Registry | None = None
) -> int:
    """Tests a solver on the hard cases and on `games` random games, half of them acyclic.

    Returns the number of questions that it answered: those that it refuses do not count.
    Raises `ConformanceError` at a wrong value, verdict or strategy.
    """
    examine = partial(_examined, _Examiner(name, registry or default_registry()), games, seed)
    if may_interrupt() or not hasattr(os, "fork"):
        return examine()
    try:
        return in_child(examine)  # There, a solver that hangs can be stopped.
    except ChildProcessError as error:
        raise ConformanceError(f'solver "{name}" crashed, with {error}') from None


def _examined(examiner: _Examiner, games: int, seed: int) -> int:
    name = examiner.solver
    seeds = range(seed, seed + games)
    for game in chain(hard_games(), (random_game(s, acyclic=s % 2 == 1) for s in seeds)):
        PROGRESS.info("%s: %s", name, game.name)
        for options in _questions(game):
            if examiner.fault(game, options):
                raise ConformanceError(examiner.report(game, options))
    PROGRESS.info("")
    if not examiner.answered:
        raise ConformanceError(f'solver "{name}" refused every question: {examiner.first_refusal}')
    return examiner.answered


def _questions(game: Game) -> Iterator[dict[str, Any]]:
    yield {}
    yield {"order": LEXICOGRAPHIC}
    yield {"order": LEXICOGRAPHIC, "priority": game.dimensions[-1:]}
    yield {"permissive": True}
    ranked = {"permissive": True, "order": LEXICOGRAPHIC}
    for per_play in (False, True):
        for priority in ((), (PENALTY,)):
            yield {**ranked, "priority": priority, "per_play": per_play}


class _WrongError(Exception):
    pass


@dataclass
class _Examiner:
    solver: str
    registry: Registry
    answered: int = 0
    first_refusal: str = ""
    has_hung: bool = False

    def report(self, game: Game, options: dict[str, Any]) -> str:
        fault = self.fault(game, options) if not self.has_hung else None
        if fault:
            game = smallest(game, lambda g: not self.has_hung and bool(self.fault(g, options)))
            fault = self.fault(game, options)
        fault = fault or (
            f"it gave no answer in {SECONDS_PER_QUESTION:g} s" if self.has_hung else "it wavers"
        )
        flags = "".join(
            f" --{key.replace('_', '-')}" + ("" if x is True else f" {_joined(x)}")
            for key, x in options.items()
            if x
        )
        return (
            f'solver "{self.solver}" is wrong: {fault}\n'
            f"asked with: --solver {self.solver}{flags}\n"
            f"the smallest game found that shows it:\n\n{_game_text(game)}"
        )

    def fault(self, game: Game, options: dict[str, Any]) -> str | None:
        """What the solver gets wrong about this game and question, if anything."""
        question = inquiry_into(game, options, Method(), Limits(), self.registry).question
        if reason := unsupported(self.registry.get(Solver, self.solver), question, trace=False):
            self.first_refusal = self.first_refusal or reason
            return None
        table = [oracle.frontier(game, question, v) for v in range(len(game.vertices))]
        options = {**options, "solver": self.solver, "registry": self.registry}
        try:
            with Limits(SECONDS_PER_QUESTION).running():
                self._values(game, options, table)
                self._verdicts(game, options, question, table[game.initial or 0])
        except _WrongError as error:
            return str(error)
        except LimitError:
            self.has_hung = True
            return f"it gave no answer in {SECONDS_PER_QUESTION:g} s"
        except MwrgError as error:
            return str(error)
        return None

    def _values(self, game: Game, options: dict[str, Any], table: list[list[Vector]]) -> None:
        right = {
            name: [game.in_units(x) for x in table[vertex]]
            for vertex, name in enumerate(game.vertices)
        }
        for all_vertices in (False, True):
            if result := self._answer(solve, game, all_vertices=all_vertices, **options):
                from_start = (str(result.start), result.value or [])
                for name, points in [from_start, *(result.values or {}).items()]:
                    if points != right[name]:
                        raise _WrongError(
                            f"from {name} it gives {_listed(points)}, "
                            f"and the right value is {_listed(right[name])}"
                        )
                for point in () if all_vertices else result.value or ():
                    self._strategy(game, result, point)

    def _verdicts(
        self, game: Game, options: dict[str, Any], question: Question, frontier: list[Vector]
    ) -> None:
        for bound in _bounds(game, question, frontier):
            if result := self._answer(_verdict, game, bound, **options):
                points = [game.in_units(x) for x in frontier]
                holds = any(_is_within(x, bound, question) for x in points)
                if result.holds != holds:
                    verdict = "holds" if result.holds else "fails"
                    raise _WrongError(
                        f"it says that the bound {_listed([bound])} {verdict}, "
                        f"and the right value is {_listed(points)}"
                    )
                if result.ensures is not None:
                    self._strategy(game, result, result.ensures)

    def _answer(self, ask: Any, *arguments: Any, **options: Any) -> Result | None:
        try:
            result: Result = ask(*arguments, **options)
        except InputError as error:
            self.first_refusal = self.first_refusal or str(error)
            return None
        if not result.complete:
            raise LimitError
        self.answered += 1
        return result

    def _strategy(self, game: Game, result: Result, point: Point) -> None:
        try:
            require_sound(game, result.strategy(point), self.solver, self.registry)
        except VerificationError as error:
            reason = error.cause.partition(" is not valid: ")[2]
            raise _WrongError(f"its strategy for {_listed([point])} is invalid: {reason}") from None


def _verdict(game: Game, bound: Bound, solver: str, registry: Registry, **asked: Any) -> Result:
    """The solver's own word, which `check` would prove first."""
    inquiry = inquiry_into(game, asked, Method(solver=solver), Limits(), registry)
    return verdict_on(inquiry, bound, explain=False)


def _bounds(game: Game, question: Question, frontier: list[Vector]) -> Iterator[Bound]:
    """A free bound; then some of the frontier's points, and each of those lowered by one step."""
    yield (None,) * len(question.dimensions)
    for point in dict.fromkeys([*frontier[: _POINTS_CHECKED - 1], *frontier[-1:]]):
        yield game.in_units(point)
        for place, amount in enumerate(point):
            if amount:
                yield game.in_units([*point[:place], amount - 1, *point[place + 1 :]])


def _is_within(point: Point, bound: Bound, question: Question) -> bool:
    for place in question.ranking:
        most = bound[place]
        if most is not None and point[place] > most:
            return False
        if question.order == LEXICOGRAPHIC and point[place] != most:
            break
    return True


def _listed(points: list[Point] | list[Bound]) -> str:
    rows = (", ".join("null" if x is None else number_text(x) for x in row) for row in points)
    return "[" + ", ".join(f"[{row}]" for row in rows) + "]"


def _joined(value: str | tuple[str, ...]) -> str:
    return value if isinstance(value, str) else ",".join(value)


def _game_text(game: Game) -> str:
    """A game file. The suite's own names are plain words, which need no quotes."""

    def names(vertices: Any) -> str:
        return f"[{', '.join(game.vertices[vertex] for vertex in sorted(vertices))}]"

    edges = [
        f"\n  - {{from: {game.vertices[edge.tail]}, to: {game.vertices[edge.head]}, "
        f"weight: {_listed([game.in_units(edge.weight)])[1:-1]}, "
        f"penalty: {number_text(game.in_units([edge.penalty])[0])}}}"
        for edge in game.edges()
    ]
    return (
        f"format: mwrg-game/1\ndimensions: [{', '.join(game.dimensions)}]\n"
        f"vertices: {names(range(len(game.vertices)))}\n"
        f"initial: {game.vertices[game.initial or 0]}\ntargets: {names(game.targets)}\n"
        f"player2: {names(game.player2)}\nedges:{''.join(edges) or ' []'}"
    )
