"""Fuzzes the readers behind the checksum. `MWRG_SEEDS` makes the run longer."""

import random
from collections import Counter

import pytest

from mwrg_core import InputError, Strategy, check, generate, solve, verify
from mwrg_core.model.stored import with_body
from mwrg_packed.graph import Graph
from mwrg_packed.numbers import Cursor, packed
from mwrg_packed.table import Table
from support.packed import by_twin
from support.proofs import KINDS, games, options_for
from support.tools import need_module

EXTREMES = [2**bits + step for bits in (7, 31, 32, 59, 60, 61, 62, 63, 64) for step in (-2, -1, 0)]


def numbers_in(part):
    cursor, numbers = Cursor(part), []
    while cursor.place < len(part):
        numbers.append(cursor.number())
    return numbers


def damaged(body, chance):
    """Mostly the parts keep their right lengths, so that the damage reaches further in."""
    content, is_table = memoryview(body.content), isinstance(body, Table)
    cursor = Cursor(content)
    count = cursor.number() if is_table else 5
    parts = [numbers_in(cursor.part()) for _ in range(count)]
    for _ in range(chance.choice([1, 1, 2, 4])):
        part, place = chance.choice(parts), chance.randrange(1000)
        place %= len(part) or 1
        number = chance.choice([chance.randrange(4), chance.randrange(60), chance.choice(EXTREMES)])
        added, removed = chance.choice([(1, 1)] * 6 + [(1, 0), (0, 1), (0, 99), (9, 0)])
        part[place : place + removed] = [number] * added
    data = bytearray(packed([count] * is_table))
    for part in map(packed, parts):
        data += packed([len(part)]) + part
    if chance.random() < 0.2:
        place, spare = chance.randrange(len(data)), chance.choice([b"", b"\x80" * 12, b"\xff"])
        data[place : place + chance.choice([0, 1, 1, 999])] = spare
    return bytes(data)


def outcome(judge, game, proof, content):
    try:
        if isinstance(proof, Strategy):
            body = Graph.read(memoryview(content))
        else:
            body = Table(content, proof.question, game.scale)
        return "valid" if judge(game, with_body(proof, body)) else "invalid"
    except InputError:
        return "malformed"


@pytest.mark.parametrize("kind", KINDS)
def test_damage_gives_a_verdict_or_an_input_error_and_the_twin_agrees(kind):
    need_module("mwrg_labels._kernel")
    chance, counts = random.Random(kind), Counter()
    for seed, game in enumerate(games(kind, hard=False)):
        if seed % 6 == 0:
            size = chance.randint(1, 3 if KINDS[kind].get("permissive") else 5)
            game = generate("windy-grid", seed=seed, side=2, wind=0.5, dimensions=size)
        options = options_for(kind, game)
        result = solve(game, **options)
        checked = check(game, [3] * len(result.question.dimensions), explain=False, **options)
        proofs = [result.certificate(), *map(result.strategy, result.value[:1])]
        for proof in [*proofs, *([] if checked.holds else [checked.counter_strategy()])] * 4:
            content = damaged(proof._body, chance)
            found = outcome(verify, game, proof, content)
            is_valid = outcome(by_twin, game, proof, content) == "valid"
            assert (found == "valid") == is_valid, (game, proof, content)
            counts[found] += 1
    print(f"\n{kind}: {dict(counts)}")
    assert len(counts) == 3
