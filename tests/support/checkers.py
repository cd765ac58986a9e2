"""Games and strategies for outside tools to judge, and the ways to ask those tools."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from functools import cache
from itertools import count, islice
from pathlib import Path

from mwrg_conformance.games import hard_games, random_game
from mwrg_core import Exporter, Game, Move, Question, State, Strategy, Subject, load_game, solve
from mwrg_core.hooks.registry import default_registry
from support.tools import GAMES, need_module, need_program

AWKWARD_NAMES = [
    'say "hi"',
    "*/ a /* b //",
    "line\nbreak\r\x00",
    "back\\",
    "??/",
    "#define x",
    "endmodule",
    "日本語 é\u2028",
    "=1+1",
    "<a:b>",
    "@model",
    "",
]
AWKWARD_DIMENSIONS = [
    *["min", "goal", "s", "rate", "R", "player2", "true_cost", "maxima", "int", "do", "stay1"],
    *["e0", "s0", "state", "move", "a b", "a_b", "a-b", "1st", "énergie", "時間", "費用", 'x"}\n'],
]


def subject(game, **question):
    """The game under the strategy for the middle point of its frontier; None if it is lost."""
    result = solve(game, **question)
    if not result.value:
        return None
    return Subject(game=game, strategy=result.strategy(result.value[len(result.value) // 2]))


@cache
def paper_subjects():
    found = {}
    for path in sorted(GAMES.glob("*.yaml")):
        game = load_game(path)
        for permissive in (False, True):
            result = solve(game, permissive=permissive)
            for number, point in enumerate(result.value):
                name = f"{path.stem}{'-permissive' * permissive}-{number}"
                found[name] = Subject(game=game, strategy=result.strategy(point))
    return found


@cache
def random_subjects():
    """Fifty games that player 1 wins in at least two moves. Every third is asked permissively."""
    games = ((seed, random_game(seed, max_vertices=9)) for seed in count())
    solved = ((f"random-{n}", subject(game, permissive=n % 3 == 0)) for n, game in games)
    return dict(islice(((n, s) for n, s in solved if s and len(s.strategy.states) > 2), 50))


def awkward_game():
    names, width = AWKWARD_NAMES, len(AWKWARD_DIMENSIONS)
    edges = [
        (names[i], names[i + 1], [i + d for d in range(width)], 1, names[i])
        for i in range(len(names) - 1)
    ]
    return Game.from_edges(
        edges,
        dimensions=AWKWARD_DIMENSIONS,
        initial=names[0],
        targets=[names[-1]],
        player2=names[1::2],
    )


def small_game(*edges, player2=()):
    return Game.from_edges(
        edges, dimensions=["time", "energy"], initial=edges[0][0], targets=["goal"], player2=player2
    )


@cache
def edge_subjects():
    games = {re.sub(r"\W+", "-", game.name): game for game in hard_games()}
    games["awkward-names"] = awkward_game()
    games["all-zero-dimension"] = small_game(("s", "a", [1, 0]), ("a", "goal", [2, 0]))
    games["long-decimals"] = small_game(("s", "a", ["1e-400", "0.1"]), ("a", "goal", [1, "1e400"]))
    return {name: found for name, game in games.items() if (found := subject(game))}


def chain(length):
    edges = [(n, n + 1, [1, 2]) for n in range(length)]
    game = Game.from_edges(edges, dimensions=["time", "energy"], initial=0, targets=[length])
    states = [State(str(n), (Move(n, str(n + 1), n + 1),)) for n in range(length)]
    strategy = Strategy(
        question=Question(dimensions=game.dimensions),
        ensures=(length, 2 * length),
        states=(*states, State(str(length), ())),
    )
    return Subject(game=game, strategy=strategy)


@cache
def broken_subjects():
    """Strategies with one fault each, most of them the running example's for (8, 8)."""
    sound = paper_subjects()["running-example-0"]
    game, strategy = sound.game, sound.strategy
    at = {}
    for number, state in enumerate(strategy.states):
        at.setdefault(state.vertex, []).append(number)

    def with_moves(vertex, moves):
        states = list(strategy.states)
        states[at[vertex][0]] = State(vertex, moves)
        return replace(sound, strategy=replace(strategy, states=tuple(states)))

    back = next(
        edge for edge in game.edges_from(game.vertex("v8")) if edge.head == game.vertex("v5")
    )
    multi = paper_subjects()["permissive-example-permissive-0"]
    cheap = subject(small_game(("s", "goal", ["0.01", 0])))
    return {
        "claims-to-be-free": replace(cheap, strategy=replace(cheap.strategy, ensures=(0, 0))),
        "forgets": with_moves("v4", strategy.states[at["v4"][1]].moves),
        "loops": with_moves("v8", (Move(back.number, "v5", at["v5"][0]),)),
        "stops": with_moves("v8", ()),
        "ignores-a-move-of-player-2": with_moves("v0", strategy.states[0].moves[1:]),
        "claims-too-much": replace(sound, strategy=replace(strategy, ensures=(8, 7))),
        "hides-a-penalty": replace(multi, strategy=replace(multi.strategy, ensures=(6, 11))),
    }


def write(format, subject, stem):
    """Calls the exporter itself, since `export` would refuse a broken strategy."""
    exporter = default_registry().get(Exporter, format)
    for suffix, content in exporter.export(subject, {}).items():
        Path(f"{stem}{suffix}").write_bytes(content)
    return Path(f"{stem}{exporter.suffix}")


def storm(paths):
    """For each model, the value of each property by name. One process serves them all."""
    need_module("stormpy")
    report = paths[0].with_name("storm.json")
    script = Path(__file__).with_name("storm_process.py")
    names = json.dumps([str(path) for path in paths])
    subprocess.run(
        [sys.executable, script, report], input=names, text=True, check=True, timeout=600
    )
    return {Path(name): found for name, found in json.loads(report.read_text()).items()}


def spin(path):
    """What `pan` objects to in the two runs that the model's own header asks for."""

    def run(*command):
        done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(need_program("spin"), "-a", path.name)
    run(need_program("cc"), "-O0", "-w", "-o", "pan", "pan.c")
    faults = set()
    commands = re.findall(r"^// +(\./pan [^#]*)#", path.read_text(), re.MULTILINE)
    assert len(commands) == 2
    for command in commands:
        output = run(*command.split(), "-w16")
        assert "max search depth too small" not in output
        found = set(re.findall(r"pan:\d+: (assertion violated|acceptance cycle)", output))
        assert bool(found) != ("errors: 0\n" in output), output
        faults |= found
    return faults
