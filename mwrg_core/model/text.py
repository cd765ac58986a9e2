"""Results in words and tables, for people."""

from __future__ import annotations

from collections.abc import Sequence

from mwrg_core.base.exact import Bound, Point, difference, number_text
from mwrg_core.base.terminal import printable, table
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC, Question
from mwrg_core.model.result import Frontiers, Play, Result
from mwrg_core.model.vectors import counted, describe

CANNOT_WIN = "player 1 cannot force a target"
_STEPS_SHOWN = 12


def result_text(result: Result, *, max_rows: int | None = None) -> str:
    """The answer on the first line, then its details. `max_rows` shortens a long table."""
    lines = _verdict(result, result.bound) if result.bound else _values(result, max_rows)
    if result.question.mission:
        is_headed = bool(result.bound) or (result.value == [] and result.trace is None)
        lines.insert(1 if is_headed else len(lines), _mission(result))
    names = result.question.dimensions
    for play in result.plays or ():
        lines.append(printable(f"player 2 wins with: {_play(play, names, bool(result.breach))}"))
    if result.breach:
        lines.append(printable(result.breach))
    if result.at_least:
        shown = "; ".join(describe(point, names) for point in result.at_least[:3])
        more = f"; and {len(result.at_least) - 3:,} more" * (len(result.at_least) > 3)
        lines.append(printable(f"any ensured value is at least one of: {shown}{more}"))
    if result.visited is not None:
        lines.append(f"{counted(result.visited, 'state')} visited")
    if result.memory is not None:
        need = f"needs {result.memory} memory states" if result.memory > 1 else "is positional"
        lines.append(f"the strategy {need}")
    if not result.complete:
        lines.append(f"incomplete: {_limit(result)} stopped the work")
    return "\n".join(lines)


def _mission(result: Result) -> str:
    return printable(f"mission: {result.question.mission}")


def _cannot_win(question: Question) -> str:
    return "player 1 cannot complete the mission" if question.mission else CANNOT_WIN


def _values(result: Result, max_rows: int | None) -> list[str]:
    lines = []
    if result.trace is not None:
        lines += [_trace(result.trace), ""]
    if result.value is not None:
        lines += _value(result, result.value, max_rows)
    if result.values is not None:
        names = result.question.dimensions
        rows = [
            row
            for vertex, points in result.values.items()
            for row in _vertex_rows(vertex, points, len(names), result.complete)
        ]
        lines += [""] if lines else []
        lines += _shortened(["vertex", *names], rows, 1, max_rows)
    return lines


def _value(result: Result, points: list[Point], max_rows: int | None) -> list[str]:
    question, start = result.question, printable(str(result.start))
    if not points:
        lost = _cannot_win(question)
        return [f"{lost if result.complete else 'no ensured point was found'} from {start}"]
    heading = f"{_title(question)} from {start}"
    if not result.complete:
        heading = f"ensured from {start}, so far"
    elif result.epsilon:
        heading += f", within a factor 1+{number_text(result.epsilon)}"
    if question.order == COMPONENTWISE:
        heading += f": {counted(len(points), 'point')}"
    rows = [list(map(number_text, point)) for point in points]
    return [heading, *(f"  {line}" for line in _shortened(question.dimensions, rows, 0, max_rows))]


def _title(question: Question) -> str:
    kind = "Pareto frontier" if question.order == COMPONENTWISE else f"{question.order} value"
    if question.permissive:
        kind = f"{'per-play ' if question.per_play else ''}permissive {kind}"
    return kind + (f" ({_priority(question)})" if len(question.priority) > 1 else "")


def _priority(question: Question) -> str:
    return printable(", then ".join(question.priority))


def _vertex_rows(vertex: str, points: list[Point], size: int, complete: bool) -> list[list[str]]:
    if not points:
        return [[vertex, "cannot win" if complete else "unknown", *[""] * (size - 1)]]
    return [[vertex if x is points[0] else "", *map(number_text, x)] for x in points]


def _shortened(
    header: Sequence[str], rows: list[list[str]], numbers_from: int, max_rows: int | None
) -> list[str]:
    shown = rows if max_rows is None or len(rows) <= max_rows + 1 else rows[:max_rows]
    lines = table([header, *shown], numbers_from).split("\n")
    return lines if shown is rows else [*lines, f"and {len(rows) - len(shown):,} more"]


def _trace(rounds: Sequence[Frontiers]) -> str:
    if not rounds:
        return "no round was finished"

    def cell(points: list[Point]) -> str:
        return " ".join(f"({','.join(map(number_text, point))})" for point in points) or "-"

    header = ["vertex", *(f"round {number}" for number in range(len(rounds)))]
    return table([header, *([v, *(cell(step[v]) for step in rounds)] for v in rounds[0])])


def _verdict(result: Result, bound: Bound) -> list[str]:
    question = result.question
    names = question.dimensions
    asked = describe(bound, names, " <= ") or (
        "the mission" if question.mission else "reaching a target"
    )
    if question.order != COMPONENTWISE and any(x is not None for x in bound):
        how = f"by {_priority(question)}" if question.order == LEXICOGRAPHIC else question.order
        free = "".join(f", any {name}" for name, x in zip(names, bound, strict=True) if x is None)
        asked = f"{describe(bound, names)}{free} or better ({how})"
    if result.holds is None:
        return [printable(f"it is not known whether player 1 can ensure {asked}")]
    lines = [f"player 1 {'can' if result.holds else 'cannot'} ensure {asked}"]
    if result.ensures is not None:
        lines.append(f"a strategy ensures {describe(result.ensures, names)}")
    if result.nearest == []:
        lines.append(f"{_cannot_win(question)} at any cost")
    for point in result.nearest or ():
        lines.append(f"nearest ensured value: {describe(point, names)}{_excess(result, point)}")
    return list(map(printable, lines))


def _excess(result: Result, point: Point) -> str:
    question, bound = result.question, result.bound or ()
    over = [
        f"{question.dimensions[i]} is over by {number_text(difference(point[i], most))}"
        for i in question.ranking
        if (most := bound[i]) is not None and point[i] > most
    ]
    decisive = {COMPONENTWISE: over, LEXICOGRAPHIC: over[:1]}.get(question.order)
    return f" ({', '.join(decisive)})" if decisive else ""


def _play(play: Play, names: Sequence[str], is_breach: bool) -> str:
    steps = list(play.vertices)
    if len(steps) > _STEPS_SHOWN + 1:
        half = _STEPS_SHOWN // 2
        steps[half:-half] = [f"({len(steps) - _STEPS_SHOWN:,} more)"]
    ending = {
        "target": f"which costs {describe(play.cost, names)}",
        "loop": "and round again for ever",
        "dead end": "a dead end",
    }
    is_told = is_breach and play.ending == "dead end"
    return " -> ".join(steps) + ("" if is_told else f", {ending[play.ending]}")


def _limit(result: Result) -> str:
    return f"the {result.limit} limit" if result.limit else "the solver"
