"""Pipelines for tests, and solvers that misbehave on request."""

import os
import signal
import subprocess
import sys
import textwrap
import time
from contextlib import contextmanager
from pathlib import Path

from mwrg_core import Solver, hookimpl
from support.tools import ROOT

GAME = """\
format: mwrg-game/1
dimensions: [time, energy]
initial: depot
targets: [customer]
player2: [bridge]
edges:
  - {from: depot, to: bridge, weight: [4, 2]}
  - {from: depot, to: customer, weight: [9, 1]}
  - {from: bridge, to: customer, weight: [1, 1]}
"""


def write(path, text):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def pipeline(*steps, game="game.yaml"):
    """Writes `pipeline.yaml` in the current folder, with the first step on line 4."""
    if not Path("game.yaml").exists():
        write("game.yaml", GAME)
    listed = "".join("  - " + textwrap.indent(step, "    ").lstrip() + "\n" for step in steps)
    return write("pipeline.yaml", f"format: mwrg-pipeline/1\ngame: {game}\nsteps:\n{listed}")


def doubling_game(length):
    """A game with 2**length Pareto points."""
    edges = "".join(
        f"  - {{from: {i}, to: {i + 1}, weight: {weight}}}\n"
        for i in range(length)
        for weight in ([2**i, 0], [0, 2**i])
    )
    header = "format: mwrg-game/1\ndimensions: [a, b]\ninitial: 0\n"
    return f"{header}targets: [{length}]\nedges:\n{edges}"


def statuses(outcome):
    return [step["status"] for game in outcome.json["games"] for step in game["steps"]]


def files_in(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


class Probe(Solver):
    """Solves as the default solver does, after noting the call and doing what it is told."""

    name = "probe"
    rank = -1
    orders = None
    obeys_limits = True
    options_schema = {
        "type": "object",
        "properties": {
            "log": {"type": "string"},
            "act": {"enum": ["crash", "exit", "raise", "print", "hang", "wait", "lie", "give-up"]},
        },
        "additionalProperties": False,
    }

    def solve(self, problem):
        from dataclasses import replace

        log, act = problem.options.get("log"), problem.options.get("act")
        if log:
            with open(log, "a") as file:
                print(os.getpid(), problem.threads, os.getppid(), file=file)
        if act == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        if act == "exit":
            os._exit(7)
        if act == "raise":
            raise ZeroDivisionError("oops")
        if act == "print":
            print("chatter")
            os.write(1, b"more chatter\n")
        if act == "hang":
            sum(range(10**15))  # Native code that never lets go of the interpreter.
        if act == "wait":
            wait_until(Path(f"{log}.go").exists)
        solution = problem.delegate()
        if act == "lie":
            first = solution.points[0]
            return replace(solution, points=[(0, 0)], witness=lambda _: solution.witness(first))
        return replace(solution, complete=act != "give-up")


@hookimpl
def mwrg_solvers():
    return [Probe()]


def probe(act=None, log="calls", more=""):
    """The options of a step that uses the probe."""
    options = f"log: '{Path(log).absolute()}'" + (f", act: {act}" if act else "")
    return f"{{solver: probe, solver_options: {{{options}}}, {more}}}"


def calls(log="calls"):
    """The process, the threads and the parent process of each call of the probe."""
    lines = Path(log).read_text().splitlines() if Path(log).exists() else []
    return [tuple(map(int, line.split())) for line in lines]


def environment_with_probe(folder):
    """An environment in which the probe is an installed plugin."""
    write(folder / "probe-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: probe\nVersion: 1\n")
    write(folder / "probe-1.dist-info/entry_points.txt", f"[mwrg]\nprobe = {__name__}\n")
    paths = [str(folder), str(ROOT / "tests"), os.environ.get("PYTHONPATH")]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, paths))}


@contextmanager
def started(*arguments, env, **options):
    """The command `mwrg`, in a process of its own."""
    main = "import sys; from mwrg_core.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", main, *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=env, **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.02)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")
