from pathlib import Path

import pytest

from support.tools import GAMES

PERMISSIVE = GAMES / "permissive-example.yaml"


def instance(numbers="[3, 5, 5]", total="8"):
    Path("sum.yaml").write_text(f"format: mwrg-subset-sum/1\nnumbers: {numbers}\ntotal: {total}\n")
    return "sum.yaml"


@pytest.mark.parametrize("out", ["new.yaml", "new.json", "new.yaml.gz", "new"])
def test_the_written_extended_game_has_the_permissive_frontier(mwrg, out):
    outcome = mwrg("reduce", "extended-game", PERMISSIVE, "--out", out)
    assert outcome.out == f"wrote {out}: 20 vertices, 31 edges (from 9 vertices, 14 edges)\n"
    assert mwrg("solve", out, "--json").json["value"] == [[6, 12], [16, 2]]


def test_the_written_gadgets_keep_their_zero_penalties(mwrg):
    game = GAMES / "running-example.yaml"
    mwrg("reduce", "penalty-gadget", game, "--from", "v4", "--out", "new.yaml")
    assert mwrg("solve", "new.yaml", "--permissive", "--json").json["value"] == [[3, 5], [5, 3]]


@pytest.mark.parametrize(("total", "code"), [(8, 0), (3, 1), (14, 1), (10**30, 1)])
def test_check_decides_the_formula_from_the_written_bound(mwrg, total, code):
    assert mwrg("reduce", "subset-sum", instance(total=total), "--out", "new.yaml").code == 0
    assert mwrg("check", "new.yaml").code == code


def test_options_reach_the_reduction_and_a_dash_is_standard_output(mwrg):
    command = ("reduce", "prune", PERMISSIVE, "--out", "-")
    assert "v8" in mwrg(*command).out
    assert "v8" not in mwrg(*command, "--option", "keep_penalties=false").out


@pytest.mark.parametrize(
    ("fields", "place"),
    [
        ({"numbers": "[1, -2]"}, "sum.yaml:2:"),
        ({"numbers": "[1.5]"}, "sum.yaml:2:"),
        ({"numbers": "[]"}, "sum.yaml:2:"),
        ({"total": "many"}, "sum.yaml:3:"),
    ],
)
def test_a_bad_instance_is_an_error_at_its_line(mwrg, fields, place):
    outcome = mwrg("reduce", "subset-sum", instance(**fields), "--out", "new.yaml")
    assert (outcome.code, Path("new.yaml").exists()) == (2, False)
    assert place in outcome.err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["prun", PERMISSIVE, "--out", "new.yaml"], 'Did you mean "prune"?'),
        (["subset-sum", "sum.yaml", "--out", "sum.yaml"], "is an input"),
        (["subset-sum", "sum.yaml", "--from", "x2", "--out", "new.yaml"], "takes one file"),
        (["subset-sum", "sum.yaml", "sum.yaml", "--out", "new.yaml"], "takes one file"),
        (["subset-sum", PERMISSIVE, "--out", "new.yaml"], "mwrg-subset-sum/1"),
    ],
)
def test_misuse_is_refused(mwrg, arguments, cause):
    instance()
    outcome = mwrg("reduce", *arguments)
    assert outcome.code == 2
    assert cause in outcome.err
