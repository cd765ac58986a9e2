import json
import shutil
from decimal import Decimal
from pathlib import Path

import jsonschema
import pytest

import mwrg_core
from mwrg_core.documents.schema import load_schema
from support.pipelines import GAME, calls, files_in, pipeline, probe, statuses, write
from support.tools import GAMES, ROOT, public_data

NAMES = ["010", "10", "1e3", "null", "true", "1.50"]


def results(outcome, game=0):
    return {step["id"]: step["result"] for step in outcome.json["games"][game]["steps"]}


def test_every_kind_of_step(run, mwrg):
    pipeline(
        "{id: frontier, solve: {order: componentwise}, expect: {value: [[5, 3], [9, 1]]}}",
        "{id: budget, check: {bound: {time: 8, energy: 8}}}",
        "{id: too-tight, check: {bound: [4, 4]}, expect: {holds: false}}",
        "export: {format: dot, of: budget, to: budget.dot}",
        "{id: extended, reduce: {using: extended-game}}",
        "solve: {game: extended, solver: fixpoint}",
        "verify: {of: frontier}",
        "verify: {of: budget}",
        "verify: {of: too-tight}",
    )
    outcome = run("--json")
    assert (outcome.code, outcome.json["passed"]) == (0, True)
    assert statuses(outcome) == ["passed"] * 9
    jsonschema.validate(outcome.json, load_schema("run"))
    found = results(outcome)
    assert found["frontier"] == mwrg("solve", "game.yaml", "--json").json
    assert found["budget"] == mwrg("check", "game.yaml", "--bound", "8,8", "--json").json
    assert found["too-tight"] == mwrg("check", "game.yaml", "--bound", "4,4", "--json").json
    kinds = [found[f"verify-{number}"]["kind"] for number in (7, 8, 9)]
    assert kinds == ["certificate", "strategy", "counter-strategy"]
    assert list(files_in("mwrg-out")) == ["budget.dot"]


@pytest.mark.parametrize(
    ("step", "command"),
    [
        (
            "solve: {order: lexicographic, priority: energy}",
            "--order lexicographic --priority energy",
        ),
        ("solve: {all: true, from: bridge}", "--all --from bridge"),
        ("solve: {target: bridge}", "--target bridge"),
        ("solve: {player2: [depot]}", "--player2 depot"),
        ("solve: {player2_file: p2.txt}", "--player2-file p2.txt"),
        ("solve: {permissive: true}", "--permissive"),
        ("solve: {epsilon: 2.5}", "--epsilon 2.5"),
        ("solve: {trace: true, solver: fixpoint}", "--trace --solver fixpoint"),
        ("solve: {strategy: s.json, point: [9, 1]}", "--strategy s.json --point 9,1"),
        ("solve: {certificate: s.json}", "--certificate s.json"),
        ("check: {bound: [4, null], explain: false}", "--bound time=4 --no-explain"),
        ("check: {bound: [4, 4], strategy: s.json}", "--bound 4,4 --strategy s.json"),
        ("check: {bound: [5.5, 3], strategy: s.json}", "--bound 5.5,3 --strategy s.json"),
    ],
)
def test_a_step_answers_as_its_command_does_and_again_from_the_cache(run, mwrg, step, command):
    write("p2.txt", "depot\r\n\r\nbridge\r\n")
    pipeline(step)
    expected = mwrg(step[:5], "game.yaml", "--json", *command.split()).json
    files = {"s.json": Path("s.json").read_bytes()} if "s.json" in step else {}
    for out in ("solved", "cached"):
        assert list(results(run("--json", "--out", out)).values()) == [expected]
        assert files_in(out) == files


def test_names_stay_as_typed(run):
    edges = "".join(f"  - {{from: {v}, to: no, weight: {w}}}\n" for w, v in enumerate(NAMES, 1))
    write("game.yaml", f"format: mwrg-game/1\ndimensions: [t]\nedges:\n{edges}")
    pipeline(f"solve: {{targets: [no]}}\nmatrix: {{from: [{', '.join(NAMES)}]}}")
    found = results(run("--json")).values()
    assert [(x["from"], x["value"]) for x in found] == [(v, [[w]]) for w, v in enumerate(NAMES, 1)]


