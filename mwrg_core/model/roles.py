"""What a user puts in place of a game's own initial vertex, targets, player 2 and mission."""

import logging
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from mwrg_core.base.errors import InputError
from mwrg_core.model.game import Game, picked
from mwrg_core.model.names import LazyNames


@dataclass(frozen=True)
class VertexFile:
    """A file that lists vertices, one a line. A label counts where no vertex has its name."""

    name: str = field(compare=False)
    text: str

    def vertices(self, game: Game) -> frozenset[int]:
        names = game.vertices if isinstance(game.vertices, LazyNames) else set(game.vertices)
        found: set[int] = set()
        for line, text in enumerate(re.split(r"\r\n?|\n", self.text), 1):
            if name := text if text in names else text.strip():
                try:
                    found.update(picked(game, name, "name"))
                except InputError as error:
                    raise InputError(error.cause, self.name, line) from None
        if not found:
            notice = "%s lists no vertex, so it gives player 2 none: the answer may be optimistic"
            logging.getLogger("mwrg").warning(notice, self.name)
        return frozenset(found)


@dataclass(frozen=True, kw_only=True)
class Roles:
    """None leaves a role as the game has it."""

    initial: object = None
    targets: Iterable[object] | None = None
    player2: Iterable[object] | None = None
    player2_file: VertexFile | None = None
    goal: str | None = None
    avoid: Iterable[str] | str | None = None
    faults: int | None = None

    def applied_to(self, game: Game) -> Game:
        if not (self.initial is None and self.targets is None and self.player2 is None):
            game = game.with_roles(initial=self.initial, targets=self.targets, player2=self.player2)
        if self.player2_file is not None:
            named = () if self.player2 is None else game.player2
            game = replace(game, player2=self.player2_file.vertices(game).union(named))
        return game.with_mission(goal=self.goal, avoid=self.avoid, faults=self.faults)
