"""Every solver, reduction and exporter, through the commands, on games that tools get wrong."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

from mwrg_core import Exporter, Reader, Reduction, Registry, Solver, export, reduce, solve, verify
from support.faults import CASES, names_of

PERMISSIVE_ONLY = ("extended-game",)
BOUNDS_ONLY = ("aptime",)
NEEDS_GRAPHVIZ = ("svg", "png")
GAME_REDUCTIONS = [r.name for r in Registry().all(Reduction) if r.takes_game]


@pytest.fixture(params=CASES)
def case(request, mwrg):
    export(CASES[request.param].game, "game.json")
    return CASES[request.param]


def text(numbers):
    return ",".join(f"{Decimal(x):f}" for x in numbers)


def asked_of(solver):
    """The flags for a question that the solver answers, and the penalty that they add."""
    is_permissive = solver in PERMISSIVE_ONLY
    return ["--solver", solver, *["--permissive"] * is_permissive], [0] * is_permissive


def test_each_solver_gives_the_value_with_proofs_that_verify(mwrg, case):
    for solver in set(names_of(Solver)) - set(BOUNDS_ONLY):
        flags, penalty = asked_of(solver)
        strategy, certificate = Path(f"{solver}.strategy"), Path(f"{solver}.certificate")
        proofs = ["--strategy", strategy, "--certificate", certificate]
        outcome = mwrg("solve", "game.json", "--json", *flags, *proofs)
        assert (outcome.code, outcome.json["value"]) == (0, [x + penalty for x in case.value])
        assert mwrg("verify", "game.json", certificate).code == 0
        assert strategy.exists() == bool(case.value)
        assert not case.value or mwrg("verify", "game.json", strategy).code == 0


def test_each_solver_tells_a_point_from_a_bound_just_below_it(mwrg, case):
    verdicts = {text(point): True for point in case.value} or {text([2**70, 2**70]): False}
    for first, second in case.value:
        if first:
            verdicts[text([Decimal(f"{int(first * 100) - 1}e-2"), second])] = False
    if len(case.value) > 1:
        verdicts["5,5"] = False
    for solver in names_of(Solver):
        flags, penalty = asked_of(solver)
        for bound, holds in verdicts.items():
            asked = ["--bound", bound + ",0" * len(penalty), "--strategy", "proof.json"]
            outcome = mwrg("check", "game.json", "--json", *flags, *asked)
            assert (outcome.code, outcome.json["holds"]) == (int(not holds), holds), (solver, bound)
            assert mwrg("verify", "game.json", "proof.json").code == 0


@pytest.mark.parametrize("name", [name for name in CASES if not CASES[name].value])
def test_a_lost_game_is_called_lost_in_words(mwrg, name):
    export(CASES[name].game, "game.json")
    for command in ["solve", "solve --order lexicographic", "solve --permissive", "play"]:
        outcome = mwrg(*command.split(), "game.json")
        assert re.fullmatch(r"\D*player 1 cannot force a target\D*", outcome.out + outcome.err)
    assert re.search(r"\ns +cannot win\n", mwrg("solve", "game.json", "--all").out)
    assert mwrg("solve", "game.json", "--all", "--json").json["values"]["s"] == []
    assert "cannot force a target at any cost" in mwrg("check", "game.json", "--bound", "a=9").out


@pytest.mark.parametrize("name", GAME_REDUCTIONS)
def test_each_reduction_leads_back_to_the_value_and_a_valid_strategy(case, name):
    reduced = reduce(name, case.game)
    result = reduced.map_back(solve(reduced.game, permissive=name == "penalty-gadget"))
    assert [list(point[:2]) for point in result.value] == case.value
    assert all(verify(case.game, result.strategy(point)) for point in result.value)


def test_each_export_keeps_the_value_or_says_why_it_cannot(mwrg, case):
    """Those that other tools read are confirmed there, in their own tests."""
    mwrg("solve", "game.json", "--strategy", "strategy.json")
    readable = set(names_of(Reader)) - {"prism", "jani"}
    for format in set(names_of(Exporter)) - set(NEEDS_GRAPHVIZ):
        for under in [[], ["--strategy", "strategy.json"]][: 1 + bool(case.value)]:
            outcome = mwrg("export", "game.json", "--to", format, "--out", "out", *under)
            if format == "dtcontrol" and outcome.code:
                assert outcome.code == 2 and re.search("strategy", outcome.err)
            elif format == "policy":
                assert outcome.code == 2 and re.search("a strategy|PDDL", outcome.err)
            elif format == "promela" and outcome.code:
                assert outcome.code == 2 and "32 bits" in outcome.err
                assert max(case.value[0]) > 2**31
            else:
                assert outcome.code == 0, (format, outcome.err)
            if format in readable and not (under and format == "json"):
                files = ["out", "out.map.json"][: 1 + (format == "dimacs")]
                value = mwrg("solve", *files, "--json").json["value"]
                assert value == (case.value[:1] if under else case.value), format
            if format in ("prism", "drn", "jani", "dot"):
                written = Path("out").read_text(encoding="utf-8")
                if case.value and max(case.value[0]) > 2**31:
                    weights = [case.game.in_units(e.weight) for e in case.game.edges_from(0)]
                    assert str(max(weights[0])) in written, format
