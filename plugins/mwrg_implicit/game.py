"""A game that is known only by how to explore it."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import fields, replace
from functools import cached_property, partial
from typing import Any

from mwrg_core import Game, InputError, Mission, Question
from mwrg_core.model.roles import Roles
from mwrg_implicit.space import Explorer, Part, StateSpace, ordinary

_KNOWN_AT_ONCE = ("dimensions", "initial", "bound", "mission", "name", "file")


class ImplicitGame(Game):
    """A game of which only the states that can matter are visited. They may be infinitely many.

    The arguments are those of `Game.explore`. `solve`, `check`, `verify`, `Controller` and an
    export under a strategy explore it on demand. In its proofs, each state's moves count from 0.
    To look at `vertices`, or at any other part of its arena, builds the whole game.

    >>> from mwrg_core import solve
    >>> def moves(n):
    ...     return [(n + 1, 1), (2 * n, 3)]
    >>> solve(ImplicitGame(1, moves, dimensions=["cost"], is_target=lambda n: n == 20)).value
    [(10,)]
    """

    _is_implicit = True
    _explorer: Explorer
    _roles: Roles

    def __new__(cls, *_: Any, **keywords: Any) -> Any:
        # `dataclasses.replace` has read the whole arena, so what it makes is an ordinary game.
        return Game(**keywords) if "tails" in keywords else object.__new__(cls)

    def __init__(
        self,
        initial: Hashable,
        moves: Callable[[Any], Iterable[Any]],
        *,
        dimensions: Sequence[str],
        is_target: Callable[[Any], bool] | None = None,
        is_player2: Callable[[Any], bool] | None = None,
        labels: Mapping[str, Callable[[Any], bool]] | None = None,
        goal: str | None = None,
        avoid: Iterable[str] | str | None = None,
        faults: int | None = None,
        name_of: Callable[[Any], str] = str,
        max_states: int | None = None,
        name: str | None = None,
    ) -> None:
        from mwrg_implicit.gathering import Rules
        from mwrg_implicit.objects import ObjectSpace

        rules = Rules(
            initial, moves, dimensions, is_target, is_player2, labels or {}, name_of, max_states
        )
        game = on_demand(partial(ObjectSpace, rules), name=name)
        vars(self).update(vars(game.with_mission(goal=goal, avoid=avoid, faults=faults)))

    def with_roles(
        self,
        *,
        initial: object = None,
        targets: Iterable[object] | None = None,
        player2: Iterable[object] | None = None,
    ) -> Game:
        """The same with other targets or another player 2. Another start needs the whole game."""
        if initial is not None and str(initial) != self._explorer(True).name(0):
            return self._whole.with_roles(initial=initial, targets=targets, player2=player2)
        given = {"targets": targets, "player2": player2}
        listed: dict[str, Any] = {
            role: list(names)
            if isinstance(names, Iterable) and not isinstance(names, str)
            else [names]
            for role, names in given.items()
            if names is not None
        }
        return self._changed(_roles=replace(self._roles, **listed)) if listed else self

    def with_mission(
        self,
        *,
        goal: str | None = None,
        avoid: Iterable[str] | str | None = None,
        faults: int | None = None,
    ) -> Game:
        """The same game with these parts of its `Mission` replaced."""
        mission = self.mission._with(goal, avoid, faults)
        return self if mission == self.mission else self._changed(mission=mission)

    def _changed(self, **changes: object) -> ImplicitGame:
        game = copy.copy(self)
        vars(game).update(changes)
        part_of(game, space_of(game)).with_mission()  # What cannot be read is refused at once.
        return game

    @cached_property
    def _whole(self) -> Game:
        space = space_of(self)
        space.exhaust()
        return ordinary(part_of(self, space))

    def __getstate__(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in (*_KNOWN_AT_ONCE, "_explorer", "_roles")}

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        title = f"ImplicitGame {self.name}" if self.name else "ImplicitGame"
        return f"<{title}: dimensions {', '.join(self.dimensions)}>"

    def _repr_svg_(self) -> None:
        return None

    def _repr_html_(self) -> None:
        return None


def _of_the_whole(name: str) -> property:
    return property(lambda game: getattr(game._whole, name), doc="This builds the whole game.")


for _field in fields(Game):
    if _field.name not in _KNOWN_AT_ONCE:
        setattr(ImplicitGame, _field.name, _of_the_whole(_field.name))


def on_demand(
    explorer: Explorer, *, name: str | None = None, file: str | None = None
) -> ImplicitGame:
    """For a reader: the game that an explorer explores."""
    first = explorer(True).part()
    if first.initial != 0:
        raise InputError("exploring on demand needs one initial state", file)
    game = object.__new__(ImplicitGame)
    known = (first.dimensions, 0, first.bound, Mission(), name, file)
    vars(game).update(zip(_KNOWN_AT_ONCE, known, strict=True), _explorer=explorer, _roles=Roles())
    return game


def space_of(game: ImplicitGame, question: Question | None = None) -> StateSpace:
    """Each question gets an exploration of its own, so that equal questions get equal answers."""
    space = game._explorer(game.mission.goal is None and game._roles.targets is None)
    return space.narrowed(question, game.mission, game._roles)


def part_of(game: ImplicitGame, space: StateSpace) -> Part:
    """What has been explored, with the game's roles and mission."""
    part = game._roles.applied_to(replace(space.part(), name=game.name, file=game.file))
    assert isinstance(part, Part)
    return replace(
        part, mission=game.mission, estimates=() if game.mission.goal else part.estimates
    )
