import random
from dataclasses import dataclass, replace
from decimal import Decimal

import pytest

from mwrg_core import (
    Controller,
    Game,
    InputError,
    Move,
    NoMoveError,
    VerificationError,
    check,
    load_game,
    solve,
)
from support.proofs import KINDS, games, is_within, options_for
from support.tools import GAMES

RUNNING = load_game(GAMES / "running-example.yaml")
ROADS = Game.from_edges(
    [
        ("home", "shop", "0.3"),
        ("home", "bridge", "0.1"),
        ("home", "swamp", 0, 4),
        ("bridge", "shop", "0.1"),
        ("bridge", "shop", 0),
    ],
    dimensions=["time"],
    initial="home",
    targets=["shop"],
    player2=["bridge"],
)


@pytest.fixture
def driver():
    return Controller(ROADS, solve(ROADS, permissive=True).strategy(["0.3", 4]))


@pytest.mark.parametrize(("opening", "answer"), [("v1", "v7"), ("v2", "v6")])
def test_it_remembers_what_player_2_did(opening, answer):
    controller = Controller(RUNNING, solve(RUNNING).strategy())
    controller.observe(opening)
    controller.observe("v4")
    assert (controller.turn, controller.next_move().to) == (1, answer)


def test_it_advises_the_cheapest_move_and_carries_on_without_it(driver):
    assert [move.to for move in driver.allowed()] == ["shop", "bridge"]
    assert driver.next_move().to == "bridge"
    driver.unavailable("bridge")
    driver.unavailable("swamp")
    driver.observe(driver.next_move())
    assert (driver.finished, driver.turn, driver.spent) == (True, None, (Decimal("0.3"), 4))


def test_it_says_when_no_move_is_left(driver):
    driver.unavailable("bridge")
    driver.unavailable(edge=0)
    assert driver.allowed() == ()
    with pytest.raises(NoMoveError, match=r"no move is left at home.*edge 1 to bridge"):
        driver.next_move()
    driver.observe("bridge")  # The bridge has opened after all.
    assert len(driver.allowed()) == 2


def test_parallel_edges_are_told_apart_by_number(driver):
    driver.observe("bridge")
    with pytest.raises(InputError, match="edges 3 and 4 lead from bridge to shop"):
        driver.observe("shop")
    assert driver.worst_case == (Decimal("0.2"), 4)
    driver.observe(edge=4)
    assert driver.worst_case == driver.spent == (Decimal("0.1"), 4)


@pytest.mark.parametrize(
    ("move", "message"),
    [
        ({"to": "swamp"}, "the strategy blocks the edge from home to swamp"),
        ({"to": "moon"}, "there is no edge from home to moon"),
        ({"edge": 3}, "there is no edge 3 from home"),
        ({"to": "shop", "edge": 1}, "there is no edge 1 from home to shop"),
        ({}, "name a move"),
    ],
)
def test_a_wrong_observation_changes_nothing(driver, move, message):
    with pytest.raises(InputError, match=message):
        driver.observe(**move)
    assert (driver.vertex, driver.spent) == ("home", (0, 0))


def test_a_misspelt_vertex_is_not_taken_for_unavailable(driver):
    with pytest.raises(InputError, match="there is no edge"):
        driver.unavailable("brige")


def test_it_has_no_move_on_player_2s_turn_or_after_the_end(driver):
    driver.observe("bridge")
    with pytest.raises(NoMoveError, match="player 2's turn"):
        driver.next_move()
    driver.observe(edge=3)
    with pytest.raises(NoMoveError, match="has ended"):
        driver.next_move()
    driver.reset()
    assert (driver.vertex, driver.spent) == ("home", (0, 0))


def test_it_takes_only_a_valid_strategy():
    with pytest.raises(VerificationError):
        Controller(RUNNING, replace(solve(RUNNING).strategy(), ensures=(7, 8)))
    with pytest.raises(InputError, match="not a CounterStrategy"):
        Controller(RUNNING, check(RUNNING, [7, 8]).counter_strategy())


@pytest.mark.parametrize("kind", KINDS)
def test_every_play_keeps_the_promise(kind):
    chance, plays = random.Random(kind), 0
    for game in games(kind):
        result = solve(game, **options_for(kind, game))
        for point in result.value[:3] * 2:
            controller = Controller(game, result.strategy(point))
            while not controller.finished:
                assert is_within(result.question, controller.worst_case, point)
                controller.observe(edge=chance.choice(controller.allowed()).edge)
            assert game.is_target(game.vertex(controller.vertex))
            assert is_within(result.question, controller.spent, point)
            plays += 1
    assert plays > 20


@dataclass(frozen=True)
class Floor:
    number: int


def lift(floor):
    yield Floor(floor.number + 1), 1, None, "walk"
    yield Floor(floor.number + 2), 2, None, "ride"


@pytest.mark.parametrize("origin", ["function", "rows"])
def test_a_program_gets_its_own_states_and_actions_back(origin):
    if origin == "function":
        roles = {"is_target": lambda x: x.number >= 2, "name_of": lambda x: f"f{x.number}"}
        game = Game.explore(Floor(0), lift, dimensions=["time"], **roles)
    else:
        rows = [(Floor(n), *move) for n in (0, 1) for move in lift(Floor(n))]
        game = Game.from_edges(rows, dimensions=["time"], initial=Floor(0), targets=[Floor(2)])
    controller = Controller(game, solve(game, permissive=True).strategy([3, 1]))
    assert [(x.state, x.action) for x in controller.allowed()] == [
        (Floor(1), "walk"),
        (Floor(2), "ride"),
    ]
    controller.unavailable(action="ride")
    assert controller.next_move() == Move(0, game.vertices[1], controller.next_move().next)
    with pytest.raises(InputError, match=r"there is no edge from .* with the action fly"):
        controller.observe(action="fly")
    controller.observe(Floor(1))
    controller.observe(action="walk")
    assert (controller.state, controller.finished) == (Floor(2), True)
