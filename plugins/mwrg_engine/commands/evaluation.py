"""The value of an expression in a state. native/evaluator.hpp does the same with 64-bit numbers."""

from collections.abc import Sequence

from mwrg_engine.commands.arithmetic import Undefined, Value, applied
from mwrg_engine.commands.expressions import BOOL, Expression, Place


class Fault(Exception):
    """What is wrong with the model in some state. Whoever catches it names the state."""

    def __init__(self, cause: str, place: Place) -> None:
        self.cause, self.place = cause, place


def evaluated(expression: Expression, state: Sequence[int]) -> Value:
    operation, parts = expression.operation, expression.parts
    if operation == "constant":
        return expression.value
    if operation == "variable":
        return bool(state[expression.value]) if expression.type == BOOL else state[expression.value]
    if operation in ("and", "or"):
        deciding = operation == "or"
        for part in parts:
            if evaluated(part, state) == deciding:
                return deciding
        return not deciding
    if operation == "cases":
        for at in range(0, len(parts) - 1, 2):
            if evaluated(parts[at], state):
                return evaluated(parts[at + 1], state)
        return evaluated(parts[-1], state)
    try:
        return applied(operation, [evaluated(part, state) for part in parts])
    except Undefined as error:
        assert expression.place is not None
        raise Fault(str(error), expression.place) from None


def fixed_value(expression: Expression, what: str, place: Place) -> Value:
    """For what must not depend on the state."""
    try:
        value = evaluated(expression, ())
    except Fault as fault:
        raise fault.place.error(fault.cause) from None
    except IndexError:
        raise place.error(f"{what} must be constant, and this depends on a variable") from None
    return value
