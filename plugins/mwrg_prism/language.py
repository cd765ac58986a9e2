"""Writing the PRISM language: an `smg` for a game, an `mdp` for a game under a strategy."""

import json
import logging
from collections.abc import Iterator, Sequence
from itertools import groupby

from mwrg_core import Number, Subject, TransitionSystem, number_text

_LARGEST_INTEGER = 2**31 - 1
_TERMS_IN_A_ROW = 100


def prism_files(subject: Subject) -> dict[str, bytes]:
    system, game = TransitionSystem(subject), subject.game
    is_game = subject.strategy is None
    if is_game and any(penalty != game.scale for penalty in game.penalties):
        logging.getLogger("mwrg").warning("PRISM has no penalties: only the name map holds them")
    lines = [
        "// State s and action e<n> stand for the vertex and the edge that the name map gives.",
        "smg" if is_game else "mdp",
        *(_players(subject, system) if is_game else ()),
        *_module(subject, system),
        "",
        f'label "goal" = {_one_of(system.goals)};',
        *(f'label "{name}" = {_one_of(states)};' for name, states in system.labels.items()),
        *_rewards(system),
        "",
    ]
    return {
        ".prism": "\n".join(lines).encode(),
        ".props": system.properties(coalition="<<player1>> "),
        ".prism.names.json": system.name_map(),
    }


def _players(subject: Subject, system: TransitionSystem) -> Iterator[str]:
    for player in (1, 2):
        yield f"\nplayer player{player}"
        for state in range(len(system.vertices)):
            if _owner(subject, system, state) == player and (steps := system.steps(state)):
                yield "  " + " ".join(f"[e{step.edge}]," for step in steps)
        yield f"  [stay{player}]\nendplayer"


def _owner(subject: Subject, system: TransitionSystem, state: int) -> int:
    return 1 if subject.game.is_player1(system.vertices[state]) else 2


def _module(subject: Subject, system: TransitionSystem) -> Iterator[str]:
    yield "\nmodule play"
    # PRISM refuses a range of one value.
    yield f"  s : [0..{max(len(system.vertices) - 1, 1)}] init {system.start};"
    ends: dict[int, list[int]] = {1: [], 2: []}
    for state, vertex in enumerate(system.vertices):
        yield f"\n  // {json.dumps(subject.game.vertices[vertex])}"
        steps = system.steps(state)
        yield from (f"  [e{step.edge}] s={state} -> (s'={step.next});" for step in steps)
        if not steps:
            ends[_owner(subject, system, state)].append(state)
    yield "\n  // Where a play ends, it stays."
    yield from (f"  [stay{player}] {_one_of(states)} -> true;" for player, states in ends.items())
    yield "endmodule"


def _rewards(system: TransitionSystem) -> Iterator[str]:
    items: list[list[str]] = [[] for _ in system.identifiers]
    for state in range(len(system.vertices)):
        for step in system.steps(state):
            for column, weight in zip(items, step.weight, strict=True):
                if weight:
                    column.append(f"  [e{step.edge}] s={state} : {_literal(weight)};")
    for name, column in zip(system.identifiers, items, strict=True):
        yield f'\nrewards "{name}"'
        yield from column or ["  true : 0;"]  # Storm refuses a structure without items.
        yield "endrewards"


def _literal(number: Number) -> str:
    """PRISM's integers have 32 bits. Its reals have any size, and are exact in its exact mode."""
    is_too_wide = isinstance(number, int) and number > _LARGEST_INTEGER
    return number_text(number) + (".0" if is_too_wide else "")


def _one_of(states: Sequence[int]) -> str:
    """A test for these ascending states, shallow enough for the tools' recursive evaluators."""
    terms = []
    for _, run in groupby(enumerate(states), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (state for _, state in run)
        terms.append(f"s>={first} & s<={rest[-1]}" if rest else f"s={first}")
    while len(terms) > _TERMS_IN_A_ROW:
        starts = range(0, len(terms), _TERMS_IN_A_ROW)
        terms = [f"({' | '.join(terms[i : i + _TERMS_IN_A_ROW])})\n" for i in starts]
    return " | ".join(terms) or "false"
