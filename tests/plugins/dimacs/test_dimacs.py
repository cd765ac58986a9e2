import gzip
import json
import shlex
import tracemalloc
from decimal import Decimal

import pytest

from mwrg_conformance.games import random_game
from mwrg_core import Game, InputError, Source, export, load_game, solve
from mwrg_core.api.load import Reading, game_from_sources
from mwrg_core.model.roles import Roles
from mwrg_dimacs import DimacsReader, arcs
from mwrg_dimacs.writing import dimacs_files
from support.tools import GAMES, need_module, public_data

TIME = "c time\np sp 4 3\na 1 2 4\na 2 3 1\na 1 3 9\n"
DIST = "p sp 4 3\na 1 2 2\na 2 3 1\nc in between\na 1 3 1\n"
BOTH = "p sp 4 3\na 1 2 4 2\na 2 3 1 1\na 1 3 9 1\n"
ROADS = "sp min 4 3\n1 1\n3 -1\n1 2 4 2\n2 3 1 1\n1 3 9 1\n"
FRONTIER = [(5, 3), (9, 1)]


@pytest.fixture(params=["native", "python"])
def either_scanner(request, monkeypatch):
    if request.param == "native":
        need_module("mwrg_dimacs._scanner")
    else:
        monkeypatch.setattr(arcs, "scan_arcs", None)


def read(*texts, format=None, options=None, **roles):
    reading = Reading(format, options, Roles(**roles))
    names = ["time.gr", "dist.gr"]
    return game_from_sources(
        [Source(n, t.encode()) for n, t in zip(names, texts, strict=False)], reading
    )


@pytest.mark.usefixtures("either_scanner")
class TestReading:
    def test_each_file_is_a_dimension_named_after_it(self):
        game = read(TIME, DIST, initial=1, targets=[3])
        assert (game.dimensions, game.vertices) == (("time", "dist"), ("1", "2", "3", "4"))
        assert solve(game).value == FRONTIER

    def test_ids_may_start_from_zero(self):
        game = read("p sp 3 2\na 0 1 4 2 \na 1 2 1 1 \n", initial=0, targets=[2])
        assert (game.vertices, solve(game).value) == (("0", "1", "2"), [(5, 3)])

    def test_raith_ehrgott_files_bring_their_source_and_target(self):
        assert read(ROADS) == read(BOTH, initial=1, targets=[3])
        assert solve(read(ROADS, initial=2)).value == [(1, 1)]

    @pytest.mark.parametrize("text", [BOTH, ROADS])
    @pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    @pytest.mark.parametrize("line_end", ["\r\n", "\r", " \t\n\n"])
    def test_a_file_as_people_save_it_is_the_same_game(self, text, encoding, line_end):
        saved = f"\nc café\n{text}".replace(" ", " \t").replace("\n", line_end).rstrip()
        assert game_from_sources([Source("a", gzip.compress(saved.encode(encoding)))]) == read(text)

    def test_a_tiny_utf16_file_that_opens_with_a_comment_is_recognised(self):
        assert game_from_sources([Source("a", TIME.encode("utf-16"))]) == read(TIME)

    def test_comments_may_be_longer_than_the_head(self):
        assert read("c a comment\n" * 5000 + BOTH) == read(BOTH)

    def test_weights_are_exact_at_any_size(self):
        game = read(f"p sp 3 2\na 1 2 0.1 {2**64} 010\na 2 3 0.2 1 1e3\n", initial=1, targets=[3])
        assert solve(game).value == [(Decimal("0.3"), 2**64 + 1, 1010)]

    def test_names_are_the_numbers_as_written(self):
        assert read("p sp 3 1\na 001 002 1\n").vertices == ("001", "002", "3")

    def test_dimensions_can_be_named_and_picked(self):
        game = read(BOTH, options={"dimensions": "time,dist", "weights": ["dist"]})
        assert (game.dimensions, list(game.weights[0])) == (("dist",), [2, 1, 1])

    def test_a_huge_header_allocates_nothing(self, caplog):
        read(BOTH)
        tracemalloc.start()
        game = read("p sp 2000000000 1\na 7 2000000000 1\n", initial=7, targets=[2000000000])
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert (game.vertices, solve(game).value) == (("7", "2000000000"), [(1,)])
        assert peak < 1 << 20
        assert "those on no arc are left out" in caplog.text

    @pytest.mark.parametrize(
        ("texts", "message"),
        [
            (
                [TIME.replace("4 3", "4 5")],
                "time.gr:2: the header says 5 arcs, but the file ends after 3",
            ),
            (
                [TIME.replace("4 3", "4 2000000000")],
                "time.gr:2: the header says 2,000,000,000 arcs",
            ),
            ([TIME.replace("4 3", "4 2")], "time.gr:5: the header says 2 arcs: this is one more"),
            (
                [TIME.replace("a 2 3", "a 2 5")],
                "time.gr:4: there is no vertex 5: the header says 4 vertices (1 to 4)",
            ),
            (
                [TIME.replace("a 2 3", "a 0 4")],
                "time.gr:4: there is no vertex 4: the header says 4 vertices (0 to 3)",
            ),
            ([TIME.replace("3 1", "3 -1")], "time.gr:4: the weight -1 is negative"),
            ([TIME.replace("3 1", "3 1,5")], 'time.gr:4: the weight "1,5" is not a number'),
            ([TIME.replace("3 1", "3")], 'time.gr:4: an arc must be "a FROM TO WEIGHT"'),
            ([TIME.replace("2 4", "2" + " 4" * 65)], "time.gr:3: an arc must be"),
            ([TIME.replace("a 2", "a x")], 'time.gr:4: the vertex "x" is not a whole number'),
            ([BOTH.replace("9 1", "9")], "time.gr:4: this arc has 1 weight, but the first has 2"),
            (
                [TIME.replace("p sp", "p max")],
                'time.gr:2: the first line must be "p sp VERTICES ARCS"',
            ),
            (["a 1 2 3\n"], "time.gr:1: the first line must be"),
            (
                [TIME, DIST.replace("a 1 3", "a 3 1")],
                "dist.gr:5: this arc is 3 -> 1, but the one at time.gr:5 is 1 -> 3",
            ),
            (
                [TIME, DIST.replace("4 3", "5 3")],
                "dist.gr:1: the header says 5 vertices and 3 arcs, but time.gr has 4 and 3",
            ),
            ([ROADS.replace("3 -1", "9 -1")], "time.gr:3: there is no vertex 9"),
            ([ROADS.replace("3 -1\n", "")], "time.gr:3: the header must be followed by"),
            (
                [ROADS, ROADS.replace("3 -1", "2 -1")],
                "dist.gr:2: the source and the target are not those",
            ),
        ],
    )
    def test_bad_input_is_refused_with_its_line(self, texts, message):
        with pytest.raises(InputError) as caught:
            read(*texts)
        assert str(caught.value).startswith(message)