def test_decimals_are_exact(run):
    write("game.yaml", GAME.replace("[4, 2]", "[0.1, 2]").replace("[1, 1]", "[0.2, 1]"))
    pipeline(
        "{solve: , expect: {contains: [0.30, 3]}}",
        "check: {bound: {time: 0.3}}",
        "check: {bound: {time: 0.29999999999999999999999999999999999}}",
    )
    outcome = run("--json")
    assert statuses(outcome) == ["passed", "passed", "failed"]
    assert results(outcome)["check-2"]["ensures"] == [Decimal("0.3"), 3]


def test_a_matrix_combines_options_and_later_steps_follow_its_cells(run):
    pipeline(
        "{id: a, solve: , matrix: {from: [depot, bridge]}}",
        "id: b\nsolve:\nmatrix: {from: [bridge, depot], solver: [fixpoint, probe]}\n"
        "expect: {agrees_with: a}",
        "{id: c, export: {of: a, to: plan.dot}}",
    )
    outcome = run("--json")
    assert outcome.code == 0
    assert list(results(outcome)) == [
        "a[from=depot]",
        "a[from=bridge]",
        "b[from=bridge solver=fixpoint]",
        "b[from=bridge solver=probe]",
        "b[from=depot solver=fixpoint]",
        "b[from=depot solver=probe]",
        "c[from=depot]",
        "c[from=bridge]",
    ]
    assert sorted(files_in("mwrg-out")) == ["plan.from=bridge.dot", "plan.from=depot.dot"]


def test_a_listed_matrix_has_expectations_for_each_cell(run):
    pipeline("check:\nmatrix:\n- {bound: [5, 3]}\n- {bound: [4, 3], expect: {holds: false}}")
    assert statuses(run("--json")) == ["passed", "passed"]


def test_globs_and_lists_give_each_game_a_folder(run):
    for name in ("a/one.yaml", "a/same.yaml", "b/deep/same.yaml"):
        write(name, GAME)
    games = "['a/*.yaml', '**/same.yaml', {files: ./a/one.yaml, name: late, from: bridge}]"
    pipeline("solve: {strategy: s.json}", game=games)
    outcome = run("--json")
    names = [game["game"] for game in outcome.json["games"]]
    assert names == ["a/one.yaml", "a/same.yaml", "b/deep/same.yaml", "late"]
    assert results(outcome, 3)["solve-1"]["value"] == [[1, 1]]
    folders = ["a-same.yaml", "b-deep-same.yaml", "late", "one"]
    assert sorted(files_in("mwrg-out")) == [f"{folder}/s.json" for folder in folders]


def test_a_glob_matches_neither_the_pipeline_nor_its_outputs(run):
    pipeline("export: {to: copy.yaml}", game="'**/*.yaml'")
    assert run("--json").out == run("--json").out
    assert list(files_in("mwrg-out")) == ["copy.yaml"]


def test_paths_start_from_the_pipeline(mwrg):
    pipeline("solve:")
    Path("módel [1]").mkdir()
    for name in ("game.yaml", "pipeline.yaml"):
        shutil.move(name, "módel [1]")
    assert mwrg("run", "módel [1]/pipeline.yaml").code == 0


def test_several_files_make_one_game(run):
    write("time.gr", "p sp 2 2\na 1 2 1\na 1 2 5\n")
    write("dist.gr", "p sp 2 2\na 1 2 7\na 1 2 2\n")
    game = "{files: [time.gr, dist.gr], from: 1, targets: [2]}"
    pipeline("{solve: , expect: {value: [[1, 7], [5, 2]]}}", game=game)
    assert run().code == 0


def test_an_unreadable_game_is_the_error_of_each_of_its_steps(run):
    write("bad.yaml", GAME.replace("[9, 1]", "[9]"))
    pipeline(
        "{id: a, solve: }",
        "export: {of: a, format: dot}",
        game="[bad.yaml, absent.yaml, game.yaml]",
    )
    outcome = run("--json")
    assert (outcome.code, statuses(outcome)) == (2, ["error"] * 4 + ["passed"] * 2)
    first, second = outcome.err.splitlines()[:2]
    assert first.startswith("bad.yaml:8: ")
    assert second.endswith("absent.yaml: no such file")


