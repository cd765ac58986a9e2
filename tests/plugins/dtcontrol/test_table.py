"""Real dtControl learns a tree from the table, and the tree is walked against the strategy."""

import json
import os
import re
import subprocess
from collections import Counter

import pytest

from mwrg_core import Game, InputError, Subject
from support import checkers
from support.checkers import small_game, subject
from support.tools import need_program


def grid(name_of):
    """Go east first, and then north: a tree of one test."""

    def moves(cell):
        x, y = cell
        if x < 2:
            yield (x + 1, y), 1, 1, "east"
        if y < 3:
            yield (x, y + 1), 1 if x == 2 else 9, 1, "north"

    return Game.explore(
        (-2, 0), moves, dimensions=["time"], is_target=lambda cell: cell == (2, 3), name_of=name_of
    )


def table(case, tmp_path):
    path = checkers.write("dtcontrol", case, tmp_path / "table")
    return path.read_text().splitlines(), json.loads(
        path.with_suffix(".csv.names.json").read_text()
    )


def decide(tree, values):
    while tree["children"]:
        split = tree["split"]
        assert (split["op"], split["lhs"]["coeff"]) == ("<=", 1)
        answer = json.dumps(values[split["lhs"]["var"]] <= split["rhs"])
        (tree,) = (child for child in tree["children"] if child["edge_label"] == answer)
    return {int(label) for label in tree["actual_label"]}


def test_learnt_tree_decides_as_the_strategy_does(tmp_path):
    program = os.environ.get("MWRG_DTCONTROL") or need_program("dtcontrol")
    cases = {
        **checkers.paper_subjects(),
        **checkers.random_subjects(),
        "awkward": checkers.edge_subjects()["awkward-names"],
        "grid": subject(grid(lambda cell: f"x={cell[0]},y={cell[1]}")),
    }
    cases = {
        name: case
        for name, case in cases.items()
        if any(
            s.moves and case.game.is_player1(case.game.vertex(s.vertex))
            for s in case.strategy.states
        )
    }
    assert len(cases) >= 50
    maps = {}
    for name, case in cases.items():
        checkers.write("dtcontrol", case, tmp_path / name)
        config = (tmp_path / f"{name}.csv.names.json").rename(tmp_path / f"{name}_config.json")
        maps[name] = json.loads(config.read_text())
    command = [program, "--input", *(f"{name}.csv" for name in cases), "--output", "trees"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=600)
    for name, case in cases.items():
        game, names, memory = case.game, maps[name], Counter()
        tree = json.loads((tmp_path / "trees" / "default" / name / "default.json").read_text())
        for state in case.strategy.states:
            if state.moves and game.is_player1(game.vertex(state.vertex)):
                values = [*names["x_values"][state.vertex], memory[state.vertex]]
                decisions = decide(tree, dict(zip(names["x_column_names"], values, strict=True)))
                expected = {move.edge for move in state.moves}
                if "actions" in names:
                    expected = {names["actions"].index(game.actions[edge]) for edge in expected}
                assert decisions == expected, (name, state)
            memory[state.vertex] += 1


def test_memory_tells_apart_two_decisions_at_one_vertex(tmp_path):
    lines, _ = table(checkers.paper_subjects()["running-example-0"], tmp_path)
    assert lines[:2] == ["#NON-PERMISSIVE", "#BEGIN 2 1"]
    at_v4 = sorted(line for line in lines if line.startswith("4,"))
    assert at_v4 in (["4,0,7", "4,1,8"], ["4,0,8", "4,1,7"])


def test_multi_strategy_has_a_row_for_each_allowed_move(tmp_path):
    game = small_game(("s", "goal", [1, 1]), ("s", "goal", [1, 1]))
    lines, names = table(subject(game, permissive=True), tmp_path)
    assert lines == ["#PERMISSIVE", "#BEGIN 2 1", "0,0,0", "0,0,1"]
    assert names["x_column_names"] == ["vertex", "memory"]


@pytest.mark.parametrize(
    ("name_of", "columns", "first_row"),
    [
        (str, ["x_0", "x_1"], "-2,0,0,0"),
        (lambda c: f"x={c[0]},y={c[1]},lit=true", ["x", "y", "lit"], "-2,0,1,0,0"),
        (lambda c: f"room-{c[0] + 2}-{c[1]}", ["x_0", "x_1"], "0,0,0,0"),
        (lambda c: f"{'0' * (c[0] + 3)}{c[1]}", ["vertex"], "0,0,0"),
        (lambda c: f"{c[0] + 9_000_002},{c[1]}", ["vertex"], "0,0,0"),
        (lambda c: "abcde"[c[0]] + str(c[1]), ["vertex"], "0,0,0"),
    ],
)
def test_numbers_in_names_become_the_variables(tmp_path, name_of, columns, first_row):
    lines, names = table(subject(grid(name_of)), tmp_path)
    assert names["x_column_names"] == [*columns, "memory"]
    assert names["actions"] == ["east", "north"]
    assert lines[2] == first_row


def test_table_holds_numbers_only(tmp_path):
    lines, _ = table(checkers.edge_subjects()["awkward-names"], tmp_path)
    assert all(re.fullmatch(r"\d+,\d+,\d+", line) for line in lines[2:])


def test_table_without_a_decision_is_refused(tmp_path):
    game = small_game(("s", "goal", [1, 1]), player2=["s"])
    with pytest.raises(InputError, match="needs a strategy"):
        table(Subject(game=game), tmp_path)
    with pytest.raises(InputError, match="player 1 never moves"):
        table(subject(game), tmp_path)
