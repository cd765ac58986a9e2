"""Finds the strategies that a report shows.

A solve of this very game gives its own. A result from a file or another process cannot build
strategies, and that of a check has no frontier: for those, a small game is solved here.
"""

import time
from contextlib import suppress

from mwrg_core import Game, MwrgError, Point, Question, Result, Strategy, Subject, solve
from mwrg_core.model.question import options_of
from mwrg_core.model.strategy import states_of

MAX_SOLVED_EDGES = 5000
MAX_SOLVED_POINTS = 20_000
MAX_SECONDS = 5
MAX_STATES = 20_000
"""In all the strategies of one result."""


class Strategies:
    def __init__(self, subject: Subject, question: Question, may_solve: bool) -> None:
        self._given = subject.strategy
        self._room = MAX_STATES
        self._deadline = time.monotonic() + MAX_SECONDS
        self._source: Result | None = None
        self.solved: Result | None = None
        """The frontier or value for the subject's question, if it could be had."""
        self.lack: str | None = None
        """Why some strategies are left out."""
        result = subject.result
        if not may_solve:
            self.lack = "The report was made without solving."
        elif subject.game._is_partial:  # To solve a part says nothing of the whole.
            self._source = result
        elif subject.game.edge_count > MAX_SOLVED_EDGES:
            self.lack = f"A report finds strategies in games of up to {MAX_SOLVED_EDGES:,} edges."
        elif result is not None and len(result.value or ()) > MAX_SOLVED_POINTS:
            self.lack = f"A report finds strategies for up to {MAX_SOLVED_POINTS:,} points."
        elif result is not None and not result.complete:
            self.lack = "A limit stopped the work, so the report looks for no strategies."
        elif result is not None and _is_solve_of(result, subject.game):
            self._source = result
        else:
            self._solve(subject, question)
            # Where the frontier is out of reach, a fresh check still has its own strategy.
            self._source = self.solved or result

    def ensuring(self, point: Point) -> Strategy | None:
        strategy = self._given if self._given and self._given.ensures == point else None
        if strategy is None and self._source is not None and self._room > 0:
            if time.monotonic() > self._deadline:
                self.lack = f"A report looks for strategies for {MAX_SECONDS} seconds."
                return None
            with suppress(MwrgError):
                strategy = self._source.strategy(point)
        self._room -= len(states_of(strategy)) if strategy else 0
        if self._room <= 0:
            self.lack = f"A report holds up to {MAX_STATES:,} states of strategies."
        elif strategy is None:
            self.lack = self.lack or "No strategy was found for this point in this game."
        return strategy if self._room > 0 else None

    def _solve(self, subject: Subject, question: Question) -> None:
        game, result = subject.game, subject.result
        if game.initial is None:
            self.lack = "The game has no initial vertex."
            return
        try:
            solved = solve(
                game,
                **options_of(question),
                epsilon=result.epsilon if result else None,
                wants_strategy=True,
                threads=1,
                timeout=MAX_SECONDS,
            )
        except MwrgError as error:
            self.lack = f"The report could not solve the game: {error.cause}."
            return
        self._deadline = time.monotonic() + MAX_SECONDS
        if solved.complete:
            self.solved = solved
        else:
            self.lack = f"The report could not solve the game in {MAX_SECONDS} seconds."


def _is_solve_of(result: Result, game: Game) -> bool:
    is_about = getattr(result._evidence, "is_about", None)
    return result.value is not None and is_about is not None and bool(is_about(game))
