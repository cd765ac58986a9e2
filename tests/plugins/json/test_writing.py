import json
from dataclasses import replace

import pytest
import yaml

from mwrg_core import Game, InputError, export, load_game, load_result, load_strategy, solve
from support.round_trips import awkward_games
from support.tools import GAMES

RUNNING = load_game(GAMES / "running-example.yaml")


@pytest.mark.parametrize("names", [["a.yaml"], ["a.json"], ["a.gr", "a.map.json"]], ids=str)
def test_a_written_game_reads_back_the_same(names, tmp_path):
    paths = [tmp_path / name for name in names]
    for game in awkward_games():
        labels = {name: frozenset([number]) for number, name in enumerate(game.vertices[:3])}
        game = replace(game, labels=labels | {"long" * 300: frozenset()})
        if "\ud800" in (*game.vertices, *game.dimensions):
            with pytest.raises(InputError, match="half of a character"):
                export(game, paths[0])
            continue
        export(game, paths[0])
        back = load_game(paths)
        assert (back, back.name, back.labels) == (game, game.name, game.labels)


def test_other_yaml_readers_get_the_same_names(tmp_path):
    names = [
        "no",
        "On",
        "null",
        "~",
        "010",
        "1e3",
        "1:30",
        "2026-01-01",
        "1_0",
        "<<",
        "a: b",
        "\x85",
    ]
    export(Game.from_edges([], dimensions=["y"], vertices=names), tmp_path / "a.yaml")
    data = yaml.safe_load((tmp_path / "a.yaml").read_bytes())
    assert (data["vertices"], data["dimensions"]) == (names, ["y"])


def test_vertices_are_listed_only_where_the_edges_do_not_give_them(tmp_path):
    export(RUNNING, tmp_path / "a.json")
    assert "vertices" not in json.loads((tmp_path / "a.json").read_text())


def test_json_is_the_strategy_or_else_the_result(tmp_path):
    result = solve(RUNNING)
    export(RUNNING, tmp_path / "s.json", strategy=result.strategy(), result=result)
    export(RUNNING, tmp_path / "r.json", result=result)
    assert load_strategy(tmp_path / "s.json") == result.strategy()
    assert load_result(tmp_path / "r.json") == result


def test_yaml_under_a_strategy_has_a_vertex_for_each_state(tmp_path):
    taken = replace(RUNNING, vertices=[name.replace("v9", "v4#1") for name in RUNNING.vertices])
    strategy = solve(taken).strategy()
    export(taken, tmp_path / "a.yaml", strategy=strategy)
    played = load_game(tmp_path / "a.yaml")
    assert len(played.vertices) == len(strategy.states)
    assert {"v0", "v4#1", "v4#2", "v4#3"} <= set(played.vertices)
    assert solve(played).value == [(8, 8)]


def test_the_game_under_a_multi_strategy_costs_its_worst_play(tmp_path):
    game = load_game(GAMES / "permissive-example.yaml")
    export(game, tmp_path / "a.yaml", strategy=solve(game, permissive=True).strategy([16, 2]))
    assert solve(load_game(tmp_path / "a.yaml")).value == [(16,)]
