"""Handing a model to the native generator, as plain numbers."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from mwrg_engine import _commands
from mwrg_engine.commands.expressions import REAL, Expression, tested_range
from mwrg_engine.commands.model import GREATEST, LEAST, Cost, Outcome
from mwrg_engine.commands.moves import Meaning
from mwrg_engine.rules import Step

_OPERATIONS = (
    *("beyond", "constant", "variable", "within", "not", "and", "or", "cases", "equal", "less"),
    *("at most", "minus", "sum", "product", "inverse", "min", "max", "floor", "whole", "modulo"),
    "power",
)
_CODES = {name: code for code, name in enumerate(_OPERATIONS)} | {
    "whole power": _OPERATIONS.index("power")
}
"""As in native/evaluator.hpp. What is `beyond` it, such as a logarithm, is left to Python."""


class Compiled:
    def __init__(self, meaning: Meaning) -> None:
        self._meaning, self._nodes = meaning, dict[Expression, int]()
        model, index, layout = meaning.model, meaning.index, meaning.layout
        self.generator = native = _commands.Commands(
            layout.words, layout.fields, len(model.dimensions)
        )
        owners = [player not in meaning.player1 for player in range(len(model.players))]
        costs = self._costs(model.state_costs)
        native.configure(
            owners, self.node(meaning.player2), costs, meaning.unit or 0, model.lets_writes_clash
        )
        for rule in model.rules:
            action, is_telling = (
                meaning.action_numbers[rule.action],
                (rule.action or "").isidentifier(),
            )
            player = -1 if rule.player is None else rule.player
            native.add_rule(
                action, is_telling, player, len(rule.participants), self._costs(rule.costs)
            )
        for number, participant, (guard, outcomes, _) in index.entries:
            native.add_command(
                number, participant, self.node(guard), list(map(self._outcome, outcomes))
            )
        native.set_index(index.always, [(x, list(keys.items())) for x, keys in index.where.items()])

    def _costs(self, costs: Iterable[Cost]) -> list[tuple[int, int]]:
        return [(cost.dimension, self.node(cost.amount)) for cost in costs]

    def _outcome(self, outcome: Outcome) -> tuple[object, ...]:
        updates = [(x.variable, self.node(x.value), x.level) for x in outcome.assignments]
        return self.node(outcome.probability), updates, self._costs(outcome.costs)

    def node(self, expression: Expression) -> int:
        if expression not in self._nodes:
            name, parts, numbers = expression.operation, [], (0, 0)
            if name == "variable":
                numbers = expression.value, 0
            elif name == "constant":
                value = expression.value
                fits = (
                    not isinstance(value, float)
                    and max(abs(value.numerator), value.denominator) <= GREATEST
                )
                name, numbers = (name, value.as_integer_ratio()) if fits else ("beyond", numbers)
            elif (
                (tested := tested_range(expression))
                and tested[1] <= GREATEST
                and tested[2] >= LEAST
            ):
                name, parts = "within", [tested[0]]
                numbers = int(max(tested[1], LEAST)), int(min(tested[2], GREATEST))
            else:
                parts = list(map(self.node, expression.parts))
            is_real = expression.type == REAL
            self._nodes[expression] = self.generator.add_node(
                _CODES.get(name, 0), is_real, parts, *numbers
            )
        return self._nodes[expression]

    def steps(self, first: int) -> list[Step]:
        """The generator keeps a step as its action, its fault, and each weight's two numbers."""
        numbers, actions = memoryview(self.generator.steps(first)).cast("q"), self._meaning.actions
        width = 2 + 2 * len(self._meaning.model.dimensions)
        steps = []
        for start in range(0, len(numbers), width):
            action, is_faulty, *terms = numbers[start : start + width]
            pairs = zip(terms[::2], terms[1::2], strict=True)
            weight = tuple(
                [above if below == 1 else Fraction(above, below) for above, below in pairs]
            )
            steps.append(Step(None if action < 0 else actions[action], weight, bool(is_faulty)))
        return steps
