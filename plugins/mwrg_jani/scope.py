"""JANI's expressions, as the engine's."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from mwrg_core import checkpoint
from mwrg_core.base.errors import did_you_mean, unknown
from mwrg_core.documents.tree import Numeral
from mwrg_engine.commands.arithmetic import Undefined, Value, numeral
from mwrg_engine.commands.evaluation import fixed_value
from mwrg_engine.commands.expressions import (
    BOOL,
    INT,
    MAX_DEPTH,
    ONE,
    REAL,
    TOO_DEEP,
    ZERO,
    Expression,
    constant,
    operation,
    typed,
)
from mwrg_jani.tree import Lacking, Node

_CHAINS = {"∧": "&", "∨": "|", "+": "+", "*": "*", "min": "min", "max": "max"}
"""However these are bracketed, they mean the same, so a run of one is a single operation."""
_BINARY = {
    "⇒": "=>",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    **{x: x for x in ["=", "<", ">", "-", "/", "%", "pow", "log"]},
}
_UNARY = ("¬", "floor", "ceil", "abs", "sgn", "trc")
_LACKING = {
    **dict.fromkeys(("aa", "av", "ac"), "arrays"),
    **dict.fromkeys(("sin", "cos", "tan", "exp"), "trigonometric and exponential functions"),
}

Meaning = Expression | Callable[[Node], Expression]
"""What a name stands for, or how to find that when it is used at some place."""


def basic_type(type: Node) -> str:
    if isinstance(type.value, dict) and type.text("kind") == "array":
        raise Lacking("arrays", type)
    name = type.text("base") if isinstance(type.value, dict) else type.of_shape(str)
    if name not in ("bool", "int", "real"):
        raise type.error(f'the type "{name}" is not read: there are bool, int and real')
    return {"bool": BOOL, "int": INT, "real": REAL}[name]


class Scope:
    def __init__(self, outer: Scope | None = None, functions: Mapping[str, Node] = {}) -> None:
        self._outer = outer
        self.names: dict[str, Meaning] = {}
        self._functions = functions
        self._calls: dict[tuple[object, ...], Expression] = {}

    def declare(self, declaration: Node, meaning: Meaning) -> None:
        name = declaration.text("name")
        if name in self.names:
            raise declaration.error(f'the name "{name}" is taken by another constant or variable')
        self.names[name] = meaning

    def typed(self, node: Node, type: str, what: str, depth: int = 0) -> Expression:
        """A real may stand for a whole number, as a power must, if its value is one."""
        found = self.expression(node, depth)
        if (found.type, type) == (REAL, INT):
            return operation("whole", [found], node)
        return typed(found, type, what, node)

    def value(self, node: Node, type: str, what: str) -> Value:
        return fixed_value(self.typed(node, type, what), what, node)

    def expression(self, node: Node, depth: int = 0) -> Expression:
        value = node.value
        if depth > MAX_DEPTH:
            raise node.error(TOO_DEEP)
        if isinstance(value, int):
            return constant(value)
        if isinstance(value, Numeral):
            try:
                return constant(numeral(value), INT if value.lstrip("-").isdigit() else REAL)
            except Undefined as error:
                raise node.error(str(error)) from None
        if isinstance(value, str):
            return self._named(node)
        if not isinstance(value, dict):
            raise node.error("expected an expression")
        if "constant" in value:
            raise Lacking("the constants e and π", node)
        sign = node.text("op")
        if sign == "call":
            return self._called(node, depth + 1)
        return _applied(
            sign, [self.expression(part, depth + 1) for part in _operands(sign, node)], node
        )

    def _scopes(self) -> list[Scope]:
        return [self, *self._outer._scopes()] if self._outer else [self]

    def _named(self, node: Node) -> Expression:
        for scope in self._scopes():
            if (meaning := scope.names.get(node.value)) is not None:
                return meaning if isinstance(meaning, Expression) else meaning(node)
        known = [name for scope in self._scopes() for name in scope.names]
        hint = did_you_mean(node.value, known, only_typos=True)
        raise node.error(f'no variable or constant is named "{node.value}".{hint}')

    def _called(self, call: Node, depth: int) -> Expression:
        """The function's body, with the arguments in it."""
        checkpoint()
        name, scopes = call.text("function"), self._scopes()
        home = next((scope for scope in scopes if name in scope._functions), None)
        if home is None:
            raise call.error(
                unknown("function", name, [x for scope in scopes for x in scope._functions])
            )
        function = home._functions[name]
        parameters, arguments = list(function.items("parameters")), list(call.items("args"))
        if len(parameters) != len(arguments):
            raise call.error(f"{name} takes {len(parameters)} arguments, not {len(arguments)}")
        inner = Scope(home)
        for parameter, argument in zip(parameters, arguments, strict=True):
            type = basic_type(parameter.member("type"))
            inner.declare(parameter, self.typed(argument, type, "an argument", depth))
        key = name, *inner.names.values()
        if key not in home._calls:
            type = basic_type(function.member("type"))
            home._calls[key] = inner.typed(
                function.member("body"), type, f"the value of {name}", depth
            )
        return home._calls[key]


def _operands(sign: str, node: Node) -> list[Node]:
    if sign in _UNARY:
        return [node.member("exp")]
    if sign in _BINARY:
        return [node.member("left"), node.member("right")]
    found: list[Node] = []
    if sign == "ite":
        while _sign(node) == sign:
            found += node.member("if"), node.member("then")
            node = node.member("else")
        return [*found, node]
    if sign in _LACKING:
        raise Lacking(_LACKING[sign], node)
    if sign not in _CHAINS:
        raise node.error(f'the operator "{sign}" is not read')
    waiting = [node]
    while waiting:
        if _sign(node := waiting.pop()) == sign:
            waiting += node.member("right"), node.member("left")
        else:
            found.append(node)
    return found


def _sign(node: Node) -> object:
    return node.value.get("op") if isinstance(node.value, dict) else None


def _applied(sign: str, parts: list[Expression], place: Node) -> Expression:
    def of(sign: str, *parts: Expression) -> Expression:
        return operation(sign, parts, place)

    first, last = parts[0], parts[-1]
    if sign in ("-", "/"):
        return of("+" if sign == "-" else "*", first, of(sign, last))
    if sign == "%":
        return of("mod", of("whole", first), of("whole", last))
    if sign == "pow":
        return of("pow", of("*", first, constant(1, REAL)), last)
    if sign == "abs":
        return of("max", first, of("-", first))
    if sign == "sgn":
        return of("?", of("<", first, ZERO), constant(-1), of(">", first, ZERO), ONE, ZERO)
    if sign == "trc":
        return of("?", of("<", first, ZERO), of("ceil", first), of("floor", first))
    return of({"¬": "!", "ite": "?", **_CHAINS, **_BINARY}.get(sign, sign), *parts)
