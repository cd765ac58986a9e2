"""Real SPIN judges the promela export."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

from mwrg_core import InputError, Subject
from support import checkers
from support.checkers import small_game, subject

VIOLATED, NEVER_REACHED = "assertion violated", "acceptance cycle"


@pytest.fixture
def faults(tmp_path):
    return lambda case: checkers.spin(checkers.write("promela", case, tmp_path / "model"))


def claiming(case, *point):
    return replace(case, strategy=replace(case.strategy, ensures=point))


def test_paper_examples_are_confirmed(faults):
    for name, case in checkers.paper_subjects().items():
        assert not faults(case), name


@pytest.mark.parametrize("number", range(50))
def test_random_games_are_confirmed(faults, number):
    assert not faults(list(checkers.random_subjects().values())[number])


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("forgets", VIOLATED),
        ("loops", VIOLATED),
        ("stops", NEVER_REACHED),
        ("ignores-a-move-of-player-2", NEVER_REACHED),
        ("claims-too-much", VIOLATED),
        ("hides-a-penalty", VIOLATED),
    ],
)
def test_broken_strategy_is_rejected(faults, name, fault):
    assert faults(checkers.broken_subjects()[name]) == {fault}


@pytest.mark.parametrize("name", ["awkward-names", "the-start-is-a-target"])
def test_awkward_games_are_confirmed(faults, name):
    assert not faults(checkers.edge_subjects()[name])


def test_chain_longer_than_an_array_and_than_the_default_depth(faults):
    case = checkers.chain(6000)
    assert not faults(case)
    assert faults(claiming(case, 6000, 11999)) == {VIOLATED}


def test_lexicographic_claim_is_compared_play_by_play(faults):
    game = small_game(("s", "goal", [1, 5]), ("s", "goal", [9, 1]), player2=["s"])
    case = subject(game, order="lexicographic", priority=["energy"])
    assert case.strategy.ensures == (1, 5)
    assert not faults(case)
    assert faults(claiming(case, 0, 5)) == {VIOLATED}


def test_decimals_and_wide_numbers_are_scaled_exactly(faults, tmp_path):
    case = subject(small_game(("s", "a", ["0.1", 2**70]), ("a", "goal", ["0.25", 2**71])))
    assert not faults(case)
    names = json.loads((tmp_path / "model.pml.names.json").read_text(), parse_float=Decimal)
    assert names["units"] == {"time": Decimal("0.01"), "energy": 2**70}
    assert faults(claiming(case, Decimal("0.349"), 3 * 2**70)) == {VIOLATED}


def test_largest_sum_of_32_bits_is_confirmed(faults):
    assert not faults(subject(small_game(("s", "a", [2**31 - 2, 0]), ("a", "goal", [1, 0]))))


@pytest.mark.parametrize("bits", [31, 53, 64])
def test_sum_past_32_bits_is_refused(tmp_path, bits):
    case = subject(small_game(("s", "a", [0, 2**bits - 1]), ("a", "goal", [0, 1])))
    with pytest.raises(InputError, match=f"32 bits, and energy reaches {2**bits} in steps of 1"):
        checkers.write("promela", case, tmp_path / "model")


def test_sum_that_no_claim_bounds_cannot_overflow(tmp_path):
    edges = [("s", "goal", [5, 0]), ("s", "a", [0, 2**31 - 1]), ("a", "goal", [0, 1])]
    case = subject(small_game(*edges, player2=["s"]), order="lexicographic")
    with pytest.raises(InputError, match="energy reaches 2147483648"):
        checkers.write("promela", case, tmp_path / "model")


def test_game_alone_has_every_play_and_says_so(faults, caplog):
    edges = [("s", "goal", [1, 2]), ("s", "goal", [2, 1])]
    assert not faults(Subject(game=small_game(*edges)))
    assert "Promela has no players" in caplog.text
    assert faults(Subject(game=small_game(*edges, ("s", "s", [1, 0])))) == {NEVER_REACHED}
