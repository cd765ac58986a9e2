"""A run as JUnit XML, as a Markdown summary, and as GitHub's annotations."""

from __future__ import annotations

import os
import re
from collections import Counter
from itertools import accumulate
from pathlib import Path

from mwrg_core import Run, StepRun
from mwrg_core.base.terminal import printable
from mwrg_core.model.vectors import describe

_JUNIT_TAGS = {"failed": "failure", "error": "error", "limit": "error", "skipped": "skipped"}
_MARKS = {"passed": "✅", "failed": "❌", "error": "💥", "limit": "⏱️", "skipped": "⏭️"}
_MARKDOWN_BYTES = 900_000
"""GitHub drops a job summary of more than 1 MiB."""
_NOTES = 500
_ANNOTATIONS = 5
"""For one step. GitHub shows only ten errors of a command."""


def junit_xml(run: Run) -> bytes:
    """One suite for each game, and one case for each step. There are no times: runs are equal."""
    from xml.etree import ElementTree as Xml

    def counts(steps: list[StepRun]) -> dict[str, str]:
        tags = Counter(_JUNIT_TAGS.get(step.status) for step in steps)
        figures = {"failures": tags["failure"], "errors": tags["error"], "skipped": tags["skipped"]}
        return {name: str(count) for name, count in {"tests": len(steps), **figures}.items()}

    root = Xml.Element("testsuites", {"name": printable(run.pipeline), **counts(run.steps)})
    for game, steps in run.games.items():
        name = printable(game)
        suite = Xml.SubElement(root, "testsuite", {"name": name, **counts(list(steps.values()))})
        for step in steps.values():
            file, line = step.place
            case = Xml.SubElement(suite, "testcase", classname=name, name=printable(step.id))
            case.attrib |= {"file": printable(file), "line": str(line)} if file else {}
            lines = step.lines()
            if tag := _JUNIT_TAGS.get(step.status):
                detail = Xml.SubElement(case, tag, message=lines[0], type=step.status)
            else:
                detail = Xml.SubElement(case, "system-out")
            detail.text = "\n".join(lines)
    if notes := _notes(run):
        Xml.SubElement(root[0], "system-err").text = "\n".join(notes)
    Xml.indent(root)
    return bytes(Xml.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def markdown_summary(run: Run) -> str:
    """What went wrong comes first and in full. What passed follows, in a table."""
    steps = run.steps
    mark = _MARKS["passed" if run.passed else "failed"]
    blocks = [f"## {mark} {_markdown(run.pipeline)}: {run.tally}\n"]
    for step in steps:
        if step.exit_code:
            title = f"{_MARKS[step.status]} {_markdown(step.id)} on {_markdown(step.game)}"
            blocks.append(_section(title, step.lines()))
    if notes := _notes(run):
        blocks.append(
            _section("⚠️ Stored results", notes[:_NOTES] + ["..."] * (len(notes) > _NOTES))
        )
    blocks.append("\n| Game | Step | Status | Answer |\n|---|---|---|---|\n")
    for step in steps:
        status = f"{_MARKS[step.status]} {step.status}"
        cells = (_markdown(step.game), _markdown(step.id), status, _markdown(_headline(step)))
        blocks.append(f"| {' | '.join(cells)} |\n")
    sizes = accumulate(len(block.encode()) for block in blocks)
    kept = [block for block, size in zip(blocks, sizes, strict=True) if size <= _MARKDOWN_BYTES]
    return "".join(kept) + ("" if kept == blocks else "\nThe rest is left out, for its size.\n")


def _section(title: str, lines: list[str]) -> str:
    text = "\n".join(lines)
    fence = "`" * max([3, *(len(ticks) + 1 for ticks in re.findall("`+", text))])
    return f"\n### {title}\n\n{fence}text\n{text}\n{fence}\n"


def _notes(run: Run) -> list[str]:
    return [printable(line) for note in run._notes for line in note.split("\n")]


def _headline(step: StepRun) -> str:
    """The first line, with a short value spelt out."""
    first, result = step.lines()[0], step.result
    if step.message or result is None or not result.value or len(result.value) > 4:
        return first
    points = "; ".join(describe(point, result.question.dimensions) for point in result.value)
    return f"{first} ({points})"


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$#@!])", r"\\\1", printable(text))


def github_annotation(step: StepRun) -> str:
    """The workflow commands that mark the step's line, and each edge that lost it a guarantee."""
    marks = {**step._edges, step.place: "\n".join(step.lines())}
    places = sorted(marks, key=step.place.__ne__)[:_ANNOTATIONS]
    return "\n".join(_annotation(step, *place, marks[place]) for place in places)


def _annotation(step: StepRun, file: str, line: int, message: str) -> str:
    workspace = Path(os.environ.get("GITHUB_WORKSPACE", ".")).absolute()
    path = Path(os.path.abspath(file))
    properties = {
        "file": (
            path.relative_to(workspace) if path.is_relative_to(workspace) else path
        ).as_posix(),
        "line": str(line),
        "title": f"{step.id} on {step.game}: {step.status}",
    }
    listed = ",".join(f"{key}={_escaped(text, ':,')}" for key, text in properties.items())
    return f"::error {listed}::{_escaped(message)}"


def _escaped(text: str, more: str = "") -> str:
    return re.sub(f"[%\r\n{more}]", lambda match: f"%{ord(match[0]):02X}", text)
