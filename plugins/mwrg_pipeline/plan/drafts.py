"""The steps as the file writes them: one entry for each cell of a step's own matrix."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from mwrg_core import Document, InputError
from mwrg_core.base.errors import unknown
from mwrg_core.documents.schema import load_schema
from mwrg_core.model.mission import MISSION_KEYS
from mwrg_core.model.roles import Roles
from mwrg_pipeline.plan.matrix import MAX_STEPS, Cell, cell_text, value_text
from mwrg_pipeline.plan.steps import Place

ROLES = ("from", "targets", "player2", "player2_file", *MISSION_KEYS)
KINDS = ("solve", "check", "verify", "reduce", "export")


@dataclass(frozen=True, kw_only=True)
class Draft:
    """Options, each with the place where the file gives it."""

    document: Document
    place: Place
    settings: dict[str, Any]
    places: dict[str, Place]
    kind: str = ""
    id: str = ""
    expect: dict[str, Any] = field(default_factory=dict)
    cell: Cell = field(default_factory=dict)

    def error(self, key: str | None, cause: str) -> InputError:
        return self.document.error(self.places.get(key or "", self.place), cause)

    @contextmanager
    def at(self, key: str) -> Iterator[None]:
        """Blames the option `key` for bad input that is found in the block."""
        try:
            yield
        except InputError as error:
            if error.line is not None:
                raise
            raise self.error(key, str(error)) from None

    def is_from_matrix(self, key: str) -> bool:
        return "matrix" in self.places[key]

    @property
    def roles(self) -> Roles:
        return Roles(initial=self.settings.get("from"), **picked(self.settings, *ROLES[1:]))


def picked(settings: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: settings[key] for key in keys if key in settings}


def places_of(settings: Mapping[str, Any], place: Place) -> dict[str, Place]:
    return {key: (*place, key) for key in settings}


def drafts_of(document: Document, number: int, data: Mapping[str, Any]) -> list[Draft]:
    place: Place = ("steps", number)
    kinds = [kind for kind in KINDS if kind in data]
    if len(kinds) != 1:
        found = f"this one has {' and '.join(kinds) or 'none'}"
        raise document.error(place, f"a step has exactly one of {', '.join(KINDS)}, but {found}")
    kind = kinds[0]
    settings, expect = dict(data[kind] or {}), dict(data.get("expect", {}))
    step = Draft(
        document=document,
        place=place,
        kind=kind,
        id=data.get("id", f"{kind}-{number + 1}"),
        settings=settings,
        expect=expect,
        places=places_of(settings, (*place, kind)) | places_of(expect, (*place, "expect")),
    )
    if "matrix" not in data:
        return [step]
    matrix = data["matrix"]
    is_list = isinstance(matrix, list)
    count = len(matrix) if is_list else math.prod(map(len, matrix.values()))
    if count > MAX_STEPS:
        cause = f"the matrix has {count:,} cells, and a pipeline has at most {MAX_STEPS:,}"
        raise document.error((*place, "matrix"), cause)
    cells = list(_listed(step, matrix) if is_list else _combined(step, matrix))
    seen = set()
    for cell in cells:
        if (values := frozenset(cell.cell.items())) in seen:
            raise document.error((*place, "matrix"), f"the matrix has {cell_text(cell.cell)} twice")
        seen.add(values)
    return cells


def _combined(step: Draft, matrix: Mapping[str, list[Any]]) -> Iterator[Draft]:
    axes = []
    for option, values in matrix.items():
        places = [(*step.place, "matrix", option, index) for index in range(len(values))]
        _require_free(step, option, places[0][:-1])
        axes.append([(option, _typed(step, option, place), place) for place in places])
    for choice in product(*axes):
        yield _with_cell(step, list(choice))


def _listed(step: Draft, matrix: list[Mapping[str, Any]]) -> Iterator[Draft]:
    for index, entry in enumerate(matrix):
        places = places_of(entry, (*step.place, "matrix", index))
        own = step
        if place := places.pop("expect", None):
            expect = step.document.conform(_rule("expect"), place)
            own = replace(
                step, expect=step.expect | expect, places=step.places | places_of(expect, place)
            )
        for option, place in places.items():
            _require_free(step, option, place)
        yield _with_cell(own, [(key, _typed(step, key, at), at) for key, at in places.items()])


def _with_cell(step: Draft, choice: list[tuple[str, Any, Place]]) -> Draft:
    return replace(
        step,
        settings=step.settings | {option: value for option, value, _ in choice},
        places=step.places | {option: place for option, _, place in choice},
        cell={option: value_text(value) for option, value, _ in choice},
    )


def _require_free(step: Draft, option: str, place: Place) -> None:
    options = load_schema("pipeline")["$defs"][step.kind]["properties"]
    if option not in options:
        raise step.document.error(place, unknown(f"option of {step.kind}", option, options))
    if option in step.settings:
        raise step.document.error(place, f'"{option}" is both in the step and in its matrix')


def _typed(step: Draft, option: str, place: Place) -> Any:
    return step.document.conform(_rule(step.kind, option), place)


def _rule(name: str, option: str | None = None) -> dict[str, Any]:
    definitions = load_schema("pipeline")["$defs"]
    rule = definitions[name] if option is None else definitions[name]["properties"][option]
    return {**rule, "$defs": definitions}
