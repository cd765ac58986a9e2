"""A worker's knowledge of one game. Each thing is worked out when a step first needs it."""

import ctypes
import gc
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from mwrg_core import (
    Game,
    LimitError,
    MwrgError,
    Reduced,
    Reduction,
    Registry,
    Result,
    Source,
    reduce,
)
from mwrg_core.api.confirm import confirmed, is_in_doubt
from mwrg_core.api.load import game_from_sources
from mwrg_core.api.solve import bound_for, inquiry_into, note_missing_targets, value_of, verdict_on
from mwrg_core.hooks.calling import title
from mwrg_core.hooks.registry import is_bundled
from mwrg_core.limits.allowance import Limits
from mwrg_core.limits.memory import resident
from mwrg_core.model.question import options_of
from mwrg_core.model.vectors import parse_bound
from mwrg_core.solving.inquiry import Method, comparison
from mwrg_pipeline.execute.shared_answer import AtPoint, SharedAnswer
from mwrg_pipeline.execute.task import Task, opened
from mwrg_pipeline.gate.losses import first_within
from mwrg_pipeline.plan.steps import Allowance, Arena, Query, Reducing, Step


class Workspace:
    def __init__(self, task: Task, registry: Registry) -> None:
        self.task = task
        self.registry = registry
        self.unreadable: MwrgError | None = None
        self._game: Game | None = None
        self._read_seconds = 0.0
        self._read_notices: list[str] = []
        self.notices: list[str] = []
        """Those of the task in hand, so far."""
        self.limits = Limits()
        """Those of the step in hand."""
        self._allowance = Allowance()
        self._chain: list[tuple[Reducing, Reduced]] = []
        self._entries: dict[str, bytes] = {}
        self._final: dict[str, SharedAnswer] = {}
        self._unfinished: dict[tuple[str, Allowance], SharedAnswer | MwrgError] = {}

    def _limits(self, allowance: Allowance) -> Limits:
        """The lower of a step's own limits and the run's."""
        _, timeout, max_memory = (
            min(filter(None, both), default=None)
            for both in zip(allowance, self.task.allowance, strict=True)
        )
        if max_memory is not None and resident() > max_memory // 2:
            _return_memory()
        return Limits(timeout, None if max_memory is None else int(max_memory))

    # Games

    def game(self, arena: Arena) -> Game:
        game = self.reduced(arena).game if arena.reductions else self._read()
        return arena.roles.applied_to(game)

    def subject(self, query: Query) -> Game:
        """The game that the answer speaks of."""
        if query.map_back and (original := self.reduced(query.arena).original):
            return query.arena.roles.applied_to(original)
        return self.game(query.arena)

    def reduced(self, arena: Arena) -> Reduced:
        for depth, reducing in enumerate(arena.reductions):
            if depth < len(self._chain) and self._chain[depth][0] == reducing:
                continue
            del self._chain[depth:]
            self._chain.append((reducing, self._reduce(reducing)))
        return self._chain[len(arena.reductions) - 1][1]

    def _reduce(self, reducing: Reducing) -> Reduced:
        name, options, roles = reducing
        original: Game | Source
        if self.registry.get(Reduction, name).takes_game:
            original = roles.applied_to(self._chain[-1][1].game if self._chain else self._read())
        else:
            original = opened(self.task.sources[0])
        return reduce(name, original, options=options, registry=self.registry)

    def _read(self) -> Game:
        if self.unreadable:
            raise self.unreadable
        if self._game is None:
            started, before = time.perf_counter(), len(self.notices)
            try:
                sources = list(map(opened, self.task.sources))
                self._game = game_from_sources(sources, self.task.reading, self.registry)
            except MwrgError as error:
                self.unreadable = None if isinstance(error, LimitError) else error
                raise
            self._read_seconds = time.perf_counter() - started
            self._read_notices = self.notices[before:]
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
            self.limits = self._limits(self._allowance)  # That time was the solve step's.
        answer = self._answer(query)
        return answer.result, answer.cached

    def confirmed(self, query: Query, result: Result) -> Result:
        """The result, proved if a third party's solver or way back had a hand in it."""
        suspect = None
        if query.map_back:
            reduction = self.registry.get(Reduction, query.arena.reductions[-1].using)
            suspect = None if is_bundled(self.registry, reduction) else title(reduction)
        if not suspect and not is_in_doubt(self.registry, result):
            return result
        with self.limits.running():
            game = self.subject(query)
        method = Method(threads=query.allowance.threads or self.task.allowance.threads)
        inquiry = inquiry_into(
            game, options_of(result.question), method, self.limits, self.registry
        )
        return confirmed(inquiry, result, suspect)

    def _read_off(self, query: Query, solved: Result) -> Result | None:
        """A check's result from the value, if the bound holds. A loss needs proofs of its own."""
        if query.bound is not None:
            bound = parse_bound(query.bound, solved.question.dimensions)
        else:
            bound = bound_for(self.game(query.arena), solved.question, None)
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
        attempt = query.key, query.allowance
        if attempt not in self._unfinished:
            try:
                self._unfinished[attempt] = self._cached_or_solved(query)
            except MwrgError as error:
                self._unfinished[attempt] = error
        found = self._unfinished[attempt]
        if isinstance(found, MwrgError):
            raise found
        if found.is_final and not query.stats:
            self._final[query.key] = found
            del self._unfinished[attempt]
        return found

    def _cached_or_solved(self, query: Query) -> SharedAnswer:
        again, entry = partial(self._solve, query), self.task.known.get(query.key)
        if entry and (answer := SharedAnswer.decoded(entry, again)):
            self.notices += answer.notices
            return answer
        before = len(self.notices)
        answer = SharedAnswer(again(), again, cached=False)
        answer.notices = list(dict.fromkeys(self._read_notices + self.notices[before:]))
        return answer

    def _solve(self, query: Query) -> Result:
        # A step may have to solve again what another asked, within that one's allowance.
        is_own = query.allowance == self._allowance
        limits = self.limits if is_own else self._limits(query.allowance)
        with limits.running():
            game = self.game(query.arena)
        threads = query.allowance.threads or self.task.allowance.threads
        method = replace(query.method, threads=threads)
        inquiry = inquiry_into(game, query.question, method, limits, self.registry)
        bound = bound_for(game, inquiry.question, query.bound) if query.is_check else None
        reduced = self.reduced(query.arena) if query.map_back else None
        if reduced:  # What the way back would refuse is better refused before a long solve.
            everywhere = query.all_vertices
            reduced.original_question(inquiry.question, bound=bound, all_vertices=everywhere)
        if query.is_check:
            result = verdict_on(inquiry, bound, query.explain)
        else:
            result = value_of(inquiry, query.all_vertices, query.epsilon, query.trace)
        note_missing_targets(game)
        if reduced:
            result = reduced.map_back(result)
        result = replace(result, stats={"read_seconds": self._read_seconds, **result.stats})
        if not result.complete:  # Its tables can be as large as the limit, so no copy would fit.
            return replace(result, values=None, trace=None)
        # Tables are read out now, once, for the cache and for the way back from the worker.
        with Limits(None, limits.max_memory).running():
            return replace(
                result,
                values=None if result.values is None else dict(result.values),
                trace=None if result.trace is None else [dict(table) for table in result.trace],
            )

    def begin(self, step: Step) -> None:
        """Forgets every answer that the step does not need. Steps that share one come in a row."""
        self._allowance, self.limits = step.allowance, self._limits(step.allowance)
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
            answer = self._final[key]
            is_wanted = key in self.task.known and answer.has_changed
            if is_wanted and not is_in_doubt(self.registry, answer.result):
                self._entries[key] = answer.encoded()
                answer.has_changed = False


def _return_memory() -> None:
    """Memory that one step has freed must not count against the next step's limit."""
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # Only glibc holds on to it, and has this function.
            ctypes.CDLL(None).malloc_trim(0)
