"""A file that gives player 2 nothing makes the answer optimistic, so a note names it."""

import pytest

from support.pipelines import GAME, pipeline, write


@pytest.mark.parametrize("text", ["", "\n  \r\n", "\ufeff"])
def test_an_empty_file_is_named_in_a_note(mwrg, text):
    write("game.yaml", GAME)
    write("threats.txt", text)
    outcomes = [mwrg("solve", "game.yaml", "--player2-file", "threats.txt")]
    for step, game in [
        ("solve: {player2_file: threats.txt}", "game.yaml"),
        ("solve:", "{files: game.yaml, player2_file: threats.txt}"),
    ]:
        outcomes += [mwrg("run", pipeline(step, game=game)) for _ in ("solved", "cached")]
    for outcome in outcomes:
        assert (outcome.code, outcome.err.count("note: threats.txt lists no vertex")) == (0, 1)


def test_a_file_with_a_vertex_gets_no_note(mwrg):
    game, listed = write("game.yaml", GAME), write("threats.txt", "bridge\n")
    assert mwrg("solve", game, "--player2-file", listed).err == ""
