import logging
import random
from decimal import Decimal
from fractions import Fraction
from itertools import count
from types import SimpleNamespace

import pytest

from mwrg_conformance.games import random_game
from mwrg_conformance.oracle import frontier
from mwrg_core import Game, InputError, LimitError
from mwrg_core.model.question import Question


@pytest.fixture(autouse=True, params=["native", "python"])
def loop(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr("mwrg_implicit.gathering.native", None)


def counting(moves=lambda n: [(n + 1, 1)], end=3, **options):
    return Game.explore(0, moves, dimensions=["cost"], is_target=lambda n: n == end, **options)


def test_states_become_vertices_breadth_first():
    def moves(n):
        yield n + 2, 0.5, 4, "jump"
        yield n + 1, {"cost": 1}

    game = counting(lambda n: moves(n) if n < 2 else [], is_player2=lambda n: n == 1, name="hops")
    edges = [(0, 2, 0.5, 4, "jump"), (0, 1, 1), (1, 3, 0.5, 4, "jump"), (1, 2, 1)]
    assert game == Game.from_edges(edges, dimensions=["cost"], initial=0, targets=[3], player2=[1])
    assert game.name == "hops"


@pytest.mark.parametrize("seed", range(30))
def test_exploring_a_game_keeps_its_value(seed):
    game = random_game(seed, 2)
    explored = Game.explore(
        game.initial,
        lambda vertex: [(edge.head, edge.weight) for edge in game.edges_from(vertex)],
        dimensions=game.dimensions,
        is_target=game.is_target,
        is_player2=game.player2.__contains__,
    )
    question = Question(dimensions=game.dimensions)
    assert frontier(explored, question, 0) == frontier(game, question, game.initial)


def test_a_long_chain_needs_no_stack():
    assert counting(end=20_000).edge_count == 20_000


def test_the_limit_on_states_is_exact_and_stops_endless_moves():
    assert len(counting(max_states=4).vertices) == 4
    with pytest.raises(LimitError, match="more than 3 states"):
        counting(max_states=3)
    with pytest.raises(LimitError, match="more than 50 states"):
        counting(lambda n: ((other, 1) for other in count()), max_states=50)


def test_progress_is_reported(monkeypatch, caplog):
    ticks = count()
    monkeypatch.setattr(
        "mwrg_core.limits.allowance.time", SimpleNamespace(monotonic=ticks.__next__)
    )
    with caplog.at_level(logging.INFO, "mwrg.progress"):
        counting()
    assert "explored 2 states" in caplog.messages


@pytest.mark.parametrize(
    ("moves", "message"),
    [
        (lambda n: [("0", 1)], "the states 0 and '0' are both named"),
        (lambda n: [([n], 1)], r"the state \[0\] is not hashable"),
        (lambda n: [n + 1], r"moves\(0\) gave 1, but a move is"),
        (lambda n: None, r"moves\(0\) gave None"),
        (lambda n: [(1, -1)], "edge 0 -> 1: cost -1 is negative"),
        (lambda n: [(1, [1, 2])], "edge 0 -> 1 has 2 weights"),
        (lambda n: [(1, {"time": 1})], "edge 0 -> 1.*time"),
        (lambda n: [(1, True)], "edge 0 -> 1"),
        (lambda n: [(1, float("nan"))], "edge 0 -> 1"),
        (lambda n: [(1, 1, -2)], "edge 0 -> 1: penalty"),
        (lambda n: [(1, 1, 1, "go", "yes")], "edge 0 -> 1: fault is true or false"),
    ],
)
def test_a_bad_move_is_named(moves, message):
    with pytest.raises(InputError, match=message):
        counting(moves)


@pytest.mark.parametrize("seed", range(20))
def test_numbers_of_every_form_count_as_they_do_in_rows(seed):
    rng = random.Random(seed)
    pools = [
        [Decimal(1), Decimal("0.5"), Decimal("0.125")],
        [0, 1, 7, 10**14, 0.5, 0.1, 2.25, 3.0],
        [0.1 + 0.2, 1e-9, 1e15, 123456789012.345, 5],
        [Decimal("0.10"), Decimal(3), 0.1, "2.5", 2**63, 10**30, Fraction(1, 4)],
    ]

    def number():
        return rng.choice(pools[rng.randint(0, seed % 4)])

    def weight():
        return rng.choice([tuple, list, lambda x: {"b": x[1], "a": x[0]}])([number(), number()])

    rows = [(n, n + 1, weight(), number()) for n in range(40)]
    explored = Game.explore(
        0, lambda n: [rows[n][1:]], dimensions=["a", "b"], is_target=lambda n: n == 40
    )
    assert explored == Game.from_edges(rows, dimensions=["a", "b"], initial=0, targets=[40])


def test_a_weight_that_is_changed_between_moves_counts_as_it_was():
    def moves(n):
        weight = {"cost": 0}
        for weight["cost"] in (1, 2):
            yield 3, weight

    assert list(counting(moves).weights[0]) == [1, 2]


def test_an_error_in_the_function_comes_through():
    with pytest.raises(ZeroDivisionError):
        counting(lambda n: ((n + 1, 1 // (1 - n)) for _ in "x"))
