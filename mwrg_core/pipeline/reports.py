"""A run in words: for a terminal, and for the pages of a CI service."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path
from typing import Any

from mwrg_core.model.vectors import counted, describe
from mwrg_core.pipeline.expectations import BOUND_FAILS
from mwrg_core.pipeline.outcome import Run, StepRun, tally
from mwrg_core.text import printable, result_text

_POINTS_SHOWN = 10
_JUNIT_TAGS = {"failed": "failure", "error": "error", "limit": "error", "skipped": "skipped"}
_MARKS = {"passed": "✅", "failed": "❌", "error": "💥", "limit": "⏱️", "skipped": "⏭️"}
_MARKDOWN_BYTES = 900_000
"""GitHub drops a job summary of more than 1 MiB."""


def step_lines(step: StepRun, out: Path | None = None) -> list[str]:
    """What happened, in a first line that can stand alone, and then the details."""
    lines = step.message.split("\n") if step.message else []
    if step.result is not None:
        answer = result_text(step.result, max_rows=_POINTS_SHOWN).split("\n")
        if step._expects_loss and step.status == "passed":
            answer[0] += ", as expected"
        # The answer's own words say that a bound fails, and that a limit stopped it.
        lines = [line for line in lines if line != BOUND_FAILS]
        if step.status == "limit" and not step.result.complete:
            lines = []
        lines = answer + lines if step.kind == "check" and step.exit_code < 2 else lines + answer
    elif (findings := step._findings) and not lines:
        lines = [_findings_text(step.kind, findings)]
    lines += [f"wrote {(out / file if out else file).as_posix()}" for file in step.files]
    return list(map(printable, lines))


def _findings_text(kind: str, findings: Mapping[str, Any]) -> str:
    if kind == "verify":
        return f"{'valid' if findings['valid'] else 'not valid, as expected'}: {findings['reason']}"
    vertices = counted(findings["vertices"], "vertex", "vertices")
    return f"{findings['using']} gives {vertices} and {counted(findings['edges'], 'edge')}"


def step_text(step: StepRun, out: Path) -> str:
    first, *rest = step_lines(step, out)
    heading = f"{step.status.upper():8}{printable(step.id)}: {first}"
    return "\n".join([heading, *((" " * 8 + line).rstrip() for line in rest)])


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
            file, line = step._place
            case = Xml.SubElement(suite, "testcase", classname=name, name=printable(step.id))
            case.attrib |= {"file": printable(file), "line": str(line)} if file else {}
            lines = step_lines(step)
            if tag := _JUNIT_TAGS.get(step.status):
                detail = Xml.SubElement(case, tag, message=lines[0], type=step.status)
            else:
                detail = Xml.SubElement(case, "system-out")
            detail.text = "\n".join(lines)
    Xml.indent(root)
    return bytes(Xml.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def markdown_summary(run: Run) -> str:
    """What went wrong comes first and in full. What passed follows, in a table."""
    steps = run.steps
    mark = _MARKS["passed" if run.passed else "failed"]
    blocks = [f"## {mark} {_markdown(run.pipeline)}: {tally(steps)}\n"]
    for step in steps:
        if step.exit_code:
            title = f"{_MARKS[step.status]} {_markdown(step.id)} on {_markdown(step.game)}"
            text = "\n".join(step_lines(step))
            fence = "`" * max([3, *(len(ticks) + 1 for ticks in re.findall("`+", text))])
            blocks.append(f"\n### {title}\n\n{fence}text\n{text}\n{fence}\n")
    blocks.append("\n| Game | Step | Status | Answer |\n|---|---|---|---|\n")
    for step in steps:
        status = f"{_MARKS[step.status]} {step.status}"
        cells = (_markdown(step.game), _markdown(step.id), status, _markdown(_headline(step)))
        blocks.append(f"| {' | '.join(cells)} |\n")
    sizes = accumulate(len(block.encode()) for block in blocks)
    kept = [block for block, size in zip(blocks, sizes, strict=True) if size <= _MARKDOWN_BYTES]
    return "".join(kept) + ("" if kept == blocks else "\nThe rest is left out, for its size.\n")


def _headline(step: StepRun) -> str:
    """The first line, with a short value spelt out."""
    first, result = step_lines(step)[0], step.result
    if step.message or result is None or not result.value or len(result.value) > 4:
        return first
    points = "; ".join(describe(point, result.question.dimensions) for point in result.value)
    return f"{first} ({points})"


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$#@!])", r"\\\1", printable(text))


def github_annotation(step: StepRun) -> str:
    """The workflow command that marks the step's line in a pull request."""
    file, line = step._place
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
    message = "\n".join(step_lines(step))
    return f"::error {listed}::{_escaped(message)}"


def _escaped(text: str, more: str = "") -> str:
    return re.sub(f"[%\r\n{more}]", lambda match: f"%{ord(match[0]):02X}", text)
