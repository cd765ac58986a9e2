import json
import os
import pty
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from mwrg_core import Command, Game, Registry, export
from support.plugins import MWRG
from support.tools import GAMES

PAPER = GAMES / "running-example.yaml"
COMMANDS = [command.name for command in Registry().all(Command) if " " not in command.name]


def write_game(edges, **roles):
    roles = {"initial": "s", "targets": ["goal"], "vertices": ["s", "goal"], **roles}
    return export(Game.from_edges(edges, dimensions=["a", "b"], **roles), "game.json")[0]


def test_solve_prints_a_table_in_the_games_own_names(mwrg):
    assert mwrg("solve", PAPER, "--from", "v4") == (
        0,
        "Pareto frontier from v4: 2 points\n  time  energy\n     3       5\n     5       3\n",
        "",
    )


def test_json_says_which_question_it_answers_and_holds_no_times(mwrg):
    assert mwrg("solve", PAPER, "--from", "v4", "--solver", "fixpoint", "--json").json == {
        "format": "mwrg-result/1",
        "order": "componentwise",
        "priority": [],
        "permissive": False,
        "per_play": False,
        "solver": "fixpoint",
        "dimensions": ["time", "energy"],
        "from": "v4",
        "value": [[3, 5], [5, 3]],
        "complete": True,
    }
    assert {"read_seconds", "solve_seconds"} <= set(
        mwrg("solve", PAPER, "--json", "--stats").json["stats"]
    )


def test_trace_shows_a_column_for_each_round(mwrg):
    header, first, *_ = mwrg("solve", PAPER, "--trace").out.splitlines()
    assert header.split()[-2:] == ["round", "4"]
    assert first.split() == ["v0", "-", "-", "-", "-", "(8,8)"]


def test_cannot_win_is_said_in_words_and_is_no_failure(mwrg):
    game = write_game([("s", "s", [0, 0])])
    outcome = mwrg("solve", game, "--all", "--strategy", "s.json")
    assert outcome.code == 0 and not Path("s.json").exists() and "not written" in outcome.err
    assert "cannot force a target from s" in outcome.out and "cannot win" in outcome.out
    assert mwrg("solve", game, "--all", "--json").json["values"] == {"s": [], "goal": [[0, 0]]}


@pytest.mark.parametrize(
    ("bound", "code"), [("5,5", 1), ("0,10", 0), ("a=0", 0), ("b=9.99,a=9.99", 1), ("null,0", 0)]
)
def test_check_exits_1_for_a_bound_between_two_points(mwrg, bound, code):
    game = write_game([("s", "goal", [0, 10]), ("s", "goal", [10, 0])])
    assert mwrg("check", game, "--bound", bound, "--strategy", "proof.json").code == code
    assert json.loads(Path("proof.json").read_text())["player"] == 1 + code
    assert mwrg("verify", game, "proof.json").code == 0


def test_a_failed_check_says_by_how_much_and_how(mwrg):
    lines = mwrg("check", PAPER, "--bound", "7,8").out.splitlines()
    assert lines[0] == "FAILED  player 1 cannot ensure time <= 7, energy <= 8"
    assert lines[1].strip() == "nearest ensured value: time 8, energy 8 (time is over by 1)"
    assert lines[2].strip().startswith("player 2 wins with: v0 -> v1 -> v4")


