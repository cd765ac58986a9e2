"""Valid inputs for the fuzzer to change. A sample is a dict from file name to content."""

import json
import logging
from dataclasses import replace

from mwrg_core import Exporter, Game, Subject, check, load_game, solve
from mwrg_core.hooks.calling import checked_options
from support.models import FERRY, module, one_edge, random_jani
from support.planning import RandomProblem
from support.tools import GAMES, ROOT

PAPER = [load_game(path) for path in sorted(GAMES.glob("*.yaml"))]
RICH = replace(
    Game.from_edges(
        [
            ("depot", "pont é", [4, 0.25], 3, "drive"),
            ("depot", "no", [9, 1], 0.5, 'the "ferry"'),
            ("pont é", "no", [1, 2]),
            ("pont é", "010", [0, 0]),
        ],
        dimensions=["time", "energy"],
        vertices=["island"],
        initial="depot",
        targets=["no"],
        player2=["pont é"],
        bound=[8, None],
        name="delivery",
    ),
    labels={"wet": frozenset([0, 2])},
)

WRITTEN = {
    "yaml": [
        {
            "game.yaml": """# A comment
format: mwrg-game/1
x-road: &road {weight: {time: 1e3, energy: "3"}, penalty: 010}
dimensions: [time, energy]
initial: &start 1:30
targets:
  - 'null'
bound: {time: 8}
edges:
  - <<: *road
    from: *start
    to: null
  - {<<: [*road], from: no, to: !!str 1:30, action: ferry}
"""
        },
        {"game.yaml": (GAMES / "per-play.yaml").read_text()},
    ],
    "json": [
        {
            "game.json": '{"dimensions":["a","b"],"edges":[{"from":1,"to":"\\u00e9","weight":'
            '{"b":1.50,"a":2e2}},{"to":-1,"from":"1","weight":{"b":0,"a":1e-05},"action":7}],'
            '"format":"mwrg-game/1","initial":1,"targets":["é"]}'
        }
    ],
    "dimacs": [
        {"game.gr": "c two weights\np sp 3 3\na 0 1 4 2 \nc\na 1 2 1 1 \n\na 0 2 9 0\n"},
        {"time.gr": "p sp 3 2\na 1 2 4\na 2 3 1\n", "dist.gr": "p sp 3 2\na 1 2 0.5\na 2 3 7\n"},
    ],
    "raith-ehrgott": [{"roads": "sp min 3 3\n1 1\n3 -1\n1 2 4 2\n2 3 1 1\n1 3 9 0\n"}],
    "csv": [
        {"game.csv": "Roads\n\nFrom;To;Player;time;fuel;action\na;b;1;1,5;2;go\nb;c;2;3;0,25;\n"},
        {"game.tsv": 'source\ttarget\tcost\tpenalty\n"a b"\tc\t1.5\t2\nc\tc\t0\t1\n'},
    ],
    "graphml": [
        {
            "game.graphml": """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="length" attr.type="string"><default>1</default></key>
<graph edgedefault="undirected"><node id="1"/><node id="2"/>
<edge source="1" target="2" id="0"><data key="d0">12.5</data></edge>
<edge source="2" target="2" directed="true"/></graph></graphml>
"""
        }
    ],
    "tntp": [
        {
            "roads.tntp": "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n"
            "~\tInit node\tTerm node\tlength\tfftt (min)\t;\n\t1\t2\t4\t0.5\t;\n\t2\t1\t3\t1\t;\n"
        }
    ],
    "pddl": [
        {path.name: path.read_text() for path in sorted(ROOT.glob("examples/planning/*.pddl"))},
        dict(
            zip(("domain.pddl", "problem.pddl"), RandomProblem(19, ["time"]).texts(), strict=True)
        ),
    ],
    "pgsolver": [{"game.pg": 'parity 3;\nstart 0;\n0 2 0 1,2 "a";\n1 1 1 0,2 "b";\n2 0 0 2;\n'}],
    "prism": [
        {"game.prism": FERRY.replace("N;", "N = 2;", 1).replace("fare;", "fare = 1/8;", 1)},
        {
            "game.prism": "dtmc global g : int; formula f = mod(x, 2) = 0 => g < 2 ^ 1 ? 1 : .5;\n"
            "module a x : [-1..2]; b : bool; [go] x < 2 -> f : (x'=x+1) + 1-f : (b'=!b);\n"
            "endmodule module c = a [x=y, b=d] endmodule init x = y & g = 0 & !b & !d endinit\n"
            'rewards "r" [go] true : floor(log(8, 2)) + func(max, x, 1.5) * round(y/3); endrewards',
            "game.props": 'const k = 1; label "l" = x > k; "p": Pmax=? [F<=k "l" | "deadlock"];',
        },
    ],
    "jani": [{"game.jani": json.dumps(model)} for model in (one_edge(1, 9), random_jani(4))],
    "storm": [{"game.prism": module("[] s=0 -> (s'=2);")}],
    "prism-explicit": [
        {
            "game.tra": "3:2 4 5\n0:0 0 1 1 go\n0:0 1 1 0.5\n0:0 1 2 0.5\n1:1 0 2 1\n2:0 0 2 1\n",
            "game.lab": '0="init" 1="deadlock" 2="goal"\n0: 0\n2: 2\n',
            "game.sta": "(x,b)\n0:(0,true)\n1:(1,true)\n2:(2,false)\n",
            "game.srew": "3 1\n0 1.5\n",
            "game.trew": "3 4 2\n0 0 1 4\n1 0 2 1\n",
        }
    ],
}

