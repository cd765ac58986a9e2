import pickle
import random
from decimal import Decimal, localcontext

import pytest

from mwrg_conformance.games import hard_games
from mwrg_core import InputError, Result, check, export, number_text, solve
from support.pictures import AWKWARD_NAMES, awkward_game, chain, doubling_game, game_of, paper_game
from support.tools import GAMES

FORK = game_of([("a", "goal", [0, 10]), ("a", "goal", [10, 0])])


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def numbers(page, selector, *attributes):
    script = "(all, names) => all.map((one) => names.map((name) => +one.getAttribute(name)))"
    return page.locator(selector).evaluate_all(script, attributes)


def play(page, keys):
    page.locator(".move").first.focus()
    for key in keys:
        page.keyboard.press(key)


def test_bound_between_two_points_is_marked_below_the_staircase(report):
    page = report(FORK, check(FORK, [5, 5]))
    assert texts(page, ".badge, h2") == ["fails", "Player 1 cannot ensure time ≤ 5, fuel ≤ 5"]
    (left, top), (right, bottom) = numbers(page, ".point circle:not(.reach)", "cx", "cy")
    corner = numbers(page, ".bound", "x1", "y1")[0]
    assert corner == pytest.approx([(left + right) / 2, (top + bottom) / 2], abs=0.01)
    assert f"V{top}H{right}V{bottom}" in page.locator(".stairs").get_attribute("d")


def test_picking_a_point_by_mouse_or_keyboard_shows_its_strategy(report):
    page = report(paper_game("running-example", "v4"))
    assert texts(page, ".edge.chosen text") == ["(2, 4)", "(1, 1)"]
    page.locator(".point").nth(1).click()
    assert texts(page, ".board h3") == ["Strategy for time 5, energy 3"]
    assert texts(page, ".edge.chosen text") == ["(4, 2)", "(1, 1)"]
    page.locator("input:checked").press("ArrowUp")
    assert texts(page, ".point.picked title") == ["time 3, energy 5"]
    assert texts(page, ".edge.chosen text") == ["(2, 4)", "(1, 1)"]


@pytest.mark.parametrize("has_graphviz", [True, False])
def test_strategy_answers_the_reader_from_memory(report, monkeypatch, tmp_path, has_graphviz):
    if not has_graphviz:
        monkeypatch.setenv("PATH", str(tmp_path))
    from mwrg_html.layout import layout_of

    layout_of.cache_clear()
    page = report(paper_game("running-example"))
    assert texts(page, ".prompt") == ["Your move, as player 2, at v0."]
    assert texts(page, ".remembers > title, .remembers .memory") == ["v4", "2"]
    play(page, ["1", "Enter"])
    assert texts(page, ".move b") == ["v7"]
    assert texts(page, ".amount") == ["5 of 8", "3 of 8"]
    play(page, ["Backspace", "Backspace", "2", "1"])
    assert texts(page, ".move b") == ["v6"]
    play(page, "11")
    assert texts(page, ".prompt") == ["Target v9 reached, with time 8, energy 8."]
    page.keyboard.press("Enter")  # The focus has gone to Restart.
    assert texts(page, ".amount") == ["0 of 8", "0 of 8"]
    page.locator(".edge.open text").nth(2).click()
    assert texts(page, ".here > title") == ["v3"]
    assert texts(page, ".outlook") == ["at worst 5 in the end"] * 2


def test_multi_strategy_pays_for_what_it_blocks(report):
    game = paper_game("permissive-example")
    page = report(game, solve(game, permissive=True))
    assert texts(page, ".blocked text") == ["1", "penalty 2", "10", "penalty 10"]
    play(page, "11121")
    assert texts(page, ".prompt") == ["Target v5 reached, with cost 6, penalty 12."]


def test_losing_play_goes_over_the_budget(report):
    game = paper_game("running-example")
    result = check(game, {"time": 5})
    page = report(game, result)
    play(page, "1" * len(result.plays[0].edges))
    assert texts(page, ".rest") == [f"over by {result.plays[0].cost[0] - 5}", "no bound"]


def test_lost_game_says_so_and_shows_no_value(report):
    game = game_of([("a", "a", [0, 0]), ("a", "goal", [1, 1])], player2=["a"])
    page = report(game, solve(game, all_vertices=True))
    assert texts(page, "h2") == ["Player 1 cannot force a target from a"]
    assert texts(page, "td") == ["a", "cannot win", "goal", "(0, 0)"]
    play(report(game, check(game, [9, 9])), "1")
    assert texts(page, ".prompt") == ["Back at a: this loop goes on for ever."]


@pytest.mark.parametrize("large", [2**53, 2**63, 10**400])
def test_sums_stay_exact(report, large):
    game = game_of([("a", "b", [large, "0.1"]), ("b", "goal", [1, "0.2"])])
    page = report(game, check(game, [large + 2, "0.305"]))
    play(page, "11")
    assert texts(page, ".amount") == [f"{large + 1} of {large + 2}", "0.3 of 0.305"]
    assert texts(page, ".rest") == ["1 left", "0.005 left"]
    assert numbers(page, ".point circle", "cx")[0] < numbers(page, ".bound", "x1")[0]


