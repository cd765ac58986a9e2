import pickle
from xml.etree import ElementTree

from mwrg_core import solve
from support.pictures import chain, doubling_game, paper_game
from support.tools import need_program


def cell(visit, tmp_path, shown):
    (tmp_path / "notebook.html").write_text(
        f'<!doctype html><meta charset="utf-8">{shown._repr_html_()}', encoding="utf-8"
    )
    return visit(tmp_path / "notebook.html").frame_locator("iframe")


def test_games_and_strategies_are_pictures():
    need_program("dot")
    game = paper_game("running-example")
    for shown, words in (game, "v10"), (solve(game).strategy(), "after v1"):
        assert words in ElementTree.fromstring(shown._repr_svg_()).itertext()
        assert shown._repr_html_() == shown._repr_svg_()


def test_result_is_a_report_that_works_in_its_frame(visit, tmp_path):
    frame = cell(visit, tmp_path, solve(paper_game("running-example")))
    frame.locator(".move").first.click()
    assert frame.locator(".amount").all_text_contents() == ["4 of 8", "2 of 8"]


def test_game_is_drawn_without_graphviz_and_is_not_solved(visit, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    game = doubling_game(2)
    assert game._repr_svg_() is None
    frame = cell(visit, tmp_path, game)
    assert frame.locator("h2").inner_text() == "The arena"
    assert frame.locator(".vertex").count() == 3


def test_large_game_is_a_summary(visit, tmp_path):
    assert cell(visit, tmp_path, chain(2000)).locator("dd").first.inner_text() == "2,001"


def test_what_has_lost_its_game_shows_as_text():
    result = solve(chain(1))
    stored, strategy = pickle.loads(pickle.dumps((result, result.strategy())))
    assert stored._repr_html_().startswith("<pre>Pareto frontier")
    assert strategy._repr_html_() is None
