"""From a JANI file to the engine's model."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from mwrg_core import InputError, Options, Source
from mwrg_core.base.errors import unknown
from mwrg_engine.commands.constants import GivenConstants
from mwrg_engine.commands.expressions import BOOL, ONE, Expression, all_of, constant
from mwrg_engine.commands.model import (
    Command,
    Cost,
    Model,
    Rule,
    Variable,
    chosen_dimensions,
    not_a_game,
)
from mwrg_engine.commands.name_order import in_name_order
from mwrg_jani.automata import Automaton, Declarations, action_at, assigned_in, condition, word
from mwrg_jani.scope import Scope, basic_type
from mwrg_jani.tree import Lacking, Node, parsed

Declarer = Callable[[int], tuple[Variable, Sequence[int]]]


def jani_model(source: Source, options: Options) -> Model:
    root = parsed(source)
    if (kind := root.text("type")) not in ("mdp", "dtmc", "lts"):
        raise root.member("type").error(not_a_game(kind))
    scope = Scope(None, root.by_name("functions"))
    constants = _constants(root, scope, GivenConstants(options, source))
    assigned = (assigned_in(x) - x.by_name("variables").keys() for x in root.items("automata"))
    shared = Declarations(root, "", scope, set[str]().union(*assigned))
    automata = list(_elements(root, shared))
    variables, starts = _variables(shared, automata, source)
    for automaton in automata:
        automaton.set_transients()
        constants |= automaton.variables.fixed
    rewards = {name: x for name, x in shared.transient.items() if x.type != BOOL}
    dimensions = chosen_dimensions(rewards, options, source)
    state_costs = []
    for dimension, name in enumerate(dimensions):
        if name in rewards and rewards[name].default.value:
            raise Lacking("a reward whose initial value is not 0", rewards[name].declaration)
        if name in rewards:
            rewards[name].dimension = dimension
        place = rewards[name].declaration if name in rewards else root
        state_costs.append(
            Cost(dimension, rewards[name].in_state(place) if name in rewards else ONE, place)
        )
    restrictions = [(root, scope), *((x.node, x.scope) for x in automata)]
    values = {word(name): x.in_state(x.declaration) for name, x in shared.transient.items()}
    return Model(
        variables=variables,
        starts=starts,
        start_condition=all_of(condition(node, "restrict-initial", x) for node, x in restrictions),
        rules=list(_rules(root, automata)),
        dimensions=list(map(word, dimensions)),
        state_costs=state_costs,
        labels={name: x for name, x in values.items() if x.type == BOOL and name != "deadlock"},
        terms=constants | shared.fixed | {name: x for name, x in values.items() if x.type != BOOL},
        goals=dict(_goals(root, scope)),
        is_chain=kind == "dtmc",
        place=root.optional("restrict-initial") or root,
    )


def _constants(root: Node, scope: Scope, given: GivenConstants) -> dict[str, Expression]:
    declared = root.by_name("constants")
    undefined = [name for name, node in declared.items() if node.optional("value") is None]
    given.check_names(undefined)
    given.require(undefined)
    found = {}
    for name, node in declared.items():
        type, value = basic_type(node.member("type")), node.optional("value")
        what = f"the constant {name}"
        found[name] = (
            given.value(name, type)
            if value is None
            else constant(scope.value(value, type, what), type)
        )
        scope.declare(node, found[name])
    return found


def _elements(root: Node, shared: Declarations) -> Iterator[Automaton]:
    automata, uses = root.by_name("automata"), Counter[str]()
    for element in root.member("system").items("elements", may_lack=False):
        name = element.text("automaton")
        if name not in automata:
            raise element.error(unknown("automaton", name, automata))
        if any(element.items("input-enable")):
            raise element.error("input-enabled actions are not read: write their loops out")
        yield Automaton(automata[name], uses[name], shared)
        uses[name] += 1


def _variables(
    shared: Declarations, automata: Sequence[Automaton], source: Source
) -> tuple[list[Variable], dict[int, Sequence[int]]]:
    declarers: list[tuple[str, Declarer]] = [(x.title, x.declare) for x in automata]
    for owner in (shared, *(x.variables for x in automata)):
        declarers += [(title, partial(owner.declare, title)) for title in owner.state]
    order = in_name_order([title for title, _ in declarers], source.text)
    numbers = sorted(range(len(order)), key=order.__getitem__)
    found = {
        number: declare(number) for number, (_, declare) in zip(numbers, declarers, strict=True)
    }
    # As with `init true` in PRISM, whole numbers change faster than truth values.
    starts = {
        number: found[number][1] for number in sorted(found, key=lambda n: found[n][0].type == BOOL)
    }
    return [found[number][0] for number in range(len(found))], starts


def _rules(root: Node, automata: Sequence[Automaton]) -> Iterator[Rule]:
    """First each automaton's silent edges, then each synchronisation."""
    system = root.member("system")
    actions = {name: number for number, name in enumerate(root.by_name("actions"), 1)}
    if len(automata) == 1 and system.optional("syncs") is None:
        # As in Storm, a lone automaton takes all its edges.
        for action, command in automata[0].commands(actions):
            yield Rule(action and word(action), [[command]])
        return
    commands = [defaultdict[str | None, list[Command]](list) for _ in automata]
    for automaton, own in zip(automata, commands, strict=True):
        for action, command in automaton.commands(actions):
            own[action].append(command)
    yield from (Rule(None, [own[None]]) for own in commands if None in own)
    for sync in system.items("syncs"):
        listed = [action_at(x, actions) for x in sync.items("synchronise", may_lack=False)]
        if len(listed) != len(automata):
            raise sync.error(f"this names {len(listed)} actions for {len(automata)} automata")
        result = action_at(sync.optional("result"), actions)
        participants = [own[x] for x, own in zip(listed, commands, strict=True) if x is not None]
        if participants and all(participants):
            # Here the first automaton's edges change fastest.
            yield Rule(result and word(result), participants[::-1])


def _goals(root: Node, scope: Scope) -> Iterator[tuple[str, Expression]]:
    """Of the properties that are about reaching something. The others are for a model checker."""
    for item in root.items("properties"):
        with suppress(InputError, Lacking):
            if (goal := _goal(item.member("expression"))) is not None:
                yield word(item.text("name")), scope.typed(goal, BOOL, "a goal")


def _goal(node: Node) -> Node | None:
    while (sign := node.text("op")) not in ("U", "F", "Emin", "Emax"):
        if sign in ("=", "<", "≤", ">", "≥"):
            sides = node.member("left"), node.member("right")
            node = next((x for x in sides if isinstance(x.value, dict)), sides[0])
        elif sign in ("filter", "Pmin", "Pmax", "∀", "∃"):
            node = node.member("values" if sign == "filter" else "exp")
        else:
            return None
    if sign == "U":
        return node.member("right") if node.member("left").value is True else None
    return node.optional("exp" if sign == "F" else "reach")
