"""Files that mwrg wrote itself, or that a later version will."""

import json
from pathlib import Path

import pytest

from mwrg_core import Game, InputError, Source, export, load_result
from mwrg_core.api.load import _recognised
from mwrg_core.hooks.registry import default_registry
from support.faults import CASES
from support.tools import ROOT

SAMPLES = ROOT / "tests" / "formats" / "v1"
GAME = SAMPLES / "game.yaml"
COMMANDS = {
    "game.yaml": ["solve"],
    "pipeline.yaml": ["run"],
    "subset-sum.yaml": ["reduce", "subset-sum", "--out", "-"],
    "strategy.json": ["verify", GAME],
    "counter-strategy.json": ["verify", GAME],
    "certificate.json": ["verify", GAME],
    "result.json": ["export", GAME, "--out", "report.html", "--result"],
    "game.map.json": ["solve", SAMPLES / "game.gr"],
}


def with_new_key(name):
    data = json.loads((SAMPLES / name).read_text(encoding="utf-8"))
    Path(name).write_text(json.dumps({**data, "discount": 2}))
    return name


@pytest.mark.parametrize("name", COMMANDS)
def test_a_later_format_asks_for_an_upgrade(mwrg, name):
    Path(name).write_text((SAMPLES / name).read_text(encoding="utf-8").replace("/1", "/2", 1))
    outcome = mwrg(*COMMANDS[name], name)
    assert outcome.code == 2 and outcome.err.startswith(f"{name}:")
    assert "/2, and this version reads up to mwrg-" in outcome.err


@pytest.mark.parametrize("name", ["strategy.json", "counter-strategy.json", "certificate.json"])
def test_a_proof_with_an_unknown_key_gets_no_verdict(mwrg, name):
    outcome = mwrg("verify", GAME, with_new_key(name))
    assert (outcome.code, outcome.out) == (2, "")
    assert 'unknown key "discount"' in outcome.err and "later version" in outcome.err


def test_a_result_with_an_unknown_key_opens(mwrg):
    assert load_result(with_new_key("result.json")) == load_result(SAMPLES / "result.json")


@pytest.mark.parametrize("format", ["yaml", "json", "csv", "dimacs", "graphml", "prism", "jani"])
def test_an_export_is_recognised_under_any_name(tmp_path, format):
    written, *_ = export(CASES["decimals"].game, tmp_path / "model.txt", format=format)
    assert _recognised(Source.read(written), default_registry()) == format


@pytest.mark.parametrize("format", ["yaml", "json", "dimacs", "prism", "jani", "drn", "promela"])
def test_a_name_that_would_not_read_back_is_refused(tmp_path, format):
    game = Game.from_edges([("\ud800", "t", 1)], dimensions=["a"], initial="\ud800", targets=["t"])
    with pytest.raises(InputError, match=r"U\+D800, which is half of a character"):
        export(game, tmp_path / "model", format=format)
    assert not any(tmp_path.iterdir())
