"""In the real PRISM-games, if MWRG_PRISM names it: the documented commands, and its own games."""

import os
import re
from dataclasses import replace

import pytest

from mwrg_core import Subject, export, load_game, solve
from peers.prism_games import compared, prism
from support import checkers
from support.models import random_prism
from support.tools import GAMES, ROOT

pytestmark = pytest.mark.skipif("MWRG_PRISM" not in os.environ, reason="needs PRISM-games")


def results(model, *flags):
    command = " ".join(["prism m.prism m.props", *flags])
    assert f"`{command}`" in (ROOT / "docs/model-checkers.md").read_text()
    said = prism(model, model.with_suffix(".props"), *flags)
    assert "Error" not in said, said
    names = re.findall(r'^"(\w+)":', model.with_suffix(".props").read_text(), re.MULTILINE)
    return dict(zip(names, re.findall(r"^Result: (\S+)", said, re.MULTILINE), strict=True))


def test_game_alone_and_small_strategy(tmp_path):
    game = load_game(GAMES / "running-example.yaml")
    found = results(export(game, tmp_path / "game.prism")[0])
    assert (float(found["reaches"]), float(found["least_time"])) == (1, 8)
    found = results(
        export(game, tmp_path / "m.prism", strategy=solve(game).strategy())[0], "-exact"
    )
    assert (found["worst_time"], found["within_energy"]) == ("8", "true")


def test_large_strategy(tmp_path):
    found = results(checkers.write("prism", checkers.chain(2000), tmp_path / "m"), "-explicit")
    assert {value for name, value in found.items() if name.startswith(("cert", "within"))} == {
        "true"
    }


def test_mission_is_confirmed_and_a_strategy_for_an_easier_one_is_not(tmp_path):
    game = load_game(ROOT / "examples/warehouse/game.yaml", faults=1)
    found = results(
        export(game, tmp_path / "m.prism", strategy=solve(game).strategy())[0], "-explicit"
    )
    assert found["mission"] == found["certain"] == "true" and "false" not in found.values()
    easier = replace(solve(game.with_mission(goal="F dock")).strategy(), ensures=(999, 999))
    model = checkers.write("prism", Subject(game=game, strategy=easier), tmp_path / "easier")
    assert results(model, "-explicit")["mission"] == "false"


@pytest.mark.parametrize("seed", range(4))
def test_random_model_is_the_same_there(seed, tmp_path):
    (model := tmp_path / "m.prism").write_text(random_prism(seed))
    assert compared(model)[1] is None
