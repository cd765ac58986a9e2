import json
import os
import subprocess
import sys
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from mwrg_conformance.games import hard_games
from mwrg_core import Game, InputError, check, export, solve
from mwrg_dot.drawing import BLUE, RED
from support.pictures import AWKWARD_NAMES, awkward_game, chain, game_of, paper_game
from support.tools import GAMES, need_program

RUNNING = GAMES / "running-example.yaml"


def texts(item):
    return [step["text"] for step in item.get("_ldraw_", ()) if step["op"] == "T"]


class Picture:
    """What Graphviz draws for an export."""

    def __init__(self, path):
        done = subprocess.run(
            [need_program("dot"), "-Tjson", path], capture_output=True, check=True
        )
        assert done.stderr == b""
        graph = json.loads(done.stdout)
        objects = graph.get("objects", [])
        names = ["".join(texts(node)[:1]) for node in objects]
        self.caption = " ".join(texts(graph))
        self.names = sorted(filter(None, names))
        self.nodes = dict(zip(names, objects, strict=True))
        self.edges = [(names[e["tail"]], names[e["head"]], e) for e in graph.get("edges", ())]

    def edges_with(self, key, value):
        return {(tail, head) for tail, head, edge in self.edges if edge.get(key) == value}

    def labels(self, tail, head):
        return [texts(edge) for *ends, edge in self.edges if ends == [tail, head]]


@pytest.fixture
def draw(tmp_path):
    def draw(game, strategy=None, result=None, **options):
        export(game, tmp_path / "game.dot", strategy=strategy, result=result, options=options)
        return Picture(tmp_path / "game.dot")

    return draw


def test_arena_is_drawn_as_in_the_paper(draw):
    picture = draw(paper_game("running-example"))
    nodes = {name: node for name, node in picture.nodes.items() if name}
    assert {name for name in nodes if nodes[name]["shape"] != "circle"} == {"v0", "v10"}
    assert nodes["v0"]["shape"] == "square"
    assert [name for name in nodes if nodes[name]["peripheries"] == "2"] == ["v9"]
    assert [head for tail, head, _ in picture.edges if not tail] == ["v0"]
    assert picture.labels("v0", "v1") == [["(4, 2)"]]
    assert len(picture.edges) == 17


def test_strategy_is_in_colour_and_says_what_it_remembers(draw):
    game = paper_game("running-example")
    picture = draw(game, solve(game).strategy())
    assert {("v4", "v6"), ("v4", "v7"), ("v3", "v5")} <= picture.edges_with("color", BLUE)
    assert not {("v3", "v4"), ("v8", "v5"), ("v0", "v1")} & picture.edges_with("color", BLUE)
    assert picture.labels("v4", "v7") == [["(2, 4)", "after v1"]]
    assert picture.labels("v4", "v6") == [["(4, 2)", "after v2"]]
    assert "ensures time 8, energy 8, with memory 2" in picture.caption


@pytest.mark.parametrize(
    ("between", "conditions"),
    [([], ["after wind", "after rain"]), ([("m", "n", [0, 0])], ["in state 4", "in state 3"])],
)
def test_memory_is_told_by_action_or_else_by_state(draw, between, conditions):
    fork = "n" if between else "m"
    weather = [("s", "m", [4, 0], 1, "rain"), ("s", "m", [0, 4], 1, "wind")]
    edges = [*weather, *between, (fork, "goal", [4, 0]), (fork, "goal", [0, 4])]
    game = game_of(edges, player2=["s"])
    labels = dict(draw(game, solve(game).strategy([4, 4])).labels(fork, "goal"))
    assert [labels["(4, 0)"], labels["(0, 4)"]] == conditions


def test_state_graph_has_a_node_for_each_state(draw):
    game = paper_game("running-example")
    strategy = solve(game).strategy()
    picture = draw(game, strategy, view="states")
    assert picture.names == sorted(state.vertex for state in strategy.states)
    assert picture.names.count("v4") == 2


def test_blocked_edges_are_dotted_and_show_their_penalty(draw):
    game = paper_game("permissive-example")
    picture = draw(game, solve(game, permissive=True).strategy([6, 12]))
    assert picture.edges_with("style", "dotted") == {("v0", "v8"), ("v6", "v7")}
    assert picture.labels("v6", "v7") == [["10", "penalty 10"]]


def test_failed_check_shows_its_losing_play(draw):
    game = paper_game("running-example")
    result = check(game, [7, 8])
    picture = draw(game, result=result, view="played")
    play = result.plays[0].vertices
    assert picture.edges_with("color", RED) == set(pairwise(play))
    assert picture.names == sorted(play)
    assert picture.labels(*play[:2])[0][-1] == "step 1"
    assert "cannot ensure" in picture.caption


