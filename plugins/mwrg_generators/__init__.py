"""Seeded families of games, for benchmarks and tests."""

from typing import Any

from mwrg_core import Command, Game, Generator, Options, hookimpl
from mwrg_core.cli.commands import ModuleCommand


def _schema(**properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "additionalProperties": False, "properties": properties}


def _whole(description: str, default: int, least: int, most: int) -> dict[str, Any]:
    rule = {"type": "integer", "minimum": least, "maximum": most}
    return {**rule, "description": description, "default": default}


def _chance(description: str, default: float) -> dict[str, Any]:
    rule = {"type": "number", "minimum": 0, "maximum": 1}
    return {**rule, "description": description, "default": default}


def _switch(description: str, default: bool) -> dict[str, Any]:
    return {"type": "boolean", "description": description, "default": default}


_DIMENSIONS = _whole("how many weights an edge has", 2, 1, 64)
_MAX_WEIGHT = _whole("the greatest weight", 10, 1, 10**100)


class WindyGrid(Generator):
    """A robot crosses a square grid, and in windy cells player 2 may push it sideways."""

    name = "windy-grid"
    options_schema = _schema(
        side=_whole("the cells along one side", 10, 1, 10_000),
        wind=_chance("the chance that a cell is windy; 0 gives a one-player game", 0.3),
        dimensions=_DIMENSIONS,
        max_weight=_MAX_WEIGHT,
    )

    def generate(self, seed: int, options: Options) -> Game:
        from mwrg_generators.families import windy_grid

        return windy_grid(seed, **options)


class RandomArena(Generator):
    """Random edges and owners, with the first vertex initial and the last one the target."""

    name = "random"
    options_schema = _schema(
        vertices=_whole("how many vertices there are", 100, 1, 10**8),
        degree=_whole("how many edges leave each vertex", 3, 1, 10**4),
        span=_whole("how far along the row of vertices an edge may lead", 10, 1, 10**8),
        player2=_chance("the chance that a vertex is player 2's", 0.3),
        dimensions=_DIMENSIONS,
        max_weight=_MAX_WEIGHT,
        winnable=_switch("let player 1 win from every vertex", True),
    )

    def generate(self, seed: int, options: Options) -> Game:
        from mwrg_generators.families import random_arena

        return random_arena(seed, **options)


class SubsetSum(Generator):
    """The players take or leave random numbers, and the bound holds if the total can be hit."""

    name = "subset-sum"
    options_schema = _schema(
        numbers=_whole("how many numbers there are", 11, 1, 10**6),
        max_number=_whole("the greatest number", 100, 1, 10**100),
        quantified=_switch("give every second choice to player 2", True),
        planted=_switch("draw the numbers and the total so that the bound holds", False),
    )

    def generate(self, seed: int, options: Options) -> Game:
        from mwrg_generators.families import subset_sum

        return subset_sum(seed, **options)


class Exponential(Generator):
    """A chain of n choices whose frontier has 2^n points."""

    name = "exponential"
    options_schema = _schema(stages=_whole("n, the number of choices", 10, 0, 3000))

    def generate(self, seed: int, options: Options) -> Game:
        from mwrg_generators.families import exponential

        return exponential(seed, **options)


@hookimpl
def mwrg_generators() -> list[Generator]:
    return [WindyGrid(), RandomArena(), SubsetSum(), Exponential()]


@hookimpl
def mwrg_commands() -> list[Command]:
    return [ModuleCommand("generate", "mwrg_generators.command", "Write a seeded benchmark game.")]
