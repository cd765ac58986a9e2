"""Storm and SPIN hold exported strategies against the user's formula, with no automaton of ours."""

import re
from dataclasses import replace
from functools import cache
from itertools import count, islice

import pytest

from mwrg_core import State, Subject, load_game, solve
from support.checkers import spin, storm, subject, write
from support.missions import random_mission
from support.tools import ROOT


@cache
def sound():
    games = (random_mission(seed) for seed in count())
    found = (subject(game, permissive=game.edge_count % 3 == 0) for game, goal in games if goal)
    return list(islice((x for x in found if x and len(x.strategy.states) > 2), 50))


@cache
def broken():
    game = load_game(ROOT / "examples/warehouse/game.yaml", faults=1)

    def made_for(**easier):
        strategy = solve(game.with_mission(**easier)).strategy()
        return Subject(game=game, strategy=replace(strategy, ensures=(999, 999)))

    whole = made_for()
    states = [State(x.vertex, ()) if x.vertex == "shelf" else x for x in whole.strategy.states]
    return [
        made_for(goal="F dock"),
        made_for(avoid=[]),
        made_for(faults=0),
        replace(whole, strategy=replace(whole.strategy, states=tuple(states))),
        replace(whole, game=game.with_mission(goal="F (shelf & X dock)")),
    ]


@pytest.mark.parametrize("format", ["prism", "drn"])
def test_storm_confirms_50_missions_and_rejects_broken_ones(format, tmp_path):
    subjects = [*sound(), *broken()]
    paths = [write(format, x, tmp_path / f"s{number}") for number, x in enumerate(subjects)]
    found = storm(paths)
    assert [found[path].get("mission", found[path]) for path in paths] == [True] * 50 + [False] * 5


def test_spin_confirms_missions_and_rejects_broken_ones(tmp_path):
    short = sorted(
        sound(),
        key=lambda x: (len(re.findall("X|<->", x.game.mission.goal)), len(x.game.mission.goal)),
    )
    chosen = [next(x for x in short if sign in x.game.mission.goal) for sign in "XUG"]
    chosen.append(
        next(
            x
            for x in short
            if any(x.game.chance[x.game.vertex(s.vertex)] for s in x.strategy.states)
        )
    )
    for number, found in enumerate([*chosen, *broken()]):
        faults = spin(write("promela", found, tmp_path / f"s{number}"))
        assert bool(faults) == (number >= len(chosen)), found.game.mission
