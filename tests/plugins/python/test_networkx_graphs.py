from decimal import Decimal

import pytest

from mwrg_core import Game, InputError, load_game, solve
from support.round_trips import awkward_games
from support.tools import GAMES, need_module

nx = need_module("networkx")


def rows(game):
    name = game.vertices.__getitem__
    return [(name(e.tail), name(e.head), *game.in_units(e.weight)) for e in game.edges()]


def test_a_game_comes_back_the_same():
    for game in awkward_games():
        assert Game.from_networkx(game.to_networkx()) == game


def test_networkx_computes_on_the_graph_and_saves_it(tmp_path):
    edges = [("a", "b", [0.5, 4]), ("b", "c", [1, 1]), ("a", "b", [2, 1], 3, "slow")]
    game = Game.from_edges(edges, dimensions=["time", "fuel"], initial="a", bound=[2.5, None])
    graph = game.to_networkx()
    assert nx.shortest_path_length(graph, "a", "c", weight="time") == 1.5
    nx.write_graphml(graph, tmp_path / "game.graphml")
    assert load_game(tmp_path / "game.graphml") == game


def test_a_simple_graph_keeps_its_edge_numbers_through_a_file(tmp_path):
    game = load_game(GAMES / "running-example.yaml")
    nx.write_graphml(game.to_networkx(), tmp_path / "game.graphml")
    assert Game.from_networkx(nx.read_graphml(tmp_path / "game.graphml")) == game


def test_an_undirected_edge_goes_both_ways():
    graph = nx.Graph([(1, 2, {"weight": 0.1}), (2, 2, {"weight": 3})])
    tenth = Decimal("0.1")
    assert rows(Game.from_networkx(graph)) == [("1", "2", tenth), ("2", "1", tenth), ("2", "2", 3)]


def test_roles_come_from_the_nodes():
    graph = nx.MultiDiGraph([("a", "b", {"w": 1}), ("a", "b", {"w": 5})])
    graph.add_node("a", player=2, initial=True)
    graph.add_node("b", target="True")
    assert solve(Game.from_networkx(graph)).value == [(5,)]


def test_the_dimensions_are_the_numeric_attributes_unless_they_are_named():
    graph = nx.DiGraph([("a", "b", {"road": "A1", "toll": True, "time": "3", "km": 2, "id": 9})])
    assert Game.from_networkx(graph).dimensions == ("time", "km")
    assert rows(Game.from_networkx(graph, dimensions=["km"])) == [("a", "b", 2)]


def test_a_graph_without_numbers_counts_steps(caplog):
    game = Game.from_networkx(nx.path_graph(4)).with_roles(initial=0, targets=[3])
    assert (game.dimensions, solve(game).value) == (("steps",), [(3,)])
    assert "steps" in caplog.text


def test_a_stored_bound_is_not_applied_to_other_dimensions():
    game = Game.from_edges([("a", "b", [1, 2])], dimensions=["time", "fuel"], bound=[1, 2])
    assert Game.from_networkx(game.to_networkx(), dimensions=["fuel", "time"]).bound is None


@pytest.mark.parametrize(
    ("edges", "nodes", "message"),
    [
        ([("a", "b", {"time": 1}), ("b", "c", {})], {}, 'b -> c: no attribute is named "time"'),
        ([("a", "b", {"time": 1}), ("b", "c", {"time": "x"})], {}, 'time "x" is not a number'),
        ([("a", "b", {"time": -1})], {}, "time -1 is negative"),
        ([(1, "1", {"time": 1})], {}, 'two nodes are named "1"'),
        ([], {"a": {"player": 0}}, 'node a: the player is 1 or 2, not "0"'),
        ([], {"a": {"target": "maybe"}}, 'node a: target is true or false, not "maybe"'),
        ([], {"a": {"initial": 1}, "b": {"initial": 1}}, 'both "a" and "b" are initial'),
    ],
)
def test_a_bad_attribute_is_named(edges, nodes, message):
    graph = nx.DiGraph(edges)
    graph.add_nodes_from(nodes.items())
    with pytest.raises(InputError, match=message):
        Game.from_networkx(graph)
