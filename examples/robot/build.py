"""Builds the game of a robot in wind, and writes it to robot.json beside this script."""

from pathlib import Path
from typing import NamedTuple

from mwrg_core import Game, export

# S start, G goal, # wall, ~ open to the wind, O pit. North is up.
FIELD = [
    "........",
    ".######.",
    ".#~~~~#.",
    "S~~~~~~G",
    "..~~~~..",
    "..OOOO..",
]
DIRECTIONS = {"north": (0, -1), "east": (1, 0), "south": (0, 1), "west": (-1, 0)}
GEARS = {"roll": (2, 1), "dash": (1, 3)}  # seconds, energy


class State(NamedTuple):
    x: int
    y: int
    wind: bool  # whether the wind moves next


def cell(x: int, y: int) -> str:
    return FIELD[y][x] if 0 <= y < len(FIELD) and 0 <= x < len(FIELD[0]) else "#"


def moves(state: State):
    """Yields (next state, weight, penalty, action)."""
    x, y, wind = state
    if wind:
        yield State(x, y, False), (0, 0), 1, "calm"
        yield State(x, y, False), (0, 2), 1, "headwind"
        if x == 4:  # the gap between two buildings
            yield State(x, y + 1, False), (0, 0), 1, "gust"
    elif cell(x, y) != "O":  # A pit is a dead end, so it loses.
        for direction, (dx, dy) in DIRECTIONS.items():
            ahead = cell(x + dx, y + dy)
            if ahead != "#":
                for gear, weight in GEARS.items():
                    yield State(x + dx, y + dy, ahead == "~"), weight, 1, f"{gear} {direction}"


if __name__ == "__main__":
    game = Game.explore(
        State(0, 3, False),
        moves,
        dimensions=["seconds", "energy"],
        is_target=lambda state: cell(state.x, state.y) == "G",
        is_player2=lambda state: state.wind,
        name_of=lambda state: f"x={state.x},y={state.y},wind={state.wind}",
        name="robot in wind",
    )
    export(game, Path(__file__).with_name("robot.json"))
    print(game)
