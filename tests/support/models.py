"""Models in PRISM's language and in JANI: small ones by hand, and seeded random ones."""

import json
import random

from mwrg_core import Source
from mwrg_core.api.load import Reading, game_from_sources
from mwrg_core.model.roles import Roles

FERRY = """\
// A comment may speak of a ctmc, of rewards or of a player nobody.
smg
const int N;
const double fare;
player captain [sail], [row], [rest] endplayer
player sea [calm], [storm] endplayer
module boat
  x : [0..N] init 0;
  afloat : bool init false;
  [sail] !afloat & x<N -> (afloat'=true);
  [row] !afloat & x<N -> (x'=x+1);
  [calm] afloat -> (x'=x+1) & (afloat'=false);
  [storm] afloat -> (x'=x+1) & (afloat'=false);
  [rest] false -> true;
endmodule
label "across" = x=N;
rewards "time" !afloat : 1; [row] true : 4; [storm] true : 2; endrewards
rewards "money" [sail] true : fare; endrewards
"""
CONSTANTS = {"N": 2, "fare": "0.1"}


def read(*texts, format=None, roles=None, **options):
    """The game of a model, which may be JSON data, and of the files after it."""
    texts = [text if isinstance(text, str) else json.dumps(text) for text in texts]
    sources = [Source(name, x.encode()) for name, x in zip(("model", "extra"), texts, strict=False)]
    return game_from_sources(sources, Reading(format, options, Roles(**roles or {})))


def everything(game):
    """All that a reader decides, whatever the game's equality leaves out."""
    return {
        "vertices": list(game.vertices),
        "edges": [(x.tail, x.head, game.in_units(x.weight), x.action) for x in game.edges()],
        "roles": (game.dimensions, game.initial, game.targets),
        "player2": game.player2 - game.labels["deadlock"],
        "labels": dict(game.labels),
        "marks": (game.chance, game.faulty),
    }


def module(commands, rest="", kind="mdp"):
    return f'{kind}\nmodule m\n s : [0..2];\n{commands}\nendmodule\nlabel "goal" = s=2;\n{rest}\n'


def op(sign, *parts):
    keys = {1: ["exp"], 2: ["left", "right"], 3: ["if", "then", "else"]}[len(parts)]
    return {"op": sign, **dict(zip(keys, parts, strict=True))}


def bounded(name, high, start=0):
    kind = {"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": high}
    return {"name": name, "type": kind, **({} if start is None else {"initial-value": start})}


def transient(name, start=0):
    kind = "bool" if start is False else "real"
    return {"name": name, "type": kind, "transient": True, "initial-value": start}


def one_edge(*costs):
    """A JANI model with one edge into the goal, which has an outcome for each cost."""
    destinations = [
        {
            "location": "end",
            "probability": {"exp": 1 / len(costs)},
            "assignments": [{"ref": "cost", "value": cost}],
        }
        for cost in costs
    ]
    end = {"name": "end", "transient-values": [{"ref": "goal", "value": True}]}
    automaton = {
        "name": "a",
        "locations": [{"name": "the start"}, end],
        "initial-locations": ["the start"],
        "edges": [{"location": "the start", "destinations": destinations}],
    }
    return {
        "automata": [automaton],
        "jani-version": 1,
        "name": "m",
        "type": "mdp",
        "variables": [transient("cost"), transient("goal", False)],
        "system": {"elements": [{"automaton": "a"}]},
    }


CHANCES = [["1"], ["1"], ["0.5", "0.5"], ["0.1", "0.9"], ["0.3", "0.4", "0.3"], ["0", "1"]]


