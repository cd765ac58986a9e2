"""Whatever is pruned or estimated, the answers are those of the whole game."""

import os
import re
from functools import cache
from itertools import count
from operator import add

import pytest

from mwrg_core import check, export, solve, verify
from mwrg_pddl import packing, space
from support.planning import FACTS, FLUENTS, RandomProblem, holds, read, text_of

SEEDS = range(int(os.environ.get("MWRG_PDDL_SEEDS", 25)))
KINDS = [((), 0), ((), 1), (("time",), 1), (("time", "fuel"), 1), (("time", "fuel"), 2)]


@cache
def case(seed):
    """The first of a series that is of a fair size, and has the number of points that is due."""
    functions, points = KINDS[seed % len(KINDS)]
    for attempt in count():
        problem = RandomProblem(f"{seed} {attempt}", functions)
        whole = problem.game(most_states=50)
        if whole and len(whole.vertices) > 12 and min(len(solve(whole).value), 2) == points:
            return problem, whole, read(*problem.texts())
    return None


def questions(problem):
    """Roles, a mission, and options of `solve`."""
    one, two = (text_of(x) for x in problem.random.sample([x for x in FACTS if x[0] in FLUENTS], 2))
    lexicographic = {"order": "lexicographic"}
    return [
        ({}, {}, {}),
        ({}, {}, lexicographic),
        ({}, {}, {"permissive": True}),
        ({}, {}, {"permissive": True, "per_play": True, "priority": ["penalty"], **lexicographic}),
        ({}, {"faults": 0}, {}),
        ({}, {"faults": 1}, {}),
        ({}, {"avoid": f'"{one}" & !"{two}"'}, {}),
        ({}, {"avoid": [one], "faults": 2}, {}),
        ({}, {"avoid": [two]}, {"permissive": True}),
        ({}, {"goal": f'F ("{one}" & X X goal)'}, {}),
        ({"targets": [one, two]}, {}, {}),
        ({"targets": [one]}, {"avoid": "goal", "faults": 1}, {}),
        ({"targets": [f'!"{one}" & "{two}"']}, {}, {}),
        ({"player2": [f'"{one}" & "{two}"']}, {}, {}),
    ]


def posed(game, roles, mission):
    return game.with_roles(**roles).with_mission(**mission)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_kind_of_question_gets_the_whole_games_answer_with_a_proof(seed, monkeypatch):
    monkeypatch.setattr(space, "_LEAST_ROUND", 1 + seed % 2 * 1000)
    problem, whole, game = case(seed)
    for roles, mission, options in questions(problem):
        asked = posed(game, roles, mission)
        result = solve(asked, **options)
        assert result.value == solve(posed(whole, roles, mission), **options).value, (
            roles,
            mission,
            options,
        )
        assert verify(asked, result.certificate())


@pytest.mark.parametrize("seed", SEEDS)
def test_the_unpruned_game_has_the_same_states_and_value(seed):
    problem, whole, _ = case(seed)
    game = read(*problem.texts(), prune=False)
    assert solve(game).value == solve(whole).value
    everything = game.with_mission(goal="F false")
    assert len(everything.vertices) - sum(everything.chance) == len(whole.vertices) - sum(
        whole.chance
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_a_bound_holds_at_the_frontier_and_fails_below_it(seed):
    _, whole, game = case(seed)
    for point in solve(whole).value:
        assert verify(game, check(game, point).strategy())
        if point[0]:
            below = check(game, [point[0] * 999 / 1000, *point[1:]])
            assert not below.holds and verify(game, below.counter_strategy())


@pytest.mark.usefixtures("native_build")
@pytest.mark.parametrize("seed", SEEDS[::2])
def test_plain_python_has_the_same_states_moves_and_estimates(seed, monkeypatch):
    problem, whole, game = case(seed)
    question = solve(whole, order=("componentwise", "lexicographic")[seed % 4 // 2]).question

    def explored(game):
        found = game._explorer(True).narrowed(question, game.mission, game._roles)
        for _ in range(3):
            found.expand([vertex for vertex in range(len(found)) if found.is_open(vertex)][:20])
        part = found.part()
        return list(part.vertices), list(part.edges()), part.faulty, part.targets, part.estimates

    expected, certificate = explored(game), solve(game).certificate()
    monkeypatch.setattr(packing, "native", None)
    plain = read(*problem.texts())
    assert explored(plain) == expected
    assert verify(plain, certificate)


def rules_in(text):
    """Each rule's true facts, false facts, action and following rules."""
    for block in text.split("\n\n")[1:]:
        lines = dict(line.split(maxsplit=1) for line in block.splitlines())
        facts = [
            (bool(sign), tuple(x.split()))
            for sign, x in re.findall(r"(\(not )?\(([^()]+)\)", lines["if"])
        ]
        test = ("and", *(("not", fact) if is_negated else fact for is_negated, fact in facts))
        yield test, lines["do"], lines.get("then", "").split(" | ")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_policy_ensures_its_point_on_the_real_states(seed, tmp_path):
    problem, _, game = case(seed)
    result = solve(game)
    is_by_facts = len(problem.functions) < 2
    # Under a `when` that fails, a `oneof` has one outcome for the oracle, and several here.
    for point in result.value if is_by_facts or not problem.has_guarded_choice else ():
        export(game, tmp_path / "a.policy", strategy=result.strategy(point))
        rules = list(rules_in((tmp_path / "a.policy").read_text()))
        assert played(problem, rules, problem.initial, "1", is_by_facts) == list(point)


def played(problem, rules, state, title, is_by_facts):
    """The worst sum in each dimension."""
    if holds(problem.goal, state, {}):
        return [0] * max(1, len(problem.functions))
    candidates = rules if is_by_facts else [rules[int(title) - 1]]
    _, action, titles = next(rule for rule in candidates if holds(rule[0], state, {}))
    outcomes = problem.moves(state)[action]
    plays = [
        list(
            map(add, cost, played(problem, rules, after, titles[place % len(titles)], is_by_facts))
        )
        for place, (after, cost) in enumerate(outcomes)
    ]
    return [max(sums) for sums in zip(*plays, strict=True)]
