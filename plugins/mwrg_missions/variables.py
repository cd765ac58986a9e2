"""A game's state variables: a model's own, or those in vertex names such as `x=1,lit=true`."""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from mwrg_core import Game
from mwrg_core.model.names import LazyNames

_TITLE = r"(?:^|[,(\s])({})\s*=\s*"
_NUMBER = re.compile(r"-?[0-9]{1,200}(\.[0-9]{1,200}|/[1-9][0-9]{0,200})?")
_TRUTH = {"true": True, "false": False, "True": True, "False": False}


class Variables:
    def __init__(self, game: Game) -> None:
        self._game = game
        names = game.vertices
        self._model = names if isinstance(names, LazyNames) and names.variables() else None
        self.values = cache(self._values)
        """A variable's value at each vertex, or None where it has none."""

    @cached_property
    def names(self) -> Collection[str]:
        if self._model is not None:
            return self._model.variables()
        titles = re.compile(_TITLE.format(r"[^\W\d][\w.]*"), re.MULTILINE)
        return dict.fromkeys(titles.findall("\n".join(self._game.vertices)))

    def _values(self, variable: str) -> Sequence[Any]:
        if self._model is not None:
            return self._model.values(variable)
        search = re.compile(_TITLE.format(re.escape(variable)) + r"([^,()\s]*)").search
        typed = cache(_typed)
        values = [found and typed(found[2]) for found in map(search, self._game.vertices)]
        chance = self._game.chance  # Such a vertex's name starts with that of a state.
        return [None if x else v for v, x in zip(values, chance, strict=True)] if chance else values


def _typed(text: str) -> object:
    if match := _NUMBER.fullmatch(text):
        return Fraction(text) if match[1] else int(text)
    return _TRUTH.get(text, text.strip("'\""))
