"""A row of the table: some programs on some games, and the figure that compares them."""

from __future__ import annotations

import operator
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from benchmarks.measure import FailureError, Program, Record, Sample, TooSlowError, run

Points = Sequence[Sequence[int]]

PATIENCE = 180
"""The seconds that mwrg, or a peer with no cap of its own, may take for one run."""


class Figure(NamedTuple):
    unit: str
    compute: Callable[..., float]
    """From the typical sample of mwrg and then of each program in `against`."""
    against: tuple[str, ...] = ()
    target: float | None = None
    worst: bool = False
    """Whether the figure is that of the worst single game, and not that of all together."""


def time_ratio(peer: str, target: float | None = None) -> Figure:
    return Figure("× time", lambda ours, theirs: ours.seconds / theirs.seconds, (peer,), target)


def time_per_label(ours: Sample, theirs: Sample) -> float:
    return (ours.seconds / ours.labels) / (theirs.seconds / theirs.labels)


def is_near(epsilon: str, rough: Points, others: Points) -> bool:
    """Whether each of the others has a rough point within the factor."""
    numerator, denominator = (1 + Fraction(epsilon)).as_integer_ratio()
    relaxed = ([x * numerator // denominator for x in point] for point in others)
    ascending = sorted(map(tuple, rough))
    firsts = [point[0] for point in ascending]
    # The point that serves is most often one of the last whose first weight fits.
    return all(_covers(ascending[: bisect_right(firsts, x[0])][::-1], x) for x in relaxed)


def approximates(epsilon: str, rough: Points, exact: Points) -> bool:
    """Whether each rough point is ensured, and each exact one is within the factor of one."""
    known = set(map(tuple, exact))
    are_ensured = all(tuple(point) in known or _covers(exact, point) for point in rough)
    return are_ensured and is_near(epsilon, rough, [*known.difference(map(tuple, rough))])


def _covers(lower: Points, point: Sequence[int]) -> bool:
    return any(all(map(operator.le, other, point)) for other in lower)


def are_equal(ours: Any, theirs: Any) -> bool:
    return bool(sorted(ours) == sorted(theirs) if isinstance(ours, list) else ours == theirs)


@dataclass(frozen=True, kw_only=True)
class Row:
    title: str
    games: Sequence[Sequence[Program]]
    """For each game, mwrg and then its peers."""
    figures: Sequence[Figure]
    runs: int
    cap: float
    """The seconds after which a peer's process is stopped."""
    agree: Callable[[Any, Any], bool] | None = are_equal
    """Whether a peer's answer bears out mwrg's. None if they answer about different games."""
    published: Sequence[int] = ()
    """The size of each game's frontier, where that is known."""
    curve: tuple[str, int] | None = None
    """The plot that shows the row, and its number of edges."""


@dataclass
class Outcome:
    case: str
    row: Row
    records: dict[str, Record]
    faults: list[str] = field(default_factory=list)
    confirmations: int = 0

    @property
    def ours(self) -> Record:
        return self.records["mwrg"]


def measured(case: str, row: Row, too_slow: set[str]) -> Outcome:
    """Alternates between the programs, so that a change in the machine's load hits them all.

    A peer that passes the cap joins `too_slow`, and is spared the case's larger games.
    """
    outcome = Outcome(case, row, {program.name: Record(program.name) for program in row.games[0]})
    for number, programs in enumerate(row.games):
        for record in outcome.records.values():
            record.samples.append([])
        answers: dict[str, Any] = {}
        for _ in range(row.runs):
            for program in programs:
                cap = max(row.cap, PATIENCE) if program is programs[0] else row.cap
                _take_turn(outcome, program, cap, answers, too_slow)
        if programs[0].name in answers:
            _compare(outcome, number, answers.pop(programs[0].name), answers)
    return outcome


def _take_turn(
    outcome: Outcome, program: Program, cap: float, answers: dict[str, Any], slow: set[str]
) -> None:
    record = outcome.records[program.name]
    if program.command is None:
        record.absence = "not installed"
    elif program.name in slow:
        record.absence = record.absence or "too slow already"
    if record.absence:
        return
    try:
        sample, answer = run(program, cap)
    except TooSlowError:
        record.absence = f"stopped after {cap:g} s"
        slow.add(program.name)
        if record is outcome.ours:
            outcome.faults.append(f"mwrg was {record.absence}")
    except FailureError as failure:
        record.absence = "failed"
        outcome.faults.append(f"{program.name} failed: {failure}")
    else:
        record.samples[-1].append(sample)
        if answers.setdefault(program.name, answer) != answer:
            outcome.faults.append(f"{program.name} changed its answer between runs")


def _compare(outcome: Outcome, game: int, ours: Any, peers: dict[str, Any]) -> None:
    row = outcome.row
    verdicts = {name: row.agree(ours, theirs) for name, theirs in peers.items() if row.agree}
    if row.published:
        verdicts["the published size"] = len(ours) == row.published[game]
    outcome.confirmations += len(verdicts)
    for name, agrees in verdicts.items():
        if not agrees:
            outcome.faults.append(f"mwrg and {name} differ on game {game + 1}")
