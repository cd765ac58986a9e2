"""A worker's knowledge of one game. Each thing is worked out when a step first needs it."""

from __future__ import annotations

import ctypes
import gc
import math
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from mwrg_core.api.inquiry import Inquiry, comparison
from mwrg_core.api.load import game_from_sources
from mwrg_core.api.memory import resident
from mwrg_core.api.reduce import Reduced, reduce
from mwrg_core.api.solve import bound_for, check, note_missing_targets, solve
from mwrg_core.api.watch import Watch
from mwrg_core.errors import LimitError, MwrgError
from mwrg_core.files.source import Source
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question
from mwrg_core.model.result import Result
from mwrg_core.model.vectors import parse_bound
from mwrg_core.pipeline.answer import AtPoint, SharedAnswer
from mwrg_core.pipeline.expectations import first_within
from mwrg_core.pipeline.plan import (
    QUESTION,
    ROLES,
    SOLVER,
    Query,
    Settings,
    Step,
    canonical,
    picked,
)
from mwrg_core.pipeline.task import Task, opened
from mwrg_core.plugin.kinds import Reduction
from mwrg_core.plugin.registry import Registry

_LAST_MOMENT = 0.5
"""Seconds for verifying and reporting what a step has found, even if its time is up."""


class Session:
    def __init__(self, task: Task, registry: Registry) -> None:
        self.task = task
        self.registry = registry
        self.unreadable: MwrgError | None = None
        self._game: Game | None = None
        self._read_seconds = 0.0
        self._started = time.monotonic()
        self._chain: list[tuple[Settings, Reduced]] = []
        self._entries: dict[str, bytes] = {}
        self._final: dict[str, SharedAnswer] = {}
        self._unfinished: dict[tuple[str, str], SharedAnswer | MwrgError] = {}

    def watch(self, limits: Settings) -> Watch:
        """What the step has left of the lower of its own limits and the run's."""
        keys = ("timeout", "max_memory")
        both = ([x[key] for x in (limits, self.task.limits) if key in x] for key in keys)
        timeout, max_memory = (min(given, default=None) for given in both)
        if timeout is not None:
            timeout = max(timeout - (time.monotonic() - self._started), min(timeout, _LAST_MOMENT))
        if max_memory is not None and resident() > max_memory // 2:
            _return_memory()
        return Watch(timeout, max_memory)

    # Games

    def game(self, reductions: tuple[Settings, ...], roles: Settings) -> Game:
        return _with_roles(self.reduced(reductions).game if reductions else self._read(), roles)

    def subject(self, query: Query) -> Game:
        """The game that the answer speaks of."""
        if "map_back" in query.settings and (original := self.reduced(query.reductions).original):
            return _with_roles(original, query.settings)
        return self.game(query.reductions, query.settings)

    def reduced(self, reductions: tuple[Settings, ...]) -> Reduced:
        for depth, settings in enumerate(reductions):
            if depth < len(self._chain) and self._chain[depth][0] == settings:
                continue
            del self._chain[depth:]
            self._chain.append((settings, self._reduce(settings)))
        return self._chain[len(reductions) - 1][1]

    def _reduce(self, settings: Settings) -> Reduced:
        name = settings["using"]
        original: Game | Source
        if self.registry.get(Reduction, name).takes_game:
            game = self._chain[-1][1].game if self._chain else self._read()
            original = _with_roles(game, settings)
        else:
            original = opened(self.task.sources[0])
        return reduce(name, original, options=settings["options"], registry=self.registry)

    def _read(self) -> Game:
        if self.unreadable:
            raise self.unreadable
        if self._game is None:
            started = time.perf_counter()
            reading = self.task.reading
            try:
                self._game = game_from_sources(
                    list(map(opened, self.task.sources)),
                    initial=reading.get("from"),
                    registry=self.registry,
                    **picked(reading, "format", "options", "targets", "player2"),
                )
            except MwrgError as error:
                self.unreadable = None if isinstance(error, LimitError) else error
                raise
            self._read_seconds = time.perf_counter() - started
        return self._game

    # Answers

    def result(self, query: Query, frontier: Query | None) -> tuple[Result, bool]:
        """The result, and whether it came from the cache."""
        if frontier is not None:
            try:
                solved = self._answer(frontier)
            except MwrgError:
                solved = None
            if solved and solved.is_final and (result := self._read_off(query, solved.result)):
                return result, solved.cached
            self._started = time.monotonic()  # That time was the solve step's.
        answer = self._answer(query)
        return answer.result, answer.cached

    def _read_off(self, query: Query, solved: Result) -> Result | None:
        """A check's result from the value, if the bound holds. A loss needs proofs of its own."""
        if "bound" in query.settings:
            bound = parse_bound(query.settings["bound"], solved.question.dimensions)
        else:
            bound = bound_for(self.game(query.reductions, {}), solved.question, None)
        point = first_within(comparison(solved.question, self.registry), solved.value or [], bound)
        if point is None:
            return None
        evidence = AtPoint(solved, point)
        return replace(
            solved, value=None, bound=bound, holds=True, ensures=point, _evidence=evidence
        )

    def _answer(self, query: Query) -> SharedAnswer:
        if query.key in self._final:
            return self._final[query.key]
        attempt = query.key, canonical(query.limits)
        if attempt not in self._unfinished:
            again = partial(self._solve, query)
            entry = (self.task.known or {}).get(query.key)
            try:
                answer = SharedAnswer.decoded(entry, again) if entry else None
                self._unfinished[attempt] = answer or SharedAnswer(again(), again, cached=False)
            except MwrgError as error:
                self._unfinished[attempt] = error
        found = self._unfinished[attempt]
        if isinstance(found, MwrgError):
            raise found
        if found.is_final and "stats" not in query.settings:
            self._final[query.key] = found
            del self._unfinished[attempt]
        return found

    def _solve(self, query: Query) -> Result:
        settings, watch = query.settings, self.watch(query.limits)
        with watch.running():
            game = self.game(query.reductions, settings)
        options: dict[str, Any] = {
            **picked(settings, *QUESTION, *SOLVER),
            "threads": query.limits.get("threads", self.task.threads),
            "timeout": max(watch.seconds_left, 1e-9) if watch.seconds_left < math.inf else None,
            "max_memory": watch.max_memory,
            "registry": self.registry,
        }
        if "map_back" in settings:
            self._require_preserved(query, game, Inquiry(game, **options).question)
        if query.kind == "check":
            result = check(game, settings.get("bound"), explain=settings["explain"], **options)
        else:
            everywhere, trace = "all" in settings, "trace" in settings
            epsilon = settings.get("epsilon")
            result = solve(game, all_vertices=everywhere, epsilon=epsilon, trace=trace, **options)
        note_missing_targets(game)
        if "map_back" in settings:
            result = self.reduced(query.reductions).map_back(result)
        result = replace(result, stats={"read_seconds": self._read_seconds, **result.stats})
        if not result.complete:  # Its tables can be as large as the limit, so no copy would fit.
            return replace(result, values=None, trace=None)
        # Tables are read out now, once, for the cache and for the way back from the worker.
        with Watch(None, watch.max_memory).running():
            return replace(
                result,
                values=None if result.values is None else dict(result.values),
                trace=None if result.trace is None else [dict(table) for table in result.trace],
            )

    def _require_preserved(self, query: Query, game: Game, question: Question) -> None:
        """Refuses before the solve, which may be long, what the way back would refuse after it."""
        is_check = query.kind == "check"
        bound = bound_for(game, question, query.settings.get("bound")) if is_check else None
        reduced = self.reduced(query.reductions)
        reduced.original_question(question, bound=bound, all_vertices="all" in query.settings)

    def begin(self, step: Step) -> None:
        """Forgets every answer that the step does not need. Steps that share one come in a row."""
        self._started = time.monotonic()
        keys = {query.key for query in (step.query, step.frontier) if query}
        self._note_entries(self._final.keys() - keys)
        self._final = {key: answer for key, answer in self._final.items() if key in keys}
        self._unfinished = {x: found for x, found in self._unfinished.items() if x[0] in keys}

    def take_entries(self) -> Mapping[str, bytes]:
        """What is new for the cache."""
        self._note_entries(self._final)
        entries, self._entries = self._entries, {}
        return entries

    def _note_entries(self, keys: Iterable[str]) -> None:
        for key in keys:
            if self.task.known is not None and self._final[key].has_changed:
                self._entries[key] = self._final[key].encoded()
                self._final[key].has_changed = False


def _return_memory() -> None:
    """Memory that one step has freed must not count against the next step's limit."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # Only glibc holds on to it, and has this function.
            ctypes.CDLL(None).malloc_trim(0)


def _with_roles(game: Game, settings: Settings) -> Game:
    if not picked(settings, *ROLES):
        return game
    return game.with_roles(initial=settings.get("from"), **picked(settings, "targets", "player2"))
