import random
from dataclasses import replace

import pytest

from mwrg_core import Game, InputError

NAMES = [
    f"x={x},lit={str(x % 2 == 1).lower()},at={'hall' if x < 2 else 'dock'}" for x in range(-1, 5)
]
GAME = replace(
    Game.from_edges(
        [], dimensions=["t"], vertices=[*NAMES, "7", "dock-2", "in the pit", "a&b"], targets=["7"]
    ),
    labels={"low": frozenset([0, 1]), "G": frozenset([2])},
)


@pytest.mark.parametrize(
    ("condition", "vertices"),
    [
        ("x >= 3", [4, 5]),
        ('x >= 3 | "in the pit"', [4, 5, 8]),
        ("!x=3 && x>1", [3, 5]),
        ("lit & !low", [2, 4]),
        ("lit == true || x==4", [0, 2, 4, 5]),
        ("low -> x<0 => false", [1, 2, 3, 4, 5, 6, 7, 8, 9]),
        ("x>2 & (low <-> lit)", [5]),
        ("1 + 2*x = -(-7)", [4]),
        ("5 - x - 1 = 0", [5]),
        ("mod(x, 3) = 2", [0, 3]),
        ("x*0.1 > 0.3", [5]),
        ("4/x = 2 | x/2 = 0.5", [2, 3]),
        ("max(x, 3, 0) = abs(-4)", [5]),
        ("at = hall & x != 0", [0, 2]),
        ("7 | dock-2", [6, 7]),
        ("a&b", [9]),
        ("target | G", [2, 6]),
        (" | ".join(["x=1"] * 3000), [2]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_condition_picks_its_vertices(condition, vertices):
    assert sorted(GAME.with_roles(targets=[condition]).targets) == vertices


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("x >= ", "column 5: the text ends where a name"),
        ("(x > 1", "column 7: the text ends where a closing bracket"),
        ("x > 1 low", "column 7: low stands where an operator"),
        ('low & "pit', "column 7: this quote is not closed"),
        ("low | $", r"column 7: \$ has no meaning"),
        ("0 < x < 3", "column 7: comparisons cannot be chained"),
        ("lid = true", 'no state variable is named "lid"'),
        ("at = hal", 'no state variable is named "hal"'),
        ("low & lwo", 'column 7: no vertex or label is named "lwo". Did you mean "low"'),
        ("nowhere", 'no vertex or label is named "nowhere".*The labels are: low, G'),
        ("in the pot", 'Did you mean "in the pit"'),
        ("x", "x is not true or false"),
        ("low & x + 1", r"x \+ 1 is not true or false"),
        ("lit + 1 > 0", r"\+ cannot take a number and a truth value"),
        ("!" * 500 + "low", "nested more than 100 deep"),
        ("x" + "+1" * 500 + ">0", "nested more than 100 deep"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_condition_is_placed_and_explained(condition, message):
    with pytest.raises(InputError, match=message):
        GAME.with_roles(targets=[condition])


def test_the_initial_vertex_must_be_one():
    assert GAME.with_roles(initial="x=2 & !lit").initial == 3
    with pytest.raises(InputError, match='"x>2" is true of 2 vertices, not one'):
        GAME.with_roles(initial="x>2")


def test_a_condition_that_no_vertex_meets_gets_a_note(caplog):
    GAME.with_roles(targets=["x>9"]).with_mission(goal="F (low & F x<-5)", avoid="lit & x=0")
    unmet = [message.partition("meets the condition ")[2] for message in caplog.messages]
    assert unmet == ["x>9", "x<-5", "lit & x=0"]


def test_chance_is_never_a_target_and_stays_player_2s():
    game = replace(GAME, chance=bytes(v == 1 for v in range(10)), labels={})
    assert game.with_roles(targets=["!(x>0) & at=hall"]).targets == {0}
    assert 1 not in game.with_roles(targets=["true"]).targets
    assert game.with_roles(player2=["x=4"]).player2 == {1, 5}


def test_any_text_gives_an_answer_or_an_input_error():
    chance = random.Random(1)
    words = [
        *[
            "x",
            "lit",
            "low",
            "at",
            "7",
            "0",
            "0.5",
            "(",
            ")",
            "(",
            ")",
            "!",
            "&",
            "|",
            "->",
            "=",
            "<",
            "+",
            "-",
            "*",
            "/",
            "%",
            ",",
            "X",
            "F",
            "G",
            "U",
            "min",
            "mod",
            "true",
        ],
        '"',
        "\\",
        "é",
    ]
    read = 0
    for _ in range(4000):
        text = chance.choice([" ", ""]).join(chance.choices(words, k=chance.randint(0, 6)))
        try:
            GAME.with_mission(**{chance.choice(["goal", "avoid"]): text})
            read += 1
        except InputError:
            pass
    assert read > 50
