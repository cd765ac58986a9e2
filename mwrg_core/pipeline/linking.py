"""Resolves the ids by which steps name earlier steps, cell by cell."""

from __future__ import annotations

from pathlib import Path

from mwrg_core.errors import unknown
from mwrg_core.pipeline.matrix import MAX_STEPS, Cell, Cells, cell_path, cell_text
from mwrg_core.pipeline.plan import (
    LIMITS,
    QUESTION,
    ROLES,
    SOLVER,
    Query,
    Step,
    canonical,
    picked,
)
from mwrg_core.pipeline.written import Written

_REFERENCES = {"game": ("reduce",), "of": ("solve", "check"), "agrees_with": ("solve", "check")}
_OUTPUTS = {
    "solve": ("strategy", "certificate"),
    "check": ("strategy",),
    "reduce": ("to",),
    "export": ("to",),
}
_STORED = {"solve": ("no_worse_than",), "verify": ("file",), "export": ("strategy",)}
_SHARED = (*ROLES, *QUESTION, *SOLVER, "map_back")
_MAX_REDUCTIONS = 32


class Linker:
    """Takes the written steps in order, and collects the plan's."""

    def __init__(self, ids: list[str]) -> None:
        self.steps: list[Step] = []
        self._ids = ids
        self._earlier: dict[str, tuple[str, Cells[Step]]] = {}
        self._frontiers: dict[str, Query] = {}
        self._taken: set[str] = set()

    def add(self, own_cells: list[Written]) -> None:
        first = own_cells[0]
        if first.id in self._earlier:
            raise first.error(None, f'two steps have the id "{first.id}"')
        made = []
        for written in own_cells:
            for cell, links in self._linked(written):
                step = self._step(written, cell, links)
                if step.id in self._taken:
                    raise written.error(None, f'two steps have the id "{step.id}"')
                self._taken.add(step.id)
                self.steps.append(step)
                made.append((cell, step))
        self._earlier[first.id] = first.kind, Cells(made)

    def _linked(self, written: Written) -> list[tuple[Cell, dict[str, Step]]]:
        """A step is repeated for each cell of the steps that it names, if the cells agree."""
        found: list[tuple[Cell, dict[str, Step]]] = [(written.cell, {})]
        for key, name in picked(written.settings | written.expect, *_REFERENCES).items():
            cells = self._named(written, key, name)
            so_far, found = found, []
            for cell, links in so_far:
                for theirs, step in cells.agreeing(cell):
                    found.append(({**theirs, **cell}, links | {key: step}))
                self._require_room(written, len(found))
            if not found:
                cause = f'no cell of "{name}" agrees with {cell_text(so_far[0][0])}'
                raise written.error(key, cause)
        self._require_room(written, len(found))
        return found

    def _require_room(self, written: Written, count: int) -> None:
        if len(self.steps) + count > MAX_STEPS:
            cause = f"with every matrix spelt out, there are more than {MAX_STEPS:,} steps"
            raise written.error(None, cause)

    def _named(self, written: Written, key: str, name: str) -> Cells[Step]:
        if name not in self._earlier:
            if name in self._ids:
                raise written.error(key, f'the step "{name}" must come before this one')
            hint = " To use another file, list it at the top." if key == "game" else ""
            cause = unknown("step", name, self._earlier)
            raise written.error(key, cause if cause.endswith("?") else cause + hint)
        kind, cells = self._earlier[name]
        if kind not in _REFERENCES[key]:
            wanted = " or ".join(_REFERENCES[key])
            raise written.error(key, f'"{key}" must name a {wanted} step, but "{name}" is {kind}')
        return cells

    def _step(self, written: Written, cell: Cell, links: dict[str, Step]) -> Step:
        kind, settings = written.kind, written.settings
        base, source, other = (links.get(key) for key in _REFERENCES)
        reductions = base.reductions if base else ()
        query = source.query if source else None
        frontier = source.frontier if source else None
        limits = picked(settings, *LIMITS)
        if kind == "reduce":
            reductions = (*reductions, picked(settings, "using", "options", *ROLES))
            if len(reductions) > _MAX_REDUCTIONS:
                raise written.error("game", f"at most {_MAX_REDUCTIONS} reductions can be chained")
        elif kind in ("solve", "check"):
            own = picked(settings, "all", "epsilon", "trace", "bound", "explain", "stats")
            query = Query(kind, reductions, picked(settings, *_SHARED) | own, limits)
            frontier = self._shared_frontier(query)
        return Step(
            number=len(self.steps),
            id=f"{written.id}[{cell_text(cell)}]" if cell else written.id,
            kind=kind,
            place=written.place,
            settings=settings,
            reductions=reductions,
            query=query,
            frontier=frontier,
            limits=limits,
            needs=tuple(step.number for step in (base, source) if step),
            shows_loss=source is not None and source.expect.get("holds", True) is not True,
            expect=written.expect,
            agrees_with=other.number if other else None,
            outputs=_paths(written, cell, _OUTPUTS.get(kind, ())),
            stored=_paths(written, cell, _STORED.get(kind, ())),
            places=written.places,
        )

    def _shared_frontier(self, query: Query) -> Query | None:
        """For a check, an earlier exact solve of the same question. A solve is noted as one."""
        if picked(query.settings, "epsilon", "stats", "map_back"):
            return None
        question = canonical([query.reductions, picked(query.settings, *_SHARED)])
        if query.kind == "check":
            return self._frontiers.get(question)
        if not picked(query.settings, "all", "trace"):
            self._frontiers.setdefault(question, query)
        return None


def _paths(written: Written, cell: Cell, keys: tuple[str, ...]) -> dict[str, Path]:
    """A name that the step's own matrix gives differs from cell to cell already."""
    inherited = {option: value for option, value in cell.items() if option not in written.cell}
    paths = {}
    for key, text in picked(written.settings | written.expect, *keys).items():
        if "\0" in text or text.endswith(("/", "/.")) or Path(text).name in ("", ".."):
            raise written.error(key, f'"{text}" is not the name of a file')
        paths[key] = cell_path(Path(text), inherited if written.is_from_matrix(key) else cell)
    return paths
