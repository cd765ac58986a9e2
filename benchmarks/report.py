"""The outcomes as a Markdown table, as raw samples, and as a plot."""

from __future__ import annotations

import json
import os
import platform
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from math import floor, log10
from pathlib import Path

from benchmarks.measure import Record, Sample
from benchmarks.rows import Figure, Outcome

_COLUMNS = "Case,Work,Games × runs,mwrg,Peer,Peer's,Figure,Target,Answers"
TABLE_HEAD = f"| {' | '.join(_COLUMNS.split(','))} |\n|{'---|' * len(_COLUMNS.split(','))}"
_PLOTTED = ("mwrg", "baseline", "Storm", "Boost", "fixpoint")


def machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        processor = model[1] if model else processor
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    versions = [f"Python {platform.python_version()}"]
    for package in ("mwrg", "stormpy", "scipy", "pyyaml"):
        with suppress(PackageNotFoundError):
            versions.append(f"{package} {version(package)}")
    return f"{processor}, {cores} cores, {platform.system()}; {', '.join(versions)}."


def table_lines(outcome: Outcome) -> list[str]:
    row, ours = outcome.row, outcome.ours
    answers = "agree" if outcome.confirmations else "not compared"
    lines = []
    for figure in row.figures:
        peer = outcome.records[figure.against[0]] if figure.against else None
        cells = [outcome.case, row.title, f"{len(row.games)} × {row.runs}", _usage(ours)]
        cells += [peer.name, _usage(peer)] if peer else ["", ""]
        cells += _verdict(outcome, figure)
        cells.append("**FAULT**" if outcome.faults else "" if peer and peer.absence else answers)
        lines.append(f"| {' | '.join(cells)} |")
    return lines


def _usage(record: Record) -> str:
    if record.absence:
        return record.absence
    typical = record.typical()
    return f"{_rounded(typical.seconds)} s, {typical.megabytes:,.0f} MB"


def _verdict(outcome: Outcome, figure: Figure) -> list[str]:
    """The figure over all games with its range over the single ones, and the target."""
    target = "" if figure.target is None else f"≤ {figure.target:g}"
    records = [outcome.ours, *(outcome.records[name] for name in figure.against)]
    if any(record.absence for record in records):
        return ["", target]
    try:
        overall, *spread = [
            figure.compute(*(record.typical(game) for record in records))
            for game in (None, *range(len(outcome.row.games)))
        ]
    except ZeroDivisionError:  # A solver that counts no labels, or a clock too coarse.
        return ["not measurable", target]
    overall = max(spread) if figure.worst else overall
    text = f"{_rounded(overall)} {figure.unit}"
    if len(spread) > 1 and not figure.worst:
        text += f" ({_rounded(min(spread))} to {_rounded(max(spread))})"
    if figure.target is not None:
        target += ", met" if overall <= figure.target else ", **missed**"
    return [text, target]


def _rounded(number: float) -> str:
    """Three digits, with no exponent."""
    return f"{number:,.{max(0, 2 - floor(log10(number))) if number > 0 else 0}f}"


def raw_samples(outcomes: Sequence[Outcome]) -> str:
    rows = [
        {"case": outcome.case, "work": outcome.row.title, "program": name, "game": game + 1}
        | sample._asdict()
        for outcome in outcomes
        for name, record in outcome.records.items()
        for game, samples in enumerate(record.samples)
        for sample in samples
    ]
    return "".join(json.dumps(row) + "\n" for row in rows)


def plot(outcomes: Sequence[Outcome], path: Path) -> bool:
    """Draws each family that ran at several sizes. False if there is none."""
    curves: defaultdict[str, defaultdict[str, list[tuple[int, Sample]]]]
    curves = defaultdict(lambda: defaultdict(list))
    for outcome in outcomes:
        for name, record in outcome.records.items():
            if outcome.row.curve and not record.absence:
                family, edges = outcome.row.curve
                curves[family][name].append((edges, record.typical()))
    families = [family for family, programs in curves.items() if len(programs["mwrg"]) > 1]
    if not families:
        return False

    from matplotlib.figure import Figure as Picture

    picture = Picture(figsize=(5 * len(families), 7), layout="constrained")
    panels = picture.subplots(2, len(families), sharex="col", squeeze=False)
    for family, (times, peaks) in zip(families, panels.T, strict=True):
        for name, points in curves[family].items():
            sizes, samples = zip(*sorted(points), strict=True)
            place = _PLOTTED.index(name)
            style = {"label": name, "color": f"C{place}", "marker": "os^Dv"[place]}
            times.loglog(sizes, [sample.seconds for sample in samples], **style)
            peaks.loglog(sizes, [sample.megabytes for sample in samples], **style)
        times.set(title=f"Grids: {family}", ylabel="seconds to solve")
        peaks.set(xlabel="edges", ylabel="peak memory of the process, MB", ylim=(1, None))
        times.legend()
        times.grid(alpha=0.3)
        peaks.grid(alpha=0.3)
    picture.savefig(path, metadata={"Date": None})
    return True
