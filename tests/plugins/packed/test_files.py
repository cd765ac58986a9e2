"""`.proof` files, through the commands, Python and pipelines."""

import json
import pickle
from dataclasses import replace
from pathlib import Path

import pytest

from mwrg_core import (
    Controller,
    Game,
    InputError,
    Move,
    State,
    check,
    generate,
    load_game,
    load_proof,
    load_strategy,
    solve,
    verify,
)
from mwrg_packed import native
from mwrg_packed.table import Row
from support.packed import by_native_checker, judged, reread, rows_of, sealed, with_rows
from support.tools import GAMES, ROOT, need_module

PAPER = GAMES / "running-example.yaml"
SAMPLES = ROOT / "tests" / "formats" / "v1"
WRITERS = {
    "strategy": ["solve", PAPER, "--strategy"],
    "counter-strategy": ["check", PAPER, "--bound", "7,8", "--strategy"],
    "certificate": ["solve", PAPER, "--certificate"],
}


@pytest.fixture
def kernel():
    need_module("mwrg_labels._kernel")


def sample(kind):
    return (SAMPLES / f"{kind}.proof").read_bytes()


@pytest.mark.parametrize("has_checker", [True, False])
@pytest.mark.parametrize("kind", WRITERS)
def test_the_stored_sample_is_still_valid(mwrg, monkeypatch, kind, has_checker):
    if not has_checker:
        monkeypatch.setattr(native, "checker", None)
    outcome = mwrg("verify", PAPER, SAMPLES / f"{kind}.proof", "--json")
    assert (outcome.code, outcome.json["kind"]) == (0, kind)


@pytest.mark.parametrize("kind", WRITERS)
def test_the_name_picks_the_form_and_the_content_tells_it(mwrg, kind):
    for name in ("a.proof", "a.proof.json"):
        mwrg(*WRITERS[kind], name)
    first, header = Path("a.proof").read_bytes().split(b"\n")[:2]
    assert first == b"mwrg-proof/1"
    stored = json.loads(sample(kind).split(b"\n")[1])
    for key in stored.keys() - {"body", "scale"}:
        assert json.loads(header)[key] == stored[key]
    assert "format" in json.loads(Path("a.proof.json").read_text())
    Path("a.proof").rename("packed.json")
    Path("a.proof.json").rename("json.proof")
    verdicts = [mwrg("verify", PAPER, name, "--json") for name in ("packed.json", "json.proof")]
    assert verdicts[0] == verdicts[1]
    assert verdicts[0].code == 0


@pytest.mark.parametrize("kind", WRITERS)
def test_a_cut_or_damaged_file_is_bad_input(mwrg, kind):
    data = sample(kind)
    flips = [data[:i] + bytes([data[i] ^ 1 << i % 8]) + data[i + 1 :] for i in range(len(data))]
    for content in [*(data[:size] for size in range(len(data))), *flips, data + b"\n"]:
        Path("a.proof").write_bytes(content)
        with pytest.raises(InputError, match=r"a\.proof"):
            load_proof("a.proof")
    outcome = mwrg("verify", PAPER, "a.proof")
    assert outcome.code == 2
    assert "a.proof: the proof is cut short or damaged" in outcome.err


