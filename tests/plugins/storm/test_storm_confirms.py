"""Real Storm judges the prism, drn and jani exports, in exact arithmetic."""

from fractions import Fraction

import pytest

from mwrg_core import Game, Subject, TransitionSystem, check, verify
from support import checkers
from support.checkers import small_game, subject

FORMATS = ["prism", "drn", "jani"]
pytestmark = pytest.mark.parametrize("format", FORMATS)

TWO_WAYS = small_game(("s", "goal", [5, 1]), ("s", "goal", [1, 9]), player2=["s"])


def many_goals():
    edges = [("s", n, [n, 1]) for n in range(600)]
    return Game.from_edges(edges, dimensions=["a", "b"], initial="s", targets=range(1, 600, 2))


@pytest.fixture(scope="module")
def judged(tmp_path_factory):
    """By group and format: the name, the subject and Storm's answers for each case."""
    running = checkers.paper_subjects()["running-example-0"].game
    groups = {
        "paper": checkers.paper_subjects(),
        "random": checkers.random_subjects(),
        "edge": checkers.edge_subjects(),
        "chain": {"chain": checkers.chain(1200)},
        "broken": checkers.broken_subjects(),
        "lexicographic": {"two-ways": subject(TWO_WAYS, order="lexicographic")},
        "check": {"loose": Subject(game=running, strategy=check(running, [9, 20]).strategy())},
        "alone": {
            "two-ways": Subject(game=TWO_WAYS),
            "no-targets": Subject(game=TWO_WAYS.with_roles(targets=[])),
            "many-goals": Subject(game=many_goals()),
        },
    }
    folder = tmp_path_factory.mktemp("storm")
    paths = {
        (group, format, name): checkers.write(format, case, folder / f"{group}-{name}")
        for group, cases in groups.items()
        for name, case in cases.items()
        for format in FORMATS
    }
    answers = checkers.storm(list(paths.values()))
    return lambda group, format: [
        (name, case, answers[paths[group, format, name]]) for name, case in groups[group].items()
    ]


@pytest.mark.parametrize("group", ["paper", "random", "edge", "chain"])
def test_goal_is_certain_and_worst_costs_equal_the_point(judged, group, format):
    assert len(judged(group, format)) >= {"paper": 7, "random": 50, "edge": 15, "chain": 1}[group]
    for name, case, answers in judged(group, format):
        expected = {"reaches": "1", "certain": True}
        identifiers = TransitionSystem(case).identifiers
        for identifier, cost in zip(identifiers, case.strategy.ensures, strict=True):
            expected[f"worst_{identifier}"] = str(Fraction(cost))
            expected[f"within_{identifier}"] = True
        assert answers == expected, name


def test_broken_strategies_are_rejected(judged, format):
    failed = {}
    for name, case, answers in judged("broken", format):
        assert not verify(case.game, case.strategy)
        failed[name] = {prop for prop, value in answers.items() if value is False}
    lost = {"certain", "within_time", "within_energy"}
    assert failed == {
        "forgets": {"within_time"},
        "loops": lost,
        "stops": lost,
        "ignores-a-move-of-player-2": lost,
        "claims-too-much": {"within_energy"},
        "hides-a-penalty": {"within_penalty"},
        "claims-to-be-free": {"within_time"},
    }


def test_lexicographic_strategy_bounds_only_its_first_dimension(judged, format):
    [(_, case, answers)] = judged("lexicographic", format)
    assert case.strategy.ensures == (5, 1)
    assert (answers["worst_time"], answers["worst_energy"]) == ("5", "9")
    assert answers["within_time"] is True
    assert "within_energy" not in answers


def test_strategy_from_check_keeps_within_the_bound(judged, format):
    [(_, _, answers)] = judged("check", format)
    assert answers["certain"] is answers["within_time"] is answers["within_energy"] is True
    assert int(answers["worst_time"]) <= 9


def test_game_alone_loads(judged, format):
    answers = {name: found for name, _, found in judged("alone", format)}
    if format == "prism":
        properties = ["reaches", "least_time", "least_energy"]
        assert answers["two-ways"] == {"players": [1, 0], "properties": properties}
        assert answers["no-targets"] == answers["two-ways"]
        assert answers["many-goals"]["players"] == [0] * 601
    else:
        assert answers["two-ways"] == {"reaches": "1", "least_time": "1", "least_energy": "1"}
        assert answers["no-targets"]["reaches"] == "0"
        assert answers["many-goals"] == {"reaches": "1", "least_a": "1", "least_b": "1"}
