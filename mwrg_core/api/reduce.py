"""Turning an input into another game, and that game's answers back into the input's terms."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, cast

from mwrg_core.api.evidence import SolverEvidence
from mwrg_core.api.mapped import MappedEvidence, inquiry_like
from mwrg_core.errors import InputError, PluginError
from mwrg_core.exact import Bound, Point
from mwrg_core.files.jsontext import json_text
from mwrg_core.files.source import Source
from mwrg_core.model.game import Game
from mwrg_core.model.question import Question
from mwrg_core.model.result import Frontiers, Result
from mwrg_core.plugin.kinds import Reduction
from mwrg_core.plugin.registry import Registry, blamed, checked_options, default_registry, title
from mwrg_core.plugin.way_back import WayBack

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
    with blamed(reduction):
        match cast("object", reduction.reduce(given, settings)):
            case Game() as game, WayBack() as way_back:
                return Reduced(
                    game, given if isinstance(given, Game) else None, reduction, way_back
                )
    raise PluginError(f"{title(reduction)} returned a malformed result: no game and way back")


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

        return game_from_sources([source], registry=registry)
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
        return question

    def map_back(self, result: Result) -> Result:
        """A result about the new game, as a result about the input. So are its proofs."""
        question = self.original_question(
            result.question, bound=result.bound, all_vertices=result.values is not None
        )
        if result.trace is not None:
            raise InputError("a solver's rounds cannot be mapped back: ask without a trace")
        proofs = result._evidence
        inquiry = proofs.inquiry if isinstance(proofs, SolverEvidence | MappedEvidence) else None
        if inquiry is not None and not _is_same_game(inquiry.game, self.game):
            raise self._about_another_game()
        original = self._original_from(result.start)
        if original is None:
            return result
        with blamed(self._reduction):
            mapped = replace(
                result,
                question=question,
                start=_start_of(original),
                value=None if result.value is None else self._points(result.value),
                values=None if result.values is None else self._values(original, result.values),
                bound=result.bound and self._way_back.point(result.bound),
                ensures=result.ensures and self._point(result.ensures),
                nearest=result.nearest and list(map(self._point, result.nearest)),
                plays=None,
                memory=None,
                _evidence=None,
            )
        if inquiry is None:
            return mapped
        evidence = MappedEvidence(
            inquiry_like(inquiry, original, question),
            self._reduction,
            self._way_back,
            result,
            mapped,
        )
        return replace(evidence.with_plays() if result.plays else mapped, _evidence=evidence)

    def _original_from(self, start: str | None) -> Game | None:
        """The input, with the initial vertex that `start` stands for."""
        if start == _start_of(self.game):
            return self.original
        if self.original is None or start not in self.original.vertices:
            raise InputError(f'"{start}" is not a vertex of the input of {title(self._reduction)}')
        return self.original.with_roles(initial=start)

    def _point(self, point: Point) -> Point:
        return cast("Point", self._way_back.point(point))

    def _points(self, points: list[Point]) -> list[Point]:
        return sorted(map(self._point, points))

    def _values(self, original: Game, values: Frontiers) -> Frontiers:
        return {
            name: self._points(self._way_back.value(name, values)) for name in original.vertices
        }

    def _about_another_game(self) -> InputError:
        return InputError(f"this is not about the game that {title(self._reduction)} made")


def _start_of(game: Game) -> str | None:
    return None if game.initial is None else game.vertices[game.initial]


def _is_same_game(one: Game, other: Game) -> bool:
    """Whether they are equal but for the start. A saved copy may number and scale otherwise."""

    def outline(game: Game) -> object:
        name = game.vertices.__getitem__
        edges = [
            (name(edge.tail), name(edge.head), game.in_units((*edge.weight, edge.penalty)))
            for edge in game.edges()
        ]
        return edges, set(map(name, game.targets)), set(map(name, game.player2))

    return one is other or outline(one) == outline(other)
