"""Having Storm parse a model, in a form in which it loses nothing that a game needs."""

import json
import re
import tempfile
from typing import Any, NamedTuple

import stormpy

from mwrg_core import InputError
from mwrg_engine.commands.model import not_a_game

Request = dict[str, Any]
"""The reader's options, the model's `language` and `text`, and whether to start `everywhere`."""


class Description(NamedTuple):
    """A parsed model, with what Storm does not keep or does not tell."""

    model: Any
    is_chain: bool
    """A Markov chain is built as an MDP, since Storm would average the rewards of its commands."""
    rewards: list[str]
    players: list[str] = []
    locations: dict[str, tuple[str, list[str]]] = {}
    """For the variable that holds an automaton's location: the automaton's name and locations."""
    transient: frozenset[str] = frozenset()


def parse_prism(request: Request) -> Description:
    text = request["text"] = re.sub(r"//.*", "", re.sub(r"\r\n?", "\n", request["text"]))
    if kind := re.search(r'(?<!")\b(ctmc|stochastic|ctmdp|csg|ma|pomdp|popta|pta|tptg)\b', text):
        raise InputError(not_a_game(kind[1]))
    text, chains = re.subn(r'(?<!")\b(dtmc|probabilistic)\b', "mdp", text)
    if not re.search(r"\b(mdp|nondeterministic|smg)\b", text):
        text = f"mdp {text}"  # That is PRISM's default.
    # Of several structures without a name, Storm would keep one.
    places = iter(range(1, len(text)))
    text = re.sub(r'(?<!")\brewards\b(\s*")?', lambda m: name_rewards(m, next(places)), text)
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        try:
            program = stormpy.parse_prism_program(file.name, simplify=False)
        except RuntimeError as error:
            raise RuntimeError(str(error).replace(file.name, "the model")) from None
    if request.get("everywhere"):
        program = program.replace_variable_initialization_by_init_expression()
        program.update_initial_states_expression(program.expression_manager.boolean(True))
    rewards = [structure.name for structure in program.reward_models]
    return Description(program, bool(chains), rewards, re.findall(r"\bplayer\s+(\w+)", text))


def name_rewards(keyword: re.Match[str], place: int) -> str:
    return keyword[0] if keyword[1] else f'rewards "reward{place}"'


def parse_jani(request: Request) -> Description:
    text = request["text"]
    try:
        data = json.loads(text, parse_float=str)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON at line {error.lineno}: {error.msg}") from None
    if isinstance(data, dict) and data.get("type", "mdp") not in ("mdp", "dtmc", "lts"):
        raise InputError(not_a_game(data["type"]))
    text = re.sub(r'("type"\s*:\s*)"(dtmc|lts)"', r'\1"mdp"', text)
    # Storm would wrap a long integer round at 64 bits. A real it reads exactly.
    text = re.sub(r'"(?:[^"\\]|\\.)*"|(?<![\w.+])(\d{19,})(?![\w.])', widen, text)
    model, _ = stormpy.parse_jani_model_from_string(text, property_filter=[])
    locations = {}
    for automaton in model.automata:
        names = [location.name for location in automaton.locations]
        locations[automaton.location_variable.name] = (automaton.name, names)
        for index in range(len(names) if request.get("everywhere") else 0):
            automaton.add_initial_location(index)
    variables = [v for owner in model.automata for v in owner.variables]
    variables += model.global_variables
    rewards = [
        variable["name"]
        for variable in data.get("variables", ())
        if variable.get("transient") and is_number(variable["type"])
    ]
    for name in request.get("weights") or rewards:
        refuse_uncertain_reward(data, name)
    transient = frozenset(v.expression_variable.name for v in variables if v.is_transient)
    return Description(model, data["type"] == "dtmc", rewards, [], locations, transient)


def is_number(kind: Any) -> bool:
    return kind["kind"] == "bounded" if isinstance(kind, dict) else kind in ("int", "real")


def widen(token: re.Match[str]) -> str:
    return f"{token[1]}.0" if token[1] and int(token[1][:20]) >= 2**63 else token[0]


def refuse_uncertain_reward(data: Any, name: str) -> None:
    for automaton in data["automata"]:
        for edge in automaton["edges"]:
            first, *others = (
                [a["value"] for a in destination.get("assignments", ()) if a["ref"] == name]
                for destination in edge["destinations"]
            )
            if any(other != first for other in others):
                raise InputError(
                    f'the reward "{name}" depends on the outcome of an edge of the automaton '
                    f'"{automaton["name"]}". Storm would give its average, not its worst case: '
                    "leave it out with --weights"
                )
