"""Making a game of a seeded family."""

from collections.abc import Mapping
from typing import Any

from mwrg_core import Game, Generator, InputError, PluginError, Registry, parse_number
from mwrg_core.hooks.calling import blamed, checked_options, title
from mwrg_core.hooks.registry import default_registry


def generate(family: str, *, seed: int, registry: Registry | None = None, **options: Any) -> Game:
    """The family's game for this seed and these options, which is the same every time.

    >>> generate("windy-grid", seed=1, side=3, wind=0)
    <Game windy-grid: 9 vertices, 24 edges, dimensions w1, w2>
    """
    return generated(family, seed, options, registry or default_registry())


def generated(family: str, seed: object, options: Mapping[str, Any], registry: Registry) -> Game:
    generator = registry.get(Generator, family)
    settings = checked_options(generator, options)
    try:
        number = parse_number(seed)
    except InputError as error:
        raise InputError(f"the seed: {error.cause}") from None
    if not isinstance(number, int):
        raise InputError(f"the seed must be a whole number, not {number}")
    with blamed(generator):
        game: object = generator.generate(number, settings)
    if not isinstance(game, Game):
        raise PluginError(f"{title(generator)} returned {type(game).__name__}, not a game")
    return game