def test_result_of_another_game_is_refused(draw):
    result = check(game_of([("a", "b", [1, 1]), ("b", "goal", [1, 1])]), [0, 0])
    with pytest.raises(InputError, match="of another game"):
        draw(game_of([("b", "goal", [1, 1]), ("a", "b", [1, 1])]), result=result)


@pytest.mark.parametrize("game", list(hard_games()), ids=lambda game: game.name)
def test_every_edge_of_a_hard_game_is_drawn(draw, game):
    result = check(game, [0, 0])
    picture = draw(game, result.strategy() if result.holds else None, result)
    assert len(picture.edges) == game.edge_count + 1


def test_numbers_are_exact(draw):
    picture = draw(game_of([("a", "goal", [2**64 + 1, "0.10"])]))
    assert picture.labels("a", "goal") == [["(18446744073709551617, 0.1)"]]


def test_any_name_shows_as_text_in_svg(tmp_path):
    need_program("dot")
    game = awkward_game()
    export(game, tmp_path / "game.svg", strategy=solve(game).strategy())
    tree = ElementTree.parse(tmp_path / "game.svg")
    assert set(AWKWARD_NAMES) <= {text.text for text in tree.iterfind(".//{*}text")}
    assert not [e for e in tree.iter() if e.tag.endswith(("}script", "}b", "}i"))]


def test_unprintable_and_endless_names_are_drawn(draw):
    picture = draw(game_of([("a\0\n\udc80", "x" * 50_000, [1, 1]), (" ", "goal", [1, 1])]))
    assert "a\\x00\\n\\udc80" in picture.names
    assert max(map(len, picture.names)) < 300


def test_png_is_a_png(mwrg, tmp_path):
    need_program("dot")
    assert mwrg("export", RUNNING, "--to", "png", "--out", "game.png").code == 0
    assert (tmp_path / "game.png").read_bytes().startswith(b"\x89PNG\r\n")


@pytest.mark.parametrize("format", ["svg", "png"])
def test_only_images_need_graphviz(mwrg, monkeypatch, tmp_path, format):
    monkeypatch.setenv("PATH", str(tmp_path))
    refused = mwrg("export", RUNNING, "--to", format, "--out", "image")
    assert (refused.code, "apt install graphviz" in refused.err) == (2, True)
    assert not (tmp_path / "image").exists()
    assert mwrg("export", RUNNING, "--to", "dot", "--out", "-").out.startswith("digraph")


def test_large_game_is_refused_as_an_image_but_its_played_part_is_not(tmp_path):
    need_program("dot")
    game = chain(3000).with_roles(initial=2995)
    with pytest.raises(InputError, match="3,001 vertices and 3,000 edges is too large"):
        export(game, tmp_path / "game.svg")
    export(game, tmp_path / "game.dot")
    assert (tmp_path / "game.dot").read_text().count("->") == 3001
    export(game, tmp_path / "game.svg", strategy=solve(game).strategy(), options={"view": "played"})
    assert (tmp_path / "game.svg").read_text().count('class="edge"') == 6


def test_many_edges_are_laid_out_by_springs(draw, tmp_path):
    assert len(draw(chain(201)).edges) == 202
    assert "layout=neato" in (tmp_path / "game.dot").read_text()


@pytest.mark.parametrize("view", ["played", "states"])
def test_view_without_its_strategy_is_refused(draw, view):
    with pytest.raises(InputError, match=f"view={view} draws a strategy"):
        draw(chain(1), view=view)


def test_each_run_gives_the_same_bytes(tmp_path):
    need_program("dot")
    script = """if True:
        import sys, mwrg_core as m
        game = m.load_game(sys.argv[1])
        for suffix in "dot", "svg", "png", "html":
            m.export(game, f"{sys.argv[2]}/game.{suffix}", strategy=m.solve(game).strategy())
    """
    for seed in "12":
        command = [sys.executable, "-c", script, RUNNING, tmp_path / seed]
        subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": seed}, check=True)
    first, second = ({p.name: p.read_bytes() for p in (tmp_path / s).iterdir()} for s in "12")
    assert len(first) == 4
    assert first == second


def test_a_strategy_on_a_large_game_is_shown_without_the_arena(tmp_path):
    edges = [(0, "goal", 1), *((0, n, 1) for n in range(1, 400))]
    game = Game.from_edges(edges, dimensions=["time"], initial=0, targets=["goal"])
    strategy, arrows = solve(game).strategy(), []
    for options in {}, {"view": "arena"}:
        export(game, tmp_path / "game.dot", strategy=strategy, options=options)
        arrows.append((tmp_path / "game.dot").read_text().count("->"))
    assert arrows == [2, 401]
