"""Follows a play, and knows how far its mission has got."""

from __future__ import annotations

import logging
from array import array
from collections.abc import Iterator, Sequence
from itertools import compress, count, product
from typing import NamedTuple

from mwrg_core import Game, InputError, LimitError, Strategy
from mwrg_core.model.vectors import counted
from mwrg_missions.automaton import LOST, WON, Automaton, Goal
from mwrg_missions.conditions import CONNECTIVES, Conditions, note_unmet
from mwrg_missions.syntax import Node, Phrase, parsed

_MOST_ATOMS_ON_DEMAND = 10


class Progress(NamedTuple):
    stage: int
    faults: int
    """How many player 2 has taken. It stays 0 where they are not counted."""


class Monitor:
    """Vertices fall into `classes` by the conditions that they meet, and those are the letters."""

    def __init__(self, game: Game) -> None:
        self.game, mission = game, game.mission
        self.conditions = conditions = Conditions(game)
        phrases = (Phrase(text, "the condition to avoid", game.file) for text in mission.avoid)
        self.avoid = [(phrase, conditions.condition(phrase)) for phrase in phrases]
        self._avoided = [conditions.mask(*pair) for pair in self.avoid]
        self.faulty = _counted_faults(game)
        """1 for each edge on which player 2 spends a fault; empty if none is counted."""
        size = len(game.vertices)
        if mission.goal is None:
            self.goal, chance = None, bytes(size)
            goal = Goal(Phrase("F target", ""), parsed(Phrase("F target", ""), is_formula=True))
            atoms = [bytes(map(game.targets.__contains__, range(size)))]
        else:
            phrase, chance = Phrase(mission.goal, "the goal", game.file), game.chance or bytes(size)
            self.goal = phrase, parsed(phrase, is_formula=True)
            goal = Goal(*self.goal)
            atoms = [conditions.mask(phrase, atom) for atom in goal.atoms]
        avoided = map(max, bytes(size), *self._avoided) if self._avoided else bytes(size)
        signs = list(zip(avoided, chance, *atoms, strict=True))
        kinds = sorted(set(signs))
        self.classes = array("i", map(dict(zip(kinds, count())).__getitem__, signs))
        letters = [kind[2:] for kind in kinds if not any(kind[:2])]
        # Where more vertices may come, any letter may: else a stage could seem lost too early.
        if game._is_partial and len(atoms) > _MOST_ATOMS_ON_DEMAND:
            cause = f"on demand, a goal has at most {_MOST_ATOMS_ON_DEMAND} distinct conditions"
            raise LimitError(cause, game.file)
        alphabet = list(product((0, 1), repeat=len(atoms))) if game._is_partial else letters
        start, moves, remaining = goal.automaton(alphabet)
        places = list(map(dict(zip(alphabet, count())).__getitem__, letters))
        moves = [[row[place] for place in places] for row in moves]
        # Sorted, the steps' classes come first, then those of chance, then the avoided ones.
        for stage, row in enumerate(moves):
            row += [LOST if kind[0] else stage for kind in kinds[len(letters) :]]
        self.automaton = Automaton(start, moves, remaining)

    def at_start(self, vertex: int) -> Progress:
        return Progress(self.automaton.moves[self.automaton.start][self.classes[vertex]], 0)

    def after(self, progress: Progress, edge: int) -> Progress | None:
        """None if player 2 has no fault left for this edge."""
        faults = progress.faults + (self.faulty[edge] if self.faulty else 0)
        if faults > (self.game.mission.faults or 0):
            return None
        head = self.game.heads[edge]
        return Progress(self.automaton.moves[progress.stage][self.classes[head]], faults)

    def along(self, start: int, edges: Sequence[int]) -> list[Progress]:
        found = [self.at_start(start)]
        for edge in edges:
            following = self.after(found[-1], edge)
            if following is None:
                raise InputError("the play has more faults than this mission allows")
            found.append(following)
        return found

    def remaining(self, progress: Progress) -> str:
        text = self.automaton.remaining[progress.stage] if self.goal else "reach a target"
        return text if len(text) <= 200 else f"{text[:200]}..."

    def text(self, progress: Progress) -> str:
        stage = {WON: "mission complete", LOST: "mission failed"}.get(progress.stage)
        stage = stage or f"still to do: {self.remaining(progress)}"
        most = self.game.mission.faults
        return (
            stage if most is None else f"{stage}; {counted(most - progress.faults, 'fault')} left"
        )

    def why_lost(self, vertex: int, before: Progress | None) -> str:
        for (phrase, _), mask in zip(self.avoid, self._avoided, strict=True):
            if mask[vertex]:
                return f"it is to be avoided ({phrase.text})"
        owed = self.remaining(before or Progress(self.automaton.start, 0))
        if before is None:
            return (
                f"no play from it can satisfy {owed}" if self.goal else "no target can be entered"
            )
        return f"from there on, no play can satisfy {owed}"

    def plain_parts(self) -> Iterator[tuple[Phrase, Node]]:
        """The names and comparisons that the mission is made of."""
        stack = [*reversed(self.avoid), *([self.goal] if self.goal else [])]
        while stack:
            phrase, node = stack.pop()
            if node.is_temporal or node.kind in CONNECTIVES:
                stack += [(phrase, part) for part in reversed(node.parts)]
            else:
                yield phrase, node


