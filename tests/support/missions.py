"""Random missions, and an oracle that reads formulas on whole traces and builds no automaton."""

import random
from dataclasses import replace
from itertools import combinations

from mwrg_conformance.games import random_game

ATOMS = "abc"
HORIZON = 6
"""In a game with cycles, every edge costs 1 or more, and the oracle looks this far."""


def random_formula(chance, depth=3):
    """Nested tuples, as `("U", "a", ("!", "b"))`."""
    if depth == 0 or chance.random() < 0.15:
        return chance.choice([*ATOMS * 5, "true", "false"])
    kind = chance.choice(["F", "F", "F", "G", "X", "!", "U", "U", "&", "&", "|", "->", "<->"])
    return (kind, *(random_formula(chance, depth - 1) for _ in range(1 + (kind not in "FGX!"))))


def text_of(formula):
    if isinstance(formula, str):
        return formula
    kind, *parts = formula
    texts = [f"({text_of(part)})" for part in parts]
    return f"{kind} {texts[0]}" if len(parts) == 1 else f" {kind} ".join(texts)


def satisfies(trace, formula, at=0):
    """The definition of LTLf. A trace is a list of sets of atoms."""
    if isinstance(formula, str):
        return formula == "true" or formula in trace[at]
    kind, first, *rest = formula
    later = range(at, len(trace))
    if kind == "X":
        return at + 1 < len(trace) and satisfies(trace, first, at + 1)
    if kind in ("F", "G"):
        return (any if kind == "F" else all)(satisfies(trace, first, i) for i in later)
    if kind == "U":
        return any(
            satisfies(trace, rest[0], j) and all(satisfies(trace, first, i) for i in range(at, j))
            for j in later
        )
    x, y = satisfies(trace, first, at), rest and satisfies(trace, rest[0], at)
    return {"!": not x, "&": x and y, "|": x or y, "->": not x or y, "<->": x == y}[kind]


def random_mission(seed):
    """A game with a mission, and its formula or None. Odd seeds have no cycle, and free edges."""
    chance = random.Random(seed)
    game = random_game(seed, 2, acyclic=seed % 2 == 1, max_vertices=6 + 2 * (seed % 2))
    vertices = range(len(game.vertices))
    if seed % 2 == 0:
        game = replace(game, weights=([1 + w // 3 for w in game.weights[0]], game.weights[1]))
    sound = {game.tails[edge]: edge for edge in range(game.edge_count)}.values()
    between = [v in game.player2 and v > 0 and chance.random() < 0.3 for v in vertices]
    steps = [v for v in vertices if not between[v]]
    game = replace(
        game,
        labels={atom: frozenset(v for v in steps if chance.random() < 0.4) for atom in ATOMS},
        faulty=bytes(e not in sound and chance.random() < 0.7 for e in range(game.edge_count)),
        chance=bytes(between),
    )
    formula = None
    for _ in range(0 if chance.random() < 0.15 else 5):  # Most goals should take some doing.
        formula = random_formula(chance)
        if not satisfies([letter(game, 0)], formula):
            break
    mission = {
        "goal": formula and text_of(formula),
        "avoid": [f"v{v}" for v in vertices if chance.random() < 0.07],
        "faults": chance.choice([None, 0, 1, 1, 2]),
    }
    return game.with_mission(**mission), formula


def letter(game, vertex):
    return {atom for atom in ATOMS if vertex in game.labels[atom]}


def oracle(game, formula, start, permissive=False, horizon=None):
    """The frontier, or its points whose first number is at most `horizon`, by trying every play."""
    mission = game.mission

    def least(points):
        points = set(points)
        return {x for x in points if not any(y != x and all(map(int.__le__, y, x)) for y in points)}

    def values(vertex, trace, faults, spent):
        if game.vertices[vertex] in mission.avoid or (horizon is not None and spent > horizon):
            return set()
        is_step = not game.chance[vertex]
        trace = [*trace, letter(game, vertex)] if is_step else trace
        if vertex in game.targets if formula is None else is_step and satisfies(trace, formula):
            return {(0,) * (2 + permissive)}
        is_opposed, options = vertex in game.player2, {}
        for edge in game.edges_from(vertex):
            count = faults + (is_opposed and game.faulty[edge.number])
            if mission.faults is None or count <= mission.faults:
                options[edge] = values(edge.head, trace, count, spent + edge.weight[0])
        sizes = range(1, len(options) + 1)
        found = set()
        for size in sizes[-1:] if is_opposed else sizes if permissive else sizes[:1]:
            for allowed in combinations(options, size):
                blocked = sum(edge.penalty for edge in options if edge not in allowed)
                worst = {(0,) * (2 + permissive)}
                for edge in allowed:
                    step = (*edge.weight, blocked)
                    after = [tuple(map(int.__add__, x, step)) for x in options[edge]]
                    worst = least(tuple(map(max, x, y)) for x in worst for y in after)
                found |= worst
        return least(found)

    return sorted(values(start, [], 0, 0))