def test_arithmetic_agrees_with_python(report):
    from mwrg_html.page import _assets

    chance = random.Random(1)

    def number():
        return Decimal(f"{chance.randrange(10 ** chance.randint(1, 30))}e-{chance.randrange(9)}")

    pairs = [(number(), number()) for _ in range(300)]
    with localcontext() as context:
        context.prec = 99
        expected = [
            [number_text((a + b).normalize()), number_text((a - b).normalize()), (a > b) - (a < b)]
            for a, b in pairs
        ]
    script = f"""(pairs) => {{ {_assets(["exact.js"])}
        return pairs.map(([a, b]) => [plus(a, b), minus(a, b), compare(a, b)]) }}"""
    assert report(FORK).evaluate(script, [list(map(number_text, x)) for x in pairs]) == expected


def test_any_name_shows_as_text(report):
    game = awkward_game()
    page = report(game, check(game, [1, 1]))
    assert texts(page, ".vertex > text") == [*AWKWARD_NAMES, "goal"]
    assert texts(page, "h1, .what") == ["</title><b>", "<i>time", "</style>"]
    assert page.locator("script").count() == 2
    assert not page.locator("h1 *, h2 *, .detail *, th *").count()


def test_three_dimensions_get_parallel_coordinates_and_one_a_ruler(report):
    game = game_of([("a", "goal", [1, 2, 3]), ("a", "goal", [3, 2, 1])], "xyz")
    page = report(game, check(game, {"x": 2, "y": 2}))
    assert texts(page, ".plot .name") == ["x", "y", "z"]
    assert page.locator(".point polyline:not(.reach)").count() == 2
    page = report(game_of([("a", "goal", 7)], ["time"]))
    assert texts(page, ".plot .name, .point title") == ["time", "time 7"]


def test_lexicographic_value_is_not_drawn_as_a_frontier(report):
    page = report(FORK, solve(FORK, order="lexicographic", priority="fuel"))
    assert texts(page, ".plot .name, .point title") == ["fuel", "time", "time 10, fuel 0"]
    assert not page.locator(".ensured").count()


def test_large_frontier_is_sampled_with_its_ends(report):
    page = report(doubling_game(10))
    assert "Of 1,024 points, 1,000 are plotted and 60 are listed" in page.inner_text(".frontier")
    page.locator("input").last.check()
    assert texts(page, ".board h3") == ["Strategy for time 1023, fuel 0"]


def test_large_game_gets_a_summary_and_its_given_strategy(report):
    game = chain(6000)
    result = solve(game)
    page = report(game, result)
    assert texts(page, "dd") == ["6,001", "6,000", "0", "1"]
    assert "--point 6000,12000" in page.inner_text(".stage")
    play(report(game, result, result.strategy()), "11")
    assert texts(page, ".amount") == ["2 of 6000", "4 of 12000"]


def test_partial_result_is_called_incomplete_and_is_not_solved_again(report):
    game = doubling_game(40)
    question = solve(FORK).question
    partial = Result(
        question=question, solver="s", start="0", value=[(0, 2**40 - 1)], complete=False
    )
    page = report(game, partial)
    assert texts(page, ".badge") == ["incomplete"]
    assert "A limit stopped the work" in page.inner_text(".stage")


def test_stale_result_is_flagged(report):
    changed = game_of([("a", "goal", [20, 20])])
    for result in solve(FORK), check(FORK, [10, 10]):
        assert "now gives another answer" in report(changed, result).inner_text(".verdict")
        assert "another answer" not in report(FORK, result).inner_text(".verdict")


@pytest.mark.parametrize("game", list(hard_games()), ids=lambda game: game.name)
def test_hard_game_has_a_working_report(report, game):
    page = report(game, check(game, [0, 0]))
    assert page.locator(".vertex").count() == len(game.vertices)
    assert texts(page, ".here > title") == [game.vertices[game.initial]]


def test_game_without_roles_is_only_drawn(report):
    page = report(game_of([("a", "b", [1, 1])], initial=None, targets=[]))
    assert texts(page, "h2, .vertex > text") == ["The arena", "a", "b"]


def test_page_follows_the_colour_scheme(report):
    page = report(FORK)
    for scheme, is_dark in ("dark", True), ("light", False):
        page.emulate_media(color_scheme=scheme)
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        assert (int(colour[4:].split(",")[0]) < 64) == is_dark


def test_stored_result_gives_the_same_report_as_a_fresh_one(tmp_path):
    game = paper_game("running-example")
    result = check(game, [9, 9])
    export(game, tmp_path / "fresh.html", result=result)
    export(game, tmp_path / "stored.html", result=pickle.loads(pickle.dumps(result)))
    assert (tmp_path / "fresh.html").read_bytes() == (tmp_path / "stored.html").read_bytes()


def test_result_of_another_game_is_refused(tmp_path):
    with pytest.raises(InputError, match="of another game: its dimensions are time, fuel"):
        export(game_of([("a", "goal", 1)], ["x"]), tmp_path / "a.html", result=solve(FORK))


def test_commands_write_the_report(mwrg, visit, tmp_path):
    game = GAMES / "running-example.yaml"
    assert mwrg("check", game, "--bound", "7,8", "--html", "check.html").code == 1
    assert texts(visit(tmp_path / "check.html"), ".badge") == ["fails"]
    (tmp_path / "v4.json").write_text(mwrg("solve", game, "--from", "v4", "--json").out)
    assert mwrg("export", game, "--result", "v4.json", "--out", "v4.html").code == 0
    assert texts(visit(tmp_path / "v4.html"), ".here > title") == ["v4"]
