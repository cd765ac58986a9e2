import sys
from pathlib import Path

import pytest

from support.pipelines import GAME, calls, pipeline, probe, write

FAULTS = {
    "solve: {solver: fixpiont}": 'no solver is named "fixpiont". Did you mean "fixpoint"?',
    "solve: {order: lexicografic}": 'Did you mean "lexicographic"?',
    "solve: {ordr: lexicographic}": '"ordr"',
    "sovle: {}": '"sovle"',
    "{id: nothing}": "but this one has none",
    "{solve: {}, check: {}}": "but this one has solve and check",
    "{id: first, solve: {}}": 'two steps have the id "first"',
    "solve: {solver: probe, solver_options: {act: dance}}": "dance",
    "solve: {solver_options: {a: 1}}": '"solver_options" needs "solver"',
    "solve: {solver: probe, permissive: true}": "does not answer permissive questions",
    "solve: {per_play: true}": "per-play needs a permissive question",
    "solve: {priority: [time]}": "a priority needs the lexicographic order",
    "solve: {order: lexicographic, epsilon: 0.1}": "epsilon needs the componentwise order",
    "solve: {epsilon: 0.1, certificate: c.json}": '"certificate" cannot go with "epsilon"',
    "solve: {point: [5, 3]}": '"point" needs "strategy"',
    "solve: {map_back: true}": '"map_back" needs "game"',
    "solve: {max_memory: lots}": '"lots" is not a size',
    "solve: {timeout: 0}": "timeout",
    "solve: {threads: 0}": "threads",
    "solve: {player2_file: absent.txt}": "absent.txt: no such file",
    "solve: {game: first}": '"game" must name a reduce step, but "first" is solve',
    "check: {bound: [-1, 2]}": "-1",
    "check: {bound: [soon, 2]}": "soon",
    "check: {epsilon: 1}": '"epsilon"',
    "{solve: {}, expect: {holds: true}}": '"holds" cannot be expected of solve',
    "{solve: {}, expect: {agrees_with: frist}}": 'Did you mean "first"?',
    "{id: me, solve: {}, expect: {agrees_with: me}}": 'the step "me" must come before this one',
    "{solve: {}, expect: {no_worse_than: game.yaml}}": ".json",
    "verify: {}": 'verify needs "of"',
    "verify: {of: first, from: depot}": '"from" cannot go with "of"',
    "reduce: {}": 'reduce needs "using"',
    "reduce: {using: prnue}": 'Did you mean "prune"?',
    "reduce: {using: prune, options: {hard: true}}": "hard",
    "reduce: {using: subset-sum, from: a}": "takes no game",
    "export: {of: first}": 'export needs "format"',
    "export: {to: picture.xyz}": "does not tell the format",
    "export: {format: dto}": 'Did you mean "dot"?',
    "export: {format: dot, to: pictures/}": "is not the name of a file",
    "{solve: {}, matrix: {solver: [fixpoint, fixpiont]}}": 'no solver is named "fixpiont"',
    "{solve: {}, matrix: {solvr: [fixpoint]}}": 'Did you mean "solver"?',
    "{solve: {}, matrix: {threads: [1, many]}}": "many",
    "{solve: {}, matrix: {from: []}}": "from",
    "{solve: {}, matrix: {from: [a, a]}}": "the matrix has from=a twice",
    "{solve: {from: a}, matrix: {from: [b]}}": "both in the step and in its matrix",
    "{solve: {}, matrix: [{from: a, expect: {pionts: 1}}]}": "pionts",
    "{solve: {priority: time}, matrix: {order: [lexicographic, componentwise]}}": "priority",
}


@pytest.mark.parametrize("step", FAULTS)
def test_a_fault_in_a_late_step_stops_the_run_before_its_first(run, step):
    pipeline(f"{{id: first, solve: {probe(more='strategy: s.json')}}}", step)
    outcome = run()
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.startswith("pipeline.yaml:5: ")
    assert FAULTS[step] in outcome.err
    assert not calls()
    assert not Path("mwrg-out").exists()


def test_an_error_names_the_line_of_the_matrix_value(run):
    pipeline("solve:\nmatrix:\n  solver:\n    - fixpoint\n    - nope")
    assert run().err.startswith("pipeline.yaml:8: no solver")


def test_a_matrix_of_a_billion_cells_is_refused_without_being_spelt_out(run):
    values = list(range(1, 1001))
    pipeline(f"check:\nmatrix: {{from: {values}, bound: {values}, threads: {values}}}")
    assert "pipeline.yaml:5: the matrix has 1,000,000,000 cells" in run().err


def test_cells_that_multiply_through_a_reference_count_too(run):
    values = list(range(200))
    pipeline(
        f"{{id: a, solve: , matrix: {{from: {values}}}}}",
        f"{{check: , matrix: {{bound: {values}}}, expect: {{agrees_with: a}}}}",
    )
    assert "pipeline.yaml:5: with every matrix spelt out" in run().err


def test_cells_that_pair_with_none_are_an_error(run):
    pipeline(
        "{id: a, solve: , matrix: {from: [depot]}}",
        "{solve: , matrix: {from: [bridge]}, expect: {agrees_with: a}}",
    )
    assert 'pipeline.yaml:5: no cell of "a" agrees with from=bridge' in run().err


@pytest.mark.parametrize(
    ("game", "cause"),
    [
        ("games/*.yaml", 'no file matches "games/*.yaml"'),
        ("{files: game.yaml, format: yml}", 'Did you mean "yaml"?'),
        ("{file: game.yaml}", '"file"'),
        ("[game.yaml, {files: game.yaml, from: bridge}]", 'give each a "name"'),
        ("[]", "game"),
    ],
)
def test_faults_in_the_list_of_games(run, game, cause):
    pipeline("solve:", game=game)
    outcome = run()
    assert outcome.code == 2
    assert outcome.err.startswith("pipeline.yaml:2: ")
    assert cause in outcome.err


def test_a_game_is_told_from_a_pipeline(run):
    write("pipeline.yaml", GAME)
    assert "this is a game, not a pipeline" in run().err


@pytest.mark.parametrize(
    "step",
    [
        "solve: {solver: local_module}",
        "solve: {order: 'local_module:Order'}",
        "reduce: {using: local_module.py}",
        "export: {format: local_module}",
        "solve: !!python/name:local_module.x ''",
    ],
)
def test_a_pipeline_cannot_name_code_to_import(run, step, monkeypatch):
    write("local_module.py", "open('imported', 'w').close()")
    monkeypatch.syspath_prepend(".")
    pipeline(step)
    assert run().code == 2
    assert "local_module" not in sys.modules
    assert not Path("imported").exists()


@pytest.mark.parametrize(
    "options", ["--jobs 0", "--threads 0", "--timeout 0", "--max-memory x", "--runner nope"]
)
def test_bad_flags(run, options):
    pipeline("solve:")
    outcome = run(*options.split())
    assert (outcome.code, outcome.out) == (2, "")
