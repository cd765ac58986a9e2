"""A model's commands in one list, and which of them a state has to try."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from mwrg_engine.commands.expressions import Expression, conjuncts, tested_range
from mwrg_engine.commands.model import Command, Model


class Entry(NamedTuple):
    rule: int
    participant: int
    command: Command


class Index:
    """A command whose guard starts with `s=7` is tried only where `s` is 7."""

    def __init__(self, model: Model) -> None:
        self.entries = [
            Entry(number, participant, command)
            for number, rule in enumerate(model.rules)
            for participant, commands in enumerate(rule.participants)
            for command in commands
        ]
        demands = [_demands(entry.command.guard) for entry in self.entries]
        tested: dict[int, set[int]] = defaultdict(set)
        for demand in demands:
            for variable, value in demand.items():
                tested[variable].add(value)
        self.always: list[int] = []
        self.where: dict[int, dict[int, list[int]]] = {}
        """By variable and value."""
        for number, demand in enumerate(demands):
            key = max(demand, key=lambda variable: len(tested[variable]), default=None)
            if key is None or len(tested[key]) < 3:
                self.always.append(number)
            elif model.variables[key].low <= demand[key] <= model.variables[key].high:
                self.where.setdefault(key, {}).setdefault(demand[key], []).append(number)

    def candidates(self, state: Sequence[int]) -> list[Entry]:
        numbers = list(self.always)
        for variable, by_value in self.where.items():
            numbers += by_value.get(state[variable], ())
        return [self.entries[number] for number in sorted(numbers)]


def _demands(guard: Expression) -> dict[int, int]:
    tests = filter(None, map(tested_range, conjuncts(guard)))
    return {variable: int(low) for variable, low, high in tests if low == high}
