"""Both ways: every true proof is accepted, and no proof of a false claim is."""

import random
from dataclasses import replace

import pytest

from mwrg_core import CounterStrategy, Game, Move, State, check, solve, verify
from support.proofs import (
    KINDS,
    SEEDS,
    able_solvers,
    bounds_around,
    games,
    inquiry_of,
    is_within,
    options_for,
    true_value,
    truly_holds,
)


def accepted(game, proof):
    verdict = verify(game, proof)
    assert verdict, (game, verdict.reason)
    return proof


@pytest.mark.parametrize("kind", KINDS)
def test_every_solvers_proofs_are_accepted(kind):
    chance = random.Random(kind)
    for game in games(kind):
        options = options_for(kind, game)
        solvers = able_solvers(game, options)
        assert solvers
        for solver in solvers:
            result = solve(game, solver=solver, **options)
            value = true_value(game, result.question)
            assert accepted(game, result.certificate()).value == value
            for point in value:
                assert accepted(game, result.strategy(point)).ensures == point
        everywhere = solve(game, solver=chance.choice(solvers), all_vertices=True, **options)
        accepted(game, everywhere.certificate())
        for bound in bounds_around(value, len(result.question.dimensions), chance):
            for solver in able_solvers(game, options, bound):
                result = check(game, bound, solver=solver, explain=False, **options)
                assert result.holds == any(is_within(result.question, x, bound) for x in value)
                accepted(game, result.strategy() if result.holds else result.counter_strategy())


def wide_game(chance, dimensions):
    """Three edges into choices between costs that pull against each other."""
    edges = [("start", fork, [0] * dimensions, chance.randint(1, 4)) for fork in "abc"]
    for fork in "aabbcc":
        edges.append((fork, "goal", [chance.randint(0, 9) for _ in range(dimensions)]))
    roles = {"initial": "start", "targets": ["goal"], "player2": chance.choice([[], ["start"]])}
    return Game.from_edges(edges, dimensions="xyz"[:dimensions], **roles)


@pytest.mark.parametrize("kind", KINDS)
def test_a_row_that_overstates_any_one_point_is_refused(kind):
    chance = random.Random(kind)
    for seed in range(SEEDS):
        game = wide_game(chance, 1 + seed % 3)
        question = inquiry_of(game, options_for(kind, game)).question
        of_rows = (
            replace(question, order="componentwise", priority=())
            if question.by_worst_sums
            else question
        )
        table = {name: true_value(game, of_rows, v) for v, name in enumerate(game.vertices)}
        zero = (0,) * len(question.dimensions)
        proof = CounterStrategy(question=question, refutes=zero, start="start", table=table)
        assert "one more round" not in verify(game, proof).reason
        for point in table["start"]:
            above = [(*point[:i], x + 1, *point[i + 1 :]) for i, x in enumerate(point)]
            row = [x for x in table["start"] if x != point] + above
            verdict = verify(game, replace(proof, table={**table, "start": row}))
            assert verdict.reason.startswith("vertex start: one more round"), (game, point)


def nudged(point, chance, steps=(-1, -1, 1)):
    i = chance.randrange(len(point))
    return (*point[:i], max((point[i] or 0) + chance.choice(steps), 0), *point[i + 1 :])


def mutated_states(game, states, chance):
    states = list(states)
    for _ in range(chance.randint(0, 2) if states else 0):
        number = chance.randrange(len(states))
        vertex, moves = states[number]
        moves = list(moves)
        edge = chance.randrange(-game.edge_count, game.edge_count + 1)
        to = game.vertices[game.heads[edge]] if edge < game.edge_count else vertex
        fitting = [n for n, state in enumerate(states) if state.vertex == to] or [0]
        other = Move(edge, to, chance.choice(fitting) - chance.choice([0, 0, 0, len(states)]))
        place = chance.randrange(len(moves) + 1)
        match chance.randrange(5):
            case 0:
                del moves[place : place + 1]
            case 1:
                moves.insert(place, other)
            case 2:
                moves[place : place + 1] = [other]
            case 3:
                moves[place : place + 1] = moves[:1]
            case 4:
                vertex = chance.choice(game.vertices)
        states[number] = State(vertex, tuple(moves))
    return tuple(states)