@pytest.mark.parametrize(
    ("kind", "old", "new", "code", "words"),
    [
        ("certificate", b"proof/1", b"proof/2", 2, "upgrade mwrg"),
        ("certificate", b'"certificate"', b'"plan"', 2, "its kind must be one of"),
        ("certificate", b'"table"', b'"graph"', 2, "has no such body"),
        ("certificate", b'"scale": 1', b'"scale": 7', 2, "no power of ten"),
        ("certificate", b'"scale": 1', b'"scale": 1,"states": []', 2, "a key of the other"),
        ("certificate", b'"scale": 1', b'"scale": 1,"vertices": ["v0"]', 2, "one for each row"),
        ("certificate", b"componentwise", b"other", 2, 'about the order "other"'),
        ("certificate", b"}\n\x0b", b"}\n\x0a", 2, "bytes are left over"),
        ("certificate", b'"scale": 1', b'"scale": 10', 1, "more decimals"),
        ("certificate", b"[[8, 8]]", b"[[8, 7]]", 1, "does not have the claimed value"),
        ("certificate", b"[[8, 8]]", b"[]", 1, "which the claim leaves out"),
        ("certificate", b"[[8, 8]]", b"[[8, 8], [8, 8]]", 1, "is repeated"),
        ("certificate", b'"v0"', b'"v1"', 1, "the game starts at v0"),
        ("counter-strategy", b"[7, 8]", b"[8, 8]", 1, "one more round reaches"),
        ("strategy", b"[8, 8]", b"[8, 7]", 1, "a play has spent"),
        ("strategy", b'"memory": 2', b'"memory": 1', 1, "it states memory 1, and needs 2"),
        ("strategy", b'"start": 0', b'"start": 99', 1, "state 99, which does not exist"),
        ("strategy", b'"v9"', b'"v0"', 2, "no list of different names"),
        ("strategy", b'"v9"', b'"w9"', 1, "w9"),
    ],
)
def test_a_whole_file_that_is_wrong_says_why(mwrg, kind, old, new, code, words):
    assert old in sample(kind)
    Path("a.proof").write_bytes(sealed(sample(kind)[:-4].replace(old, new, 1)))
    outcome = mwrg("verify", PAPER, "a.proof")
    assert (outcome.code, words in outcome.out + outcome.err) == (code, True), outcome


@pytest.mark.parametrize("kind", WRITERS)
def test_a_proof_for_another_game_is_invalid(mwrg, kind):
    for game in ([PAPER, "--target", "v4"], [PAPER, "--faults", "1"], [SAMPLES / "game.yaml"]):
        assert mwrg("verify", *game[:1], SAMPLES / f"{kind}.proof", *game[1:]).code == 1


def test_the_stated_memory_of_a_json_strategy_is_checked(mwrg):
    mwrg(*WRITERS["strategy"], "a.json")
    Path("a.json").write_text(Path("a.json").read_text().replace('"memory": 2', '"memory": 3'))
    outcome = mwrg("verify", PAPER, "a.json")
    assert (outcome.code, "it states memory 3, and needs 2" in outcome.out) == (1, True)


@pytest.mark.parametrize("options", [[], ["--permissive"], ["--goal", "F (v4 & F v9)"]])
def test_export_gives_the_json_strategy(mwrg, options):
    for name in ("a.proof", "a.json"):
        assert mwrg("solve", PAPER, *options, "--strategy", name).code == 0
    mission = options * ("--goal" in options)
    outcome = mwrg("export", PAPER, *mission, "--strategy", "a.proof", "--out", "-", "--to", "json")
    assert outcome.out == Path("a.json").read_text()


def test_only_a_strategy_is_taken_for_one(mwrg):
    outcome = mwrg(
        "export", PAPER, "--strategy", SAMPLES / "certificate.proof", "--out", "-", "--to", "json"
    )
    assert (outcome.code, "this is a certificate, not a strategy" in outcome.err) == (2, True)


@pytest.mark.parametrize("name", ["a.proof", "a.json"])
def test_a_missions_proofs_need_its_options(mwrg, name):
    mission = "--goal", "F (v4 & F v9)", "--avoid", "v6"
    for command in WRITERS.values():
        mwrg(*command[:2], *mission, *command[2:], name)
        assert mwrg("verify", PAPER, name, *mission).code == 0
        outcome = mwrg("verify", PAPER, name)
        assert (outcome.code, "--avoid v6: give those options" in outcome.out) == (1, True)


@pytest.mark.parametrize("weight", [3, "0.25", 2**70])
@pytest.mark.parametrize("everywhere", [False, True])
def test_save_writes_either_form_of_any_proof(tmp_path, weight, everywhere):
    edges = [("a", "é\n", [weight, 1]), ("a", "é\n", [1, weight])]
    game = Game.from_edges(edges, dimensions="xy", initial="a", targets=["é\n"])
    result = solve(game, all_vertices=everywhere)
    for proof in (result.strategy(), result.certificate(), check(game, [0, 0]).counter_strategy()):
        for name in ("a.proof", "a.json", "a.proof"):
            proof.save(tmp_path / name)
            stored = load_proof(tmp_path / name)
            assert verify(game, stored) == verify(game, proof)
            assert verify(game, pickle.loads(pickle.dumps(stored)))
            stored.save(tmp_path / "again.proof")
            assert verify(game, load_proof(tmp_path / "again.proof"))
            assert getattr(stored, "values", None) == getattr(proof, "values", None)


