"""A solver that is right, and slips that its author might make, each as an edit of its source."""

from support.plugins import registry_with_solver

SOURCE = """
import math
from mwrg_core import Solution, Witness

def solve(problem):
    game, order, bound = problem.game, problem.order, problem.bound
    vertices = range(len(game.vertices))
    edges = [game.edges_from(v) for v in vertices]
    targets = game.targets
    table = [[game.zero] if v in targets else [] for v in vertices]
    born = {(v, game.zero): [] for v in targets}

    def add(x, y):
        return tuple(a + b for a, b in zip(x, y))

    def evaluate(v):
        out = edges[v]
        options = [[add(x, e.weight) for x in table[e.head]] for e in out]
        if game.is_player1(v):
            front = order.union(options)
        else:
            front = order.intersection(options)
        front = front  # kept
        for x in front:
            if (v, x) not in born:
                born[v, x] = moves_for(v, x, out)
        return front

    def moves_for(v, x, out):
        moves = []
        for e in out:
            fit = next((y for y in table[e.head] if order.at_most(add(y, e.weight), x)), None)
            if fit is not None:
                moves.append((e.number, (e.head, fit)))
                if game.is_player1(v):
                    break
        return moves

    dirty, rounds, visits = {e.tail for v in targets for e in game.edges_to(v)}, 0, {}
    while dirty:  # rounds
        rounds, before = rounds + 1, table[problem.start]
        fronts = {v: evaluate(v) for v in sorted(dirty - targets)}
        changed = [v for v in fronts if fronts[v] != table[v]]
        for v in changed:
            table[v], visits[v] = fronts[v], visits.get(v, 0) + 1
        dirty = {e.tail for v in changed for e in game.edges_to(v)}
    points = table[problem.start]
    witness = lambda x: Witness((problem.start, x), born.get)
    return Solution(points=points, table=table, witness=witness)
"""

OUT, KEPT, LOOP = "out = edges[v]", "front  # kept", "while dirty:  # rounds"
SUM, UNION, MEET = "a + b for", "order.union(options)", "order.intersection(options)"
POINTS, CHANGED = "points = table[problem.start]", "if fronts[v] != table[v]]"


def for_player(player, edges):
    return OUT, f"out = {edges} if game.is_player1(v) == {player == 1} else edges[v]"


def pruned(beats):
    """Drops each point `x` that an earlier one `y` beats in this way."""
    return KEPT, f"[x for i, x in enumerate(front) if not any({beats} for y in front[:i])]"


MUTANTS = {
    "ignores player 2's fourth edge": for_player(2, "edges[v][:3] + edges[v][4:]"),
    "keeps player 2's edges in a mask of 32 bits": for_player(2, "edges[v][:32]"),
    "keeps player 2's edges in a mask of 64 bits": for_player(2, "edges[v][:64]"),
    "looks at 8 of player 1's edges": for_player(1, "edges[v][:8]"),
    "counts player 1's edges in a byte": for_player(1, "edges[v][: len(edges[v]) % 256 or 1]"),
    "keeps one of some parallel edges": (OUT, "out = list({e.head: e for e in edges[v]}.values())"),
    "drops player 2's loops": for_player(2, "[e for e in edges[v] if e.head != v] or edges[v]"),
    "skips player 2's lost edges": (MEET, "order.intersection([x for x in options if x])"),
    "follows 16 edges backwards": (
        "for v in targets for e in game.edges_to(v)",
        "for v in targets for e in game.edges_to(v)[:16]",
    ),
    "keeps 16 points": (KEPT, "front[:16]"),
    "keeps 100 points": (KEPT, "front[-100:]"),
    "keeps 1,024 points": (KEPT, "front[:1024]"),
    "thins a long frontier": (KEPT, "front[::2] if len(front) > 256 else front"),
    "joins 32 points of each edge": (MEET, "order.intersection([x[:32] for x in options])"),
    "joins long frontiers point by point": (
        MEET,
        "order.minimal(map(order.join, *options)) "
        f"if len(options) == 2 and len(options[0]) > 8 else {MEET}",
    ),
    "compares 4 dimensions": pruned("len(x) > 4 and all(map(int.__le__, y[:4], x[:4]))"),
    "compares 8 dimensions": pruned("len(x) > 8 and all(map(int.__le__, y[:8], x[:8]))"),
    "adds 32 dimensions": (
        f"{SUM} a, b in zip(x, y)",
        "a + b * (i < 32) for i, (a, b) in enumerate(zip(x, y))",
    ),
    "takes a long frontier in 3 dimensions for a staircase": pruned(
        "len(front) > 100 and y[1] <= x[1]"
    ),
    "merges points within a tolerance": pruned("all(map(math.isclose, x, y))"),
    "stops after 10 rounds": (LOOP, "while dirty and rounds < 10:"),
    "stops after 100 rounds": (LOOP, "while dirty and rounds < 100:"),
    "stops after 1,000 rounds": (LOOP, "while dirty and rounds < 1000:"),
    "stops when the start has stood still": (
        LOOP,
        "while dirty and not (rounds > 8 and before and before == table[problem.start]):",
    ),
    "lets a vertex improve 32 times": (
        CHANGED,
        "if fronts[v] != table[v] and visits.get(v, 0) < 32]",
    ),
    "sees a change only in a frontier's length": (CHANGED, "if len(fronts[v]) != len(table[v])]"),
    "knows 8 targets": ("targets = game.targets", "targets = frozenset(sorted(game.targets)[:8])"),
    "numbers vertices in a byte": ("for x in table[e.head]]", "for x in table[e.head % 256]]"),
    "starts at vertex 0": (POINTS, "points = table[0]"),
    "adds in floating point": (SUM, "int(float(a) + b) for"),
    "takes 10^9 for infinity": (KEPT, "[x for x in front if max(x) < 10**9]"),
    "takes a bound as strict": (
        POINTS,
        f"{POINTS}\n    points = [x for x in points if x != tuple(bound or ())]",
    ),
    "checks a bound on the frontier's ends": (
        POINTS,
        f"{POINTS}\n    points = points[:1] + points[-1:] if bound else points",
    ),
    "approximates too roughly": (
        POINTS,
        f"{POINTS}\n    points = points[::4] if problem.epsilon else points",
    ),
    "gives late points the wrong strategy": (
        "(problem.start, x), born",
        "(problem.start, x if x in points[:16] else points[0]), born",
    ),
    "answers only 8 of player 2's edges in a strategy": (
        "        return moves\n",
        "        return moves[:8]\n",
    ),
}


def registry_with_mutant(name=None):
    """The solver "trial", with this slip or with none."""
    old, new = MUTANTS[name] if name else ("", "")
    assert name is None or SOURCE.count(old) == 1
    namespace = {}
    exec(SOURCE.replace(old, new), namespace)
    return registry_with_solver(namespace["solve"], orders=None, rank=-1)
