"""Puts the data, the styles and the scripts into one file.

Python decides what a report says; the scripts in `assets` only show it. Every weight reaches them
as text, because a JavaScript number would round it.
"""

import html
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib.resources import files
from pathlib import PurePath
from string import Template
from typing import Any

from mwrg_core import InputError, Subject, forwards
from mwrg_html.answer import answer_data
from mwrg_html.arena import arena_data

_STYLES = ("page.css", "figures.css")
_SCRIPTS = ("exact.js", "dom.js", "plot.js", "arena.js", "play.js", "answer.js", "report.js")


def single_page(subject: Subject, may_solve: bool) -> bytes:
    subject = _from_its_start(subject)
    game = subject.game
    title = game.name or (PurePath(game.file).name if game.file else "Game")
    answer = answer_data(subject, may_solve)
    data = {"title": title, "arena": arena_data(subject), "answer": answer}
    return _page(data, [answer["headline"], *answer["details"]])


def part(subject: Subject) -> bytes:
    subject = _from_its_start(subject)
    return json.dumps([arena_data(subject), answer_data(subject, may_solve=True)]).encode()


def run_page(run: Mapping[str, Any], parts: Mapping[tuple[int, int], bytes]) -> bytes:
    arenas: dict[str, int] = {}  # Steps on one game share its arena.
    games, verdicts = [], []
    for game_place, game in enumerate(run["games"]):
        steps = []
        for step_place, step in enumerate(game["steps"]):
            shown = {key: step.get(key) for key in ("id", "kind", "status", "message", "files")}
            if content := parts.get((game_place, step_place)):
                arena, shown["answer"] = json.loads(content)
                shown["arena"] = arenas.setdefault(json.dumps(arena), len(arenas))
            steps.append(shown)
            verdicts.append(f"{game['game']}, {step['id']}: {step['status']}")
        games.append({"name": game["game"], "steps": steps})
    title = run.get("pipeline") or "Pipeline"
    return _page({"title": title, "games": games, "arenas": [*map(json.loads, arenas)]}, verdicts)


def _from_its_start(subject: Subject) -> Subject:
    """The strategy or the result may have been found from another vertex than the game's own."""
    if subject.game._is_implicit and (subject.strategy or subject.result):
        subject = forwards.explicit_subject(subject, None)
    game, strategy, result = subject.game, subject.strategy, subject.result
    starts = {strategy and strategy.states[strategy.start].vertex, result and result.start} - {None}
    if len(starts) > 1 or (strategy and result and strategy.question != result.question):
        raise InputError("the strategy and the result answer different questions")
    return replace(subject, game=game.with_roles(initial=starts.pop())) if starts else subject


def _page(data: Mapping[str, Any], verdicts: Iterable[str]) -> bytes:
    page = Template(_assets(["report.html"])).substitute(
        title=html.escape(data["title"]),
        verdicts="\n".join(f"<li>{html.escape(line)}</li>" for line in verdicts),
        styles=_assets(_STYLES),
        scripts=_assets(_SCRIPTS),
        # Without a `<`, nothing in the data can end its element or open a comment.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
    return page.encode(errors="backslashreplace")


def _assets(names: Iterable[str]) -> str:
    folder = files("mwrg_html") / "assets"
    return "\n".join((folder / name).read_text(encoding="utf-8") for name in names)
