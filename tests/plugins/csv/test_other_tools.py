"""Tables as Gephi, pandas, R, OSMnx and SNAP save them. The way from a to c costs 5 in each."""

from pathlib import Path

import pytest

from mwrg_core import Game, InputError, export, load_game, solve


def read(text, name="edges.txt", **options):
    Path(name).write_text(text, encoding="utf-8")
    return load_game(name, options=options)


def value(text, **options):
    return solve(read(text, **options).with_roles(initial="a", targets=["c"])).value


@pytest.fixture(autouse=True)
def _in_an_empty_folder(mwrg):
    pass


GEPHI = "Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,2\nc,b,Undirected,1,,,3\n"


def test_gephis_type_decides_each_edges_direction():
    assert value(GEPHI) == value(GEPHI, weights=["Weight"]) == [(5,)]
    assert value(GEPHI.replace("Undirected,1", "Directed,1")) == []
    assert value(GEPHI.replace("Undirected,1", ",1")) == []
    assert value("u;v;directed;w\na;b;TRUE;2\nc;b;FALSE;3\nc;a;TRUE;1\n") == [(5,)]
    with pytest.raises(InputError, match=r':3: Type is "Undirectd"'):
        read(GEPHI.replace("Undirected,1", "Undirectd,1"))


def test_the_way_back_follows_its_edge_with_the_same_penalty_and_action():
    rows = "a,b,undirected,1,7,walk\nb,b,undirected,2,,\nb,c,directed,3,,\n"
    edges = [("a", "b", 1, 7, "walk"), ("b", "a", 1, 7, "walk"), ("b", "b", 2), ("b", "c", 3)]
    assert read(f"from,to,type,w,penalty,action\n{rows}") == Game.from_edges(edges, dimensions="w")


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        *(
            (title, "10 11 0")
            for title in [
                "Id",
                "key",
                "index",
                "Unnamed: 0",
                "...1",
                "edge_id",
                "LinkID",
                "osmid",
                "FID",
                "Label",
                "#",
            ]
        ),
        ("Type", "road rail road"),
        ("Survey date", "45306 45307 45308"),
        ("oneway", "True False True"),
        ("ref", "A1 66 B2"),
        ("street", "5th 6th 7th"),
        ("opened", "2024-01-02 02.01.2024 1/2/24"),
        ("maxspeed", "NA NA NA"),
    ],
)
def test_identifiers_and_text_are_no_costs(caplog, title, cells):
    rows = zip(cells.split(), ["a,b,2", "b,c,3", "a,c,50"], strict=True)
    assert value(f"{title},from,to,w\n" + "".join(f"{x},{row}\n" for x, row in rows)) == [(5,)]
    assert f'left out: "{title}"' in caplog.text


@pytest.mark.parametrize("title", ["paid", "GRID", "risk index", "Type", "fault", "notes"])
def test_other_numbers_stay_costs(title):
    assert read(f"from,to,{title}\na,b,1\n").dimensions == (title,)


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        *(("w", cells) for cells in ["2km 3km 4km", "$2 $3 $4", "1:30 0:45 2:00", "2 n/a n/a"]),
        ("w", "2 3 four"),
        ("cost", "2 three four"),
        ("time", "#REF! #REF! #REF!"),
    ],
)
def test_a_weight_that_went_wrong_is_never_left_out(title, cells):
    with pytest.raises(InputError, match=rf"edges\.txt:\d: {title} .* is not a number"):
        read(f"from,to,{title}\n" + "".join(f"a,b,{cell}\n" for cell in cells.split()))


def test_an_identifier_is_a_cost_if_picked_or_exported_as_one():
    assert read("from,to,Id,w\na,b,1,2\n", weights=["Id"]).dimensions == ("Id",)
    game = Game.from_edges([("a", "b", [1, 0, 1])], dimensions=["index", "directed", "label"])
    export(game, "game.csv")
    assert load_game("game.csv") == game


@pytest.mark.parametrize(
    "ends",
    [
        "node1,node2",
        "u,v",
        "src,dst",
        "Origin,Destination",
        "tail,head",
        "from_node,to_node",
        "Start Node,End Node",
        "Node A,Node B",
        "# FromNodeId,ToNodeId",
        ":START_ID,:END_ID",
        "V1,V2",
        "source_id,target_id",
    ],
)
def test_the_usual_titles_of_the_ends_are_known(ends):
    first, second = ends.split(",")
    assert value(f"{ends},w\na,b,2\nb,c,3\n") == [(5,)]
    assert value(f"w\t{second}\t{first}\n2\tb\ta\n3\tc\tb\n") == [(5,)]


def test_the_surest_titles_are_the_ends():
    assert read("start,end,src,dst\n1,2,a,b\n").vertices == ("a", "b")
    assert read("u,v,w\nsource,target,1\n").vertices == ("source", "target")


@pytest.mark.parametrize(("name", "gap"), [("a.csv", ","), ("a.tsv", "\t")])
def test_ends_names_any_other_titles(mwrg, name, gap):
    Path(name).write_text("Nach,Von,km\nb,a,2\nc,b,3\n".replace(",", gap))
    question = "solve", name, "--from", "a", "--target", "c", "--json"
    assert "--reader-option ends=A,B" in mwrg(*question).err
    assert mwrg(*question, "--reader-option", "ends=von,nach").json["value"] == [[5]]
    assert '"von" and "zu"' in mwrg(*question, "--reader-option", "ends=von,zu").err
    assert mwrg(*question, "--reader-option", "ends=von,von").code == 2
