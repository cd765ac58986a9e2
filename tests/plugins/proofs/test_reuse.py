"""The report shows what was solved, and solves only what was not."""

import pytest

from mwrg_core import export, load_game, solve
from support.tools import GAMES


@pytest.mark.parametrize("mission", [{}, {"goal": "F v9"}])
def test_the_report_of_a_solve_does_not_solve_again(tmp_path, monkeypatch, mission):
    game, twin = (load_game(GAMES / "running-example.yaml", **mission) for _ in range(2))
    result = solve(game)
    export(twin, tmp_path / "solved.html", result=result)
    monkeypatch.setattr("mwrg_html.strategies.solve", None)
    export(game, tmp_path / "reused.html", result=result)
    assert (tmp_path / "reused.html").read_text() == (tmp_path / "solved.html").read_text()
    assert '"memory":2' in (tmp_path / "reused.html").read_text().replace(" ", "")
