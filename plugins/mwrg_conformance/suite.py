"""The conformance suite: tiny games against the oracle, then large ones against certificates."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from mwrg_conformance.examiner import Examiner, Fault
from mwrg_conformance.games import hard_games, random_game
from mwrg_conformance.large_games import FAMILIES, mixed_game
from mwrg_conformance.references import by_brute_force, by_certificate
from mwrg_conformance.shrink import smallest
from mwrg_conformance.wording import flags, game_text
from mwrg_core import Game, MwrgError, Registry
from mwrg_core.hooks.registry import default_registry
from mwrg_core.limits.allowance import PROGRESS, may_interrupt
from mwrg_core.limits.child import in_child
from mwrg_core.model.question import LEXICOGRAPHIC, PENALTY

SECONDS_PER_QUESTION = 10.0
SECONDS_PER_LARGE_QUESTION = 20.0
"""A solver may be right and slow, so to take longer than this is no fault."""
PATIENCE = 3
"""After this many questions that take too long, the other large games are left out."""
_USUAL_GAMES = 100


class ConformanceError(MwrgError):
    """A solver gave a wrong answer. The message holds the smallest game that shows it."""

    exit_code = 1


def check_solver(
    name: str, *, games: int = 100, seed: int = 0, registry: Registry | None = None
) -> int:
    """Tests a solver on the hard cases, on `games` random games, and on large games.

    Half of the random games are acyclic. With fewer than 100, the largest games are left out too.
    Returns the number of questions that it answered: those that it refuses do not count.
    Raises `ConformanceError` at a wrong value, verdict or strategy.
    """
    examine = partial(_examined, Examiner(name, registry or default_registry()), games, seed)
    if may_interrupt() or not hasattr(os, "fork"):
        answered, untried = examine()
    else:
        try:
            answered, untried = in_child(examine)  # There, a solver that hangs can be stopped.
        except ChildProcessError as error:
            raise ConformanceError(f'solver "{name}" crashed, with {error}') from None
    for what in untried:
        logging.getLogger("mwrg").warning('solver "%s" is not tested on %s', name, what)
    return answered


def _examined(examiner: Examiner, games: int, seed: int) -> tuple[int, list[str]]:
    seeds = range(seed, seed + games)
    for game in chain(hard_games(), (random_game(s, acyclic=s % 2 == 1) for s in seeds)):
        PROGRESS.info("%s: %s", examiner.solver, game.name)
        judge = partial(examiner.fault, reference=by_brute_force, seconds=SECONDS_PER_QUESTION)
        for options in _questions(game):
            if fault := judge(game, options):
                raise _failure(examiner.solver, judge, game, options, fault)
    untried = list(_tried_on_large_games(examiner, games, seed))
    PROGRESS.info("")
    if not examiner.answered:
        cause = f'solver "{examiner.solver}" refused every question: {examiner.first_refusal}'
        raise ConformanceError(cause)
    return examiner.answered, untried


def _tried_on_large_games(examiner: Examiner, games: int, seed: int) -> Iterator[str]:
    """Yields what had to be left out. Sizes rise, so a fault shows on the least game it can."""
    judge = partial(examiner.fault, reference=by_certificate, seconds=SECONDS_PER_LARGE_QUESTION)
    given_up: set[str] = set()
    for family, game, questions in _large_cases(games, seed):
        if family in given_up:
            continue
        if len(given_up) >= PATIENCE:
            yield "the larger games that remain: it is too slow for them"
            return
        PROGRESS.info("%s: %s", examiner.solver, game.name)
        for options in questions:
            fault = judge(game, options)
            if fault and fault.is_limit:
                given_up.add(family)
                yield f'the game "{game.name}", or larger ones of its kind: {fault.text}'
                break
            if fault:
                raise _failure(examiner.solver, judge, game, options, fault)


def _large_cases(games: int, seed: int) -> Iterator[tuple[str, Game, list[dict[str, Any]]]]:
    rungs = max(len(family.sizes) for family in FAMILIES) if games >= _USUAL_GAMES else 2
    for rung in range(rungs):
        for title, make, sizes in FAMILIES:
            for size in sizes[rung : rung + 1]:
                game = replace(make(size), name=title.format(size))
                yield title, game, list(_questions(game))[: (None, 4, 1, 1)[rung]]
        for number in range(seed, seed + games // 5) if rung == 0 else ():
            game = replace(mixed_game(number), name=f"mixed game {number}")
            yield "mixed", game, list(_questions(game))[:4]


def _questions(game: Game) -> Iterator[dict[str, Any]]:
    yield {}
    yield {"order": LEXICOGRAPHIC}
    yield {"order": LEXICOGRAPHIC, "priority": game.dimensions[:0:-1]}
    yield {"epsilon": "0.25"}
    yield {"permissive": True}
    ranked = {"permissive": True, "order": LEXICOGRAPHIC}
    for per_play in (False, True):
        for priority in ((), (PENALTY,)):
            yield {**ranked, "priority": priority, "per_play": per_play}


def _failure(
    solver: str, judge: partial[Fault | None], game: Game, options: dict[str, Any], fault: Fault
) -> ConformanceError:
    def shows_fault(simpler: Game) -> bool:
        nonlocal fault
        found = judge(simpler, options)
        if found and not found.is_limit:
            fault = found
        return found is fault

    title = game.name
    if not fault.is_limit:
        game = smallest(game, shows_fault)
    return ConformanceError(
        f'solver "{solver}" is wrong: {fault.text}\n'
        f"asked with: --solver {solver}{flags(options)}\n"
        f'the smallest game found that shows it, from "{title}":\n\n{game_text(game)}'
    )
