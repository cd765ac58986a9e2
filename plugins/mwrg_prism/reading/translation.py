"""From a program to the engine's model."""

from __future__ import annotations

import logging
from collections import defaultdict
from collections.abc import Collection, Sequence

from mwrg_core import Options, Source
from mwrg_core.base.errors import unknown
from mwrg_engine.commands.constants import GivenConstants
from mwrg_engine.commands.expressions import BOOL, ONE, REAL, TRUE, ZERO, made, variable
from mwrg_engine.commands.model import (
    Command,
    Cost,
    Model,
    Rule,
    Variable,
    chosen_dimensions,
    commands_of,
    ranged,
)
from mwrg_engine.commands.name_order import in_name_order
from mwrg_prism.reading.modules import Declared, Instance, instances
from mwrg_prism.reading.program import Program
from mwrg_prism.reading.properties import Properties
from mwrg_prism.reading.scope import Names
from mwrg_prism.reading.terms import Term
from mwrg_prism.reading.tokens import MODEL_TYPES, Token


def prism_model(source: Source, properties: Sequence[Source], options: Options) -> Model:
    program, extra = Program(source), Properties(properties)
    kind = MODEL_TYPES[program.type.text] if program.type else "mdp"
    if bool(program.players) != (kind == "smg"):
        place = program.players[0].name if program.players else program.type or program.first
        raise place.error("an smg has player blocks, and no other type of model has")
    names = _names(program, extra, GivenConstants(options, source))
    modules = instances(program, names)
    declared = [Declared(x.name, x, names.plain) for x in program.globals]
    declared += [x for module in modules for x in module.variables()]
    text = " ".join([token.text for token in program.tokens.all])
    ordered = [declared[place] for place in in_name_order([x.name.text for x in declared], text)]
    for number, x in enumerate(ordered):
        names.claim(x.name)
        names.variables[x.name.text] = variable(number, x.written.type)
    own = [x.name for x in program.definitions]
    terms = {name.text: names.plain.expression(Term("name", name)) for name in own}
    variables = [x.variable() for x in ordered]
    starts = {}
    for x in sorted(declared, key=lambda x: x.written.type == BOOL):
        number = names.variables[x.name.text].value
        starts[number] = x.starts(variables[number], program.start is not None)
    dimensions = chosen_dimensions(
        _distinct([x for x, _ in program.rewards], "reward structures"), options, source
    )
    rules, state_costs = _rules(program, names, modules, dimensions)
    if kind == "smg":
        _widen(variables, rules)
    for name in _distinct([x for x, _ in program.labels], "labels").values():
        if name.text in ("init", "deadlock"):
            raise name.error(f'the label "{name.text}" is built in')
    model = Model(
        variables=variables,
        starts=starts,
        start_condition=names.plain.typed(program.start, BOOL, "an init block")
        if program.start
        else TRUE,
        rules=rules,
        dimensions=dimensions,
        state_costs=state_costs,
        labels={x.text: names.plain.typed(term, BOOL, "a label") for x, term in program.labels},
        terms=terms,
        players=list(_distinct([player.name for player in program.players], "players")),
        is_chain=kind == "dtmc",
        lets_writes_clash=True,
        place=program.start.token if program.start else program.first,
    )
    extra.add_to(model, names)
    return model


def _names(program: Program, extra: Properties, given: GivenConstants) -> Names:
    names = Names(given)
    for definition in program.definitions:
        names.define(definition)
    undefined = [x.name.text for x in program.definitions if x.value is None]
    given.check_names(
        [*undefined, *(name for name, x in extra.constants.items() if x.value is None)]
    )
    for name in undefined:
        if name not in given and name in extra.constants:
            names.definitions[name] = names.definitions[name]._replace(
                value=extra.constants[name].value
            )
    given.require([name for name in undefined if names.definitions[name].value is None])
    return names


def _distinct(names: Sequence[Token], what: str) -> dict[str, Token]:
    found: dict[str, Token] = {}
    for name in names:
        if found.setdefault(name.text, name) is not name:
            raise name.error(f'two {what} are named "{name.text}"')
    return found


def _rules(
    program: Program, names: Names, modules: Sequence[Instance], dimensions: Sequence[str]
) -> tuple[list[Rule], list[Cost]]:
    """First each command that needs no partner, as written; then each shared action."""
    shared = {x.name.text for x in program.globals}
    commands = [
        (module.name.text, action, command)
        for module in modules
        for action, command in module.commands(names, shared)
    ]
    users: dict[str, dict[str, list[Command]]] = defaultdict(dict)
    for module, action, command in commands:
        if action:
            users[action].setdefault(module, []).append(command)
    of_module = _owners(
        [x.modules for x in program.players], "module", [x.name.text for x in modules]
    )
    of_action = _owners([x.actions for x in program.players], "action", users)
    state_costs, costs = _costs(program, names, dimensions, users)
    rules = [
        Rule(
            action,
            [[command]],
            costs[action],
            of_action.get(action) if action else of_module.get(module),
        )
        for module, action, command in commands
        if not action or len(users[action]) == 1
    ]
    for action, participants in users.items():
        if len(participants) > 1:
            rules.append(
                Rule(action, list(participants.values()), costs[action], of_action.get(action))
            )
    return rules, state_costs


def _widen(variables: list[Variable], rules: Sequence[Rule]) -> None:
    """PRISM-games checks no ranges in a game, and tools write games that rely on it.

    A constant cannot make a variable run away, so the range can grow to hold it.
    """
    outcomes = (
        x
        for command in commands_of(rules)
        if command.guard.value is not False
        for x in command.outcomes
    )
    for number, value, place, _ in (x for outcome in outcomes for x in outcome.assignments):
        name, type, low, high, *_ = variables[number]
        if value.is_constant and not low <= value.value <= high:
            variables[number] = ranged(
                name, type, min(low, value.value), max(high, value.value), place
            )
            cause = f"{name} is set to {value.value}, outside its range {low}..{high}"
            logging.getLogger("mwrg").warning(
                "%s. As in PRISM-games, that is allowed", place.error(cause)
            )


def _owners(listed: Sequence[Sequence[Token]], what: str, known: Collection[str]) -> dict[str, int]:
    owners: dict[str, int] = {}
    for player, items in enumerate(listed):
        for item in items:
            if item.text not in known:
                raise item.error(unknown(what, item.text, known))
            if owners.setdefault(item.text, player) != player:
                raise item.error(f"the {what} {item.text} belongs to two players")
    return owners


def _costs(
    program: Program, names: Names, dimensions: Sequence[str], actions: Collection[str]
) -> tuple[list[Cost], dict[str | None, list[Cost]]]:
    """Those of states, and those of each action."""
    written = {name.text for name, _ in program.rewards}
    of_states = [
        Cost(n, ONE, program.first) for n, name in enumerate(dimensions) if name not in written
    ]
    of_actions: dict[str | None, list[Cost]] = defaultdict(list)
    for name, items in program.rewards:
        for token, is_of_states, action, guard, amount in items:
            if action and action.text not in actions:
                raise action.error(unknown("action", action.text, actions))
            parts = (
                names.plain.typed(guard, BOOL, "a reward's guard"),
                names.plain.typed(amount, REAL, "a reward"),
            )
            if name.text in dimensions:
                earned = made("cases", parts[1].type, [*parts, ZERO], token)
                costs = of_states if is_of_states else of_actions[action.text if action else None]
                costs.append(Cost(dimensions.index(name.text), earned, amount.token))
    return of_states, of_actions
