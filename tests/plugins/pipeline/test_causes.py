"""When a guarantee is lost, the gate says why."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

from mwrg_conformance.games import random_game
from mwrg_core import Game, ImplicitGame, export, load_game, solve
from mwrg_core.api.verify import explicit
from mwrg_core.hooks.registry import default_registry
from mwrg_core.model.builder import with_edges
from mwrg_core.solving.inquiry import comparison
from mwrg_pipeline.gate.causes import causes_of
from mwrg_pipeline.gate.losses import guarantees, lost
from mwrg_pipeline.gate.memo import Memo
from support.pipelines import pipeline, write
from support.proofs import KINDS, options_for

GAME = """\
format: mwrg-game/1
dimensions: [time, energy]
initial: depot
targets: [customer]
player2: [bridge]
labels: {zone: [yard]}
edges:
  - {from: depot, to: customer, weight: [9, 1], action: ferry}
  - {from: depot, to: bridge, weight: [3, 2], action: drive}
  - {from: bridge, to: customer, weight: [1, 1], action: clear}
  - {from: bridge, to: customer, weight: [2, 1], action: queue}
  - {from: customer, to: yard, weight: [1, 1]}
"""
QUEUE = "  - {from: bridge, to: customer, weight: [2, 1], action: queue}\n"
BACK = "  - {from: bridge, to: depot, weight: [1, 0], action: shut, fault: true}\n"


@pytest.fixture
def changed(run):
    def changed(new, options="", old=GAME, file="game.yaml", game=None, flags=()):
        write(file, old)
        pipeline(f"solve: {{{options}}}\nexpect: {{no_worse_than: a.json}}", game=game or file)
        assert run("--update").code == 0
        write(file, new)
        outcome = run(*flags)
        assert outcome.code == 1
        return outcome

    return changed


def test_the_play_and_its_changed_edges_are_in_every_report(changed, monkeypatch):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    new = GAME.replace("edges:\n", "edges:\n" + QUEUE.replace("[2, 1]", "[2.5, 1]"))
    new = new.replace(QUEUE, "").replace("[3, 2]", "[4, 2]").replace("[9, 1]", "[8, 1]")
    outcome = changed(new, flags=("--junit", "a.xml", "--markdown", "a.md"))
    lines = [
        "lost: time 5, energy 3 (now: time 6.5, energy 3)",
        "the old strategy breaks on: depot -> bridge -> customer, which costs time 6.5, energy 3",
        "game.yaml:10: depot -> bridge (drive): was time 3, energy 2; is now time 4, energy 2",
        "game.yaml:8: bridge -> customer (queue): was time 2, energy 1; is now time 2.5, energy 1",
    ]
    assert [line.strip() for line in outcome.out.splitlines()[2:6]] == lines
    first, second = (line for line in outcome.err.splitlines() if line.startswith("::"))
    junit = Path("a.xml").read_text().replace("&gt;", ">")
    for text in (junit, Path("a.md").read_text(encoding="utf-8"), first):
        assert all(line in text for line in lines) and "ferry" not in text
    assert first.startswith("::error file=game.yaml,line=10,") and 'line="10"' in junit
    assert second.startswith("::error file=game.yaml,line=8,") and "(queue)" in second


@pytest.mark.parametrize(
    ("old", "new", "options", "causes"),
    [
        (GAME, GAME + BACK, "", ["bridge -> depot, a move that it has no answer to", ":13: "]),
        (
            GAME,
            GAME.replace("to: bridge", "to: yard"),
            "",
            ["(drive): was time 3, energy 2; is gone"],
        ),
        (GAME, GAME.replace("[customer]", "[yard]"), "", ["customer, which is no target now"]),
        (GAME, GAME.replace("[bridge]", "[bridge, depot]"), "", ["depot is now player 2's"]),
        (
            GAME,
            GAME.replace("[yard]", "[bridge]"),
            "avoid: zone",
            ["bridge, where the mission now"],
        ),
        (
            GAME.replace("[9, 1]", "[99, 1]") + BACK,
            GAME.replace("[9, 1]", "[99, 1]") + BACK.replace("true", "false"),
            "faults: 1",
            ["depot -> bridge -> depot -> bridge -> depot, a move", "a fault; is now time 1"],
        ),
        (
            GAME + BACK,
            GAME + BACK.replace("[1, 0]", "[1, 7]"),
            "faults: 1, goal: F (bridge & F yard)",
            [":13: bridge -> depot (shut): was time 1, energy 0, a fault; is now time 1, energy 7"],
        ),
        (
            GAME,
            GAME.replace("action: ferry", "action: ferry, penalty: 4"),
            "permissive: true",
            [":8: depot -> customer (ferry): was penalty 1 to block; is now penalty 4 to block"],
        ),
        (
            GAME + "  - {from: shed, to: customer, weight: [1, 1]}\n",
            GAME + "  - {from: shed, to: customer, weight: [1, 2]}\n",
            "all: true",
            ["lost from shed", ":13: shed -> customer: was time 1, energy 1; is now time 1"],
        ),
    ],
    ids=range(9),
)
def test_each_kind_of_change_is_named(changed, old, new, options, causes):
    out = changed(new, options, old).out
    assert all(cause in out for cause in causes), out


@pytest.mark.parametrize("format", ["json", "csv", "graphml"])
def test_the_line_is_found_in_other_formats(changed, format):
    texts = []
    for text in (GAME, GAME.replace("[2, 1]", "[77, 1]")):
        export(load_game(write("source.yaml", text)), f"game.{format}")
        texts.append(Path(f"game.{format}").read_text())
    line = texts[1].partition("77")[0].count("\n") + 1
    out = changed(texts[1], old=texts[0], file=f"game.{format}").out
    assert f"game.{format}:{line}: bridge -> customer (queue)" in out


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("a.csv", "from,to,type,w\n1,2,undirected,1\n\n3,2,undirected,5\n"),
        ("a.tntp", "~ init_node term_node length\n1 3 inf\n1 2 1\n2 3 5\n"),
        ("a.gr", "p sp 3 2\nc A comment\na 1 2 1\na 2 3 5\n"),
    ],
)
def test_rows_that_are_two_edges_or_none_do_not_shift_the_line(changed, file, text):
    game = f"{{files: {file}, from: 1, target: 3}}"
    assert f"{file}:4: 2 -> 3" in changed(text.replace("5", "6"), "", text, file, game).out


@pytest.mark.parametrize("strategies", [None, {"starts": [], "states": [["a", [0, 0]]]}])
def test_a_baseline_without_sound_strategies_still_gates(changed, run, strategies):
    changed(GAME.replace("[9, 1]", "[9, 2]"))
    data = json.loads(Path("a.json").read_text()) | {"strategies": strategies}
    write("a.json", json.dumps({key: x for key, x in data.items() if x is not None}))
    outcome = run()
    assert outcome.code == 1 and "lost: time 9" in outcome.out and "breaks on" not in outcome.out


def explanations(old, new, **options):
    """For each lost guarantee, the lines that say why."""
    before, after, memo = solve(old, **options), solve(new, **options), Memo()
    for guarantee in guarantees(before):
        memo.add(old, guarantee, before.strategy(guarantee.point))
    memo, order = Memo.from_dict(memo.to_dict()), comparison(after.question, default_registry())
    for loss in lost(after, before, default_registry()):
        yield [x.text for x in causes_of(loss, memo, new, after.question, order, lambda _: None)]


@pytest.mark.parametrize("kind", [*KINDS, "mission"])
def test_whatever_one_change_loses_is_blamed_on_it(kind):
    chance, count = random.Random(kind), 0
    for seed in range(80):
        old = random_game(seed)
        if not old.edge_count:
            continue
        edge = old.edge(chance.randrange(old.edge_count))
        rest = [number for number in range(old.edge_count) if number != edge.number]
        dearer = [[x + 3 * (n == edge.number) for n, x in enumerate(c)] for c in old.weights]
        pair = chance.choice(
            [
                (old, replace(old, weights=dearer)),
                *[(old, with_edges(old, rest))[::n] for n in (1, -1)],
            ]
        )
        pair = [with_edges(x, chance.sample(range(x.edge_count), x.edge_count)) for x in pair]
        if kind == "mission":
            goal = f"F ({chance.choice(old.vertices)} & F target)"
            pair = [game.with_mission(goal=goal) for game in pair]
        for lines in explanations(*pair, **({} if kind == "mission" else options_for(kind, old))):
            count += 1
            changes = [line for line in lines if not line.startswith("the old strategy")]
            blamed = f"{old.vertices[edge.tail]} -> {old.vertices[edge.head]}: "
            assert changes and all(line.startswith(blamed) for line in changes), (seed, lines)
    assert count > 5


def test_a_game_on_demand_is_explored_only_along_the_strategy():
    def game(cost):
        def moves(n):
            return [(n + 1, cost if n == 2 else 1), (n - 1, 1)]

        return ImplicitGame(0, moves, dimensions=["x"], is_target=lambda n: n == 4)

    before, after, memo = solve(game(1)), solve(game(5)), Memo()
    (loss,) = guarantees(before)
    part, strategy = explicit(game(1), before.strategy())
    memo.add(part, loss, strategy)
    order = comparison(after.question, default_registry())
    *_, change = causes_of(loss, memo, game(5), after.question, order, lambda _: None)
    assert change.text == "2 -> 3: was x 1; is now x 5"


def test_a_long_play_is_shortened_and_needs_no_recursion():
    def chain(cost):
        edges = [(n, n + 1, cost if n == 1500 else 1) for n in range(3000)]
        return Game.from_edges(edges, dimensions="x", initial=0, targets=[3000])

    [[play, change]] = explanations(chain(1), chain(2))
    assert "(2,989 more)" in play and change.startswith("1500 -> 1501")
