import copy
import json
import random
from pathlib import Path

import jsonschema
import pytest

from mwrg_core import (
    Certificate,
    CounterStrategy,
    Game,
    check,
    load_game,
    load_proof,
    solve,
    verify,
)
from mwrg_core.documents.schema import load_schema
from support.tools import GAMES, ROOT

GAME = GAMES / "running-example.yaml"
SAMPLES = ROOT / "tests" / "formats" / "v1"
PROOFS = {
    "strategy": (["check", "--bound", "8,8", "--strategy"], "ensures time <= 8, energy <= 8"),
    "counter-strategy": (["check", "--bound", "time=5", "--strategy"], "cannot ensure time <= 5"),
    "certificate": (["solve", "--certificate"], "value time 8, energy 8 from v0 is exact"),
}


def written(mwrg, kind):
    command, *flags = PROOFS[kind][0]
    mwrg(command, GAME, *flags, "proof.json")
    return json.loads(Path("proof.json").read_text())


@pytest.mark.parametrize("kind", PROOFS)
def test_it_says_what_was_proved(mwrg, kind):
    jsonschema.validate(written(mwrg, kind), load_schema(kind))
    outcome = mwrg("verify", GAME, "proof.json")
    assert outcome.code == 0
    assert outcome.out.startswith(f"VALID   {kind} proof.json: ")
    assert PROOFS[kind][1] in outcome.out


@pytest.mark.parametrize("kind", PROOFS)
def test_a_proof_for_another_game_or_start_exits_1(mwrg, kind):
    written(mwrg, kind)
    assert mwrg("verify", GAMES / "per-play.yaml", "proof.json").code == 1
    outcome = mwrg("verify", GAME, "proof.json", "--from", "v4", "--json")
    jsonschema.validate(outcome.json, load_schema("verdict"))
    assert (outcome.code, outcome.json["valid"], outcome.json["vertex"]) == (1, False, "v0")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "proof.json"),
        ("[1, 2]", "names no format"),
        ('{"format": "mwrg-result/1"}', 'has the format "mwrg-result/1"'),
        ('{"format": "mwrg-certificate/2"}', "mwrg-certificate/2"),
        ('{"format": "mwrg-strategy/1", "player": 2}', "proof.json:1"),
        ('{"format": "mwrg-strategy/1", "pla', "proof.json:1"),
    ],
)
def test_a_file_that_is_no_proof_exits_2(mwrg, content, message):
    Path("proof.json").write_text(content)
    outcome = mwrg("verify", GAME, "proof.json")
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_stored_samples_still_open(mwrg):
    game = load_game(GAME)
    for name, kind in {"counter-strategy": CounterStrategy, "certificate": Certificate}.items():
        proof = load_proof(SAMPLES / f"{name}.json")
        assert isinstance(proof, kind)
        assert verify(game, proof)
    stored = json.loads((SAMPLES / "verdict.json").read_text())
    assert (
        stored.items() <= mwrg("verify", GAME, SAMPLES / "certificate.json", "--json").json.items()
    )


def test_awkward_names_and_numbers_survive_a_file(tmp_path):
    edges = [("null", "010", [2**70, "0.1"]), ("010", "1e3", [1, "0.2"]), ("010", "", [0, 0])]
    game = Game.from_edges(edges, dimensions=["no", "1"], initial="null", targets=["1e3"])
    for proof in (
        solve(game, all_vertices=True).certificate(),
        check(game, [None, "0.299"]).counter_strategy(),
    ):
        proof.save(tmp_path / "proof.json.gz")
        assert load_proof(tmp_path / "proof.json.gz") == proof
        assert verify(game, proof)


def places(data):
    keys = data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys:
        yield data, key
        yield from places(data[key])


@pytest.mark.parametrize("kind", PROOFS)
def test_a_damaged_file_never_crashes_the_verifier(mwrg, kind):
    chance, original, codes = random.Random(kind), written(mwrg, kind), set()
    junk = [None, True, -1, 0, 1, 2, 0.5, 10**30, "", "v1", "lexicographic", [], [[]], [0, 0], {}]
    for _ in range(60):
        data = copy.deepcopy(original)
        parent, key = chance.choice(list(places(data)))
        if chance.random() < 0.2:
            del parent[key]
        else:
            parent[key] = chance.choice(junk)
        Path("proof.json").write_text(json.dumps(data))
        codes.add(mwrg("verify", GAME, "proof.json").code)
    assert {1, 2} <= codes <= {0, 1, 2}
