import os
import pickle
import sys
from pathlib import Path

import pytest

import mwrg_core
from mwrg_pipeline.execute import cache
from support import pipelines
from support.pipelines import GAME, calls, files_in, pipeline, probe, write
from support.plugins import write_package


@pytest.fixture
def run(mwrg, monkeypatch):
    """With the probe as one of mwrg's own solvers, since no other's answers are kept."""
    registry = mwrg_core.Registry(pipelines)
    own = registry._origins[id(registry.get(mwrg_core.Solver, "fixpoint"))]
    registry._origins[id(registry.get(mwrg_core.Solver, "probe"))] = own
    monkeypatch.setattr("mwrg_pipeline.run.default_registry", lambda: registry)
    return lambda *options: mwrg("run", "pipeline.yaml", *options)


def entries():
    return list(Path(os.environ["MWRG_CACHE"]).iterdir())


def test_a_rerun_solves_nothing_and_gives_the_same_bytes(run):
    pipeline(
        f"{{id: a, solve: {probe(more='strategy: s.json, certificate: c.json')}}}",
        f"check: {probe(more='bound: [4, 4], strategy: counter.json')}",
        "export: {of: a, point: [9, 1], to: a.dot}",
    )
    first, count = run("--json").out, len(calls())
    assert run("--json", "--out", "again").out == first
    assert len(calls()) == count
    assert files_in("again") == files_in("mwrg-out")


def test_a_proof_that_the_entry_lacks_is_added_to_it(run):
    pipeline(f"solve: {probe()}")
    run()
    pipeline(f"solve: {probe(more='strategy: s.json')}")
    assert run().code == run().code == 0
    assert len(calls()) == 2


def test_no_cache_neither_reads_nor_writes(run):
    pipeline(f"solve: {probe()}")
    run("--no-cache")
    assert not entries()
    run()
    run("--no-cache")
    assert len(calls()) == 3


