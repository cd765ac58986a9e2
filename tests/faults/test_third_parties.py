"""A third party's answer is proved before it is reported, and a proof file says what it is."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from mwrg_core import (
    InputError,
    Reduction,
    Registry,
    Solution,
    WayBack,
    check,
    checkpoint,
    hookimpl,
    load_game,
    run,
)
from mwrg_core.api.confirm import third_party
from support.pipelines import GAME, pipeline, write
from support.plugins import registry_with_solver


def claiming(*points):
    return lambda problem: Solution(points=list(points))


def honest(problem):
    return Solution(points=problem.delegate().points)


@pytest.fixture
def install(mwrg, monkeypatch):
    """Makes `solve` the solver "trial". The game's frontier is (5, 3) and (9, 1)."""
    write("game.yaml", GAME)

    def install(solve, **attributes):
        registry = registry_with_solver(solve, **{"rank": -1, **attributes})
        monkeypatch.setattr("mwrg_core.api.solve.default_registry", lambda: registry)
        return registry

    return install


@pytest.mark.parametrize(
    ("solve", "arguments", "cause"),
    [
        (claiming((1, 1)), "check --bound 4,4", "player 1 ensures time 1, energy 1"),
        (claiming((1, 1)), "check --bound 9,9", "player 1 ensures time 1, energy 1"),
        (claiming(), "check --bound 5,3 --no-explain", "a strategy ensures time 5, energy 3"),
    ],
)
def test_a_false_answer_is_not_reported(mwrg, install, solve, arguments, cause):
    install(solve)
    command, *flags = arguments.split()
    outcome = mwrg(command, "game.yaml", "--solver", "trial", *flags)
    assert (outcome.code, outcome.out) == (4, "")
    assert 'solver "trial" is wrong' in outcome.err and cause in outcome.err
    assert mwrg(command, "game.yaml", "--solver", "trial", "--trust-solver", *flags).code in (0, 1)


@pytest.mark.parametrize(
    ("solve", "arguments", "code"),
    [
        (honest, "check --bound 5,3", 0),
        (honest, "check --bound 4,3", 1),
        (claiming((6, 4)), "check --bound 7,7", 0),
    ],
)
def test_a_true_answer_is_reported(mwrg, install, solve, arguments, code):
    install(solve)
    command, *flags = arguments.split()
    outcome = mwrg(command, "game.yaml", "--solver", "trial", "--json", *flags)
    assert (outcome.code, outcome.json["solver"], outcome.err) == (code, "trial", "")


def test_a_third_party_that_is_the_default_cannot_vouch_for_itself(mwrg, install):
    install(claiming((1, 1)), rank=1000)
    assert mwrg("check", "game.yaml", "--bound", "4,4").code == 4
    delegated = ("--permissive", "--solver", "extended-game")
    install(claiming((1, 1, 0)), rank=1000)
    assert mwrg("check", "game.yaml", "--bound", "4,4,9", *delegated).code == 4


def test_a_pipeline_proves_a_third_party(install):
    steps = ["check: {solver: trial, bound: [4, 4]}", "solve: {solver: trial}\nexpect: {points: 1}"]
    steps.append("check: {solver: trial, bound: [4, 4], trust_solver: true}")
    for _ in range(2):  # The trusted answer is then in the cache.
        outcome = run(pipeline(*steps), registry=install(claiming((1, 1))))
        assert [step.exit_code for step in outcome.steps] == [4, 4, 0]


@pytest.mark.parametrize(
    ("solve", "options", "cause"),
    [
        (claiming((5, 3)), "", "misses time 9, energy 1"),
        (claiming((5, 2), (9, 1)), "", "gives time 5, energy 2"),
        (claiming((5, 3), (9, 1)), "all: true", "from bridge it misses time 1, energy 1"),
        (claiming((5, 3)), "epsilon: 1.9", "misses time 9, energy 1"),
        (claiming((5, 3)), "epsilon: 2", None),
        (honest, "all: true", None),
    ],
)
def test_a_gate_rests_on_no_unproved_value(install, solve, options, cause):
    step = f"solve: {{solver: trial, {options}}}\nexpect: {{no_worse_than: a.json}}"
    (outcome,) = run(pipeline(step), registry=install(solve), update=True).steps
    assert (outcome.exit_code, Path("a.json").exists()) == ((4, False) if cause else (0, True))
    assert (cause or "") in outcome.message


def test_solve_says_that_a_third_partys_value_is_not_proved(mwrg, install):
    install(claiming((5, 3)))
    assert 'the word of solver "trial"' in mwrg("solve", "game.yaml", "--solver", "trial").err
    assert mwrg("solve", "game.yaml", "--solver", "trial", "--certificate", "c.json").code == 4


def test_a_pipeline_proves_what_comes_back_through_a_third_partys_reduction(mwrg):
    class Back(WayBack):
        def question(self, asked, bound, all_vertices):
            return asked

    class Early(Reduction):
        name = "early"

        def reduce(self, original, options):
            return original.with_roles(targets=["bridge", "customer"]), Back()

    registry = Registry(SimpleNamespace(mwrg_reductions=hookimpl(lambda: [Early()])))
    steps = ("id: r\nreduce: {using: early}", "check: {game: r, map_back: true, bound: [4, 2]}")
    step = run(pipeline(*steps), registry=registry).steps[1]
    assert step.exit_code == 4 and 'reduction "early" is wrong' in step.message


