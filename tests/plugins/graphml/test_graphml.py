from decimal import Decimal

import pytest

from mwrg_core import Game, InputError, export, load_game, solve
from mwrg_graphml.escapes import needs_escapes
from support.round_trips import awkward_games
from support.tools import GAMES, need_module

STREETS = """\
<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d0" for="graph" attr.name="crs" attr.type="string"/>
  <key id="d1" for="node" attr.name="x" attr.type="string"/>
  <key id="d2" for="edge" attr.name="osmid" attr.type="string"/>
  <key id="d3" for="edge" attr.name="lanes" attr.type="string"/>
  <key id="d4" for="edge" attr.name="travel_time" attr.type="string"/>
  <key id="d5" for="edge" attr.name="length" attr.type="string"/>
  <graph edgedefault="directed">
    <node id="Église"><data key="d1">-122.24</data></node>
    <node id="2"/>
    <edge source="Église" target="2" id="0"><data key="d2">[61, 62]</data>
      <data key="d4">9.5</data><data key="d5">100.10000000000001</data></edge>
    <edge source="Église" target="2" id="1"><data key="d2">63</data><data key="d3">2</data>
      <data key="d4">7.0</data><data key="d5">120.3</data></edge>
    <data key="d0">epsg:4326</data>
  </graph>
</graphml>
"""
KEY = '<key id="w" for="edge" attr.name="time"/>'
NODES = '<node id="a"/><node id="b"/>'


def document(body, keys=KEY, default="directed"):
    return f'<graphml>{keys}\n<graph edgedefault="{default}">{NODES}\n{body}</graph></graphml>'


def edge(weight, attributes='source="a" target="b"'):
    return f'<edge {attributes}><data key="w">{weight}</data></edge>\n'


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "graph.xml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_game(path, options=options)

    return read


def test_a_game_comes_back_the_same(tmp_path):
    for game in awkward_games():
        export(game, tmp_path / "game.graphml")
        assert load_game(tmp_path / "game.graphml") == game


def test_networkx_reads_the_same_game(tmp_path):
    networkx = need_module("networkx")
    compared = 0
    for game in awkward_games():
        export(game, tmp_path / "game.graphml")
        graph = networkx.read_graphml(tmp_path / "game.graphml", force_multigraph=True)
        assert (len(graph), graph.size()) == (len(game.vertices), game.edge_count)
        # networkx leaves escapes as they are.
        if "mwrg_escapes" not in graph.graph:
            assert Game.from_networkx(graph) == game
            compared += 1
        elif not needs_escapes("".join(game.vertices)) and "_x" not in "".join(game.vertices):
            shown = [data.get("label", node) for node, data in graph.nodes(data=True)]
            assert [x or "" for x in shown] == list(game.vertices)
    assert compared >= 50


def test_under_a_strategy_only_its_point_is_left(tmp_path):
    game = load_game(GAMES / "running-example.yaml", initial="v4")
    export(game, tmp_path / "played.graphml", strategy=solve(game).strategy([3, 5]))
    assert solve(load_game(tmp_path / "played.graphml")).value == [(3, 5)]


@pytest.mark.parametrize(
    "content",
    [
        STREETS,
        STREETS.encode("utf-8-sig"),
        STREETS.encode("utf-16"),
        STREETS.encode("cp1252"),
        STREETS.replace("utf-8", "iso-8859-1").encode("latin-1"),
        "\n\n" + STREETS.replace("\n", " \r\n\r\n"),
        STREETS.replace("<graphml ", '<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml '),
        STREETS.replace(">9.5<", ">\n  <![CDATA[9.50]]> <!-- seconds -->\n<"),
    ],
    ids=range(8),
)
def test_streets_from_osmnx_keep_parallel_edges_and_every_digit(read, content):
    result = solve(read(content).with_roles(initial="Église", targets=["2"]))
    assert result.question.dimensions == ("length", "travel_time")
    assert result.value == [(Decimal("100.10000000000001"), Decimal("9.5")), (Decimal("120.3"), 7)]


def test_weights_picks_attributes(read):
    assert read(STREETS, weights=["travel_time"]).dimensions == ("travel_time",)
    with pytest.raises(InputError, match=r':12: .* "lenght"\. Did you mean "length"'):
        read(STREETS, weights=["lenght"])


def test_defaults_directions_groups_and_foreign_markup_are_understood(read):
    keys = '<key id="w" attr.name="time"><default>4</default></key><key id="shape" for="node"/>'
    body = (
        '<edge source="a" target="c"/><node id="group"><graph edgedefault="directed"><node id="c">'
        '<data key="shape"><y:Shape><y:node id="z"/></y:Shape></data></node></graph></node>'
    ) + edge(1, 'source="a" target="b" directed="true"')
    edges = [("a", "c", 4), ("c", "a", 4), ("a", "b", 1)]
    expected = Game.from_edges(edges, dimensions=["time"], vertices=["a", "b", "group", "c"])
    assert read(document(body, keys, "undirected")) == expected


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
MANY_DEFAULTS = "".join(f'<key id="{n}"><default>1</default></key>' for n in range(300))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (document(edge(1) + edge(-2)), ":4: edge a -> b: time -2 is negative"),
        (document(edge(1) + edge("1,5")), ':4: .* "1,5" is not a number .*--weights'),
        (
            document(edge(1) + '<edge source="a" target="b"/>'),
            ':4: .* no attribute is named "time"',
        ),
        (document(edge("1e99999")), ":3: .* more than 1000 digits"),
        (document(edge(1, 'source="a" target="c"')), ':3: an edge names the node "c"'),
        (document(edge(1, 'source="a"')), ':3: <edge> has no "target"'),
        (document(edge('1</data><data key="w">2')), ':3: "time" is given twice'),
        (document(edge(1), keys=""), ':3: no <key> has the id "w"'),
        (document(edge(1), keys=KEY * 2), ':1: two keys have the id "w"'),
        (document(edge(1), default=""), ":3: give the <graph> edgedefault"),
        (document(NODES), ':3: two nodes have the id "a"'),
        (document("<hyperedge/>"), ":3: a game cannot hold a <hyperedge>"),
        (document("</graph><graph>"), ":3: there is a second <graph>"),
        (document("<key id='k'/>"), ":3: <key> cannot stand inside <graph>"),
        (document(edge(1))[:-15], ":4: ends inside <graph>"),
        ("\n" + document("<node id=c/>"), ":4: is not well-formed XML"),
        ("<graphml/>", ": holds no <graph>"),
        (document("<x>" * 10_000), ":3: elements are nested more than 100 deep"),
        (document("", MANY_DEFAULTS), ":1: more than 256 keys have a default"),
        (
            f'<!DOCTYPE graphml [<!ENTITY e0 "1">{LAUGHS}]>' + document(edge("&e12;")),
            ":1: a DOCTYPE",
        ),
        (
            '<!DOCTYPE graphml [<!ENTITY e SYSTEM "weight.txt">]>' + document(edge("&e;")),
            ":1: a DOC",
        ),
        ('<!DOCTYPE graphml SYSTEM "g.dtd">' + document(edge("1&e;")), ":3: .* undefined entity"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_fault_is_named_with_its_line(read, content, message):
    with pytest.raises(InputError, match=rf"graph\.xml{message}"):
        read(content)
