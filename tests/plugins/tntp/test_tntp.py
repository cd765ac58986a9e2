import random
from decimal import Decimal

import pytest

from mwrg_core import InputError, load_game, solve, verify
from support.tools import need_module

HEADER = "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\ttoll\ttype\t;"


def network(links, first_thru=1, header=HEADER):
    rows = "".join(f"\t{u}\t{v}\t900\t{x}\t{y}\t0.15\t4\t0\t0\t1\t;\n" for u, v, x, y in links)
    counts = f"<FIRST THRU NODE> {first_thru}\t\t\n<NUMBER OF LINKS> {len(links)}\n"
    return f"<NUMBER OF NODES> 9\n{counts}<END OF METADATA>\n\n{header}\n{rows}"


LINKS = [(1, 2, 2, 1), (2, 3, 3, 2.5)]
PLAIN = network(LINKS)


@pytest.fixture
def read(tmp_path):
    def read(text, start=1, target=3, goal=None, **options):
        (path := tmp_path / "net.txt").write_text(text)
        return load_game(path, options=options, initial=start, targets=[target], goal=goal)

    return read


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        PLAIN.replace("\t", " "),
        PLAIN.replace("\t;", ";"),
        PLAIN.replace(";", ""),
        PLAIN.replace("\t2\t1\t", " \t2.000E+000 \t1.00 \t"),
        "~ A town\n\n" + PLAIN + "~ The end\n",
        PLAIN.partition("\n\n")[2],
        network(LINKS, header=""),
        network(LINKS, header="~ \tTail\tHead\tCapacity (veh/h)\tLength (ft)\tfftt(min)\t;"),
        network(LINKS, header="~ Init node Term node Capacity Length Free Flow Time B Power ;"),
    ],
    ids=range(10),
)
def test_old_and_new_files_are_the_same_game(read, text):
    result = solve(read(text))
    assert result.question.dimensions == ("length", "free_flow_time")
    assert result.value == [(5, Decimal("3.5"))]


def test_tolls_count_where_there_are_any_and_weights_picks_columns(read):
    assert solve(read(PLAIN.replace("\t0\t1\t;", "\t25\t1\t;"))).value[0][2] == 50
    assert solve(read(PLAIN, weights=["Speed limit", "capacity"])).value == [(0, 1800)]


def test_a_link_that_cannot_be_driven_is_left_out(read, caplog):
    text = network([(1, 3, 0, "inf"), (1, 3, 0, ""), *LINKS]).replace("900\t0\t\t", "0\t0\t\t")
    assert read(text).edge_count == 2 and "left out: 2" in caplog.text
    assert solve(read(text, weights=["length"])).value == [(0,)]


def test_no_route_passes_through_a_zone(read):
    networkx, chance, barred = need_module("networkx"), random.Random(0), 0
    for _ in range(60):
        links = [(*chance.sample(range(1, 8), 2), chance.randint(0, 9), 1) for _ in range(20)]
        first_thru, start, target = chance.randint(1, 5), *chance.choices(range(1, 8), k=2)
        lengths = []
        for least in (1, first_thru):
            graph = networkx.MultiDiGraph()
            graph.add_node(start)
            graph.add_weighted_edges_from(x[:3] for x in links if x[0] >= least or x[0] == start)
            lengths.append(networkx.single_source_dijkstra_path_length(graph, start).get(target))
        game = read(network(links, first_thru), start, target, weights=["length"])
        result = solve(game)
        assert result.value == ([] if lengths[1] is None else [(lengths[1],)])
        assert verify(game, result.certificate())
        barred += lengths[0] != lengths[1]
    assert barred > 8


def test_a_mission_may_end_at_a_zone_but_not_go_on_from_it(read):
    assert solve(read(network(LINKS, 3), goal='F "2"')).value == [(2, 1)]
    assert solve(read(network(LINKS, 3), goal='F ("2" & F "3")')).value == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("LINKS> 2", "LINKS> 3"), ":8: .* is 3, and the file holds 2"),
        (PLAIN.replace("LINKS> 2", "LINKS> two"), ":3: .* must be a whole number"),
        (PLAIN[:-2], ':8: the last link does not end in ";"'),
        (PLAIN.replace("\t2.5", ""), ":8: this link has 9 fields"),
        (PLAIN.replace("2.5", ""), ":8: free_flow_time .*"),
        (PLAIN.replace("2.5", "-2"), ":8: free_flow_time -2 is negative"),
        (PLAIN.replace("\t2\t3", "\tb\t3"), ':8: a node is a whole number, not "b"'),
        (PLAIN.replace(";\n\t2", ";\t2"), ":7: a link has a line of its own"),
        ("<NUMBER OF ZONES> 2\n\nOrigin 1\n 2 : 5.0;\n", ":3: this is a table of trips"),
        ("<NUMBER OF ZONES> 2\n", ": holds no links"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_fault_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=rf"net\.txt{message}"):
        read(text)
