"""Reading through Storm: when it is named, and for JANI's features that the engine lacks."""

import importlib.metadata
import json
from decimal import Decimal
from pathlib import Path

import pytest

from mwrg_core import InputError, LimitError, solve
from support.models import FERRY, module, one_edge, op, read
from support.tools import need_module


def with_array():
    """The first of two outcomes is the likelier, and the cost comes from an array."""
    model = one_edge(*[{"op": "aa", "exp": "costs", "index": 1}] * 2)
    first, second = model["automata"][0]["edges"][0]["destinations"]
    first["probability"], second["probability"] = {"exp": 0.75}, {"exp": 0.25}
    second["location"] = "the start"
    costs = {"op": "av", "elements": [3, op("+", 2, 2)]}
    kind = {"kind": "array", "base": "int"}
    model["variables"].append({"name": "costs", "type": kind, "initial-value": costs})
    return {**model, "features": ["arrays"]}


def test_command_reads_a_game_and_keeps_storms_log_off_standard_output(tmp_path, capfd):
    from mwrg_core.cli.main import main

    need_module("stormpy")
    (file := tmp_path / "ferry.prism").write_text(FERRY)
    arguments = [str(file), "--const", "N=2,fare=0.1", "--target", "across", "--json"]
    assert main(["solve", *arguments, "--format", "storm"]) == 0
    result = json.loads(capfd.readouterr().out, parse_float=Decimal)
    assert (result["dimensions"], result["from"]) == (["time", "money"], "x=0,afloat=false")
    assert result["value"] == [[6, Decimal("0.2")], [8, Decimal("0.1")], [10, 0]]


def test_arrays_go_to_storm_with_a_note_and_faults_are_marked(caplog):
    need_module("stormpy")
    game = read(with_array(), roles={"faults": 2})
    assert (game.chance, solve(game).value) == (b"\0\0\1", [(12,)])
    assert "only Storm builds arrays" in caplog.text and "floating point" in caplog.text


@pytest.mark.parametrize(
    ("model", "error", "message"),
    [
        (module("[] s=0 -> (s'=2)"), InputError, "model:5: Storm cannot build the model: Parsing"),
        (module("[] s=0 -> (s'=2);", "rewards true : 1/0; endrewards"), InputError, "by zero"),
        (one_edge(1, 9), InputError, "would give its average, not its worst case"),
        ("mdp module m n : int; [] true -> (n'=n+1); endmodule", LimitError, "than 100 states"),
    ],
    ids=["syntax", "crash", "average", "endless"],
)
def test_what_storm_cannot_build_is_a_plain_error(model, error, message):
    need_module("stormpy")
    with pytest.raises(error, match=message):
        read(model, format="storm", max_states=100)


def test_without_the_extra_the_message_gives_the_feature_and_the_command(mwrg, monkeypatch):
    def version(name):
        raise importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setattr(importlib.metadata, "version", version)
    Path("model").write_text(json.dumps(with_array()))
    outcome = mwrg("solve", "model")
    assert (outcome.code, outcome.out) == (2, "")
    assert "only Storm builds arrays" in outcome.err and 'pip install ".[storm]"' in outcome.err
