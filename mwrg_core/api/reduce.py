"""Turning an input into another game, and that game's answers back into the input's terms."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, cast

from mwrg_core import forwards
from mwrg_core.base.errors import InputError, PluginError
from mwrg_core.base.exact import Bound
from mwrg_core.base.json_text import json_text
from mwrg_core.documents.source import Source
from mwrg_core.hooks.calling import blamed, checked_options, malformed, title
from mwrg_core.hooks.kinds import Reduction
from mwrg_core.hooks.registry import Registry, default_registry
from mwrg_core.hooks.way_back import WayBack
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question
from mwrg_core.model.result import Result

Original = Game | Source | Mapping[str, Any] | str | os.PathLike[str]


def reduce(
    name: str,
    original: Original,
    *,
    options: Mapping[str, Any] | None = None,
    registry: Registry | None = None,
) -> Reduced:
    """Applies the reduction `name` to a game, to a file, or to a file's content as a mapping.

    >>> from mwrg_core import solve
    >>> edges = [("a", "b", 1), ("a", "b", 5, 3)]
    >>> game = Game.from_edges(edges, dimensions=["cost"], initial="a", targets=["b"])
    >>> reduced = reduce("extended-game", game)
    >>> result = reduced.map_back(solve(reduced.game))
    >>> result.question.permissive, result.value
    (True, [(1, 3), (5, 0)])
    """
    registry = registry or default_registry()
    reduction = registry.get(Reduction, name)
    settings = checked_options(reduction, options)
    given = _input_of(reduction, original, registry)
    source = given if isinstance(given, Game) else None
    if source and source.mission:  # Reductions know ordinary games only.
        given = forwards.product_of(source).game
    with blamed(reduction):
        match cast("object", reduction.reduce(given, settings)):
            case Game() as game, WayBack() as way_back:
                if isinstance(given, Game) and (given.faulty or given.chance):
                    game = _with_marks(game, given, way_back)
                return Reduced(game, source, reduction, way_back)
    raise malformed(reduction, "no game and way back")


def _with_marks(game: Game, original: Game, way_back: WayBack) -> Game:
    """A reduction need not know of faults and chance, which follow from its way back."""
    paths = map(way_back.path, range(game.edge_count)) if original.faulty else ()
    added = set(compress(original.vertices, original.chance))
    return replace(
        game,
        faulty=bytes(bool(path) and original.faulty[path[0]] for path in paths),
        chance=bytes(name in added for name in game.vertices) if added else b"",
    )


def _input_of(
    reduction: Reduction,
    original: Original,
    registry: Registry,
) -> object:
    if isinstance(original, Game):
        if not reduction.takes_game:
            raise InputError(f"{title(reduction)} does not start from a game", original.file)
        return original
    if isinstance(original, Mapping):
        try:
            source = Source("the input", json_text(dict(original)).encode())
        except (TypeError, ValueError) as error:
            raise InputError(f"the input is not plain data: {error}") from None
    else:
        source = original if isinstance(original, Source) else Source.read(original)
    if reduction.takes_game:
        from mwrg_core.api.load import game_from_sources

        return game_from_sources([source], None, registry)
    with blamed(reduction):
        return reduction.read(source)


@dataclass(frozen=True)
class Reduced:
    """A reduction's new game, with the way back."""

    game: Game
    original: Game | None
    """The input, if it was a game."""
    _reduction: Reduction = field(repr=False, compare=False)
    _way_back: WayBack = field(repr=False, compare=False)

    def original_question(
        self, asked: Question, *, bound: Bound | None = None, all_vertices: bool = False
    ) -> Question:
        """The question about the input that is answered by putting `asked` to the new game.

        It solves nothing. If `map_back` would refuse the question, this raises the same error.
        """
        if asked.dimensions[: len(asked.dimensions) - asked.permissive] != self.game.dimensions:
            raise self._about_another_game()
        try:
            with blamed(self._reduction):
                question: object = self._way_back.question(asked, bound, all_vertices)
        except InputError as error:
            cause = f"{title(self._reduction)} does not preserve this question: {error.cause}"
            raise InputError(cause) from None
        if not isinstance(question, Question):
            raise PluginError(f"{title(self._reduction)} returned {question!r} as a question")
        if self.original is None or not self.original.mission:
            return question
        if all_vertices:
            raise InputError("a mission's reduced game serves one start, and not every vertex")
        return replace(question, mission=self.original.mission)

    def map_back(self, result: Result) -> Result:
        """A result about the new game, as a result about the input. So are its proofs."""
        if self.original is None or not self.original.mission:
            return forwards.mapped_back(self, result)
        self.original_question(
            result.question, all_vertices=result.values is not None, bound=result.bound
        )
        product = forwards.product_of(self.original)
        inner = forwards.mapped_back(replace(self, original=product.game), result)
        return forwards.in_users_terms(product, inner)

    def _about_another_game(self) -> InputError:
        return InputError(f"this is not about the game that {title(self._reduction)} made")