def test_the_native_scanner_equals_the_python_reader():
    need_module("mwrg_dimacs._scanner")
    for game in filter(lambda game: game.edge_count, map(random_game, range(50))):
        file = arcs.ArcFile(Source("a.gr", dimacs_files(game, False)[".gr"]), "dimacs")
        for found in (file.scanned_rows(), file.parsed_rows()):
            columns = [list(column) for column in (found.tails, found.heads, *found.weights)]
            assert columns == [list(column) for column in (game.tails, game.heads, *game.weights)]


@pytest.mark.parametrize(
    ("name", "vertices", "edges", "dimensions"),
    [("roads/DC1.gz", 9559, 39377, 2), ("many-weights/netmaker-3d.gr.gz", 10000, 59750, 3)],
)
def test_public_instances_have_their_published_sizes(name, vertices, edges, dimensions):
    game = load_game(public_data(name))
    assert (len(game.vertices), game.edge_count, len(game.dimensions)) == (
        vertices,
        edges,
        dimensions,
    )


def test_the_flags_in_the_comment_give_the_bare_arcs_their_roles(mwrg, tmp_path):
    assert mwrg("export", GAMES / "running-example.yaml", "--out", "NAME.gr").code == 0
    flags = (tmp_path / "NAME.gr").read_text().split("c flags: ")[1].splitlines()[0]
    assert mwrg("solve", "NAME.gr", *shlex.split(flags), "--json").json["value"] == [[8, 8]]


def test_decimals_are_scaled_with_a_notice(tmp_path, caplog):
    export(Game.from_edges([("a", "b", [0.25, 3])], dimensions=["x", "y"]), tmp_path / "a.gr")
    assert (tmp_path / "a.gr").read_text().endswith("p sp 2 1\na 1 2 25 300\n")
    assert "multiplied by 100" in caplog.text


def test_split_writes_one_weight_a_file(tmp_path):
    game = load_game(GAMES / "running-example.yaml")
    first, second, name_map, _ = export(game, tmp_path / "a.gr", options={"split": True})
    assert "a 1 2 2\n" in second.read_text()
    assert load_game([first, second, name_map]) == game


@pytest.mark.parametrize(
    "change",
    [
        {"dimensions": ["one"]},
        {"vertices": {"1": "a"}},
        {"vertices": dict.fromkeys("1234", "a")},
        {"targets": [5]},
        {"scale": 20},
        {"penalties": {"3": 1}},
        {"bound": [1]},
    ],
    ids=str,
)
def test_a_name_map_of_another_game_is_refused(change):
    name_map = json.loads(dimacs_files(read(BOTH), False)[".map.json"])
    assert read(BOTH, json.dumps(name_map)) == read(BOTH)
    with pytest.raises(InputError, match=f":1: {next(iter(change))} "):
        read(BOTH, json.dumps(name_map | change))


def test_an_edge_is_found_at_its_line():
    source = Source("a.gr", b"c roads\np sp 3 2\na 1 2 5\nc a comment\n\na 2 3 7\n")
    assert [DimacsReader().edge_line(source, {}, edge) for edge in (0, 1)] == [3, 6]