def test_a_step_without_its_input_is_skipped(run):
    pipeline(
        "{id: fails, check: {bound: [1, 1]}}",
        "export: {of: fails, to: a.dot}",
        "{id: broken, solve: {from: nowhere}}",
        "export: {of: broken, to: b.dot}",
        "{solve: , expect: {agrees_with: broken}}",
        "{id: loses, check: {bound: [2, 2]}, expect: {holds: false}}",
        "export: {of: loses, to: loss.dot}",
    )
    outcome = run("--json")
    expected = ["failed", "skipped", "error", "skipped", "skipped", "passed", "passed"]
    assert (outcome.code, statuses(outcome)) == (2, expected)
    assert outcome.err.startswith('pipeline.yaml:6: game.yaml: no vertex is named "nowhere"')
    assert list(files_in("mwrg-out")) == ["loss.dot"]


def test_the_highest_exit_code_wins(run):
    steps = [
        "solve:",
        "check: {bound: [1, 1]}",
        "check: {bound: [1, 1, 1]}",
        f"solve: {probe('give-up')}",
        f"solve: {probe('raise')}",
    ]
    for code in range(5):
        pipeline(*reversed(steps[: code + 1]))
        outcome = run("--json")
        assert (outcome.code, outcome.json["passed"]) == (code, code == 0)
    assert statuses(outcome) == ["error", "limit", "error", "failed", "passed"]


def test_map_back_answers_about_the_input(run, mwrg):
    shutil.copy(GAMES / "permissive-example.yaml", "game.yaml")
    pipeline(
        "{id: direct, solve: {permissive: true}}",
        "{id: big, reduce: {using: extended-game, to: big.yaml}}",
        "{id: own, solve: {game: big, strategy: own.json}}",
        "id: back\nsolve: {game: big, map_back: true, strategy: back.json}\n"
        "expect: {agrees_with: direct}",
        "verify: {of: back}",
        "export: {of: back, to: back.dot}",
    )
    for _ in ("solved", "cached"):
        outcome = run("--json")
        assert statuses(outcome) == ["passed"] * 6
        assert [results(outcome)[x]["permissive"] for x in ("own", "back")] == [False, True]
        assert mwrg("verify", "game.yaml", "mwrg-out/back.json").code == 0
        assert mwrg("verify", "mwrg-out/big.yaml", "mwrg-out/own.json").code == 0


def test_reductions_chain_and_start_from_other_inputs(run):
    write("game.yaml", "{format: mwrg-subset-sum/1, numbers: [3, 0], total: 3}")
    pipeline(
        "{id: sum, reduce: {using: subset-sum}}",
        "{id: small, reduce: {using: prune, game: sum}}",
        "{id: holds, check: {game: sum, map_back: true}}",
        "{check: {game: small}, expect: {agrees_with: holds}}",
        "verify: {of: holds}",
    )
    assert statuses(run("--json")) == ["passed"] * 5


def test_a_false_strategy_is_neither_written_nor_exported(run):
    pipeline(
        f"{{id: lie, solve: {probe('lie', more='strategy: s.json')}}}",
        "export: {of: lie, to: s.dot}",
        "verify: {of: lie}",
    )
    for _ in ("solved", "cached"):
        outcome = run("--json")
        assert statuses(outcome)[:2] == ["failed", "failed"]
        assert statuses(outcome)[2] != "passed"
        assert not files_in("mwrg-out")


def test_stored_proofs_are_verified(run, mwrg):
    pipeline(
        "verify: {file: good.json}",
        "verify: {file: bad.json}",
        "{verify: {file: bad.json}, expect: {valid: false}}",
        "export: {strategy: good.json, to: good.dot}",
        "export: {strategy: bad.json, to: bad.dot}",
        "verify: {file: absent.json}",
    )
    mwrg("solve", "game.yaml", "--strategy", "good.json")
    write("bad.json", json.dumps({**json.loads(Path("good.json").read_text()), "ensures": [4, 3]}))
    expected = ["passed", "failed", "passed", "passed", "failed", "error"]
    assert statuses(run("--json")) == expected
    assert list(files_in("mwrg-out")) == ["good.dot"]