def test_point_picks_the_strategy_and_the_result_gives_its_memory(mwrg):
    solved = mwrg(
        "solve", PAPER, "--from", "v4", "--strategy", "s.json", "--point", "5,3", "--json"
    )
    assert solved.json["memory"] == 1
    assert json.loads(Path("s.json").read_text())["ensures"] == [5, 3]
    assert mwrg("solve", PAPER, "--strategy", "t.json", "--point", "1,1").code == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["slove"], 'Did you mean "solve"'),
        (["solve"], "required: GAME"),
        (["solve", "nothing.yaml"], "nothing.yaml"),
        (["solve", PAPER, "--solver", "fixpiont"], 'Did you mean "fixpoint"'),
        (["solve", PAPER, "--solver", "fixpoint", "--permissive"], "permissive"),
        (["solve", PAPER, "--from", "v44"], 'Did you mean "v4"'),
        (["solve", PAPER, "--point", "8,8"], "--strategy"),
        (["solve", PAPER, "--epsilon", "-1"], "negative"),
        (["solve", PAPER, "--epsilon", "0.1", "--certificate", "c.json"], "no certificate"),
        (["solve", PAPER, "--threads", "0"], "threads"),
        (["solve", PAPER, "--timeout", "nan"], "timeout"),
        (["solve", PAPER, "--max-memory", "lots"], "not a size"),
        (["check", PAPER], "no bound"),
        (["check", PAPER, "--bound", "8"], "2 dimensions (time, energy)"),
        (["check", PAPER, "--bound", "tim=8"], 'Did you mean "time"'),
        (["check", PAPER, "--bound", "time=8,time=9"], "twice"),
        (["check", PAPER, "--bound", "8,8", "--epsilon", "1"], "always exact"),
        (["export", PAPER, "--out", "game.unheard"], "does not tell the format"),
    ],
)
def test_bad_usage_gets_exit_2_and_one_line(mwrg, arguments, cause):
    outcome = mwrg(*arguments)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(mwrg, command):
    outcome = mwrg(command, "--help")
    assert outcome.code == 0 and f"usage: mwrg {command}" in outcome.out


@pytest.mark.parametrize("command", [["solve", "--strategy"], ["export", "--to", "dot", "--out"]])
def test_an_output_never_replaces_the_game(mwrg, command):
    game = write_game([("s", "goal", [1, 1])])
    before = game.read_bytes()
    assert mwrg(command[0], game, *command[1:], game).code == 2
    assert game.read_bytes() == before


def test_a_name_cannot_steer_the_terminal(mwrg):
    assert "\\x1b[2J" in mwrg("solve", write_game([("\x1b[2J", "goal", [1, 1])]), "--all").out


def test_the_bytes_do_not_depend_on_threads_hashing_or_locale(mwrg):
    assert mwrg("generate", "windy-grid", "--side", 12, "--seed", 1, "--out", "g.json").code == 0
    outputs = set()
    for threads, locale in (("1", "C"), ("2", "C.UTF-8")):
        options = ["--json", "--threads", threads, "--strategy", "s.json"]
        environment = {**os.environ, "PYTHONHASHSEED": threads, "LC_ALL": locale}
        printed = subprocess.check_output([*MWRG, "solve", "g.json", *options], env=environment)
        outputs.add((printed, Path("s.json").read_bytes()))
    assert len(outputs) == 1


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    ran = subprocess.run([*MWRG, "plugins"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ran.returncode, ran.stderr) == (141, b"")


def test_a_full_disk_is_reported_without_a_traceback():
    with open("/dev/full", "wb") as full:
        ran = subprocess.run([*MWRG, "plugins"], stdout=full, stderr=subprocess.PIPE)
    assert (ran.returncode, ran.stderr) == (2, b"No space left on device\n")


def test_long_work_shows_progress_on_a_terminal(mwrg):
    edges = [(i, i + 1, weight) for i in range(40) for weight in ([2**i, 0], [0, 2**i])]
    game = write_game(edges, initial=0, targets=[40])
    screen, terminal = pty.openpty()
    command = [*MWRG, "solve", game, "--solver", "fixpoint", "--timeout", "3"]
    environment = {**os.environ, "TERM": "xterm"}
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    with suppress(OSError):
        shown = os.read(screen, 10_000)
    os.close(screen)
    assert b"round " in shown and shown.endswith(b"\r\x1b[K")


def test_options_may_stand_between_file_names(mwrg):
    assert mwrg("solve", PAPER, "--from", "v4", "--strategy", "s.json").code == 0
    assert mwrg("verify", PAPER, "--from", "v4", "s.json").code == 0


def test_the_bare_command_lists_every_command(mwrg):
    assert mwrg().code == 2
    assert all(f"\n  {command} " in mwrg("--help").out for command in COMMANDS)
    assert mwrg("--version").out.startswith("mwrg 0.")
