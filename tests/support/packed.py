"""Forges packed proofs, and has the native checker and its twin each judge them alone."""

import zlib
from dataclasses import replace
from unittest.mock import patch

from mwrg_core import Move, Source, verify
from mwrg_core.documents.stored import proof_from
from mwrg_core.model.stored import revised, with_body
from mwrg_core.verifier.rules import Flaw
from mwrg_packed import native
from mwrg_packed.file import packed_file
from mwrg_packed.graph import Graph
from mwrg_packed.numbers import folded, packed
from mwrg_packed.source import axes_of
from mwrg_packed.table import Row, Table, Values


def sealed(content):
    return content + zlib.crc32(content).to_bytes(4, "little")


def reread(proof):
    return proof_from(Source("a.proof", packed_file(proof)))


def rows_of(proof):
    return [proof._body.row(vertex) for vertex in range(len(proof._body))]


def table_bytes(rows, axes):
    parts = [b"" if row is None else row_bytes(row, axes) for row in rows]
    return packed([len(parts)]) + b"".join(packed([len(part)]) + part for part in parts)


def row_bytes(row, axes):
    ranks = dict(zip(row.labels, row.ranks, strict=True))
    labels = sorted([*(label[i] for i in axes), rank] for label, rank in ranks.items())
    shared = max(ranks.values()) if len(set(ranks.values())) == 1 else 0
    numbers, last = [*(row.potential[i] for i in axes), shared, len(labels)], [0] * (len(axes) + 1)
    for label in labels:
        changes = [x - y for x, y in zip(label, last, strict=True)]
        numbers += [changes[0], *map(folded, changes[1 : -1 if shared else None])]
        last = label
    return packed(numbers)


def with_rows(proof, rows, **changes):
    """The proof with another table, whose own values it claims if it is about every vertex."""
    proof = revised(proof, **changes)
    table = Table(table_bytes(rows, axes_of(proof.question)), proof.question, proof._body.scale)
    if getattr(proof, "values", None) is not None:
        proof = revised(proof, values=Values(table, proof.values.names))
    return with_body(proof, table)


def by_twin(game, proof):
    with patch.object(native, "checker", None):
        vars(proof._body or proof).pop("_ends", None)  # It must find the rows by itself too.
        return verify(game, proof)


def by_native_checker(game, proof):
    """A doubt, which the twin would look into, counts as a flaw."""

    def doubted(*_):
        raise Flaw("in doubt")

    with (
        patch("mwrg_packed.claims.Twin", doubted),
        patch("mwrg_core.api.verify.walk", doubted),
        patch("mwrg_missions.verifying.walk", doubted),
    ):
        return verify(game, proof)


def judged(game, proof):
    """The verdict, on which the two checkers must agree."""
    verdict = by_twin(game, proof)
    if native.checker and proof._body is not None and fits_64_bits(game):
        agrees = by_native_checker(game, proof).valid == verdict.valid
        assert agrees, (game, packed_file(proof), verdict.reason)
    return verdict


def fits_64_bits(game):
    return all(sum(column) < 2**57 for column in (*game.weights, game.penalties))


def relative(game, chance):
    """A game with one change. Its true proofs are the most convincing lies."""
    vertex, edge = chance.randrange(len(game.vertices)), chance.randrange(game.edge_count or 1)
    weights, penalties, heads = list(map(list, game.weights)), list(game.penalties), [*game.heads]
    match chance.randrange(7 if game.edge_count else 2):
        case 0:
            return replace(game, player2=game.player2 ^ {vertex})
        case 1:
            return replace(game, targets=game.targets ^ {vertex})
        case 2:
            heads[edge] = vertex
        case 3:
            penalties[edge] = chance.randint(0, 4)
        case 4:
            for column in weights:
                column[edge] = 0
        case _:
            column = chance.choice(weights)
            column[edge] = max(column[edge] + chance.choice([-2, -1, 1, 2]), 0)
    return replace(game, weights=tuple(weights), penalties=penalties, heads=heads)


def nudged(point, chance, steps=(-1, 1)):
    i = chance.randrange(len(point))
    return (*point[:i], max((point[i] or 0) + chance.choice(steps), 0), *point[i + 1 :])


def mutated_rows(rows, size, chance):
    rows, zero = list(rows), (0,) * size
    vertex = chance.randrange(len(rows))
    potential, labels, ranks = rows[vertex] or Row(zero, [], [])
    labels, ranks = list(labels), list(ranks)
    place = chance.randrange(len(labels) or 1)
    label = labels[place] if labels else zero
    match chance.randrange(10):
        case 0:
            rows[vertex] = None
            return rows
        case 1:
            potential = nudged(potential, chance, (-1, 1, 1, 99))
        case 2:  # Whatever the vertex can ensure now seems to be too far away to matter.
            potential, labels, ranks = tuple(x + 99 for x in potential), [], []
        case 3:
            ranks = [chance.randint(0, len(rows) + 1) for _ in ranks]
        case 4:
            labels.append(nudged(nudged(label, chance), chance))
            ranks.append(chance.choice([0, 1, 999]))
        case 5:  # As little as a row can leave out: one point, and nothing above it.
            above = [(*label[:i], x + 1, *label[i + 1 :]) for i, x in enumerate(label)]
            del labels[place : place + 1], ranks[place : place + 1]
            above = [x for x in above if not any(all(map(int.__le__, y, x)) for y in labels)]
            labels, ranks = labels + above, ranks + [999] * len(above)
        case 6 | 7:
            del labels[place : place + 1], ranks[place : place + 1]
        case _:
            labels[place : place + 1] = [nudged(label, chance)] * bool(labels)
    rows[vertex] = Row(potential, labels, ranks)
    return rows


def mutated_strategy(game, strategy, chance):
    states = list(strategy.states)
    number = chance.randrange(len(states))
    state, moves = states[number], list(states[number].moves)
    place, following = chance.randrange(len(moves) + 1), chance.randrange(len(states))
    to = states[following].vertex
    fitting = [e.number for e in game.edges() if game.vertices[e.head] == to]
    other = (chance.choice([*fitting * 3, chance.randint(0, game.edge_count)]), to, following)
    moves[place : place + chance.randint(0, 1)] = chance.choice([[], [other], moves[:1]])
    states[number] = state._replace(moves=tuple(map(Move._make, sorted(moves))))
    start = chance.choice([strategy.start] * 9 + [following])
    return with_body(revised(strategy, start=start), Graph.of(states))
