"""Storm builds a model, which is written in PRISM's combined explicit format.

Probabilities and rewards are rationals throughout.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import stormpy
from stormpy import Rational, developer

from mwrg_core import InputError, LimitError
from mwrg_storm.parsing import Description, Request, parse_jani, parse_prism


def build(description: Description, request: Request) -> Any:
    model, constants = description.model, request["const"]
    undefined = [constant.name for constant in model.constants if not constant.defined]
    for name in constants:
        if name not in undefined:
            known = ", ".join(undefined) or "none"
            raise InputError(f'no undefined constant is named "{name}". There are: {known}')
    if unset := [f"{name}=..." for name in undefined if name not in constants]:
        raise InputError(f"the model needs values for its constants: --const {','.join(unset)}")
    definitions = ",".join(f"{name}={value}" for name, value in constants.items())
    model, _ = stormpy.instantiate_constants(model, definitions)
    options = stormpy.BuilderOptions(build_full=True)
    options.set_build_choice_origins(False)
    options.set_exploration_checks()  # Or else a variable that leaves its range wraps round.
    limit = request.get("max_states", 2**31 - 1)
    exploration = developer.ExplicitModelBuilderOptions[Rational]()
    exploration.exploration_state_limit = limit + 1
    symbolic = developer.SymbolicModelDescription(model)
    built = developer.build_sparse_model[Rational](symbolic, options, exploration)
    if built.nr_states > limit:
        raise LimitError(f"the model has more than {limit:,} states: raise the option max_states")
    return built


def word(name: object) -> str:
    """A JANI name may be any text, but the explicit format gives some characters a meaning."""
    return re.sub(r'[\s",()]', "_", str(name)) or "_"


def sides(description: Description, built: Any, request: Request) -> list[int] | None:
    """For each state, 0 if it is player 1's and 1 if not; None if the model has no players."""
    players = description.players
    coalition = request.get("player1", players[:1])
    for name in coalition:
        if name not in players:
            known = ", ".join(players) or "none"
            raise InputError(f'no player is named "{name}". There are: {known}')
    if description.is_chain:
        return [1] * built.nr_states
    if not players:
        return None
    ours = {players.index(name) for name in coalition}
    return [int(owner not in ours) for owner in built.get_state_player_indications()]


def state_rows(description: Description, built: Any, text: str) -> Iterator[str]:
    def declared_at(variable: Any) -> tuple[int, str]:
        name = re.escape(variable.name)
        found = re.search(rf"\b{name}\s*:\s*(\[|bool|int)", text) or re.search(rf"\b{name}\b", text)
        return found.start() if found else -1, variable.name

    valuations, columns = built.state_valuations, []
    for variable in sorted(valuations.get_all_variables(), key=declared_at):
        if variable.name not in description.transient:
            values = valuations.get_values_states(variable)
            title, places = description.locations.get(variable.name, (variable.name, []))
            if places:
                columns.append([word(title), *(word(places[value]) for value in values)])
            else:
                columns.append([word(title), *(str(value).lower() for value in values)])
    if columns:
        titles, *rows = zip(*columns, strict=True)
        yield f"# States\n({','.join(titles)})"
        yield from (f"{state}:({','.join(row)})" for state, row in enumerate(rows))


def explicit_rows(description: Description, built: Any, request: Request) -> Iterator[str]:
    owners, matrix = sides(description, built, request), built.transition_matrix
    actions: dict[int, str] = {}
    for action in sorted(built.choice_labeling.get_labels() if built.has_choice_labeling() else ()):
        actions.update(dict.fromkeys(built.choice_labeling.get_choices(action), word(action)))
    transitions = [
        (state, choice, row, entry.column, str(entry.value))
        for state in range(built.nr_states)
        for choice, row in enumerate(matrix.get_rows_for_group(state))
        for entry in matrix.get_row(row)
    ]
    players = ":2" if owners else ""
    yield f"# Transitions\n{built.nr_states}{players} {built.nr_choices} {len(transitions)}"
    for state, choice, row, head, probability in transitions:
        tail = f"{state}:{owners[state]}" if owners else state
        yield f"{tail} {choice} {head} {probability} {actions.get(row, '')}"

    yield from state_rows(description, built, request["text"])

    labels = sorted(built.labeling.get_labels())
    yield "# Labels\n" + " ".join(f'{n}="{word(name)}"' for n, name in enumerate(labels))
    for number, name in enumerate(labels):
        yield from (f"{state}: {number}" for state in built.labeling.get_states(name))

    for name in request.get("weights") or description.rewards:
        if name not in built.reward_models:
            known = ", ".join(description.rewards) or "none"
            raise InputError(f'no reward structure is named "{name}". There are: {known}')
        rewards, title = built.reward_models[name], f'# Reward structure "{word(name)}"'
        of_state = map(str, rewards.state_rewards if rewards.has_state_rewards else ())
        rows = [f"{state} {amount}" for state, amount in enumerate(of_state) if amount != "0"]
        yield from (title, "# State rewards", f"{built.nr_states} {len(rows)}", *rows)
        if rewards.has_state_action_rewards:
            of_row = [str(amount) for amount in rewards.state_action_rewards]
            rows = [f"{s} {c} {h} {of_row[r]}" for s, c, r, h, _ in transitions if of_row[r] != "0"]
            sizes = f"{built.nr_states} {built.nr_choices} {len(rows)}"
            yield from (title, "# Transition rewards", sizes, *rows)


def explicit_text(request: Request) -> bytes:
    try:
        description = {"prism": parse_prism, "jani": parse_jani}[request["language"]](request)
        rows = explicit_rows(description, build(description, request), request)
        return "\n".join(rows).encode(errors="replace")
    except MemoryError:
        cause = "Storm ran out of memory for the model: check its variables' ranges"
        raise LimitError(cause) from None
    except (RuntimeError, ValueError, stormpy.exceptions.StormError) as error:
        cause = re.sub(r"^\w+Exception: ", "", str(error)).partition(", here:")[0]
        raise InputError(f"Storm cannot build the model: {' '.join(cause.split())[:500]}") from None
