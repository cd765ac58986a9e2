"""A worker's part in the gate: the strategies to store, and why a stored one no longer serves."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from typing import Any, Protocol, runtime_checkable

from mwrg_core import Document, Game, InputError, MwrgError, Options, Reader, Result, Source
from mwrg_core.api.load import _recognised
from mwrg_core.api.solve import inquiry_into, value_of
from mwrg_core.api.verify import explicit, require_sound
from mwrg_core.documents.stored import result_in
from mwrg_core.model.question import options_of
from mwrg_core.solving.inquiry import Method, comparison
from mwrg_pipeline.execute.task import opened
from mwrg_pipeline.execute.workspace import Workspace
from mwrg_pipeline.gate.causes import Cause, causes_of
from mwrg_pipeline.gate.losses import Guarantee, guarantees, lost
from mwrg_pipeline.gate.memo import Memo, spread
from mwrg_pipeline.plan.steps import Query, Step

_EXPLAINED = 5
"""How many lost guarantees get their cause."""
_EDGES_SOLVED = 1_000_000
"""With `all`, each further start takes a solve. Together they have at most this many edges."""
_DAMAGE = (MwrgError, LookupError, TypeError, ValueError, AttributeError)

_log = logging.getLogger("mwrg")


@runtime_checkable
class _KnowsLines(Protocol):
    def edge_line(self, source: Source, options: Options, edge: int) -> int | None: ...


def strategies_to_store(workspace: Workspace, query: Query, result: Result) -> dict[str, Any]:
    memo, wanted = Memo(), list(guarantees(result))
    try:
        with workspace.limits.running():
            if query.map_back and workspace.reduced(query.arena).original is None:
                return {}
            _fill(memo, workspace, workspace.subject(query), result, wanted)
    except MwrgError as error:
        _log.warning("not every strategy is stored, so a loss may come without a cause: %s", error)
    return memo.to_dict() if memo.starts else {}


def _fill(
    memo: Memo, workspace: Workspace, game: Game, result: Result, wanted: Sequence[Guarantee]
) -> None:
    @cache
    def solved_from(start: str | None) -> tuple[Game, Result]:
        if start == result.start:
            return game, result
        moved, asked = game.with_roles(initial=start), options_of(result.question)
        method = Method(threads=workspace.task.allowance.threads, wants_strategy=True)
        return moved, value_of(inquiry_into(moved, asked, method, workspace.limits, registry))

    registry = workspace.registry
    first = len(result.value or ())
    further = _EDGES_SOLVED // (game.edge_count + 1000) if len(wanted) > first else 0
    for guarantee in (*spread(wanted[:first]), *islice(spread(wanted[first:]), further)):
        if memo.is_full:
            return
        own, found = solved_from(guarantee.start)
        strategy = found.strategy(guarantee.point)
        require_sound(own, strategy, found.solver, registry)
        part, numbered = explicit(own, strategy, registry)
        memo.add(part, guarantee, numbered)


def causes_of_losses(
    workspace: Workspace, step: Step, query: Query, result: Result
) -> dict[Guarantee, list[Cause]]:
    """Whatever is wrong with the stored result itself is for the judge to say."""
    try:
        document = Document.parse(opened(workspace.task.proofs[step.number]))
        losses = lost(result, result_in(document), workspace.registry)
    except InputError:
        return {}
    found: dict[Guarantee, list[Cause]] = {}
    if losses and "strategies" in document.data:
        try:
            with workspace.limits.running():
                memo = Memo.from_dict(document.conform("result")["strategies"])
                game = workspace.subject(query)
                order = comparison(result.question, workspace.registry)
                is_as_read = len(query.arena.reductions) == query.map_back and not game._is_implicit
                locate = cache(partial(_edge_place, workspace)) if is_as_read else lambda _: None
                for loss in [loss for loss in losses if loss in memo.starts][:_EXPLAINED]:
                    found[loss] = list(causes_of(loss, memo, game, result.question, order, locate))
        except _DAMAGE as error:
            why = error if isinstance(error, MwrgError) else "its strategies are damaged"
            _log.warning("%s: the cause of the loss is not shown: %s", document.source.name, why)
    return found


def _edge_place(workspace: Workspace, edge: int) -> tuple[str, int] | None:
    source, (format, options, _) = opened(workspace.task.sources[0]), workspace.task.reading
    reader = workspace.registry.get(Reader, format or _recognised(source, workspace.registry))
    line = None
    with suppress(*_DAMAGE):
        if isinstance(reader, _KnowsLines):
            line = reader.edge_line(source, options or {}, edge)
        elif reader.name in ("json", "yaml"):
            line = Document.parse(source).line(("edges", edge))
    return None if line is None else (source.name, line)