def test_the_key_is_the_content_and_not_the_time_or_the_place(run, mwrg):
    pipeline(f"solve: {probe()}")
    run()
    write("moved/game.yaml", GAME)
    pipeline(f"solve: {probe(more='threads: 1, timeout: 600')}", game="moved/game.yaml")
    run()
    assert len(calls()) == 1
    before = os.stat("moved/game.yaml")
    write("moved/game.yaml", GAME.replace("[9, 1]", "[8, 1]"))
    os.utime("moved/game.yaml", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert run("--json").json["games"][0]["steps"][0]["result"]["value"] == [[5, 3], [8, 1]]


def test_the_key_has_the_options_of_the_step_and_of_the_game(run):
    variants = [
        ("", "game.yaml"),
        ("from: bridge", "game.yaml"),
        ("order: lexicographic", "game.yaml"),
        ("all: true", "game.yaml"),
        ("epsilon: 1", "game.yaml"),
        ("player2_file: p2.txt", "game.yaml"),
        ("player2_file: p2.txt", "game.yaml"),
        ("", "{files: game.yaml, player2_file: p2.txt}"),
        ("", "{files: game.yaml, player2_file: p2.txt}"),
    ]
    for number, (more, game) in enumerate(variants):
        write("p2.txt", ["depot", "customer"][number % 2])
        pipeline(f"solve: {probe(more=more)}", game=game)
        assert run().code == 0
        assert len(calls()) == number + 1


def test_a_hit_is_shown(run):
    pipeline("solve:", "check: {bound: [5, 3]}")
    assert "cache" not in run().out
    assert run().out.count("(cached)") == 2
    assert "2 answers came from the cache" in run("--quiet").err


def test_the_key_has_all_of_mwrgs_own_code(run, monkeypatch):
    monkeypatch.setattr("sysconfig.get_path", lambda _: str(Path("site").absolute()))
    pipeline("solve:")
    for text in ("", "# mended"):
        write("site/mwrg_library/deep/helper.py", text)
        assert ["(cached)" in run().out for _ in range(2)] == [False, True]


PLUGINS = {
    "solver": (
        "solve: {solver: mine, trust_solver: true}",
        "Solver",
        "def solve(self, problem): return Solution(points=[(helper(), 0)])",
    ),
    "default solver": (
        "solve: {trust_solver: true}",
        "Solver",
        "rank = 999\n    def solve(self, problem): return Solution(points=[(helper(), 0)])",
    ),
    "reader": (
        "solve:",
        "Reader",
        "def recognises(self, source): return True\n"
        "    def read(self, sources, options): return game_of(helper())",
    ),
    "reduction": (
        "{id: r, reduce: {using: mine}}|solve: {game: r}",
        "Reduction",
        "def reduce(self, original, options): return game_of(helper()), Back()",
    ),
}
PLUGIN = """\
from mwrg_core import *

def helper():
    import helper_of_mine
    return helper_of_mine.COST

def game_of(cost):
    return Game.from_edges([(0, 1, [cost, 0])], dimensions="ab", initial=0, targets=[1])

class Back(WayBack):
    def question(self, asked, bound, all_vertices): return asked

class Mine({kind}):
    name = "mine"
    {body}

@hookimpl
def mwrg_{hook}s(): return [Mine()]
"""


@pytest.mark.parametrize("plugin", PLUGINS)
def test_a_change_to_a_plugins_helper_gives_no_stale_answer(mwrg, monkeypatch, plugin):
    steps, kind, body = PLUGINS[plugin]
    write_package(Path("site"), "edited", PLUGIN.format(kind=kind, body=body, hook=kind.lower()))
    monkeypatch.syspath_prepend(Path("site").absolute())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    write("a.mine", GAME)
    file = pipeline(*steps.split("|"), game="a.mine" if plugin == "reader" else "game.yaml")
    try:
        for cost in (1, 2):
            write("site/helper_of_mine.py", f"COST = {cost}")
            step = mwrg_core.run(file, registry=mwrg_core.Registry()).steps[-1]
            assert (step.result.value, step.cached) == ([(cost, 0)], False)
    finally:
        del sys.modules["edited"]


def test_a_plugin_that_has_no_hand_in_an_answer_leaves_it_cached(mwrg):
    file, registry = pipeline("solve:"), mwrg_core.Registry(pipelines)
    assert [mwrg_core.run(file, registry=registry).steps[0].cached for _ in "ab"] == [False, True]


def sealed(entry, content):
    return cache.digest(entry.name, content).encode() + b"\n" + content


@pytest.mark.parametrize(
    "damage",
    [
        lambda entry, data: b"",
        lambda entry, data: data[:-20],
        lambda entry, data: data.replace(b"[9, 1]", b"[8, 1]"),
        lambda entry, data: sealed(entry.with_name("other"), data.partition(b"\n")[2]),
        lambda entry, data: sealed(entry, b"[]"),
        lambda entry, data: sealed(entry, b'{"result": "{}"}'),
        lambda entry, data: sealed(entry, pickle.dumps({"result": 1})),
        lambda entry, data: sealed(entry, data.partition(b"\n")[2].replace(b"states", b"stats")),
    ],
)
def test_a_damaged_entry_is_recomputed_and_replaced(run, damage):
    pipeline(f"solve: {probe(more='strategy: s.json')}")
    first = run("--json").out
    [entry] = entries()
    entry.write_bytes(damage(entry, entry.read_bytes()))
    assert run("--json").out == run("--json").out == first
    assert len(calls()) == 2


@pytest.mark.parametrize("act", ["give-up", "raise"])
def test_partial_results_and_errors_are_not_cached(run, act):
    pipeline(f"solve: {probe(act)}")
    assert run().code > 2
    assert not entries()


def test_a_cache_that_cannot_be_written_costs_one_note(run, monkeypatch):
    monkeypatch.setenv("MWRG_CACHE", str(write("a-file", "") / "cache"))
    pipeline("solve:", "solve: {from: bridge}")
    outcome = run()
    assert (outcome.code, outcome.err.count("note: the cache")) == (0, 1)


def test_a_full_cache_drops_its_oldest_entries_and_no_other_file(run, monkeypatch):
    pipeline("solve:")
    run()
    [old] = entries()
    other = write(old.with_name("notes.txt"), "mine" * 1000)
    for file in (old, other):
        os.utime(file, (0, 0))
    monkeypatch.setattr(cache, "MAX_BYTES", old.stat().st_size * 3 // 2)
    pipeline("solve: {from: bridge}")
    run()
    assert (len(entries()), old.exists(), other.exists()) == (2, False, True)