def random_prism(seed):
    """With synchronisation, renaming, formulas and chance, in what Storm reads as PRISM does."""
    chance = random.Random(seed)
    pick = chance.choice
    kind, actions = pick(["mdp", "mdp", "dtmc", "smg"]), ["", "", "go", "act", "stop", "zip"]

    def test():
        left, right = pick(["x", "y", "g", "x+y", "near"]), pick(["0", "1", "2", "N", "y"])
        return pick(
            ["true", "up", "!up", *[f"{left}{pick(['<', '<=', '=', '!=', '>='])}{right}"] * 4]
        )

    def command(own):
        action = pick(actions)
        values = ["0", "1", "2", f"min({own}+1,2)", f"max({own}-1,0)", "y", "(up ? 2 : x)"]
        others = ["", f" & (up'={test()})" * (own == "x"), " & (g'=1-g)" * (not action)]
        updates = [f"{p}:({own}'={pick(values)}){pick(others)}" for p in pick(CHANCES)]
        turn = f" & g={int(action in ('go', 'act') or (not action and own == 'y'))}" * (
            kind == "smg"
        )
        return f"  [{action}] {test()}{turn} -> {' + '.join(updates)};"

    def written(name, own, more):
        commands = "\n".join(command(own) for _ in range(chance.randint(3, 7)))
        return f"module {name}\n  {more}{own} : [0..2] init {pick('012')};\n{commands}\nendmodule"

    modules = [written("first", "x", "up : bool; "), written("second", "y", "")]
    used = [action for action in actions[2:] if f"[{action}]" in "".join(modules)]
    if has_copy := chance.random() < 0.5:
        renaming = pick(["", ", zip=zap", ", go=act, act=go"]) * (kind != "smg")
        modules.insert(pick([1, 2]), f"module copy = first [up=down, x=w{renaming}] endmodule")
    sides = [["first", *["copy"] * has_copy], ["second"]]
    for action in used:
        sides[action in ("go", "act")].append(f"[{action}]")
    players = [f"player p{n} {', '.join(side)} endplayer" for n, side in enumerate(sides)]
    amounts = ["1", "0.25", "x", "2*y+0.1"]
    items = [
        f"{pick(['', '[]', *(f'[{x}]' for x in used)])} {test()} : {pick(amounts)};"
        for _ in range(6)
    ]
    parts = [kind, "const int N = 2;", "global g : [0..1];", "formula near = max(x, g);", *modules]
    parts += [*players * (kind == "smg"), f'label "goal" = {test()} & {test()};']
    parts += [
        f'rewards "a" {" ".join(items[:3])} endrewards rewards {" ".join(items[3:])} endrewards'
    ]
    return "\n".join(parts)


def random_jani(seed):
    """With locations, local variables, synchronisation and rewards on edges and locations."""
    chance = random.Random(seed)
    pick = chance.choice
    levels = pick([[0], [0], [0, 1]])  # Storm loses edges' rewards where there are several.

    def test():
        return op(pick(["<", "≤", "≠", "≥"]), pick(["n", "g", op("+", "n", "g")]), pick([1, 2]))

    def automaton(name):
        places = ["l0", "at (home)", "l2"][: pick([1, 2, 3])]

        def edge():
            action = pick([None, "a", "b", "c"])
            extra = [{"ref": "g", "value": op("-", 1, "g"), "index": pick(levels)}] * (not action)
            paid = [{"ref": "cost", "value": pick([1, 0.5, "n"])}] * (name == "p" and levels == [0])
            values = [0, 1, 2, op("min", 2, op("+", "n", 1)), op("ite", test(), "g", 2)]
            destinations = [
                {
                    "location": pick(places),
                    "probability": {"exp": float(p)},
                    "assignments": [
                        {"ref": "n", "value": pick(values), "index": pick(levels)},
                        *extra,
                    ],
                }
                for p in pick(CHANCES)
            ]
            fields = {"guard": {"exp": pick([True, test()])}, "destinations": destinations}
            fields |= {"assignments": paid, **({"action": action} if action else {})}
            return {"location": pick(places), **fields}

        locations = [{"name": place} for place in places]
        if name == "q":
            values = [{"ref": "goal", "value": test()}, {"ref": "cost", "value": "n"}]
            pick(locations)["transient-values"] = values
        return {
            "name": name,
            "variables": [bounded("n", 2, pick([0, 1]))],
            "locations": locations,
            "initial-locations": places[:1],
            "edges": [edge() for _ in range(pick([5, 8, 10, 25 * (name == "q") + 5]))],
        }

    vectors = [["a", "a"], ["b", None], [None, "c"], ["c", "b"], ["a", "c"]]
    syncs = [{"synchronise": x, **pick([{}, *({"result": y} for y in "abc")])} for x in vectors]
    return {
        "jani-version": 1,
        "name": "random",
        "type": pick(["mdp", "mdp", "dtmc"]),
        "features": ["derived-operators"],
        "actions": [{"name": name} for name in "abc"],
        "variables": [bounded("g", 1), transient("goal", False), transient("cost")],
        "automata": [automaton("q"), automaton("p")],
        "system": {"elements": [{"automaton": x} for x in "pq"], "syncs": chance.sample(syncs, 4)},
    }