def test_steps_share_a_solve(run):
    pipeline(
        f"{{id: a, solve: {probe()}}}",
        "solve: {from: bridge}",
        f"solve: {probe(more='order: componentwise, all: false, strategy: s.json')}",
        f"{{id: b, check: {probe()}, matrix: {{bound: [[5, 3], [10, 2]]}}}}",
        "export: {of: a, to: a.dot, point: [9, 1]}",
        "export: {of: b, to: b.json}",
    )
    assert run("--no-cache").code == 0
    assert len(calls()) == 1
    assert json.loads(Path("mwrg-out/b.bound=10,2.json").read_text())["ensures"] == [9, 1]


def test_a_game_is_read_once(run, monkeypatch):
    from mwrg_pipeline.execute import workspace

    def counting(*sources, read=workspace.game_from_sources, **options):
        with open("reads", "a") as file:
            file.write(".")
        return read(*sources, **options)

    monkeypatch.setattr(workspace, "game_from_sources", counting)
    pipeline("solve:\nmatrix: {from: [depot, bridge, customer]}", "export: {format: dot}")
    assert run().code == 0
    assert Path("reads").read_text() == "."


def test_stats_come_only_on_request_and_never_from_the_cache(run):
    pipeline("solve:", f"solve: {probe(more='stats: true')}")
    for count in (1, 2):
        plain, timed = results(run("--json")).values()
        assert "stats" not in plain
        assert {"read_seconds", "solve_seconds"} <= timed["stats"].keys()
        assert len(calls()) == count


def test_python_gets_each_step_in_order(mwrg):
    pipeline("{id: a, solve: {strategy: s.json}}", "{id: b, check: {bound: [1, 1]}}")
    seen = []
    outcome = mwrg_core.run("pipeline.yaml", out="here", jobs=2, on_step=seen.append)
    assert (outcome.passed, outcome.exit_code) == (False, 1)
    assert seen == outcome.steps
    first = outcome.games["game.yaml"]["a"]
    assert (first.result.value, first.files) == ([(5, 3), (9, 1)], (Path("s.json"),))


def test_init_writes_a_pipeline_that_passes(mwrg):
    assert mwrg("init", "new").code == 0
    assert mwrg("run", "new/pipeline.yaml").code == 0
    assert list(files_in("mwrg-out")) == ["budget.dot"]


@pytest.mark.parametrize("name", ["game.yaml", "pipeline.yaml"])
def test_init_never_overwrites(mwrg, name):
    write(name, "mine")
    assert mwrg("init").code == 2
    assert files_in(".") == {name: b"mine"}


def test_the_demo_needs_memory_and_no_graphviz(mwrg, monkeypatch):
    monkeypatch.setenv("PATH", "")
    outcome = mwrg("run", ROOT / "examples/delivery/pipeline.yaml", "--json")
    assert set(statuses(outcome)) == {"passed"}
    assert results(outcome)["promise"]["memory"] == 2
    assert {Path(name).suffix for name in files_in("mwrg-out")} == {".dot", ".json", ".html"}


def test_the_stored_samples_still_open(mwrg):
    samples = ROOT / "tests/formats/v1"
    stored = json.loads((samples / "run.json").read_text())
    jsonschema.validate(stored, load_schema("run"))
    outcome = mwrg("run", samples / "pipeline.yaml", "--json")
    assert outcome.code == 0
    for step in stored["games"][0]["steps"]:
        assert (results(outcome)[step["id"]] or {}).items() >= (step["result"] or {}).items()


PUBLISHED = {
    "roads/RI1.gz": [(18530, 20829, 3), (28403, 10467, 15), (43504, 14768, 17)],
    "many-weights/netmaker-3d.gr.gz": [(9970, 7212, 79), (8326, 5528, 298), (532, 1834, 1140)],
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_public_instances_have_their_published_frontier_sizes(run, name):
    cells = [{"from": a, "target": b, "expect": {"points": size}} for a, b, size in PUBLISHED[name]]
    pipeline(f"solve: {{timeout: 120}}\nmatrix: {json.dumps(cells)}", game=f"'{public_data(name)}'")
    outcome = run("--json")
    assert outcome.code == 0
    found = [(x["solver"], len(x["value"])) for x in results(outcome).values()]
    assert found == [("label-setting", size) for _, _, size in PUBLISHED[name]]
