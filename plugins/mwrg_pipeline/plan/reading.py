"""From a pipeline file to a plan."""

from functools import cache
from pathlib import Path

from mwrg_core import Document, Registry, Source
from mwrg_pipeline.plan.drafts import drafts_of
from mwrg_pipeline.plan.games import folders_of, games_of
from mwrg_pipeline.plan.linking import Linker
from mwrg_pipeline.plan.matrix import MAX_CASES
from mwrg_pipeline.plan.steps import Plan
from mwrg_pipeline.plan.stored import store_of
from mwrg_pipeline.plan.validation import Rules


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
        cells = drafts_of(document, number, step)
        for cell in cells:
            rules.apply_to_step(cell)
        linker.add(cells)
    if len(games) * len(linker.steps) > MAX_CASES:
        size = f"{len(games):,} games times {len(linker.steps):,} steps"
        raise document.error(("game",), f"{size} is more than {MAX_CASES:,} cases")
    stored = dict.fromkeys(pair for step in linker.steps for pair in step.stored.items())
    store = store_of(
        file,
        {game.name: folders_of(game) for game in games},
        baselines=[path for key, path in stored if key == "no_worse_than"],
        proofs=[path for key, path in stored if key != "no_worse_than"],
    )
    vertex_files = tuple(rules.vertex_files)
    return Plan(file, tuple(games), tuple(linker.steps), vertex_files, cache(document.line), store)
