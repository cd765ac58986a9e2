"""A result as the report's data: its words, its frontier, and what the reader can pick."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from mwrg_core import InputError, Point, Question, Result, Subject, result_text
from mwrg_html.arena import texts
from mwrg_html.machines import play_machine, strategy_machine
from mwrg_html.strategies import Strategies

MAX_PLOTTED = 1000
MAX_CHOICES = 60
MAX_TABLE_VERTICES = 200
MAX_TABLE_POINTS = 12


def answer_data(subject: Subject, may_solve: bool) -> dict[str, Any]:
    question = _question(subject)
    strategies = Strategies(subject, question, may_solve)
    result = subject.result or strategies.solved
    known = strategies.solved if result is not None and result.value is None else result
    frontier = (known.value if known else None) or []
    points = sorted({*_spread(frontier, MAX_PLOTTED), *_featured(subject)})
    choices, picked = _choices(subject, strategies, points)
    headline, *details = _words(subject, result)
    if result and strategies.solved and _disagree(result, strategies.solved):
        details.append("warning: this game now gives another answer than the result does")
    return {
        "verdict": _verdict(result),
        "headline": headline[0].upper() + headline[1:],
        "details": details,
        "dimensions": question.dimensions,
        "order": question.order,
        "priority": question.priority,
        "permissive": question.permissive,
        "solver": result.solver if result else None,
        "bound": texts(result.bound) if result and result.bound else None,
        "count": len(frontier),
        "ranges": [texts([min(column), max(column)]) for column in zip(*frontier, strict=True)],
        "points": list(map(texts, points)),
        "choices": choices,
        "picked": picked,
        "lack": strategies.lack,
        "values": _values_table(result),
    }


def _choices(
    subject: Subject, strategies: Strategies, points: list[Point]
) -> tuple[list[dict[str, Any]], int]:
    """The losing plays, then the points that can be picked; and which is picked at first."""
    game, result = subject.game, subject.result
    choices: list[dict[str, Any]] = []
    if result is not None and result.plays:
        for number, play in enumerate(result.plays, 1):
            title = f"Losing play {number}" if len(result.plays) > 1 else "Losing play"
            if machine := play_machine(game, result.question, play):
                choices.append({"title": title, "machine": machine})
    featured = _featured(subject)
    pickable = sorted({*_spread(points, MAX_CHOICES), *featured})
    is_point_first = featured and (subject.strategy or not choices)
    picked = len(choices) + pickable.index(featured[0]) if is_point_first else 0
    # The points that the verdict names get their strategies before the room for them runs out.
    found = {point: strategies.ensuring(point) for point in dict.fromkeys([*featured, *pickable])}
    for point in pickable:
        strategy = found[point]
        machine = strategy_machine(game, strategy) if strategy else None
        choices.append({"point": points.index(point), "machine": machine})
    return choices, picked


def _disagree(result: Result, fresh: Result) -> bool:
    """Whether a stored result has outlived a change to its game."""
    if result.epsilon or fresh.value is None:
        return False
    if result.bound is None or result.holds is None:
        return result.value not in (None, fresh.value)
    if result.question.order != "componentwise":
        return False
    limits = [(i, most) for i, most in enumerate(result.bound) if most is not None]
    return result.holds != any(all(x[i] <= most for i, most in limits) for x in fresh.value)


def _question(subject: Subject) -> Question:
    asked = subject.result or subject.strategy
    if asked is None:
        return Question(dimensions=subject.game.dimensions, mission=subject.game.mission)
    names = asked.question.dimensions[: -1 if asked.question.permissive else None]
    if names != subject.game.dimensions:
        raise InputError(
            f"the result is of another game: its dimensions are {', '.join(names)}",
            subject.game.file,
        )
    if asked.question.mission != subject.game.mission and subject.result:
        cause = f"the result is of another mission: {asked.question.mission}"
        raise InputError(cause, subject.game.file)
    return asked.question


def _featured(subject: Subject) -> list[Point]:
    """The points that the given strategy and verdict speak of."""
    strategy, result = subject.strategy, subject.result
    named = [result.ensures, *(result.nearest or ())] if result else []
    return [point for point in [strategy.ensures if strategy else None, *named] if point]


def _spread(points: Sequence[Point], most: int) -> Sequence[Point]:
    """Up to `most` of the points, evenly spaced, with the first and the last."""
    if len(points) <= most:
        return points
    return [points[place * (len(points) - 1) // (most - 1)] for place in range(most)]


def _verdict(result: Result | None) -> str | None:
    if result is None:
        return None
    if result.holds is not None:
        return "holds" if result.holds else "fails"
    return "solved" if result.complete else "incomplete"


def _words(subject: Subject, result: Result | None) -> list[str]:
    if result is None:
        return ["A strategy" if subject.strategy else "The arena"]
    text = result_text(replace(result, values=None, trace=None), max_rows=0)
    # The indented lines are the table of points, which the report shows in its own way.
    lines = [line for line in text.split("\n") if line and not line.startswith(" ")]
    lines = [line.replace(" <= ", " ≤ ").replace(" -> ", " → ") for line in lines]
    return lines or ["The value of every vertex"]


def _values_table(result: Result | None) -> dict[str, Any] | None:
    if result is None or result.values is None:
        return None
    rows = [
        [name, len(points), [texts(point) for point in points[:MAX_TABLE_POINTS]]]
        for name, points in islice(result.values.items(), MAX_TABLE_VERTICES)
    ]
    return {"count": len(result.values), "rows": rows, "complete": result.complete}
