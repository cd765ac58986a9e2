"""Cuts the plan into tasks, has a runner perform them, and survives the loss of workers."""

import logging
import math
import os
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise, repeat
from pathlib import Path
from typing import Any, NamedTuple

from mwrg_core import LimitError, MwrgError, Options, PluginError, Registry, Runner
from mwrg_core.api.load import companions
from mwrg_core.hooks.calling import blamed, malformed
from mwrg_pipeline.execute.cache import Cache, digest
from mwrg_pipeline.execute.task import Failure, Loaded, Performed, Reply, Task, load, opened
from mwrg_pipeline.execute.worker import Worker
from mwrg_pipeline.plan.steps import Allowance, Plan, Step, canonical

_TASKS_A_JOB = 8
"""Enough that uneven tasks even out; few enough that a game is not sent too often."""

Returned = Reply | ChildProcessError | MwrgError
"""A runner that has failed may give its error for each task that it lost, and go on."""

_log = logging.getLogger("mwrg")


class Share(NamedTuple):
    """Some steps on the plan's game of this number."""

    game: int
    steps: tuple[Step, ...]


def shares_of(plan: Plan, jobs: int) -> list[Share]:
    """Steps with one query stay together, and checks follow the solve that they are read from."""
    families: dict[object, dict[object, list[Step]]] = {}
    for step in plan.steps:
        query = step.query.key if step.query else step.number
        family = families.setdefault(step.frontier.key if step.frontier else query, {})
        family.setdefault(query, []).append(step)
    groups = [group for family in families.values() for group in family.values()]
    wanted = 1 if len(plan.games) >= 2 * jobs else math.ceil(_TASKS_A_JOB * jobs / len(plan.games))
    count = min(wanted, len(groups))
    cuts = [len(groups) * part // count for part in range(count + 1)]
    parts = [
        tuple(step for group in groups[start:end] for step in group)
        for start, end in pairwise(cuts)
    ]
    return [Share(game, steps) for game in range(len(plan.games)) for steps in parts]


@dataclass(kw_only=True)
class Dispatcher:
    plan: Plan
    runner: Runner
    options: Options
    registry: Registry
    cache: Cache | None
    allowance: Allowance
    reports: tuple[str, ...]
    update: bool
    failure: MwrgError | None = None
    """What ended the runner. The steps that it had not finished have this as their error."""
    _token: str = field(default_factory=lambda: os.urandom(16).hex())
    _loaded: dict[int, tuple[Loaded, ...]] = field(default_factory=dict)
    _contents: dict[int, str] = field(default_factory=dict)
    _noticed: set[str] = field(default_factory=set)

    def performed(self, shares: list[Share]) -> Generator[tuple[int, Step, Performed], None, None]:
        """Every step of every share, once, with its game's number."""
        is_first_try = True
        while shares:
            again = []
            with closing(self._replies(shares)) as replies:
                for (game, steps), reply in zip(shares, replies, strict=True):
                    if isinstance(reply, Reply):
                        self._keep(game, reply)
                        yield from zip(repeat(game), steps, reply.steps)
                    elif isinstance(reply, MwrgError):
                        unrun = Performed(failure=Failure.of(reply), was_run=False)
                        yield from zip(repeat(game), steps, repeat(unrun))
                    elif is_first_try:
                        # Alone, a step shows whether it is the one that ends its worker.
                        again += [Share(game, (step,)) for step in steps]
                    elif steps[0].frontier:
                        again.append(Share(game, (replace(steps[0], frontier=None),)))
                    else:
                        yield game, steps[0], Performed(failure=_crash(steps[0], reply))
            shares, is_first_try = again, False

    def _replies(self, shares: list[Share]) -> Generator[Returned, None, None]:
        """One for each share, whatever becomes of the runner."""
        count = 0
        try:
            if self.failure is None:
                with closing(self._mapped(shares)) as replies:
                    for reply in replies:
                        self.failure = reply if isinstance(reply, MwrgError) else self.failure
                        count += 1
                        yield reply
        except (MwrgError, MemoryError) as error:
            self.failure = error if isinstance(error, MwrgError) else LimitError("memory ran out")
        if self.failure is not None:
            yield from repeat(self.failure, len(shares) - count)

    def _mapped(self, shares: list[Share]) -> Generator[Returned, None, None]:
        tasks = _Tasks(self, shares)
        with blamed(self.runner):
            replies = iter(self.runner.map(Worker(self.registry), tasks, self.options))
            try:
                for _ in shares:
                    reply = next(replies, None)
                    if not isinstance(reply, Reply | ChildProcessError | MwrgError):
                        raise malformed(self.runner, f"{reply!r:.80}")
                    yield reply
            finally:
                if isinstance(replies, Generator):
                    replies.close()

    def task(self, share: Share) -> Task:
        game = self.plan.games[share.game]
        if share.game not in self._loaded:
            sources, paths = tuple(map(load, game.paths)), game.paths
            with suppress(MwrgError):  # The worker meets the same error, and reports it.
                beside = companions(list(map(opened, sources)), game.reading.format, self.registry)
                paths = (*paths, *map(Path, beside))
                sources += tuple(map(load, paths[len(sources) :]))
            parts = [x.cause if isinstance(x, Failure) else x.data for x in sources]
            # A reader may take a hint from the ending, or a dimension's name from the file's.
            names = [path.name for path in paths]
            content = digest(canonical([game.reading, names]), *parts)
            if self._contents.setdefault(share.game, content) != content:
                sources = (Failure(2, "changed during the run", str(game.paths[0])),)
            self._loaded = {share.game: sources}
        known = {}
        if self.cache and self.cache.takes_game(self._loaded[share.game], game.reading):
            queries = {x.key: x for step in share.steps for x in (step.query, step.frontier) if x}
            content = self._contents[share.game]
            known = {
                k: self.cache.get(content, k) for k, x in queries.items() if self.cache.takes(x)
            }
        return Task(
            token=f"{self._token} {share.game}",
            sources=self._loaded[share.game],
            reading=game.reading,
            steps=share.steps,
            proofs={
                step.number: load(path)
                for step in share.steps
                if (path := self.plan.stored_path(game, step))
            },
            known=known,
            update=self.update,
            allowance=self.allowance,
            reports=self.reports,
        )

    def _keep(self, game: int, reply: Reply) -> None:
        notices = list(reply.notices)
        if self.cache and reply.versions != self.cache.versions:
            notices.append("a worker has other plugins or versions, so its solves are not cached")
        elif self.cache:
            for query, entry in reply.entries.items():
                self.cache.put(self._contents[game], query, entry)
        for notice in notices:
            if notice not in self._noticed:
                self._noticed.add(notice)
                _log.warning("%s", notice)


class _Tasks(Sequence[Task]):
    """Tasks made as they are taken, so that only the games in hand are in memory."""

    def __init__(self, dispatcher: Dispatcher, shares: list[Share]) -> None:
        self._dispatcher = dispatcher
        self._shares = shares

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return _Tasks(self._dispatcher, self._shares[index])
        return self._dispatcher.task(self._shares[index])

    def __len__(self) -> int:
        return len(self._shares)


def _crash(step: Step, error: ChildProcessError) -> Failure:
    what = "the step"
    if step.kind == "reduce":
        what = f'reduction "{step.arena.reductions[-1].using}"'
    elif step.export:
        what = f'exporter "{step.export.format}"'
    elif step.query and step.query.method.solver and not step.of:
        what = f'solver "{step.query.method.solver}"'
    return Failure.of(PluginError(f"{what} crashed its worker, twice: {error}"))
