"""Reading PRISM's explicit files into a model that still has its probabilities."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from mwrg_core import InputError, Number, Source, parse_number
from mwrg_prism import sections as kinds
from mwrg_prism.sections import Section, sections

Exact = int | Fraction

_MODEL_TYPES = ("", "DTMC", "MDP", "SMG", "STPG", "LTS")
_ROUNDING = Fraction(1, 10_000)


@dataclass(slots=True)
class Choice:
    line: int
    action: str | None
    outcomes: dict[int, Exact] = field(default_factory=dict)
    """The probability of each successor."""


@dataclass
class Rewards:
    of_state: dict[int, Exact] = field(default_factory=dict)
    of_transition: dict[tuple[int, int, int], Exact] = field(default_factory=dict)
    """By state, choice and successor."""
    flaw: InputError | None = None
    """Why it cannot be a dimension."""


class Model:
    """Only the states that a row mentions are stored, so a header allocates nothing."""

    def __init__(self, transitions: Section) -> None:
        self.source = transitions.source
        self.players = 0
        """How many there are in a game; 0 in any other model."""
        self.owners: dict[int, int] = {}
        self.choices: dict[int, dict[int, Choice]] = {}
        self.names: dict[int, str] = {}
        self.labels: dict[str, set[int]] = {}
        self.rewards: dict[str, Rewards] = {}
        self._read_transitions(transitions)

    def name(self, state: int) -> str:
        return self.names.get(state) or str(state)

    def _read_transitions(self, section: Section) -> None:
        line, header = section.rows[0]
        sizes = re.fullmatch(r"(\d+)(?::(\d+))?(?:\s+(\d+))?\s+(\d+)", header)
        if section.title not in _MODEL_TYPES:
            raise self.source.error(
                f"a {section.title} cannot be read as a game, as a DTMC, MDP, LTS or SMG can",
                line,
            )
        if sizes is None:
            raise self.source.error(
                "expected the sizes: STATES[:PLAYERS] CHOICES TRANSITIONS", line
            )
        self._has_choices = sizes[3] is not None
        fourth = [row.split()[3:4] for _, row in section.rows[1:]]
        has_no_numbers = self._has_choices and all(not x or x[0].isidentifier() for x in fourth)
        self._is_lts = section.title == "LTS" or (
            has_no_numbers and not (section.title or sizes[2])
        )
        self._size, self.players, choices, count = _sizes(section, sizes.groups("0"))
        _read_rows(section, self._add_transition, count)
        found = [choice for choices in self.choices.values() for choice in choices.values()]
        if self._has_choices and len(found) != choices:
            cause = f"the header promises {choices:,} choices, and there are {len(found):,}"
            raise self.source.error(cause, line)
        for choice in found:
            total = sum(choice.outcomes.values())
            if total != 1 and not 1 - _ROUNDING <= total <= 1 + _ROUNDING:
                raise self.source.error("the choice's probabilities do not sum to 1", choice.line)

    def _add_transition(self, line: int, text: str) -> None:
        fields = self._with_choice(text.split())
        if self._is_lts:
            fields.insert(3, "1")
        tail, _, owner = fields[0].partition(":")
        if len(fields) not in (4, 5) or bool(owner) != bool(self.players) or ":" in fields[2]:
            shape = "FROM" + ":PLAYER" * bool(self.players) + " CHOICE" * self._has_choices
            raise InputError(f"expected {shape} TO{' PROBABILITY' * (not self._is_lts)} [ACTION]")
        state, head = self._state(tail), self._state(fields[2])
        if owner:
            player = _index(owner)
            if player >= self.players:
                raise InputError(f"there is no player {player}: they are 0 to {self.players - 1}")
            if self.owners.setdefault(state, player) != player:
                raise InputError(f"state {state} belongs to two players")
        new = Choice(line, fields[4] if len(fields) == 5 and self._has_choices else None)
        choice = self.choices.setdefault(state, {}).setdefault(_index(fields[1]), new)
        choice.outcomes[head] = choice.outcomes.get(head, 0) + _number(fields[3])

    def _with_choice(self, fields: list[str]) -> list[str]:
        """A Markov chain's row, as that of an MDP with one choice in each state."""
        return fields if self._has_choices else [fields[0], "0", *fields[1:]]

    def _state(self, text: str) -> int:
        state = _index(text)
        if state >= self._size:
            raise InputError(f"there is no state {state}: the model has {self._size:,} states")
        return state

    def read_states(self, section: Section) -> None:
        variables = section.rows[0][1].strip("()").split(",")
        taken = set()

        def add(line: int, text: str) -> None:
            row = re.fullmatch(r"(\d+):\s*\((.*)\)", text)
            if row is None or len(values := row[2].split(",")) != len(variables):
                raise InputError(f"expected STATE:({','.join(variables)})")
            state = self._state(row[1])
            name = ",".join(
                f"{x.strip()}={y.strip()}" for x, y in zip(variables, values, strict=True)
            )
            if name in taken or state in self.names:
                raise InputError(f"state {state}, or its values {name}, came before")
            taken.add(name)
            self.names[state] = name

        _read_rows(section, add, self._size)

    def read_labels(self, section: Section) -> None:
        first, header = section.rows[0]
        if not re.fullmatch(r'(\d+="[^"]*"\s*)+', header):
            raise section.source.error('expected the labels: 0="init" 1="deadlock" ...', first)
        declared = re.findall(r'(\d+)="([^"]*)"', header)
        members = {number: self.labels.setdefault(name, set()) for number, name in declared}

        def add(line: int, text: str) -> None:
            state, colon, numbers = text.partition(":")
            if not colon or not numbers:
                raise InputError("expected STATE: LABEL LABEL ...")
            for number in numbers.split():
                if number not in members:
                    raise InputError(f"the first line declares no label {number[:40]}")
                members[number].add(self._state(state.strip()))

        _read_rows(section, add)

    def read_rewards(self, section: Section) -> None:
        rewards = self.rewards.setdefault(section.title, Rewards())
        is_of_states = section.kind == kinds.STATE_REWARDS
        first, header = section.rows[0]
        sizes = _sizes(section, header.split())
        if len(sizes) != 2 + (self._has_choices and not is_of_states) or sizes[0] != self._size:
            cause = f"these sizes are not those of {section.kind.lower()} for {self.source.name}"
            raise section.source.error(cause, first)

        def add(line: int, text: str) -> None:
            *place, amount = text.split() if is_of_states else self._with_choice(text.split())
            if len(place) != (1 if is_of_states else 3):
                shape = "STATE" if is_of_states else f"FROM{' CHOICE' * self._has_choices} TO"
                raise InputError(f"expected {shape} REWARD")
            state = self._state(place[0])
            try:
                as_weight(reward := _number(amount))
            except InputError as error:
                cause = f'the reward "{section.title}" in state {self.name(state)}: {error.cause}'
                rewards.flaw, reward = rewards.flaw or section.source.error(cause, line), 0
            if is_of_states:
                is_repeated = state in rewards.of_state
                rewards.of_state[state] = reward
            else:
                number, head = _index(place[1]), self._state(place[2])
                choice = self.choices.get(state, {}).get(number)
                if choice is None or head not in choice.outcomes:
                    raise InputError(f"{self.source.name} has no such transition")
                # A chain has a row for each action that leads there, but none for a reward of 0.
                # So rows cannot be paired with actions, and the worst counts.
                key = state, number, head
                is_repeated = self._has_choices and key in rewards.of_transition
                rewards.of_transition[key] = max(reward, rewards.of_transition.get(key, 0))
            if is_repeated:
                raise InputError(f'"{section.title}" has a reward here already')

        _read_rows(section, add, sizes[-1])


