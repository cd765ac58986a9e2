import json
import random
from pathlib import Path

import pytest

import mwrg_core
from mwrg_conformance import oracle
from mwrg_conformance.games import random_game
from support.pipelines import pipeline, write
from support.tools import ROOT

QUESTIONS = [
    {},
    {"order": "lexicographic"},
    {"permissive": True},
    {"permissive": True, "order": "lexicographic"},
    {"permissive": True, "order": "lexicographic", "per_play": True},
]


@pytest.mark.parametrize("question", QUESTIONS, ids=str)
def test_checks_that_share_a_solve_agree_with_brute_force(mwrg, question):
    games = {f"games/{seed}.json": random_game(seed, dimensions=2) for seed in range(12)}
    for name, game in games.items():
        mwrg_core.export(game, name)
    size, chance = 2 + question.get("permissive", 0), random.Random(1)
    bounds = {tuple(chance.choice([0, 2, 4, 7, 12, None]) for _ in range(size)) for _ in range(6)}
    cells = json.dumps({"bound": sorted(bounds, key=str)})
    pipeline(
        f"solve: {json.dumps(question)}",
        f"{{id: c, check: {json.dumps(question)}, matrix: {cells}, expect: {{holds: null}}}}",
        "verify: {of: c}",
        game="games/*.json",
    )
    run = mwrg_core.run("pipeline.yaml")
    assert {step.status for step in run.steps} == {"passed"}
    verdicts = set()
    for name, game in games.items():
        solved, *checks = (step.result for step in run.games[name].values() if step.result)
        value = [game.in_units(x) for x in oracle.frontier(game, solved.question, game.initial)]
        assert solved.value == value
        for result in checks:
            bound = tuple(float("inf") if x is None else x for x in result.bound)
            if "order" in question:
                holds = any(point <= bound for point in value)
            else:
                holds = any(all(map(lambda x, y: x <= y, point, bound)) for point in value)
            assert result.holds == holds
            verdicts.add(holds)
    assert verdicts == {True, False}
    again = mwrg_core.run("pipeline.yaml")
    assert again == run
    assert all(step.cached for step in again.steps if step.result)


def test_a_mangled_pipeline_is_never_a_failure_of_mwrg_itself(mwrg):
    import yaml

    sample = yaml.safe_load((ROOT / "tests/formats/v1/pipeline.yaml").read_text())
    sample["game"]["files"] = "game.yaml"
    write("game.yaml", (ROOT / "examples/paper/running-example.yaml").read_text())
    junk = [None, "", "x", "\0", "a/" * 3000, ".", "*", -1, 0, 0.5, 10**400, True, [], [[]], {}]
    junk += [[None], [1, [2]], {"time": None}, {"": ""}, "frontier", "pruned", "x" * 300 + ".dot"]
    keys = ["id", "of", "game", "to", "from", "point", "bound", "timeout", "strategy", "priority"]
    keys += ["epsilon", "player2_file", "value", "options", "max_memory", "name", "target", "file"]
    codes = set()
    for seed in range(60):
        chance, data = random.Random(seed), json.loads(json.dumps(sample))
        nodes = [data]
        for node in nodes:
            inner = node.values() if isinstance(node, dict) else node
            nodes += [x for x in inner if isinstance(x, dict | list) and x]
        node = chance.choice(nodes)
        places = [*node, *chance.sample(keys, 3)] if isinstance(node, dict) else range(len(node))
        node[chance.choice(places)] = chance.choice(junk)
        Path("pipeline.json").write_text(json.dumps(data))
        outcome = mwrg("run", "pipeline.json", "--out", seed)
        assert outcome.code != 4, (data, outcome.err)
        codes.add(outcome.code)
    assert {0, 2} <= codes
