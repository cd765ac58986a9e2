"""What the front ends of PRISM and JANI make of a file."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mwrg_core import InputError, Options, Source
from mwrg_core.documents.source import line_at
from mwrg_engine.commands.arithmetic import shown
from mwrg_engine.commands.expressions import (
    BOOL,
    INT,
    Expression,
    Place,
    all_of,
    any_of,
    constant,
    made,
    variable,
)

LEAST, GREATEST = -(2**63), 2**63 - 1
STEPS = "steps"


class Variable(NamedTuple):
    name: str
    type: str
    low: int
    high: int
    place: Place
    texts: tuple[str, ...] = ()
    """What its values from 0 are called in a state's name, if they are not numbers."""


def ranged(name: str, type: str, low: int | None, high: int | None, place: Place) -> Variable:
    """A variable without a bound has 64 bits."""
    if type == BOOL:
        return Variable(name, type, 0, 1, place, ("false", "true"))
    low, high = LEAST if low is None else low, GREATEST if high is None else high
    if low > high:
        raise place.error(f"the range of {name} is empty: {shown(low)}..{shown(high)}")
    if low < LEAST or high > GREATEST:
        raise place.error(f"the range of {name} goes beyond 64 bits, which is the limit")
    return Variable(name, type, low, high, place)


def starting_at(declared: Variable, value: int, place: Place) -> range:
    if not declared.low <= value <= declared.high:
        span = f"{declared.low}..{declared.high}"
        raise place.error(f"{declared.name} starts at {shown(value)}, outside its range {span}")
    return range(value, value + 1)


class Assignment(NamedTuple):
    variable: int
    value: Expression
    place: Place
    level: int = 0
    """Those of one level take place at once, and see what the lower levels have done."""


class Cost(NamedTuple):
    dimension: int
    amount: Expression
    place: Place


class Outcome(NamedTuple):
    probability: Expression
    assignments: Sequence[Assignment]
    costs: Sequence[Cost] = ()


class Command(NamedTuple):
    guard: Expression
    outcomes: Sequence[Outcome]
    place: Place


class Rule(NamedTuple):
    """Each way to take one enabled command of every participant is a choice.

    The last participant's commands, and outcomes, change fastest.
    """

    action: str | None
    participants: Sequence[Sequence[Command]]
    costs: Sequence[Cost] = ()
    player: int | None = None


def commands_of(rules: Iterable[Rule]) -> Iterator[Command]:
    return (command for rule in rules for commands in rule.participants for command in commands)


@dataclass(kw_only=True)
class Model:
    """The order of the starts, rules and outcomes decides the edges' numbers, which proofs hold."""

    variables: Sequence[Variable]
    """In the order of a state's name."""
    starts: Mapping[int, Sequence[int]]
    """The values that each variable may start with. The first variable here changes fastest."""
    start_condition: Expression
    rules: Sequence[Rule]
    dimensions: Sequence[str]
    state_costs: Sequence[Cost]
    labels: dict[str, Expression] = field(default_factory=dict)
    terms: dict[str, Expression] = field(default_factory=dict)
    """The constants and formulas, for conditions."""
    goals: dict[str, Expression] = field(default_factory=dict)
    """Labels that come from properties. They yield to whatever else has their name."""
    players: Sequence[str] = ()
    is_chain: bool = False
    lets_writes_clash: bool = False
    """Whether of two values for one variable the later counts, or else that is an error."""
    place: Place

    def deadlock(self) -> Expression:
        enabled = (
            all_of(any_of(command.guard for command in commands) for commands in rule.participants)
            for rule in self.rules
        )
        return made("not", BOOL, [any_of(enabled)], None)

    def is_initial(self) -> Expression:
        tests = [self.start_condition]
        for number, values in self.starts.items():
            subject = variable(number, INT)
            spans = (
                [(values[0], values[-1])]
                if isinstance(values, range)
                else zip(values, values, strict=True)
            )
            tests.append(any_of(_within(subject, low, high) for low, high in spans))
        return all_of(tests)


def _within(subject: Expression, low: int, high: int) -> Expression:
    pairs = [constant(low), subject], [subject, constant(high)]
    return all_of(made("at most", BOOL, pair, None) for pair in pairs)


def error_at(source: Source, position: int, cause: str) -> InputError:
    text = source.text
    column = position - max(text.rfind("\n", 0, position), text.rfind("\r", 0, position))
    return source.error(f"column {column}: {cause}", line_at(text, position))


def not_a_game(kind: str) -> str:
    return f"a {kind} cannot be read as a game, as an smg, an mdp or a dtmc can"


def chosen_dimensions(rewards: Collection[str], options: Options, source: Source) -> list[str]:
    """`steps` counts the choices, unless a reward structure has that name."""
    wanted: list[str] = list(dict.fromkeys(options.get("weights") or rewards or [STEPS]))
    for name in wanted:
        if name not in rewards and name != STEPS:
            known = ", ".join(rewards) or "none"
            raise source.error(f'no reward structure is named "{name}". There are: {known}')
    return wanted
