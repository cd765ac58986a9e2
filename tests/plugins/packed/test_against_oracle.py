"""Every true packed proof is accepted, no proof of a false claim is, and both checkers agree.

For a long run, set `MWRG_SEEDS=1000` and give pytest `-s`, which shows the counts.
"""

import random
from collections import Counter
from functools import cache

import pytest

from mwrg_core import Certificate, CounterStrategy, Game, check, generate, solve, verify
from mwrg_core.model.stored import revised
from support.missions import oracle as mission_oracle, random_mission
from support.packed import (
    by_twin,
    judged,
    mutated_rows,
    mutated_strategy,
    nudged,
    relative,
    reread,
    rows_of,
    with_rows,
)
from support.proofs import KINDS, SEEDS, bounds_around, games, is_within, options_for, true_value
from support.tools import need_module

TRIES = 1 if SEEDS < 100 else 4
"""Forgeries of each proof."""


@pytest.fixture(autouse=True)
def _tables_come_from_the_kernel():
    need_module("mwrg_labels._kernel")


def proofs_of(game, options, chance, everywhere):
    result = solve(game, all_vertices=everywhere, **options)
    yield result.certificate()
    yield from map(result.strategy, chance.sample(result.value, min(len(result.value), 2)))
    bounds = bounds_around(result.value, len(result.question.dimensions), chance)
    for bound in chance.sample(bounds, min(len(bounds), 3)):
        checked = check(game, bound, explain=False, **options)
        yield checked.strategy() if checked.holds else checked.counter_strategy()


def is_true(game, proof, value_at):
    """`value_at(vertex)` is the oracle."""
    value = value_at(game.initial)
    if isinstance(proof, Certificate):
        names = enumerate(game.vertices if proof.values is not None else ())
        return proof.value == value and all(proof.values[x] == value_at(v) for v, x in names)
    if isinstance(proof, CounterStrategy):
        return not any(is_within(proof.question, point, proof.refutes) for point in value)
    return any(is_within(proof.question, point, proof.ensures) for point in value)


def forged(game, proof, value, chance):
    """The proof with a change or two, and with a claim that is as bold as they allow."""
    size = len(proof.question.dimensions)
    if not isinstance(proof, Certificate | CounterStrategy):
        claim = nudged(proof.ensures, chance, (-1, -1, 0))
        changed = mutated_strategy(game, proof, chance) if chance.random() < 0.7 else proof
        return revised(changed, ensures=claim)
    if proof._body is None:
        return proof
    rows = rows_of(proof)
    for _ in range(chance.choice([1, 1, 2, 3])):
        rows = mutated_rows(rows, size, chance)
    proof = with_rows(proof, rows)
    if isinstance(proof, CounterStrategy):
        return revised(proof, refutes=chance.choice([*value * 2, proof.refutes]))
    shown = sorted(map(game.in_units, proof._body.value(game.initial)))
    return revised(proof, value=chance.choice([shown, shown, shown, shown[1:], proof.value]))


def wide_game(seed):
    """Up to five weights, and rows of many points."""
    chance, size = random.Random(seed), 1 + seed % 5
    edges = [
        (tail, head, [chance.randint(0, most) for _ in range(size)], chance.randint(0, 4))
        for tail, heads, most in (("start", "abc", 1), *((x, ["goal"] * 3, 6) for x in "abc"))
        for head in heads
    ]
    roles = {"initial": "start", "targets": ["goal"], "player2": chance.choice([[], ["start"]])}
    return Game.from_edges(edges, dimensions="vwxyz"[:size], **roles)


def tally(title, counts):
    print(f"\n{title}: " + ", ".join(f"{n:,} {what}" for what, n in sorted(counts.items())))


@pytest.mark.parametrize("kind", KINDS)
def test_each_true_proof_is_accepted(kind):
    chance, counts = random.Random(kind), Counter()
    for number, game in enumerate(games(kind)):
        counts["games"] += 1
        for proof in proofs_of(game, options_for(kind, game), chance, number % 3 == 0):
            verdict = judged(game, reread(proof) if number % 4 == 0 else proof)
            assert verdict, (game, verdict.reason)
            assert is_true(game, proof, lambda v, g=game, p=proof: true_value(g, p.question, v))
            counts[verdict.kind] += proof._body is not None
    tally(kind, counts)
    assert min(counts.values()) > SEEDS / 3


@pytest.mark.parametrize("kind", KINDS)
def test_no_false_claim_is_accepted(kind):
    chance, counts = random.Random(kind), Counter()
    for number, game in enumerate([*games(kind, hard=False), *map(wide_game, range(SEEDS // 2))]):
        options = options_for(kind, game)
        question = solve(game, **options).question
        value_at = cache(lambda v, g=game, q=question: true_value(g, q, v))
        for source in (game, relative(game, chance), relative(game, chance)):
            for proof in proofs_of(source, options, chance, number % 4 == 0):
                tries = [forged(game, proof, value_at(game.initial), chance) for _ in range(TRIES)]
                for attempt in tries if source is game else [proof, *tries]:
                    verdict, truth = judged(game, attempt), is_true(game, attempt, value_at)
                    assert truth or not verdict, (game, source, verdict.reason)
                    counts["true claims" if truth else f"false {verdict.kind}"] += 1
    tally(kind, counts)
    assert len(counts) == 4


@pytest.mark.parametrize("kind", KINDS)
def test_the_checkers_agree_on_long_rows(kind):
    chance, counts = random.Random(kind), Counter()
    for seed in range(max(SEEDS // 6, 1)):
        size = chance.randint(1, 3 if KINDS[kind].get("permissive") else 5)
        game = generate("windy-grid", seed=seed, side=3, wind=0.5, dimensions=size)
        for proof in proofs_of(game, options_for(kind, game), chance, seed % 2 == 0):
            assert judged(game, proof)
            for _ in range(4):
                counts[judged(game, forged(game, proof, [], chance)).valid] += 1
    tally(kind, counts)
    assert counts[False]


@pytest.mark.parametrize("kind", ["componentwise", "permissive", "cost-first"])
def test_missions(kind):
    chance, counts, options = random.Random(kind), Counter(), KINDS[kind]
    for seed in range(1, 4 * SEEDS, 2):  # These games have no cycle, so the oracle is exact.
        game, formula = random_mission(seed)

        @cache
        def value_at(vertex, game=game, formula=formula):
            points = mission_oracle(game, formula, vertex, "permissive" in options)
            return points[:1] if "order" in options else points

        for proof in proofs_of(game, options, chance, False):
            assert judged(game, proof), seed
            assert is_true(game, proof, value_at), seed
            assert proof._body is not None
            attempt = forged(game, proof, value_at(0), chance)
            verdict, truth = by_both(game, attempt), is_true(game, attempt, value_at)
            assert truth or not verdict, seed
            counts["true claims" if truth else f"false {verdict.kind}"] += 1
        everywhere = solve(game, all_vertices=True, **options).certificate()
        assert judged(game, everywhere), seed
        values = reread(everywhere).values
        assert all(values[name] == value_at(v) for v, name in enumerate(game.vertices)), seed
    tally("missions", counts)
    assert len(counts) == 4


def by_both(game, proof):
    """Under a mission, the native checker leaves a strategy with a spare state to its twin."""
    if isinstance(proof, Certificate | CounterStrategy):
        return judged(game, proof)
    verdict = by_twin(game, proof)
    assert verify(game, proof).valid == verdict.valid
    return verdict
