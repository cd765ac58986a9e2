"""Resolves the ids by which steps name earlier steps, cell by cell."""

from dataclasses import replace
from pathlib import Path

from mwrg_core.base.errors import unknown
from mwrg_core.model.question import set_options
from mwrg_core.solving.inquiry import Method
from mwrg_pipeline.plan.drafts import Draft, picked
from mwrg_pipeline.plan.matrix import MAX_STEPS, Cell, Cells, cell_path, cell_text
from mwrg_pipeline.plan.steps import Allowance, Arena, Export, Query, Reducing, Step

_REFERENCES = {"game": ("reduce",), "of": ("solve", "check"), "agrees_with": ("solve", "check")}
_OUTPUTS = {
    "solve": ("strategy", "certificate"),
    "check": ("strategy",),
    "reduce": ("to",),
    "export": ("to",),
}
_STORED = {"solve": ("no_worse_than",), "verify": ("file",), "export": ("strategy",)}
_MAX_REDUCTIONS = 32


class Linker:
    """Takes the written steps in order, and collects the plan's."""

    def __init__(self, ids: list[str]) -> None:
        self.steps: list[Step] = []
        self._ids = ids
        self._earlier: dict[str, tuple[str, Cells[Step]]] = {}
        self._frontiers: dict[str, Query] = {}
        self._taken: set[str] = set()

    def add(self, own_cells: list[Draft]) -> None:
        first = own_cells[0]
        if first.id in self._earlier:
            raise first.error(None, f'two steps have the id "{first.id}"')
        made = []
        for draft in own_cells:
            for cell, links in self._linked(draft):
                step = self._step(draft, cell, links)
                if step.id in self._taken:
                    raise draft.error(None, f'two steps have the id "{step.id}"')
                self._taken.add(step.id)
                self.steps.append(step)
                made.append((cell, step))
        self._earlier[first.id] = first.kind, Cells(made)

    def _linked(self, draft: Draft) -> list[tuple[Cell, dict[str, Step]]]:
        """A step is repeated for each cell of the steps that it names, if the cells agree."""
        found: list[tuple[Cell, dict[str, Step]]] = [(draft.cell, {})]
        for key, name in picked(draft.settings | draft.expect, *_REFERENCES).items():
            cells = self._named(draft, key, name)
            so_far, found = found, []
            for cell, links in so_far:
                for theirs, step in cells.agreeing(cell):
                    found.append(({**theirs, **cell}, links | {key: step}))
                self._require_room(draft, len(found))
            if not found:
                cause = f'no cell of "{name}" agrees with {cell_text(so_far[0][0])}'
                raise draft.error(key, cause)
        self._require_room(draft, len(found))
        return found

    def _require_room(self, draft: Draft, count: int) -> None:
        if len(self.steps) + count > MAX_STEPS:
            cause = f"with every matrix spelt out, there are more than {MAX_STEPS:,} steps"
            raise draft.error(None, cause)

    def _named(self, draft: Draft, key: str, name: str) -> Cells[Step]:
        if name not in self._earlier:
            if name in self._ids:
                raise draft.error(key, f'the step "{name}" must come before this one')
            hint = " To use another file, list it at the top." if key == "game" else ""
            cause = unknown("step", name, self._earlier)
            raise draft.error(key, cause if cause.endswith("?") else cause + hint)
        kind, cells = self._earlier[name]
        if kind not in _REFERENCES[key]:
            wanted = " or ".join(_REFERENCES[key])
            raise draft.error(key, f'"{key}" must name a {wanted} step, but "{name}" is {kind}')
        return cells

    def _step(self, draft: Draft, cell: Cell, links: dict[str, Step]) -> Step:
        kind, settings = draft.kind, draft.settings
        base, source, other = (links.get(key) for key in _REFERENCES)
        arena = Arena(base.arena.reductions if base else (), draft.roles)
        query = source.query if source else None
        frontier = source.frontier if source else None
        allowance = Allowance(**picked(settings, *Allowance._fields))
        if kind == "reduce":
            own = Reducing(settings["using"], settings["options"], draft.roles)
            arena = Arena((*arena.reductions, own))
            if len(arena.reductions) > _MAX_REDUCTIONS:
                raise draft.error("game", f"at most {_MAX_REDUCTIONS} reductions can be chained")
        elif kind in ("solve", "check"):
            query = Query(
                arena=arena,
                question=set_options(settings),
                method=Method(**picked(settings, "solver", "solver_options")),
                all_vertices="all" in settings,
                is_check=kind == "check",
                explain=settings.get("explain", kind == "check"),
                allowance=allowance,
                **picked(settings, "map_back", "stats", "epsilon", "trace", "bound"),
            )
            frontier = self._shared_frontier(query)
        outputs = _paths(draft, cell, _OUTPUTS.get(kind, ()))
        options = settings["options"] if kind == "export" else None
        return Step(
            number=len(self.steps),
            id=f"{draft.id}[{cell_text(cell)}]" if cell else draft.id,
            kind=kind,
            place=draft.place,
            arena=arena,
            of=settings.get("of"),
            query=query,
            frontier=frontier,
            point=settings.get("point"),
            export=Export(outputs["to"], settings["format"], options) if "to" in outputs else None,
            allowance=allowance,
            needs=tuple(step.number for step in (base, source) if step),
            shows_loss=source is not None and source.expect.get("holds", True) is not True,
            expect=draft.expect,
            needs_proof="trust_solver" not in settings
            and (kind == "check" or bool(draft.expect.keys() - {"agrees_with"})),
            agrees_with=other.number if other else None,
            outputs=outputs,
            stored=_paths(draft, cell, _STORED.get(kind, ())),
            places=draft.places,
        )

    def _shared_frontier(self, query: Query) -> Query | None:
        """For a check, an earlier exact solve of the same question. A solve is noted as one."""
        if query.epsilon or query.stats or query.map_back or query.all_vertices or query.trace:
            return None
        if query.is_check:
            solve = replace(query, is_check=False, bound=None, explain=False)
            return self._frontiers.get(solve.key)
        self._frontiers.setdefault(query.key, query)
        return None


def _paths(draft: Draft, cell: Cell, keys: tuple[str, ...]) -> dict[str, Path]:
    """A name that the step's own matrix gives differs from cell to cell already."""
    inherited = {option: value for option, value in cell.items() if option not in draft.cell}
    paths = {}
    for key, text in picked(draft.settings | draft.expect, *keys).items():
        if "\0" in text or text.endswith(("/", "/.")) or Path(text).name in ("", ".."):
            raise draft.error(key, f'"{text}" is not the name of a file')
        paths[key] = cell_path(Path(text), inherited if draft.is_from_matrix(key) else cell)
    return paths
