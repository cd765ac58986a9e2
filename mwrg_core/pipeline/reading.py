"""From a pipeline file to a plan. Whatever is wrong with the file is found here."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from mwrg_core.files.document import Document
from mwrg_core.files.source import Source
from mwrg_core.pipeline.games import games_of
from mwrg_core.pipeline.linking import Linker
from mwrg_core.pipeline.matrix import MAX_CASES
from mwrg_core.pipeline.plan import Plan
from mwrg_core.pipeline.rules import Rules
from mwrg_core.pipeline.written import written_step
from mwrg_core.plugin.registry import Registry


def read_plan(file: Path, out: Path, registry: Registry) -> Plan:
    document = Document.parse(Source.read(file))
    if isinstance(document.data, dict) and document.data.get("format") == "mwrg-game/1":
        cause = "this is a game, not a pipeline: try mwrg solve, or mwrg init for a pipeline"
        raise document.error(("format",), cause)
    data = document.conform("pipeline")
    rules = Rules(file.parent, registry)
    games = games_of(document, data["game"], file, out, rules)
    linker = Linker([step["id"] for step in data["steps"] if "id" in step])
    for number, step in enumerate(data["steps"]):
        cells = written_step(document, number, step)
        for cell in cells:
            rules.apply_to_step(cell)
        linker.add(cells)
    if len(games) * len(linker.steps) > MAX_CASES:
        size = f"{len(games):,} games times {len(linker.steps):,} steps"
        raise document.error(("game",), f"{size} is more than {MAX_CASES:,} cases")
    return Plan(
        file, tuple(games), tuple(linker.steps), tuple(rules.vertex_files), cache(document.line)
    )
