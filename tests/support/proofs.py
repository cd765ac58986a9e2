"""What the tests of proofs share: every kind of question, and who can answer it."""

import os
from dataclasses import replace
from functools import lru_cache

from mwrg_conformance import oracle
from mwrg_conformance.games import hard_games, random_game
from mwrg_core import Solver
from mwrg_core.api.solve import inquiry_into
from mwrg_core.limits.allowance import Limits
from mwrg_core.solving.choice import refusal
from mwrg_core.solving.inquiry import Method

SEEDS = int(os.environ.get("MWRG_SEEDS", "12"))
"""Random games for each kind of question. Set it higher for a long run."""
KINDS = {
    "componentwise": {},
    "lexicographic": {"order": "lexicographic"},
    "priority": {"order": "lexicographic", "priority": "last"},
    "permissive": {"permissive": True},
    "cost-first": {"permissive": True, "order": "lexicographic"},
    "penalty-first": {"permissive": True, "order": "lexicographic", "priority": "penalty"},
    "per-play": {"permissive": True, "order": "lexicographic", "per_play": True},
    "per-play-penalty-first": {
        "permissive": True,
        "order": "lexicographic",
        "per_play": True,
        "priority": "penalty",
    },
}


def games(kind, hard=True):
    """Each kind gets other games. Brute force over multi-strategies needs them smaller."""
    yield from hard_games() if hard else ()
    first = list(KINDS).index(kind) * SEEDS
    for seed in range(first, first + SEEDS):
        if KINDS[kind].get("permissive"):
            yield random_game(
                seed, (1, 2, 1, 2, 3)[seed % 5], max_vertices=(6, 5, 6, 5, 4)[seed % 5]
            )
        else:
            yield random_game(seed)


def options_for(kind, game):
    options = KINDS[kind]
    is_last = options.get("priority") == "last"
    return {**options, "priority": game.dimensions[-1]} if is_last else options


def able_solvers(game, options, bound=None):
    inquiry = inquiry_of(game, options)
    problem = replace(inquiry.problem(), bound=bound and inquiry.budget(bound))
    solvers = inquiry.registry.all(Solver)
    return [s.name for s in solvers if not s.missing() and not refusal(s, problem)]


@lru_cache(maxsize=16)
def true_value(game, question, vertex=None):
    start = game.initial if vertex is None else vertex
    return [game.in_units(x) for x in oracle.frontier(game, question, start)]


def is_within(question, point, bound):
    limits = [float("inf") if x is None else x for x in bound]
    if question.order == "componentwise":
        return all(x <= y for x, y in zip(point, limits, strict=True))
    return [point[i] for i in question.ranking] <= [limits[i] for i in question.ranking]


def truly_holds(game, question, bound):
    return any(is_within(question, point, bound) for point in true_value(game, question))


def bounds_around(value, size, chance):
    """Some points, bounds just below them, free dimensions, and a random bound."""
    bounds = [(None,) * size, tuple(chance.choice([None, *range(9)]) for _ in range(size))]
    for point in chance.sample(value, min(len(value), 2)):
        bounds.append(point)
        for i in range(size):
            if point[i] >= 1:
                bounds.append((*point[:i], point[i] - 1, *point[i + 1 :]))
    return bounds


def inquiry_of(game, options):
    return inquiry_into(game, options, Method(), Limits(), None)
