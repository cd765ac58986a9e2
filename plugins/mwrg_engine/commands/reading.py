"""From a front end to a game."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mwrg_core import Game, Options, Source
from mwrg_engine.commands.model import Model, commands_of
from mwrg_engine.commands.name_map import NameMap
from mwrg_engine.commands.rules import CommandRules
from mwrg_engine.exploration import Exploration
from mwrg_engine.views import free_label, note_chance

FrontEnd = Callable[[Options], Model]
"""It must be picklable."""


def read_game(
    front_end: FrontEnd, source: Source, name_map: Source | None, options: Options
) -> Game:
    most_states = options.get("max_states")
    if name_map is not None:
        names = NameMap(name_map)
        options = {**options, "weights": names.identifiers(options.get("weights"))}
        rules = CommandRules(partial(_from_everywhere, front_end, options), options, source.name)
        game = Exploration(rules, most_states, is_whole=True).whole_game()
        return replace(names.restore(game), file=source.name)
    rules = CommandRules(partial(front_end, options), options, source.name)
    label = free_label("chance", rules.labels)
    if options.get("on_demand"):
        from mwrg_engine.space import Space
        from mwrg_implicit.game import on_demand

        if any(len(command.outcomes) > 1 for command in commands_of(rules.model.rules)):
            note_chance(source.name, label, None)
        return on_demand(partial(Space, rules, most_states), file=source.name)
    game = Exploration(rules, most_states, is_whole=True).whole_game()
    if game.chance:
        note_chance(source.name, label, game.chance.count(1))
    return game


def _from_everywhere(front_end: FrontEnd, options: Options) -> Model:
    """An exported game keeps the vertices that its start does not reach."""
    model = front_end(options)
    starts = {number: range(x.low, x.high + 1) for number, x in enumerate(model.variables)}
    return replace(model, starts=starts)
