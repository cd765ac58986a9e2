import csv

import pytest

from mwrg_core import Game, InputError, export, load_game, solve
from support.round_trips import awkward_games, hostile_game
from support.tools import GAMES


def test_a_game_comes_back_the_same(tmp_path):
    for game in awkward_games():
        export(game, tmp_path / "game.csv")
        assert load_game(tmp_path / "game.csv") == game


def test_a_usual_game_has_just_one_row_for_each_edge(tmp_path):
    edges = [("a", "b", [1, 0.5]), ("b", "c", [2, 0])]
    roles = {"initial": "a", "targets": ["c"], "player2": ["b"]}
    export(Game.from_edges(edges, dimensions=["time", "fuel"], **roles), tmp_path / "game.csv")
    assert (tmp_path / "game.csv").read_text().splitlines() == [
        "from,to,time,fuel,player,from_role,to_role",
        "a,b,1,0.5,1,initial,",
        "b,c,2,0,2,,target",
    ]


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula_whichever_delimiter_a_spreadsheet_assumes(tmp_path, delimiter):
    for seed in range(25):
        export(hostile_game(seed), tmp_path / "game.csv")
        with open(tmp_path / "game.csv", encoding="utf-8-sig", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
        assert cells
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_under_a_strategy_only_its_point_is_left(tmp_path):
    game = load_game(GAMES / "running-example.yaml", initial="v4")
    export(game, tmp_path / "played.csv", strategy=solve(game).strategy([5, 3]))
    assert solve(load_game(tmp_path / "played.csv")).value == [(5, 3)]


def test_a_name_that_could_not_be_read_back_is_refused(tmp_path):
    with pytest.raises(InputError, match="too long for a CSV cell"):
        export(Game.from_edges([("a" * 200_000, "b", 1)], dimensions="w"), tmp_path / "game.csv")