def test_a_changed_proof_is_judged_and_saved_as_it_now_is(tmp_path):
    game = load_game(PAPER)
    certificate = solve(game).certificate()
    assert not verify(game, replace(certificate, states=()))
    certificate.table["v0"] = []
    certificate.save(tmp_path / "a.proof")
    assert not verify(game, certificate)
    assert not verify(game, load_proof(tmp_path / "a.proof"))


def test_a_stored_table_has_no_json_form():
    with pytest.raises(InputError, match=r"certificate\.proof: .* for JSON, solve the game again"):
        load_proof(SAMPLES / "certificate.proof").to_json()


def test_a_controller_spells_out_only_the_states_of_its_play():
    need_module("mwrg_packed._checker")
    strategy = load_strategy(SAMPLES / "strategy.proof")
    controller = Controller(load_game(PAPER), strategy)
    while not controller.finished:
        controller.observe(controller.allowed()[0])
    assert controller.spent == (8, 8)
    assert "states" not in vars(strategy)


@pytest.mark.parametrize("options", [{}, {"permissive": True}, {"order": "lexicographic"}])
@pytest.mark.parametrize("size", [1, 2, 3, 5])
@pytest.mark.parametrize("player2", [[], ["a", "b"]])
def test_a_free_cycle_supports_no_label(kernel, options, size, player2):
    edges = [("a", "b", [0] * size), ("b", "a", [0] * size)]
    game = Game.from_edges(edges, dimensions="vwxyz"[:size], initial="a", player2=player2)
    lost = solve(game, **options).certificate()
    zero = (0,) * len(lost.question.dimensions)
    for ranks in ((1, 1), (1, 2), (2, 1), (0, 0)):
        forged = with_rows(lost, [Row(zero, [zero], [rank]) for rank in ranks], value=[zero])
        assert "is not shown to be ensured" in judged(game, forged).reason


@pytest.mark.parametrize("weight", [0, 1])
def test_a_strategy_with_a_cycle_is_no_win(weight):
    edges = [("a", "a", weight), ("a", "goal", 1)]
    game = Game.from_edges(edges, dimensions=["x"], initial="a", targets=["goal"])
    endless = replace(solve(game).strategy(), states=(State("a", (Move(0, "a", 0),)),))
    assert not judged(game, reread(endless))


def test_threads_find_the_one_wrong_row_wherever_it_is(kernel):
    game = generate("windy-grid", seed=1, side=22, wind=0.3)
    certificate = reread(solve(game).certificate())
    assert len(certificate._body.content) > 2**14
    assert by_native_checker(game, certificate)
    rows = rows_of(certificate)
    for vertex in [v for v, row in enumerate(rows) if row and row.labels][1::150]:
        (x, y), *others = rows[vertex].labels
        lie = rows[vertex]._replace(labels=[(max(x - 1, 0), y + (x == 0)), *others])
        forged = with_rows(certificate, [*rows[:vertex], lie, *rows[vertex + 1 :]])
        assert not verify(game, forged)


def test_the_file_does_not_depend_on_threads_and_takes_under_4_bytes_a_label(kernel, tmp_path):
    game = generate("windy-grid", seed=2, side=40, wind=0.3)
    for threads in (1, 2):
        solve(game, threads=threads).certificate().save(tmp_path / f"{threads}.proof")
    data = (tmp_path / "1.proof").read_bytes()
    assert data == (tmp_path / "2.proof").read_bytes()
    rows = rows_of(load_proof(tmp_path / "1.proof"))
    assert len(data) < 4 * sum(len(row.labels) for row in rows if row)
