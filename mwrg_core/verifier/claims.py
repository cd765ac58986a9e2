"""What each kind of proof claims. Each function says what has been proved, or raises a `Flaw`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from mwrg_core.base.exact import Point
from mwrg_core.model.proofs import Certificate, CounterStrategy
from mwrg_core.model.question import COMPONENTWISE
from mwrg_core.model.strategy import Strategy, states_of
from mwrg_core.verifier.rules import Cost, Flaw, Rules, plus
from mwrg_core.verifier.strategies import CostedMove, Graph, is_index, legal_steps, worst_costs
from mwrg_core.verifier.tables import ClosedTable, Row


def guarantee(rules: Rules, strategy: Strategy) -> str:
    claim, start = rules.cost(strategy.ensures), states_of(strategy)[strategy.start].vertex
    return f"player 1 ensures {_bound(rules, claim)} from {start}{_terms(rules)}"


def walk(rules: Rules, strategy: Strategy) -> tuple[Graph, list[Cost]]:
    """The steps of a strategy that meets its claim, and the worst cost from each state."""
    states, start = strategy.states, strategy.start
    claim = rules.cost(strategy.ensures)
    if not is_index(start, len(states)):
        raise Flaw(f"it starts in state {start}, which does not exist")
    start_of(rules, states[start].vertex, start)
    graph = legal_steps(rules, states)
    worst = worst_costs(states, graph, rules.plays, rules.zero)
    if not rules.order.at_most(worst[start], claim):
        raise _overspending(rules, strategy, graph, worst, claim)
    return graph, worst


def check_counter_strategy(rules: Rules, counter: CounterStrategy) -> str:
    bound = rules.cost(counter.refutes, free=True)
    start = start_of(rules, counter.start)
    for point in ClosedTable(rules, counter.table)[start].points:
        if rules.order.at_most(point, bound):
            cause = f"the table does not rule out {rules.text(point)}, which is within the bound"
            raise Flaw(cause, counter.start)
    return refutation(rules, counter)


def refutation(rules: Rules, counter: CounterStrategy) -> str:
    bound = rules.cost(counter.refutes, free=True)
    return f"player 1 cannot ensure {_bound(rules, bound)} from {counter.start}{_terms(rules)}"


def check_certificate(rules: Rules, certificate: Certificate) -> str:
    states, value, values = certificate.states, certificate.value, certificate.values
    claims = list((values or {}).items())
    if values is not None:
        for name in rules.game.vertices:
            if name not in values:
                raise Flaw("the values of every vertex leave this one out", name)
    if certificate.start is not None and value is not None:
        if values is None:
            start_of(rules, certificate.start)
        claims.append((certificate.start, value))
    elif values is None or value is not None:
        raise Flaw("it must claim a value from a vertex, or the values of every vertex")
    ensured = defaultdict(set)
    worst = worst_costs(states, legal_steps(rules, states), rules.plays, rules.zero)
    for state, cost in zip(states, worst, strict=True):
        ensured[state.vertex].add(cost)
    table = ClosedTable(rules, certificate.table)
    for name, points in claims:
        _check_exact(rules, name, points, ensured[name], table[rules.vertex(name)])
    return exactness(rules, certificate)


def exactness(rules: Rules, certificate: Certificate) -> str:
    value = certificate.value
    if certificate.values is not None:
        return f"the value of every vertex is exact{_terms(rules)}"
    if not value:
        return f"player 1 cannot force a target from {certificate.start}"
    shown = f"of {len(value):,} points" if value[1:] else rules.text(rules.cost(value[0]))
    noun = "frontier" if value[1:] else "value"
    return f"the {noun} {shown} from {certificate.start} is exact{_terms(rules)}"


def _check_exact(
    rules: Rules, name: str, points: Sequence[Point], ensured: set[Cost], possible: Row
) -> None:
    claimed = [rules.cost(point, name) for point in points]
    for point in claimed:
        # A state that did better than a point would refute that point, so equality is right.
        if point not in ensured:
            raise Flaw(f"no state here has the claimed value {rules.text(point)}", name)
    frontier = Row(claimed, rules.order)
    if len(frontier.points) < len(claimed):
        raise Flaw("a claimed point is repeated, or is beaten by another", name)
    for point in possible.points:
        if point not in frontier:
            cause = f"the table does not rule out {rules.text(point)}, which the claim leaves out"
            raise Flaw(cause, name)


def check_memory(strategy: Strategy) -> None:
    if strategy._stated_memory not in (None, strategy.memory):
        raise Flaw(f"it states memory {strategy._stated_memory}, and needs {strategy.memory}")


def start_of(rules: Rules, name: str, state: int | None = None) -> int:
    vertex, initial = rules.vertex(name, state), rules.game.initial
    if initial not in (None, vertex):
        cause = f"it starts here, and the game starts at {rules.game.vertices[initial or 0]}"
        raise Flaw(cause, name, state)
    return vertex


def _overspending(
    rules: Rules, strategy: Strategy, graph: Graph, worst: Sequence[Cost], claim: Cost
) -> Flaw:
    """Names the first state at which a play has spent too much, where one play does."""
    state, spent = strategy.start, rules.zero
    summary = f"it ensures {rules.text(worst[state])}, and claims {rules.text(claim)}"

    def is_too_costly(step: CostedMove) -> bool:
        return not rules.order.at_most(plus(spent, plus(step.cost, worst[step.next])), claim)

    while step := next(filter(is_too_costly, graph[state]), None):
        spent = plus(spent, step.cost)
        if not rules.order.at_most(spent, claim):
            cause = f"by edge {step.edge} a play has spent {rules.text(spent)}: {summary}"
            return Flaw(cause, strategy.states[state].vertex, state)
        state = step.next
    return Flaw(summary, strategy.states[strategy.start].vertex, strategy.start)


def _bound(rules: Rules, bound: Cost) -> str:
    if rules.question.order == COMPONENTWISE:
        return rules.text(bound, " <= ") or "a target"
    return f"at most {rules.text(bound)}" if rules.text(bound) else "a target"


def _terms(rules: Rules) -> str:
    """How the question differs from the default one, in brackets."""
    question = rules.question
    terms = [] if question.order == COMPONENTWISE else [f"{question.order} order"]
    if question.priority:
        terms[0] += f": {', then '.join(question.priority)}"
    terms += ["multi-strategies"] * question.permissive + ["per play"] * question.per_play
    return f" ({'; '.join(terms)})" if terms else ""