def mutated_rows(game, rows, chance):
    rows = dict(rows)
    for _ in range(chance.randint(0, 3)):
        vertex = chance.choice(game.vertices)
        points = list(rows.get(vertex, ()))
        match chance.randrange(4):
            case 0:
                rows.pop(vertex, None)
            case 1:
                rows[vertex] = []
            case 2:
                rows[vertex] = chance.sample(points, max(len(points) - 1, 0))
            case 3:
                rows[vertex] = [nudged(point, chance, (0, 1, 1, 2)) for point in points]
    return rows


def relatives(game, chance):
    """The game, then slightly different ones: their true proofs are the most convincing lies."""
    yield game
    flipped = chance.randrange(len(game.vertices))
    yield replace(game, player2=game.player2 ^ {flipped})
    yield replace(game, targets=game.targets ^ {flipped})
    columns = [[max(x + chance.choice([-1, 0, 0, 1]), 0) for x in c] for c in game.weights]
    yield replace(game, weights=tuple(columns))
    yield replace(game, penalties=[chance.randint(0, 4) for _ in game.penalties])


@pytest.mark.parametrize("kind", KINDS)
def test_no_proof_of_a_false_claim_is_accepted(kind):
    chance = random.Random(kind)
    lies = {"strategy": 0, "counter-strategy": 0, "certificate": 0}

    def refused(game, proof):
        verdict = verify(game, proof)
        assert not verdict, (game, proof.to_json())
        lies[verdict.kind] += 1

    for game in games(kind, hard=False):
        options = options_for(kind, game)
        question = solve(game, **options).question
        truth = {name: true_value(game, question, v) for v, name in enumerate(game.vertices)}
        value = truth[game.vertices[game.initial]]
        for relative in relatives(game, chance):
            result = solve(relative, all_vertices=chance.random() < 0.3, **options)
            strategies = [result.strategy(point) for point in result.value[:2]]
            for strategy in strategies * 5:
                claim = nudged(strategy.ensures, chance, (-1, -1, 0))
                if not any(is_within(question, point, claim) for point in value):
                    states = mutated_states(game, strategy.states, chance)
                    refused(game, replace(strategy, ensures=claim, states=states))
            for bound in bounds_around(result.value, len(question.dimensions), chance)[-2:]:
                failed = check(relative, bound, explain=False, **options)
                for counter in [] if failed.holds else [failed.counter_strategy()] * len(value[:4]):
                    rows = mutated_rows(game, counter.table, chance)
                    refused(game, replace(counter, refutes=chance.choice(value), table=rows))
            for certificate in [result.certificate()] * 5:
                claims = certificate.values or {certificate.start: certificate.value}
                claims = mutated_rows(game, claims, chance)
                forged = replace(
                    certificate,
                    value=claims.get(certificate.start, []),
                    values=certificate.values and claims,
                    states=mutated_states(game, certificate.states, chance),
                    table=mutated_rows(game, {**certificate.table, **claims}, chance),
                )
                stated = {name: sorted(points) for name, points in claims.items()}
                if sorted(forged.value) != value or (forged.values and stated != truth):
                    refused(game, forged)
    assert min(lies.values()) > SEEDS


@pytest.mark.parametrize("kind", KINDS)
def test_a_proof_for_another_question_counts_only_if_its_claim_is_true(kind):
    chance = random.Random(kind)
    verdicts = set()
    for game in games(kind, hard=False):
        result = solve(game, **options_for(kind, game))
        size = len(result.question.dimensions)
        failures = [
            check(game, bound, explain=False, **options_for(kind, game))
            for bound in bounds_around(result.value, size, chance)[-2:]
        ]
        counters = [failure.counter_strategy() for failure in failures if not failure.holds]
        for other in KINDS:
            question = inquiry_of(game, options_for(other, game)).question
            if len(question.dimensions) != size:
                continue
            for counter in counters:
                valid = verify(game, replace(counter, question=question)).valid
                assert not (valid and truly_holds(game, question, counter.refutes))
                verdicts.add(valid)
            for point in result.value[:1]:
                valid = verify(game, replace(result.strategy(), question=question)).valid
                assert not valid or truly_holds(game, question, point)
    assert verdicts == {True, False}
