"""A checker that follows docs/proofs.md word for word, and uses none of mwrg's, agrees with it."""

import io
import json
import random
import zlib
from itertools import accumulate, combinations, product
from math import inf
from operator import add, le

import pytest

from mwrg_core import check, reduce, solve, verify
from mwrg_packed.file import packed_file
from support.missions import random_mission
from support.packed import mutated_rows, relative, rows_of, with_rows
from support.proofs import KINDS, games, options_for
from support.tools import need_module


def number(stream):
    byte = stream.read(1)[0]
    return byte if byte < 128 else byte - 128 + 128 * number(stream)


def change(stream):
    half, is_odd = divmod(number(stream), 2)
    return -half - 1 if is_odd else half


def part(stream):
    return stream.read(number(stream))


def opened(data):
    assert zlib.crc32(data[:-4]) == int.from_bytes(data[-4:], "little")
    stream = io.BytesIO(data[:-4])
    assert stream.readline() == b"mwrg-proof/1\n"
    return json.loads(stream.readline()), stream


def row(data, size):
    stream = io.BytesIO(data)
    potential, shared = [number(stream) for _ in range(size)], number(stream)
    label, rank, ranks = (0,) * size, 0, {}
    for _ in range(number(stream)):
        label = plus(label, [number(stream), *(change(stream) for _ in range(size - 1))])
        ranks[label] = rank = shared or rank + change(stream)
    return potential, ranks


def plus(x, y):
    return tuple(map(add, x, y))


def is_valid_table(game, data):
    header, body = opened(data)
    names, permissive = header["dimensions"], header["permissive"]
    ranking = [names.index(name) for name in header["priority"] or names]
    is_lexicographic = header["order"] == "lexicographic"
    is_total = (is_lexicographic and not permissive) or header["per_play"] or len(names) == 1
    axes, zero = ranking if is_total else range(len(names)), (0,) * len(names)
    parts = [part(body) for _ in range(number(body))]
    rows = {vertex: row(x, len(names)) for vertex, x in enumerate(parts) if x}

    def arranged(point):
        return tuple(inf if point[i] is None else point[i] for i in axes)

    def covers(x, y):
        return x <= y if is_total else all(map(le, x, y))

    def at_most(x, y):
        if is_lexicographic and not is_total:
            return [x[i] for i in ranking] <= [y[i] for i in ranking]
        return covers(x, y)

    def one_round(vertex, options):
        if game.is_target(vertex):
            yield zero
        sizes = range(1, len(options) + 1)
        sizes = sizes[-1:] if vertex in game.player2 else sizes if permissive else sizes[:1]
        for edges in (x for size in sizes for x in combinations(options, size)):
            blocked = arranged([*zero[1:], sum(e.penalty for e in options if e not in edges)])
            for chosen in product(*map(options.get, edges)):
                most = max(chosen) if is_total else tuple(map(max, zero, *chosen))
                yield plus(most, blocked) if permissive else most

    value = [*map(arranged, header.get("value", ()))]

    def is_beyond(x):
        if "refutes" in header:
            return not at_most(x, arranged(header["refutes"]))
        return any(at_most(point, x) for point in value)

    if game.initial not in rows or any(rows[game.initial][0]):
        return False
    labels = rows[game.initial][1]
    least = [x for x in labels if not any(y != x and at_most(y, x) for y in labels)]
    facts = [all(map(is_beyond, labels)) if "refutes" in header else sorted(value) == least]
    for vertex, (h, labels) in rows.items():
        edges = [] if game.is_target(vertex) else game.edges_from(vertex)
        weights = {edge: arranged([*edge.weight, 0]) for edge in edges}
        options = {edge: {} for edge in edges}
        facts += [not covers(x, y) for x, y in combinations(labels, 2)]
        for edge, w in weights.items():
            if edge.head not in rows:
                facts.append(is_beyond(plus(h, w)))
                continue
            facts += map(le, rows[edge.head][0], plus(h, w))
            options[edge] = {plus(x, w): -1 if any(w) else r for x, r in rows[edge.head][1].items()}
        for x in one_round(vertex, options):
            facts.append(any(covers(label, x) for label in labels) or is_beyond(plus(x, h)))
        for label, rank in labels.items() if "value" in header else ():
            usable = {e: [x for x in xs if x != label or xs[x] < rank] for e, xs in options.items()}
            facts.append(any(covers(x, label) for x in one_round(vertex, usable)))
    return all(facts)


@pytest.mark.parametrize("kind", KINDS)
def test_tables(kind):
    need_module("mwrg_labels._kernel")
    chance, verdicts = random.Random(kind), set()
    for game in games(kind, hard=False):
        options = options_for(kind, game)
        for source in (game, relative(game, chance)):
            certificate = solve(source, **options).certificate()
            size = len(certificate.question.dimensions)
            checked = check(source, [3] * size, explain=False, **options)
            for proof in [certificate, *([] if checked.holds else [checked.counter_strategy()])]:
                for tried in (proof, with_rows(proof, mutated_rows(rows_of(proof), size, chance))):
                    valid = verify(game, tried).valid
                    assert is_valid_table(game, packed_file(tried)) == valid, (game, rows_of(tried))
                    verdicts.add(valid)
    assert verdicts == {True, False}


def test_a_missions_table_is_about_its_reduced_game():
    need_module("mwrg_labels._kernel")
    for seed in range(20):
        game = random_mission(seed)[0]
        if game.mission:
            data = packed_file(solve(game).certificate())
            assert is_valid_table(reduce("mission", game).game, data)


def test_graphs():
    for game in games("permissive", hard=False):
        result = solve(game, permissive=True)
        for strategy in map(result.strategy, result.value):
            _, body = opened(packed_file(strategy))
            names, columns = json.loads(part(body)), []
            for data in (part(body) for _ in range(4)):
                stream, count = io.BytesIO(data), sum(byte < 128 for byte in data)
                columns.append([*accumulate(change(stream) for _ in range(count))])
            moves = [move for state in strategy.states for move in state.moves]
            assert [names[place] for place in columns[0]] == [x.vertex for x in strategy.states]
            assert columns[1] == [len(state.moves) for state in strategy.states]
            assert columns[2:] == [[move.edge for move in moves], [move.next for move in moves]]
