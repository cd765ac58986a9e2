"""`goal`, `avoid` and `faults` go wherever `target` goes."""

import pytest

from mwrg_core import load_game, load_strategy, run, solve, verify
from support.pipelines import pipeline, statuses, write
from support.tools import ROOT

# Each fault costs 3 at the gate. The road round it costs 7, and the cut through the zone 1.
GAME = """\
format: mwrg-game/1
dimensions: [time]
initial: home
targets: [dock]
player2: [gate]
edges:
  - {from: home, to: gate, weight: 1}
  - {from: gate, to: dock, weight: 1}
  - {from: gate, to: home, weight: 2, fault: true}
  - {from: home, to: road, weight: 3}
  - {from: road, to: dock, weight: 4}
  - {from: home, to: zone, weight: 0}
  - {from: zone, to: dock, weight: 1}
"""


@pytest.fixture(autouse=True)
def _game(mwrg):
    write("game.yaml", GAME)


def values(*steps, **options):
    outcome = run(pipeline(*steps, **options))
    assert outcome.passed, [step.message for step in outcome.steps]
    return [step.result.value for step in outcome.steps if step.result]


def test_a_matrix_ranges_over_each_part_of_a_mission():
    assert values("solve: {avoid: zone}\nmatrix: {faults: [0, 1, 2]}") == [[(2,)], [(5,)], [(7,)]]
    assert values("solve: {}\nmatrix: {avoid: [[], zone, [zone, road]]}") == [[(1,)], [(7,)], []]
    assert values("solve: {}\nmatrix: {goal: [F road, F (road & F dock)]}") == [[(3,)], [(7,)]]


def test_a_step_replaces_its_games_mission_and_that_the_files():
    write("game.yaml", GAME + "faults: 5\navoid: [zone]\n")
    steps = "solve: {}", "solve: {faults: 0}", "solve: {avoid: []}"
    assert values(*steps, game="{files: game.yaml, faults: 1}") == [[(5,)], [(2,)], [(1,)]]


def test_a_changed_mission_is_no_hit_in_the_cache():
    def solved(options="", game="game.yaml"):
        (step,) = run(pipeline(f"solve: {{{options}}}", game=game)).steps
        return step.result.value, step.cached

    cases = {
        ("",): 1,
        ("avoid: zone",): 7,
        ("avoid: zone, faults: 0",): 2,
        ("avoid: zone, faults: 1",): 5,
        ("goal: F road",): 3,
        ("", "{files: game.yaml, avoid: zone}"): 7,
        ("", "{files: game.yaml, avoid: zone, faults: 0}"): 2,
    }
    for is_hit in (False, True):
        for arguments, time in cases.items():
            assert solved(*arguments) == ([(time,)], is_hit)


def test_a_cached_result_keeps_its_mission_and_its_proofs():
    steps = "id: a\nsolve: {avoid: zone, faults: 1, strategy: a.json}", "verify: {of: a}"
    file = pipeline(*steps, "check: {avoid: zone, bound: 6}\nexpect: {holds: false}")
    first, second = run(file), run(file)
    assert second.passed and second.steps[0].cached and first.to_json() == second.to_json()
    game = load_game("game.yaml", avoid="zone", faults=1)
    assert verify(game, load_strategy("mwrg-out/a.json"))


def test_the_gate_keeps_a_baseline_for_each_count_of_faults(mwrg):
    pipeline("solve: {avoid: zone}\nmatrix: {faults: [0, 1, 2]}\nexpect: {no_worse_than: a.json}")
    assert mwrg("run", "pipeline.yaml", "--update").code == 0
    write("game.yaml", GAME.replace("weight: 2,", "weight: 3,"))
    assert statuses(mwrg("run", "pipeline.yaml", "--json")) == ["passed", "failed", "passed"]


def test_a_reduction_takes_a_mission_and_maps_back():
    steps = [
        "id: direct\nsolve: {avoid: zone, faults: 1, permissive: true}",
        "id: r\nreduce: {using: extended-game, avoid: zone, faults: 1}",
        "id: back\nsolve: {game: r, map_back: true}\nexpect: {agrees_with: direct}",
        "verify: {of: back}",
    ]
    expected = solve(load_game("game.yaml", avoid="zone", faults=1), permissive=True).value
    assert values(*steps) == [expected] * 2


def test_a_stored_proof_is_verified_and_exported_under_the_steps_mission():
    solve(load_game("game.yaml", avoid="zone", faults=1)).strategy().save("plan.json")
    outcome = run(
        pipeline(
            "verify: {file: plan.json, avoid: zone, faults: 1}",
            "export: {strategy: plan.json, avoid: zone, faults: 1, format: dot}",
            "verify: {file: plan.json, avoid: zone, faults: 2}",
        )
    )
    assert [step.status == "passed" for step in outcome.steps] == [True, True, False]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("verify: {of: a, faults: 1}", '"faults" cannot go with "of"'),
        ("solve: {game: r, map_back: true, goal: F dock}", "give it to the reduce step"),
        ("solve: {faults: -1}", "faults"),
        ("solve: {goal: F (dock}", "the goal"),
    ],
)
def test_a_mission_that_cannot_be_is_refused_at_its_line(mwrg, step, cause):
    outcome = mwrg("run", pipeline("{id: a, solve: {}}", "{id: r, reduce: {using: prune}}", step))
    assert outcome.code == 2 and "pipeline.yaml:6" in outcome.err and cause in outcome.err


def test_the_warehouse_example_runs():
    outcome = run(ROOT / "examples/warehouse/pipeline.yaml")
    assert {step.status for step in outcome.steps} == {"passed"}