def monitor_of(game: Game) -> Monitor:
    """It is kept with the game, like the game's own indexes."""
    if "_monitor" not in vars(game):
        vars(game)["_monitor"] = Monitor(game)
    monitor: Monitor = vars(game)["_monitor"]
    return monitor


def examine(game: Game) -> None:
    """Refuses a mission that cannot be read, and notes what looks unintended."""
    if "_monitor" in vars(game):
        return
    monitor, mission, log = monitor_of(game), game.mission, logging.getLogger("mwrg")
    unmet = (
        phrase.of(node)
        for phrase, node in [*monitor.plain_parts(), *monitor.avoid]
        if node.word != "false" and 1 not in monitor.conditions.mask(phrase, node)
    )
    for text in () if game._is_partial else dict.fromkeys(unmet):
        note_unmet(text)
    if mission.goal and game.initial is not None and monitor.at_start(game.initial).stage == WON:
        log.warning(
            "the goal holds at the initial vertex, so player 1 wins without a move. To ask for "
            "more, add what must be reached, as in: ... & F target"
        )
    if mission.faults is not None and 1 not in monitor.faulty and not game._is_partial:
        log.warning("no edge of player 2 is faulty, so the number of faults changes nothing")


def progress_along(game: Game, start: str, edges: Sequence[int]) -> list[str]:
    """In words, how far the mission has got at each vertex of a play."""
    monitor = monitor_of(game)
    return list(map(monitor.text, monitor.along(game.vertex(start), edges)))


def progress_in(game: Game, strategy: Strategy) -> list[str | None]:
    """The same for each state of a valid strategy; None for one that no play reaches."""
    monitor, states = monitor_of(game), strategy.states
    found = {strategy.start: monitor.at_start(game.vertex(states[strategy.start].vertex))}
    queue = [strategy.start]
    for state in queue:
        for edge, _, following in states[state].moves:
            if following not in found and (progress := monitor.after(found[state], edge)):
                found[following] = progress
                queue.append(following)
    return [monitor.text(found[state]) if state in found else None for state in range(len(states))]


def _counted_faults(game: Game) -> bytes:
    if game.mission.faults is None or 1 not in game.faulty:
        return b""
    if len(game.faulty) != game.edge_count:
        raise InputError("the marks of faulty edges are not one for each edge", game.file)
    blamed = set(compress(game.tails, game.faulty))
    is_sound = game.faulty.translate(b"\1" + bytes(255))
    if stuck := (blamed & game.player2).difference(compress(game.tails, is_sound)):
        raise InputError(
            f"every edge of player 2's vertex {game.vertices[min(stuck)]} is faulty, so it has "
            "no move once the faults are spent: give it one that is no fault",
            game.file,
        )
    if blamed <= game.player2:
        return game.faulty
    return bytes(
        x and tail in game.player2 for x, tail in zip(game.faulty, game.tails, strict=True)
    )
