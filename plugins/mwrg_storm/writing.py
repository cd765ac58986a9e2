"""Writing DRN and JANI. Neither has players, so both are MDPs."""

import json
import logging
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from mwrg_core import Number, Subject, TransitionSystem, json_text, number_text

_LARGEST_INTEGER = 2**31 - 1


def drn_files(subject: Subject) -> dict[str, bytes]:
    system = TransitionSystem(subject)
    _say_what_is_lost("DRN", subject)
    return {
        ".drn": "\n".join(_drn(subject, system)).encode(),
        ".drn.props": system.properties(),
        ".drn.names.json": system.name_map(),
    }


def jani_files(subject: Subject) -> dict[str, bytes]:
    system = TransitionSystem(subject)
    _say_what_is_lost("JANI", subject)
    return {
        ".jani": json_text(_jani(subject, system)).encode(),
        ".jani.names.json": system.name_map(),
        # JANI's own properties have no "next", so a mission's are in PRISM's language.
        **({".jani.props": system.properties()} if system.mission("prism") else {}),
    }


def _say_what_is_lost(language: str, subject: Subject) -> None:
    game, log = subject.game, logging.getLogger("mwrg")
    if subject.strategy is None and game.player2:
        log.warning(
            "%s has no players: player 2's states get the label player2, but a model checker "
            "lets one side make every choice. To keep the players, export to prism",
            language,
        )
    if subject.strategy is None and any(penalty != game.scale for penalty in game.penalties):
        log.warning("%s has no penalties: only the name map holds them", language)


def _labels(subject: Subject, system: TransitionSystem) -> dict[str, set[int]]:
    """The states of each label."""
    opposed = {"player2": subject.game.player2} if subject.strategy is None else {}
    named = {"goal": system.goals, **opposed, **system.labels}
    return {name: set(states) for name, states in named.items()}


def _drn(subject: Subject, system: TransitionSystem) -> Iterator[str]:
    count = len(system.vertices)
    zeros = ", ".join("0" for _ in system.identifiers)
    named = _labels(subject, system)
    absent = [
        name for name, states in named.items() if not states and name not in ("goal", "player2")
    ]
    body, choices = [], 0
    unused = set(range(len(system.identifiers)))
    for state, vertex in enumerate(system.vertices):
        labels = ["init"] * (state == system.start) + [x for x in named if state in named[x]]
        body.append(f"// {json.dumps(subject.game.vertices[vertex])}")
        body.append(" ".join([f"state {state} [{zeros}]", *labels]))
        steps = system.steps(state)
        for edge, following, weight in steps:
            body.append(f"\taction e{edge} [{', '.join(map(number_text, weight))}]")
            body.append(f"\t\t{following} : 1")
            unused = {dimension for dimension in unused if not weight[dimension]}
        if not steps:
            body.append(f"\taction stay [{zeros}]\n\t\t{state} : 1")
        choices += len(steps) or 1
    if unused or absent or not system.goals:
        body.append("// Unreachable. Storm needs each label and each reward to occur somewhere.")
        body.append(" ".join([f"state {count} [{zeros}] goal", *absent]))
        body.append(f"\taction stay [{zeros.replace('0', '1')}]\n\t\t{count} : 1")
        count, choices = count + 1, choices + 1
    yield "// The states, and the edges behind the actions e<n>, are those of the name map."
    yield "@type: MDP\n@parameters\n"
    yield f"@reward_models\n{' '.join(system.identifiers)}"
    yield f"@nr_states\n{count}\n@nr_choices\n{choices}\n@model"
    yield from body
    yield ""


def _jani(subject: Subject, system: TransitionSystem) -> dict[str, Any]:
    """One automaton, with a location for each state and an action for each of the game's edges."""
    labels = _labels(subject, system)
    locations, edges = [], []
    zero = (0,) * len(system.identifiers)
    for state in range(len(system.vertices)):
        marks = [{"ref": label, "value": True} for label in labels if state in labels[label]]
        locations.append({"name": f"s{state}", **({"transient-values": marks} if marks else {})})
        moves = [(f"e{edge}", to, weight) for edge, to, weight in system.steps(state)]
        for action, following, weight in moves or [("stay", state, zero)]:
            # Zeros too: Storm refuses a reward that no edge assigns.
            costs = zip(system.identifiers, weight, strict=True)
            assignments = [{"ref": name, "value": _real(cost)} for name, cost in costs]
            destination = {"location": f"s{following}", "assignments": assignments}
            edges.append({"location": f"s{state}", "action": action, "destinations": [destination]})
    actions = list(dict.fromkeys(edge["action"] for edge in edges))
    return {
        "jani-version": 1,
        "name": "game" if subject.strategy is None else "strategy",
        "type": "mdp",
        "features": ["derived-operators"],
        "actions": [{"name": action} for action in actions],
        "variables": [
            *(_transient(name, "bool", False) for name in labels),
            *(_transient(name, "real", 0) for name in system.identifiers),
        ],
        "properties": list(_properties(subject, system)),
        "automata": [
            {
                "name": "play",
                "locations": locations,
                "initial-locations": [f"s{system.start}"],
                "edges": edges,
            }
        ],
        "system": {
            "elements": [{"automaton": "play"}],
            "syncs": [{"synchronise": [action], "result": action} for action in actions],
        },
    }


def _transient(name: str, kind: str, default: object) -> dict[str, Any]:
    return {"name": name, "type": kind, "transient": True, "initial-value": default}


def _real(number: Number) -> Number:
    """Storm wraps a JANI integer round at 64 bits, but reads a real exactly."""
    is_too_wide = isinstance(number, int) and number > _LARGEST_INTEGER
    return Decimal(f"{number}.0") if is_too_wide else number


def _properties(subject: Subject, system: TransitionSystem) -> Iterator[dict[str, Any]]:
    """The same properties, under the same names, as `TransitionSystem.properties` gives."""
    is_game = subject.strategy is None
    reaches = {
        "op": "Pmax" if is_game else "Pmin",
        "exp": {"op": "U", "left": True, "right": "goal"},
    }
    yield _property("reaches", reaches)
    if not is_game:
        yield _property("certain", {"op": "≥", "left": reaches, "right": 1})
    for name, bound in zip(system.identifiers, system.bounds(), strict=True):
        title, operator = ("least", "Emin") if is_game else ("worst", "Emax")
        cost = {"op": operator, "exp": name, "accumulate": ["steps"], "reach": "goal"}
        yield _property(f"{title}_{name}", cost)
        if bound is not None:
            relation, limit = ("≤", bound) if bound else ("<", subject.game.in_units([1])[0])
            yield _property(f"within_{name}", {"op": relation, "left": cost, "right": _real(limit)})


def _property(name: str, values: dict[str, Any]) -> dict[str, Any]:
    at_start = {"op": "filter", "fun": "values", "states": {"op": "initial"}, "values": values}
    return {"name": name, "expression": at_start}