def test_a_check_says_whose_strategy_it_wrote(mwrg):
    write("game.yaml", GAME)
    check = ("check", "game.yaml", "--strategy", "plan.json", "--bound")
    assert "wrote plan.json: player 1's strategy" in mwrg(*check, "5,3").out
    assert "wrote plan.json: player 2's counter-strategy" in mwrg(*check, "4,3").out
    assert "wrote plan.json: player 2's counter-strategy" in mwrg(*check, "4,3", "--json").err
    outcome = mwrg("run", pipeline("check: {bound: [4, 3], strategy: plan.json}"))
    assert "wrote mwrg-out/plan.json: player 2's counter-strategy" in outcome.out


@pytest.mark.parametrize(
    ("making", "bound", "code"),
    [
        ("check --bound 5,3 --strategy", "5,3", 0),
        ("check --bound 5,3 --strategy", "time=5.5", 0),
        ("check --bound 5,3 --strategy", "4.99,null", 1),
        ("check --bound 5,3 --strategy", "9,1", 1),
        ("check --bound 5,3 --strategy", "5,3,0", 1),
        ("check --bound 5,3 --strategy", "tim=5", 2),
        ("check --bound 4,3 --strategy", "4,3", 1),
        ("check --bound 4,3 --strategy", "99,99", 1),
        ("solve --certificate", "9,1", 0),
        ("solve --certificate", "8,2", 1),
        ("solve --all --from bridge --certificate", "1,1", 1),
        ("solve --all --from bridge --certificate", "5,3", 0),
        ("check --permissive --bound 9,3,0 --strategy", "9,3", 0),
        ("check --permissive --bound 9,3,0 --strategy", "penalty=0", 0),
        ("check --permissive --bound 5,3,9 --strategy", "5,3,0", 1),
        ("solve --order lexicographic --strategy", "6,0", 0),
        ("solve --order lexicographic --strategy", "5,2", 1),
    ],
)
def test_ensures_takes_only_a_proof_of_that_bound(mwrg, making, bound, code):
    write("game.yaml", GAME)
    command, *flags = making.split()
    mwrg(command, "game.yaml", *flags, "plan.json")
    assert mwrg("verify", "game.yaml", "plan.json").code == 0
    assert mwrg("verify", "game.yaml", "plan.json", "--ensures", bound).code == code


def test_ensures_takes_no_false_claim(mwrg):
    write("game.yaml", GAME)
    mwrg("solve", "game.yaml", "--strategy", "plan.json")
    write("plan.json", json.dumps(json.loads(Path("plan.json").read_text()) | {"ensures": [1, 1]}))
    outcome = mwrg("verify", "game.yaml", "plan.json", "--ensures", "2,2", "--json")
    assert (outcome.code, outcome.json["valid"], outcome.json["holds"]) == (1, False, False)


def test_a_pipeline_can_expect_a_proof_to_ensure_a_bound(mwrg):
    write("game.yaml", GAME)
    mwrg("check", "game.yaml", "--bound", "4,3", "--strategy", "plan.json")
    steps = [
        "id: all\nsolve: {}",
        "id: lost\nsolve: {from: bridge, target: depot, epsilon: 1}",
        "verify: {of: all}\nexpect: {ensures: {energy: 1}}",
        "verify: {of: all}\nexpect: {ensures: [8, 2]}",
        "verify: {of: lost}\nexpect: {ensures: [8, 2]}",
        "verify: {file: plan.json}\nexpect: {ensures: [4, 3]}",
    ]
    outcome = run(pipeline(*steps))
    assert [step.exit_code for step in outcome.steps] == [0, 0, 0, 1, 1, 1]
    assert "the counter-strategy does not show that player 1" in outcome.steps[-1].message


def test_mwrgs_own_verdict_is_not_solved_again_but_gets_its_own_explanation(install):
    asked = []

    def wrong(problem):
        asked.append(problem.bound)
        return Solution(points=[(70, 70)], table=problem.delegate(all_vertices=True).table)

    registry, game = install(wrong, rank=1000), load_game("game.yaml")
    held = check(game, [5, 3], solver="fixpoint", registry=registry)
    assert held.holds and not asked and third_party(registry, held) is None
    lost = check(game.with_roles(player2=["depot"]), [4, 3], solver="fixpoint", registry=registry)
    assert asked and (lost.holds, lost.nearest) == (False, [(9, 3)])


@pytest.mark.parametrize("is_known", [True, False])
def test_a_limit_on_the_proof_leaves_the_verdict_open(install, monkeypatch, is_known):
    def endless(*_):
        while True:
            checkpoint()

    def unknown(*_, **__):
        raise InputError("no installed solver can answer this question")

    monkeypatch.setattr("mwrg_core.api.verify.require_sound", endless)
    if not is_known:
        monkeypatch.setattr("mwrg_core.api.confirm.verdict_on", unknown)
    options = {"solver": "trial", "explain": False, "timeout": 0.2, "registry": install(honest)}
    result = check(load_game("game.yaml"), [4, 3], **options)
    assert (result.holds, result.complete, result.limit) == (None, False, "time")
