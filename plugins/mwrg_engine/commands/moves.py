"""The moves of a state: what the commands mean. native/commands.hpp is the same, made fast."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import chain, groupby, product
from operator import attrgetter, sub

from mwrg_core import checkpoint
from mwrg_core.base.exact import MAX_DIGITS
from mwrg_engine.commands.arithmetic import shown
from mwrg_engine.commands.evaluation import Fault, evaluated
from mwrg_engine.commands.expressions import FALSE, TRUE
from mwrg_engine.commands.index import Index
from mwrg_engine.commands.layout import Layout
from mwrg_engine.commands.model import Assignment, Command, Cost, Model, Outcome, Rule
from mwrg_engine.rules import Choice, Exact, Moves, Step

TOLERANCE = Fraction(1, 100_000)
"""How far from 1 a command's probabilities may sum. PRISM's settings have the same default."""
_ENDLESS = 10**MAX_DIGITS

State = Sequence[int]
Firing = tuple[Rule, Sequence[Command]]


class Meaning:
    """`player1` are the numbers of its players. Rewards are rounded up to a `unit`th, if given."""

    def __init__(self, model: Model, player1: Collection[int], unit: int | None) -> None:
        self.model, self.player1, self.unit = model, player1, unit
        self.layout, self.index = Layout(model.variables), Index(model)
        self.actions = list(dict.fromkeys(rule.action for rule in model.rules))
        self.action_numbers = {action: number for number, action in enumerate(self.actions)}
        self.player2 = TRUE if model.is_chain else model.labels.get("player2", FALSE)
        """Where there are no players."""

    def moves(self, state: State) -> Moves:
        """A choice's name is its action's number if that tells it apart, or else ~ its own."""
        firings = self._firings(state)
        is_player2 = self._is_player2(firings, state)
        uses = Counter(rule.action for rule, _ in firings)
        choices = []
        for number, (rule, commands) in enumerate(firings):
            is_telling = uses[rule.action] == 1 and (rule.action or "").isidentifier()
            name = self.action_numbers[rule.action] if is_telling else ~number
            choices.append(self._choice(rule, commands, name, state))
        return Moves(is_player2, choices)

    def _firings(self, state: State) -> list[Firing]:
        enabled = [x for x in self.index.candidates(state) if evaluated(x.command.guard, state)]
        firings: list[Firing] = []
        for number, entries in groupby(enabled, attrgetter("rule")):
            rule = self.model.rules[number]
            ready = [
                [x.command for x in xs] for _, xs in groupby(entries, attrgetter("participant"))
            ]
            for commands in product(*ready) if len(ready) == len(rule.participants) else ():
                firings.append((rule, commands))
                checkpoint()
        return firings

    def _is_player2(self, firings: Sequence[Firing], state: State) -> bool:
        """A state where no player has anything to choose is the first player's, as in PRISM."""
        players = self.model.players
        if not players:
            return bool(evaluated(self.player2, state))
        owners = {rule.player: commands[0] for rule, commands in firings if rule.player is not None}
        if len(owners) > 1:
            first, second, *_ = owners
            cause = (
                f"the game is not turn-based: both {players[first]} and {players[second]} can move"
            )
            raise Fault(cause, owners[second].place)
        if not owners and len(firings) > 1:
            raise Fault(
                "there are several choices, and none belongs to a player", firings[0][1][0].place
            )
        return next(iter(owners), 0) not in self.player1

    def _choice(self, rule: Rule, commands: Sequence[Command], name: int, state: State) -> Choice:
        chances: dict[tuple[int, tuple[Exact, ...]], Exact] = {}
        for picked in product(*(_possible(command, state) for command in commands)):
            outcomes = [outcome for outcome, _ in picked]
            following = self._updated(
                state, [x for outcome in outcomes for x in outcome.assignments]
            )
            costs = chain(self.model.state_costs, rule.costs, *(x.costs for x in outcomes))
            key = self.layout.packed(following), self._weight(costs, state)
            chances[key] = chances.get(key, 0) + math.prod(chance for _, chance in picked)
            checkpoint()
        sure = tuple(map(min, zip(*(weight for _, weight in chances), strict=True)))
        likeliest = max(chances.values())
        ends = [
            (following, Step(None, tuple(map(sub, weight, sure)), chance < likeliest))
            for (following, weight), chance in chances.items()
        ]
        return Choice(Step(rule.action, sure), name, ends)

    def _updated(self, state: State, assignments: list[Assignment]) -> State:
        level = attrgetter("level")
        for _, at_once in groupby(sorted(assignments, key=level), level):
            written: dict[int, int] = {}
            for number, expression, place, _ in at_once:
                declared, value = self.model.variables[number], int(evaluated(expression, state))
                if not declared.low <= value <= declared.high:
                    span = f"outside its range {declared.low}..{declared.high}"
                    raise Fault(f"the update sets {declared.name} to {shown(value)}, {span}", place)
                if written.get(number, value) != value and not self.model.lets_writes_clash:
                    raise Fault(f"{declared.name} is given two values at once", place)
                written[number] = value
            state = [written.get(number, value) for number, value in enumerate(state)]
        return state

    def _weight(self, costs: Iterable[Cost], state: State) -> tuple[Exact, ...]:
        amounts = [(cost, evaluated(cost.amount, state)) for cost in costs]
        weight = []
        for dimension, name in enumerate(self.model.dimensions):
            own = [(cost, amount) for cost, amount in amounts if cost.dimension == dimension]
            for cost, amount in own:
                if isinstance(amount, float):
                    raise Fault(
                        f'the reward "{name}" is not finite: it divides by zero', cost.place
                    )
            total = sum(amount for _, amount in own)
            if self.unit and total > 0:
                total = Fraction(math.ceil(total * self.unit), self.unit)
            if flaw := _flaw(total):
                blamed = next((cost for cost, amount in own if _flaw(amount)), own[0][0])
                raise Fault(f'the reward "{name}" is {shown(total)}{flaw}', blamed.place)
            weight.append(total)
        return tuple(weight)


def _flaw(amount: Exact) -> str | None:
    if amount < 0:
        return ", and a cost cannot be negative (leave it out with --weights)"
    if amount >= _ENDLESS:
        return f", which has more than {MAX_DIGITS} digits"
    if _ENDLESS % amount.denominator:
        mend = "round it up with --reader-option decimals=6, or leave it out with --weights"
        return f", which has no decimal form of at most {MAX_DIGITS} digits ({mend})"
    return None


def _possible(command: Command, state: State) -> list[tuple[Outcome, Exact]]:
    chances = [evaluated(outcome.probability, state) for outcome in command.outcomes]
    for chance in chances:
        if isinstance(chance, float):
            raise Fault("a probability is not finite: it divides by zero", command.place)
        if chance < 0:
            raise Fault(f"a probability is negative: {shown(chance)}", command.place)
    if (total := sum(chances)) != 1 and abs(total - 1) > TOLERANCE:
        raise Fault(f"the probabilities sum to {shown(total)}, and not to 1", command.place)
    return [pair for pair in zip(command.outcomes, chances, strict=True) if pair[1]]