PIPELINE = {
    "format": "mwrg-pipeline/1",
    "game": {"files": ["game.yaml"], "from": "v4", "targets": ["v9"]},
    "steps": [
        {"id": "a", "solve": {"all": True, "timeout": 5}, "expect": {"value": [[3, 5], [5, 3]]}},
        {"id": "b", "check": {"strategy": "b.json"}, "matrix": {"bound": [[4, 4], {"time": 8}]}},
        {"id": "c", "reduce": {"using": "prune"}},
        {"solve": {"game": "c", "map_back": True, "order": "lexicographic", "priority": ["time"]}},
        {"verify": {"of": "a"}},
        {"export": {"format": "dimacs", "of": "a", "to": "a.gr", "options": {"split": True}}},
    ],
}


def encoded(files):
    return {name: text.encode() for name, text in files.items()}


def game_samples(format, registry):
    """Files written by hand, and what the exporter of the same name writes."""
    samples = list(map(encoded, WRITTEN.get(format, ())))
    for exporter in registry.all(Exporter):
        if exporter.name == format:
            logging.disable(logging.WARNING)
            for game in (RICH, *PAPER):
                parts = exporter.export(Subject(game=game), checked_options(exporter, {}))
                parts = {exporter.suffix: parts} if isinstance(parts, bytes) else parts
                read = [exporter.suffix, *[".map.json"] * (format == "dimacs")]
                samples.append({f"game{suffix}": parts[suffix] for suffix in read})
            logging.disable(logging.NOTSET)
    return samples


def pipeline_samples():
    texts = [json.dumps(PIPELINE), (ROOT / "examples/delivery/pipeline.yaml").read_text()]
    return [encoded({"pipeline.yaml": text}) for text in texts]


def answers():
    """For the paper's games and each kind of question: the game, two results and the proofs."""
    lexicographic = {"order": "lexicographic"}
    permissive = {"permissive": True}
    questions = [{}, lexicographic, permissive, permissive | lexicographic]
    for game in PAPER:
        for options in (*questions, permissive | lexicographic | {"per_play": True}):
            solved = solve(game, all_vertices=True, **options)
            failed = check(game, [0] * len(solved.question.dimensions), **options)
            proofs = [solved.strategy(), solved.certificate(), failed.counter_strategy()]
            yield game, [solved, failed], proofs
