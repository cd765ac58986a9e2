import random
import subprocess
import sys
from array import array
from decimal import Decimal
from fractions import Fraction

import pytest

from mwrg_core import Game, InputError, solve
from support.tools import need_module


@pytest.fixture
def np():
    return need_module("numpy")


def weights_of(column):
    game = Game.from_arrays([0] * len(column), [1] * len(column), {"cost": column})
    return list(game.in_units(game.weights[0]))


def test_columns_give_the_game_that_rows_give():
    game = Game.from_arrays(
        range(2),
        array("b", [1, 2]),
        {"time": [0.1, "0.2"], "fuel": (Fraction(1, 4), 2**70)},
        penalties=[Decimal("1.50"), 0],
        vertices=["a", "b", "c"],
        initial=0,
        targets=[2],
        player2={1},
    )
    rows = [("a", "b", [0.1, 0.25], 1.5), ("b", "c", [0.2, 2**70], 0)]
    roles = {"initial": "a", "targets": ["c"], "player2": ["b"]}
    assert game == Game.from_edges(rows, dimensions=["time", "fuel"], **roles)
    assert solve(game).value == [(Decimal("0.3"), Decimal(f"{2**70}.25"))]


def test_numpy_is_not_imported():
    program = (
        "import sys; from mwrg_core import Game; Game.from_arrays([0], [1], {'w': [0.5]});"
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("kind", ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"])
def test_strided_columns_of_any_type_are_taken(np, kind, order):
    matrix = np.array([[0, 1, 7], [1, 2, 100]], dtype=order + kind)[::-1]
    game = Game.from_arrays(matrix[:, 0], matrix[:, 1], {"w": matrix[:, 2]}, targets=matrix[:1, 1])
    assert [edge[1:4] for edge in game.edges()] == [(1, 2, (100,)), (0, 1, (7,))]
    assert (game.vertices, game.targets) == (("0", "1", "2"), {2})


def test_integers_keep_every_bit(np):
    assert weights_of(np.array([2**64 - 1, 2**63], dtype="u8")) == [2**64 - 1, 2**63]
    assert weights_of(np.array([2**63 - 1])) == [2**63 - 1]
    assert weights_of(np.array([2**100, 1], dtype=object)) == [2**100, 1]
    assert weights_of(np.array([2**30], dtype="f4")) == [2**30]


@pytest.mark.parametrize("kind", ["f2", "f4", "f8", ">f8", "longdouble", "U4"])
def test_a_float_counts_as_it_prints(np, kind):
    column = np.array(["0.1", "2.25", "3"]).astype(kind)
    assert weights_of(column) == [Decimal("0.1"), Decimal("2.25"), 3]


@pytest.mark.parametrize("seed", range(40))
def test_doubles_of_any_length_are_exact(np, seed):
    chance = random.Random(seed)
    digits, shift = chance.randint(1, 18), chance.randint(-22, 4)
    column = [float(f"{chance.randrange(10**digits)}e{shift}") for _ in range(30)] + [-0.0]
    assert weights_of(np.array(column)) == [Decimal(repr(x)) for x in column] == weights_of(column)


@pytest.mark.parametrize("kind", ["f2", "f4"])
@pytest.mark.parametrize("seed", range(20))
def test_narrow_floats_count_as_they_print_too(np, kind, seed):
    chance = random.Random(seed)
    places = chance.randint(1, 8)
    column = np.array([0.5, *(round(chance.random() * 10, places) for _ in range(30))], dtype=kind)
    assert weights_of(column) == [Decimal(str(x)) for x in column]


def test_the_game_does_not_change_with_the_callers_arrays(np):
    tails, costs = array("i", [0]), np.array([3])
    game = Game.from_arrays(tails, [1], {"cost": costs})
    tails[0], costs[0] = 1, 9
    assert game.edge(0)[1:4] == (0, 1, (3,))


def test_truth_values_pick_vertices(np):
    game = Game.from_arrays([0, 1], [1, 2], {"w": [1, 1]}, player2=np.arange(3) == 2)
    assert game.player2 == {2}


def test_a_game_may_have_no_edges(np):
    game = Game.from_arrays(np.array([]), [], {"w": []}, vertices=["a"], initial=0, targets=[0])
    assert solve(game).value == [(0,)]


@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"w": [1, -1]}, "edge 1: w -1 is negative"),
        ({"w": [0.5, -0.5]}, "edge 1: w -0.5 is negative"),
        ({"w": [1, float("nan")]}, 'edge 1: w "nan" is not a number'),
        ({"w": [1, float("inf")]}, 'edge 1: w "inf" is not a number'),
        ({"w": [True, False]}, 'edge 0: w "True" is not a number'),
        ({"w": [1]}, "w has 1 entries, but tails has 2"),
        ({"w": 1}, "w must be a column"),
        ({"heads": [1, -1]}, r"heads\[1\]: .* -1 is negative"),
        ({"heads": [1, 1.5]}, r"heads\[1\]: there is no vertex 1.5"),
        ({"heads": [1, 2_000_000_000]}, "there is no vertex 2000000000"),
        ({"heads": [1, 2**32 + 1]}, "there is no vertex 4294967297"),
        ({"vertices": ["a", "b"]}, "there is no vertex 2; they are numbered 0 to 1"),
        ({"vertices": ["a", "b", "a"]}, 'two vertices are named "a"'),
        ({"targets": [3]}, r"targets\[0\]: there is no vertex 3"),
        ({"player2": [True]}, "1 truth values, but there are 3 vertices"),
    ],
)
def test_a_bad_column_is_named_with_the_place(np, change, message, wrapped):
    given = {"tails": [0, 1], "heads": [1, 2], "w": [1, 1], **change}
    given = {key: np.array(value) if wrapped else value for key, value in given.items()}
    with pytest.raises(InputError, match=message):
        Game.from_arrays(weights={"w": given.pop("w")}, **given)


def test_gaps_durations_and_matrices_are_refused(np):
    for column in (np.ma.array([1, 2], mask=[0, 1]), np.array([1, 2], "m8[ns]"), np.ones((2, 2))):
        with pytest.raises(InputError, match="cost"):
            weights_of(column)
