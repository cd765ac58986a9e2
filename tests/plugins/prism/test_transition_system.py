import json
import re
from dataclasses import replace

import pytest

from mwrg_core import Document, Game, InputError, Source, Subject, TransitionSystem, export, solve
from support import checkers
from support.checkers import small_game, subject
from support.round_trips import HOSTILE
from support.tools import ROOT


def identifiers(*names):
    game = Game.from_edges([], dimensions=names, vertices=["s"], initial="s")
    return TransitionSystem(Subject(game=game)).identifiers


def test_safe_name_stays_even_if_an_unsafe_one_comes_near_it():
    names = ["a b", "a_b", "min", "énergie", "1st", "時間", "費用"]
    expected = ("a_b_1", "a_b", "cost_min", "energie", "cost_1st", "cost", "cost_7")
    assert identifiers(*names) == expected


def test_hostile_names_give_distinct_plain_identifiers():
    found = identifiers(*HOSTILE[:60], "x" * 1000, "x" * 1001)
    assert len(set(found)) == 62
    assert all(re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,50}", name) for name in found)


def test_step_of_a_multi_strategy_costs_the_edges_blocked_beside_it():
    game = small_game(("s", "goal", [1, 2]), ("s", "goal", [2, 1]), ("s", "trap", [0, 0], 7))
    system = TransitionSystem(
        Subject(game=game, strategy=solve(game, permissive=True).strategy([2, 2, 7]))
    )
    assert system.identifiers == ("time", "energy", "penalty")
    assert [step.weight for step in system.steps(system.start)] == [(1, 2, 7), (2, 1, 7)]
    assert system.worst_sums() == system.bounds() == (2, 2, 7)


def test_lexicographic_claim_on_worst_sums_is_bounded_by_sums_that_imply_it():
    game = small_game(("s", "goal", [3, 4]))
    case = subject(game, permissive=True, order="lexicographic")

    def bounds(*claim):
        strategy = replace(case.strategy, ensures=claim)
        return TransitionSystem(replace(case, strategy=strategy)).bounds()

    assert bounds(5, 5, 0) == (5, 5, 0)
    assert bounds(4, 0, 0) == (3, 4, 0)
    assert bounds(3, 3, 9) == (3, 3, 9)


def test_game_without_a_start_is_refused():
    with pytest.raises(InputError, match="--from"):
        TransitionSystem(Subject(game=Game.from_edges([("a", "b", 1)], dimensions=["time"])))


def test_name_map_leads_back_to_hostile_names():
    case = checkers.edge_subjects()["awkward-names"]
    names = Document.parse(Source("map", TransitionSystem(case).name_map())).conform("states")
    assert [state["vertex"] for state in names["states"]] == checkers.AWKWARD_NAMES
    assert list(names["dimensions"].values()) == checkers.AWKWARD_DIMENSIONS


def test_stored_sample_fits_the_schema():
    sample = Source.read(ROOT / "tests" / "formats" / "v1" / "states.json")
    assert Document.parse(sample).conform("states")["dimensions"] == {"cost": "cost"}


def test_exports_of_one_stem_do_not_replace_each_other(tmp_path):
    case = checkers.chain(5000)
    written = [
        path
        for suffix, format in [(s, s) for s in ("prism", "drn", "jani")]
        + [("pml", "promela"), ("csv", "dtcontrol")]
        for path in export(
            case.game, tmp_path / f"m.{suffix}", format=format, strategy=case.strategy
        )
    ]
    assert len(set(written)) == len(written) == 12
    for path in tmp_path.glob("*.names.json"):
        names = Document.parse(Source.read(path)).conform("states")
        assert len(names["states"]) == 5001


@pytest.mark.parametrize(
    ("format", "lost"),
    [
        ("prism", ["no penalties"]),
        ("drn", ["no players", "no penalties"]),
        ("jani", ["no players", "no penalties"]),
        ("promela", ["no players or penalties"]),
    ],
)
def test_what_a_format_cannot_hold_is_reported_and_kept_in_the_map(tmp_path, caplog, format, lost):
    game = small_game(("s", "a", [1, 1], 3), ("a", "goal", [1, 1]), player2=["a"])
    *_, names = export(game, tmp_path / "model", format=format)
    assert [phrase for phrase in lost if phrase in caplog.text] == lost
    first, second, _ = json.loads(names.read_text())["states"]
    assert (first["moves"][0]["penalty"], second["player"]) == (3, 2)