def read_model(sources: Sequence[Source]) -> Model:
    found = [section for source in sources for section in sections(source)]

    def of_kind(*wanted: str) -> list[Section]:
        return [section for section in found if section.kind in wanted]

    for kind in (kinds.TRANSITIONS, kinds.STATES):
        for extra in of_kind(kind)[1:]:
            raise extra.source.error(
                f"{of_kind(kind)[0].source.name} gave the {kind.lower()} already"
            )
    if not of_kind(kinds.TRANSITIONS):
        raise sources[0].error("the transitions are missing: give the .tra file too")
    model = Model(of_kind(kinds.TRANSITIONS)[0])
    for section in of_kind(kinds.STATES):
        model.read_states(section)
    for section in of_kind(kinds.LABELS):
        model.read_labels(section)
    for section in of_kind(kinds.STATE_REWARDS, kinds.TRANSITION_REWARDS):
        model.read_rewards(section)
    return model


def _read_rows(section: Section, add: Callable[[int, str], None], count: int | None = None) -> None:
    first, *rows = section.rows
    line = first[0]
    try:
        for line, text in rows:
            add(line, text)
    except InputError as error:
        raise section.source.error(error.cause, line) from None
    if count is not None and count != len(rows):
        cause = (
            f"there should be {count:,} rows of {section.kind.lower()}, and there are {len(rows):,}"
        )
        raise section.source.error(cause + ": is the file cut short?" * (len(rows) < count), line)


def _sizes(section: Section, texts: Iterable[str]) -> list[int]:
    """The numbers in a section's first row."""
    try:
        return [_index(text) for text in texts]
    except InputError as error:
        raise section.source.error(error.cause, section.rows[0][0]) from None


def _index(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise InputError(f'"{text[:40]}" is not a count or an index')
    return int(text)


@lru_cache(maxsize=4096)
def _number(text: str) -> Exact:
    """A decimal, or a fraction as PRISM's exact mode writes it."""
    above, slash, below = text.partition("/")
    denominator = Fraction(parse_number(below) if slash else 1)
    if not denominator:
        raise InputError(f'"{text[:40]}" is not a number')
    number = Fraction(parse_number(above)) / denominator
    return number.numerator if number.denominator == 1 else number


@lru_cache(maxsize=4096)
def as_weight(reward: Exact) -> Number:
    """The decimal form, which is slow to find. A model has few distinct rewards."""
    return parse_number(reward)
