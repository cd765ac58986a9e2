"""A model's initial states, by trying one variable after another."""

from collections.abc import Iterator, Sequence
from math import inf

from mwrg_core import checkpoint
from mwrg_engine.commands.evaluation import fixed_value
from mwrg_engine.commands.expressions import Expression, constant, rewritten, tested_range
from mwrg_engine.commands.model import GREATEST, LEAST, Model


def initial_states(model: Model) -> Iterator[list[int]]:
    """It yields one list again and again, with other values in it."""
    state = [0] * len(model.variables)
    condition = model.start_condition
    choices = {
        number: _narrowed(values, number, condition) for number, values in model.starts.items()
    }
    settled = {number: values[0] for number, values in choices.items() if values and not values[1:]}
    for number, value in settled.items():
        state[number] = value
    free = [number for number in reversed(choices) if number not in settled]
    # For each free variable so far: the values left for it, and the condition before it got one.
    trail: list[tuple[Iterator[int], Expression]] = []
    condition = _given(condition, settled)
    while True:
        checkpoint()
        if len(trail) == len(free):
            if fixed_value(condition, "the condition", model.place):
                yield state
        elif not condition.is_constant or condition.value:
            number = free[len(trail)]
            values = _narrowed(choices[number], number, condition)
            if values and (values[0] == LEAST or values[-1] == GREATEST):
                name, place = model.variables[number].name, model.variables[number].place
                raise place.error(f"{name} has no bounds, so it needs an initial value")
            trail.append((iter(values), condition))
        while trail and (following := next(trail[-1][0], None)) is None:
            trail.pop()
        if not trail:
            return
        assert following is not None
        state[number := free[len(trail) - 1]] = following
        condition = _given(trail[-1][1], {number: following})


def _given(condition: Expression, values: dict[int, int]) -> Expression:
    return rewritten(
        condition, lambda number: constant(values[number]) if number in values else None
    )


def _narrowed(values: Sequence[int], number: int, condition: Expression) -> Sequence[int]:
    if not isinstance(values, range):
        return values
    low, high = _hull(condition, number)
    return range(int(max(low, values.start)), int(min(high + 1, values.stop)))


def _hull(condition: Expression, number: int) -> tuple[float, float]:
    """The condition holds only while the variable lies between these."""
    if condition.operation in ("and", "or"):
        lows, highs = zip(*[_hull(part, number) for part in condition.parts], strict=True)
        return (max(lows), min(highs)) if condition.operation == "and" else (min(lows), max(highs))
    tested = tested_range(condition)
    return tested[1:] if tested and tested[0] == number else (-inf, inf)
