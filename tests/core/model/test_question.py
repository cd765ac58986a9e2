"""One table of a question's options yields all that is said of them."""

import inspect
import runpy

import pytest

from mwrg_core import Game, InputError, check, solve, verify
from mwrg_core.model import question
from support.tools import ROOT


def test_the_published_schemas_are_not_stale():
    texts = runpy.run_path(str(ROOT / "ci/write_schemas.py"))["schema_texts"]()
    assert [p.name for p, text in texts.items() if p.read_text() != text] == [], "make generated"


@pytest.mark.parametrize("function", [solve, check])
def test_each_option_is_a_documented_keyword(function):
    keywords = inspect.signature(function).parameters
    assert set(question.OPTIONS) <= set(keywords)
    assert [name for name in keywords if name not in function.__doc__] == []


def test_an_option_that_a_solver_or_the_verifier_does_not_know_is_refused(monkeypatch):
    game = Game.from_edges([("a", "b", 1)], dimensions=["t"], initial="a", targets=["b"])
    strategy = solve(game, permissive=True).strategy()
    monkeypatch.setattr(question, "_FIRST_OPTIONS", ("order",))
    assert solve(game).value == [(1,)]
    with pytest.raises(InputError, match='does not know the option "permissive"'):
        solve(game, permissive=True)
    assert 'sets "permissive"' in verify(game, strategy).reason
