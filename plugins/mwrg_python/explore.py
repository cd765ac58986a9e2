"""Games from a successor function."""

from __future__ import annotations

import logging
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mwrg_core import Game, GameBuilder, InputError, LimitError

_MOVE_KEYS = ("to", "weight", "penalty", "action", "fault")
_SECONDS_BETWEEN_REPORTS = 0.5
_progress = logging.getLogger("mwrg.progress")


def explore(
    initial: Hashable,
    moves: Callable[[Any], Iterable[Sequence[Any]]],
    dimensions: Sequence[str],
    is_target: Callable[[Any], bool],
    is_player2: Callable[[Any], bool],
    labels: Mapping[str, Callable[[Any], bool]],
    ends_at_targets: bool,
    name_of: Callable[[Any], str],
    max_states: int,
) -> Game:
    """Numbers the states breadth first."""
    builder = GameBuilder(dimensions)
    names: dict[Hashable, str] = {}
    waiting: deque[tuple[int, Hashable]] = deque()

    def discovered(state: Hashable) -> str:
        try:
            if state in names:
                return names[state]
        except TypeError:
            raise InputError(
                f"the state {state!r} is not hashable: use tuples, frozensets or frozen dataclasses"
            ) from None
        if len(names) >= max_states:
            raise LimitError(f"the game has more than {max_states:,} states: raise max_states")
        name = str(name_of(state))
        vertex = builder.add_vertex(name)
        if vertex < len(names):
            twin = list(names)[vertex]
            raise InputError(
                f'the states {twin!r} and {state!r} are both named "{name}": '
                "give a name_of that tells them apart"
            )
        names[state] = name
        waiting.append((vertex, state))
        return name

    targets, player2 = set(), set()
    discovered(initial)
    reported = time.monotonic()
    while waiting:
        vertex, state = waiting.popleft()
        if is_player2(state):
            player2.add(vertex)
        if is_target(state):
            targets.add(vertex)
            if ends_at_targets:
                continue
        for move in _moves_from(state, moves):
            builder.add_edge(names[state], discovered(move[0]), *move[1:])
        if time.monotonic() - reported > _SECONDS_BETWEEN_REPORTS:
            reported = time.monotonic()
            _progress.info("%s", f"explored {vertex + 1:,} states, {len(waiting):,} waiting")
    members = {
        str(label): frozenset(vertex for vertex, state in enumerate(names) if test(state))
        for label, test in labels.items()
    }
    game = replace(builder.build(), labels=members)
    return replace(game, initial=0, targets=frozenset(targets), player2=frozenset(player2))


def _moves_from(state: Hashable, moves: Callable[[Any], Any]) -> Iterable[Sequence[Any]]:
    shape = "(next state, weight[, penalty[, action[, fault]]])"
    found = moves(state)
    if not isinstance(found, Iterable):
        raise InputError(f"moves({state!r}) gave {found!r}, but must yield {shape}")
    for move in found:
        if isinstance(move, Mapping) and {"to", "weight"} <= move.keys() <= set(_MOVE_KEYS):
            move = list(map(move.get, _MOVE_KEYS))
        if not isinstance(move, tuple | list) or not 2 <= len(move) <= len(_MOVE_KEYS):
            raise InputError(f"moves({state!r}) gave {move!r}, but a move is {shape}")
        yield move
