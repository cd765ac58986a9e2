"""GraphML as igraph, yEd and Gephi save it, and as the schema wants it."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from mwrg_core import Game, InputError, export, load_game, solve
from support.round_trips import awkward_games

NAMED = {
    "igraph": '<data key="name">{}</data>',
    "Gephi": '<data key="label">{}</data>',
    "yEd": '<data key="shape"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>{}'
    "<y:LabelModel>\n<y:SmartNodeLabelModel/></y:LabelModel></y:NodeLabel></y:ShapeNode></data>",
    "yEd Live": '<data key="shape"><y:Label>\n<y:Label.Text>{}</y:Label.Text></y:Label></data>',
    "yFiles": '<data key="shape"><x:List><y:Label Text="{}"/></x:List></data>',
}


def saved(names, tool="igraph", more=""):
    keys = "".join(f'<key id="{x}" attr.name="{x}"/>' for x in ("name", "label", "time", "edge_id"))
    nodes = (f'<node id="n{n}">{NAMED[tool].format(x)}</node>' for n, x in enumerate(names))
    Path("a.graphml").write_text(
        f'<graphml>{keys}<key id="shape"/><graph edgedefault="directed">{"".join(nodes)}'
        '<edge source="n0" target="n1"><data key="time">2</data></edge>'
        f'<edge source="n1" target="n2"><data key="time">3</data>{more}</edge></graph></graphml>'
    )
    return "a.graphml"


@pytest.mark.parametrize("tool", NAMED)
@pytest.mark.parametrize(("start", "target"), [("a", "loading bay"), ("n0", "n2")])
def test_names_and_ids_both_name_vertices(mwrg, tool, start, target):
    question = "solve", saved(["a", "", "loading\nbay"], tool), "--from", start, "--target", target
    by_id = mwrg(*question, "--json").json
    by_name = mwrg(*question, "--json", "--reader-option", "vertices=names").json
    assert (by_id["from"], by_name["from"]) == ("n0", "a")
    assert by_id["value"] == by_name["value"] == [[5]]


def test_a_shared_name_picks_all_of_its_nodes(mwrg):
    assert load_game(saved("abb"), targets=["b"]).targets == {1, 2}
    with pytest.raises(InputError, match='n1 and n2 are both named "b"'):
        load_game(saved("abb"), options={"vertices": "names"})


def test_a_name_never_takes_another_nodes_id_in_silence(mwrg, caplog):
    assert load_game(saved(["n1", "n2", "n3"]), targets=["n2"]).targets == {2}
    assert '"n1" is the id of one node and the name of another' in caplog.text
    assert load_game("a.graphml", targets=["n2"], options={"vertices": "names"}).targets == {1}


def test_identifiers_of_edges_are_no_costs(mwrg, caplog):
    file = saved("abc", more='<data key="edge_id">7</data><data key="label">66</data>')
    assert load_game(file).dimensions == ("time",)
    assert 'left out: "edge_id", "label"' in caplog.text


def test_a_graph_inside_an_edge_is_read(mwrg):
    inner = '<node id="d"/><edge source="n2" target="d"><data key="time">4</data></edge>'
    file = saved("abc", more=f'<graph edgedefault="undirected">{inner}</graph>')
    game = load_game(file, initial="a", targets=["d"])
    assert (game.edge_count, solve(game).value) == (4, [(9,)])


def test_every_id_and_attribute_name_of_an_export_is_a_name_token(tmp_path):
    spaced = Game.from_edges([("loading bay", "x=1,y=2", 1), ("_x_", "", 1)], dimensions=["€ / km"])
    for game in (spaced, *awkward_games()):
        export(game, tmp_path / "game.graphml")
        assert load_game(tmp_path / "game.graphml") == game
        for element in ElementTree.parse(tmp_path / "game.graphml").iter():
            for key in element.attrib.keys() & {"id", "source", "target", "key", "attr.name"}:
                assert re.fullmatch(r"[\w.:\u0301-]+", element.attrib[key])
