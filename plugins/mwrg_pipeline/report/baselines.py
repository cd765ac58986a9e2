"""The stored results of `no_worse_than`: holding a game to its own, and updating them."""

import logging
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from mwrg_core import InputError, Point, Registry, Result, json_text, load_result
from mwrg_core.model.text import CANNOT_WIN
from mwrg_core.model.vectors import counted, describe
from mwrg_pipeline.execute.task import Performed
from mwrg_pipeline.gate.causes import Cause
from mwrg_pipeline.gate.losses import (
    Guarantee,
    as_budget,
    differences,
    guarantees,
    lost,
    value_from,
)
from mwrg_pipeline.plan.steps import GameFiles, Plan
from mwrg_pipeline.plan.stored import Baseline, Owner, owner_of
from mwrg_pipeline.report.expectations import SHOWN, shortened
from mwrg_pipeline.report.outputs import Outputs

_LISTED = 200
"""How many of the guarantees that an update gives up are spelt out."""


class Regression(NamedTuple):
    lines: list[str]
    causes: list[Cause]


@dataclass
class Baselines:
    plan: Plan
    outputs: Outputs
    registry: Registry
    update: bool
    notes: dict[str, None] = field(default_factory=dict)
    _updated: set[Path] = field(default_factory=set)
    _heeded: set[Path] = field(default_factory=set)
    """The stand-ins that some game could be compared with."""

    def regression(
        self, game: GameFiles, name: Path, result: Result, done: Performed
    ) -> Regression:
        """Where several steps name one file, `--update` stores the first's result."""
        baseline = self.plan.store.baselines[name][game.name]
        if self.update and baseline.path not in self._updated:
            self._store(
                owner_of(game.name, self.plan.file, name), baseline, result, done.strategies
            )
            return Regression([], [])
        path = self._held_to(baseline, result)
        if path is None:
            cause = "there is no such stored result: --update writes it"
            raise InputError(cause, str(baseline.path))
        owner = self.plan.store.owners.get(path, Owner()).game
        if path == baseline.stand_in:
            self._note(f"{path} does not say which game it is of, so {game.name} is held to it")
        elif owner not in (None, game.name) and path not in self._updated:
            self._note(f"{path} is of {owner}, which is gone, so {game.name} is held to it")
        stored = load_result(path)
        try:
            losses = lost(result, stored, self.registry)
        except InputError as error:
            raise InputError(error.cause, str(path)) from None
        causes = {} if self.update else done.causes
        lines = [f"{counted(len(losses), 'guarantee')} of {path} no longer met"] if losses else []
        shown = sorted(losses, key=lambda loss: loss not in causes)[: SHOWN + 1]
        shown = shown if len(shown) == len(losses) else shown[:SHOWN]
        for loss in shown:
            lines.append(_line("lost", loss, stored, result))
            lines += [f"  {_with_place(cause)}" for cause in causes.get(loss, ())]
        lines += [f"and {len(losses) - len(shown):,} more"] * (len(losses) > len(shown))
        return Regression(lines, [cause for loss in shown for cause in causes.get(loss, ())])

    def _held_to(self, baseline: Baseline, result: Result) -> Path | None:
        if baseline.path.exists():
            return baseline.path
        if baseline.stand_in and not differences(result, load_result(baseline.stand_in)):
            self._heeded.add(baseline.stand_in)
            return baseline.stand_in
        return None

    def _store(
        self, owner: Owner, baseline: Baseline, result: Result, strategies: dict[str, Any]
    ) -> None:
        path, data = baseline.path, replace(result, memory=None, trace=None).to_dict()
        data = {
            "format": None,
            **owner._asdict(),
            **data,
            **({"strategies": strategies} if strategies else {}),
        }
        content = json_text(data).encode()
        try:
            former = self._held_to(baseline, result)
            stored = former and load_result(former)
        except InputError as error:
            cause = "is not a stored result, so --update leaves it alone: delete it first"
            raise InputError(cause, error.file) from None
        if not path.exists() or path.read_bytes() != content:
            self.outputs.update(path, content)
            self._note(f"updated {path}", *(self._given_up(stored, result) if stored else ()))
        self._updated.add(path)

    def _given_up(self, stored: Result, result: Result) -> list[str]:
        if found := differences(result, stored):
            heading = f"it answered another question: {'; '.join(found)}"
            return [heading, *_listed("gives up", guarantees(stored), stored)]
        if stored.values is not None and result.values is None:
            losses = lost(result, replace(stored, values=None), self.registry)
            others = (x for x in guarantees(stored) if x.start != result.start)
            return _listed("gives up", losses, stored, result) + _listed("gives up", others, stored)
        return _listed("gives up", lost(result, stored, self.registry), stored, result)

    def finish(self) -> None:
        """Tells of each stored result whose game has gone. `--update` removes those of its own."""
        pending: dict[Path, list[Path]] = {}
        for games in self.plan.store.baselines.values():
            for path, stand_in in games.values():
                if stand_in:
                    pending.setdefault(stand_in, []).append(path)
        orphans = list(self.plan.store.orphans)
        for stand_in, paths in pending.items():
            is_replaced = self._updated.issuperset(paths)
            if is_replaced and stand_in in self._heeded:
                self.outputs.remove(stand_in)
                self._note(f"removed {stand_in}: each game now has a stored result of its own")
            elif is_replaced:
                orphans.append(stand_in)
        for path in orphans:
            with suppress(InputError):  # Another file may have the same name.
                self._orphaned(path, load_result(path))

    def _orphaned(self, path: Path, stored: Result) -> None:
        game, pipeline = self.plan.store.owners[path]
        is_gone = game not in (None, *(other.name for other in self.plan.games))
        what = f"of {game}, which is gone" if is_gone else "in use for none of the games"
        if self.update and pipeline:
            self.outputs.remove(path)
            listed = _listed("gives up", guarantees(stored), stored)
            self._note(f"removed {path}, which was {what}", *listed)
            return
        count = counted(sum(1 for _ in guarantees(stored)), "guarantee")
        cure = "--update removes it" if pipeline else "Delete it if that is meant"
        listed = _listed("gives up", guarantees(stored), stored) if self.update else []
        self._note(f"{path} is {what}, so nothing checks its {count}. {cure}", *listed)

    def _note(self, first: str, *details: str) -> None:
        note = "\n  ".join([first, *details])
        if note not in self.notes:
            self.notes[note] = None
            logging.getLogger("mwrg").warning("%s", note)


def _listed(
    verb: str, items: Iterable[Guarantee], stored: Result, result: Result | None = None
) -> list[str]:
    return shortened([_line(verb, item, stored, result) for item in items], _LISTED)


def _line(verb: str, guarantee: Guarantee, stored: Result, result: Result | None) -> str:
    (start, point), dimensions = guarantee, stored.question.dimensions
    text = (
        f"{verb}{'' if stored.values is None else f' from {start}'}: {describe(point, dimensions)}"
    )
    if result is None:
        return text
    new = value_from(result, start)
    return f"{text} (now: {describe(_nearest(point, new), dimensions) if new else CANNOT_WIN})"


def _nearest(point: Point, frontier: Sequence[Point]) -> Point:
    def excess(other: Point) -> Any:
        return sum(max(0, x - y) for x, y in zip(as_budget(other), as_budget(point), strict=True))

    return min(frontier, key=excess)


def _with_place(cause: Cause) -> str:
    return cause.text if cause.place is None else "{}:{}: {}".format(*cause.place, cause.text)
