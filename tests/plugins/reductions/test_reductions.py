import random
from dataclasses import replace

import pytest

from mwrg_conformance import oracle
from mwrg_conformance.games import hard_games, random_game
from mwrg_core import Game, InputError, check, reduce, solve, verify
from support.tools import ROOT

LEXICOGRAPHIC = {"order": "lexicographic"}
PERMISSIVE = {"permissive": True}
PER_PLAY = {**LEXICOGRAPHIC, **PERMISSIVE, "per_play": True}
EVERYTHING = {"keep_unreachable": True}
PRESERVED = [
    ("extended-game", {}, {}, PERMISSIVE),
    ("extended-game", {}, LEXICOGRAPHIC, PER_PLAY),
    (
        "extended-game",
        {},
        {**LEXICOGRAPHIC, "priority": "penalty"},
        {**PER_PLAY, "priority": "penalty"},
    ),
    ("penalty-gadget", {}, PERMISSIVE, {}),
    ("penalty-gadget", {}, PER_PLAY, LEXICOGRAPHIC),
    (
        "penalty-gadget",
        {},
        {**PER_PLAY, "priority": "penalty"},
        {**LEXICOGRAPHIC, "priority": "w2"},
    ),
    ("prune", {}, PERMISSIVE, PERMISSIVE),
    ("prune", {}, {**PERMISSIVE, **LEXICOGRAPHIC}, {**PERMISSIVE, **LEXICOGRAPHIC}),
    ("prune", {"keep_penalties": False}, LEXICOGRAPHIC, LEXICOGRAPHIC),
    ("prune", {**EVERYTHING, "keep_penalties": False}, {}, {}),
    ("prune", EVERYTHING, PER_PLAY, PER_PLAY),
]


@pytest.mark.parametrize(("name", "options", "asked", "answered"), PRESERVED, ids=str)
def test_answers_and_proofs_come_back_in_the_originals_terms(name, options, asked, answered):
    every = name != "prune" or "keep_unreachable" in options
    for seed in range(50):
        game = random_game(seed, 2, max_vertices=6)
        reduced = reduce(name, game, options=options)
        result = reduced.map_back(solve(reduced.game, all_vertices=every, **asked))
        assert result.question == solve(game, **answered).question
        assert result.value == oracle.frontier(game, result.question, game.initial), game
        for vertex, text in enumerate(game.vertices if every else ()):
            assert result.values[text] == oracle.frontier(game, result.question, vertex), game
        for point in result.value[:3]:
            strategy = result.strategy(point)
            assert (strategy.ensures, strategy.question) == (point, result.question)
            assert verify(game, strategy), game
        bound = (3,) * len(result.question.dimensions)
        checked = reduced.map_back(check(reduced.game, bound, **asked))
        direct = check(game, bound, **answered)
        assert (checked.holds, checked.nearest) == (direct.holds, direct.nearest), game
        assert checked.plays == direct.plays
        assert verify(game, checked.strategy() if checked.holds else checked.counter_strategy())


@pytest.mark.parametrize(("name", "options", "asked", "answered"), PRESERVED[::3], ids=str)
def test_decimals_and_huge_sums_come_back_exactly(name, options, asked, answered):
    for game in hard_games():
        reduced = reduce(name, game, options=options)
        result = reduced.map_back(solve(reduced.game, **asked))
        assert result.value == solve(game, **answered).value, game
        assert all(verify(game, result.strategy(point)) for point in result.value), game


def test_the_gadgets_permissive_frontier_is_the_pareto_frontier():
    for game in (random_game(seed, 2 + seed % 2, max_vertices=6) for seed in range(300)):
        reduced = reduce("penalty-gadget", game)
        result = solve(reduced.game, permissive=True)
        question = reduced.original_question(result.question)
        assert result.value == oracle.frontier(game, question, game.initial), game


def small_game(*edges, **roles):
    roles = {"dimensions": ["x", "y"], "initial": "s", "targets": ["goal"], **roles}
    return Game.from_edges(edges, **roles)


def edges_of(game):
    return [(game.vertices[edge.tail], game.vertices[edge.head]) for edge in game.edges()]


def test_the_gadget_is_the_papers_and_its_names_are_new():
    game = small_game(("s", "goal", [3, 4], 9), vertices=["trap", "s>goal#0"], bound=[5, 6])
    gadgets = reduce("penalty-gadget", game).game
    gate = "s>goal#0'"
    assert edges_of(gadgets) == [("s", gate), (gate, "goal"), (gate, "trap'"), ("trap'", "trap'")]
    assert (list(gadgets.weights[0]), list(gadgets.penalties)) == ([3, 0, 0, 0], [0, 0, 4, 0])
    assert check(gadgets, permissive=True).bound == (5, 6)


@pytest.mark.parametrize(
    ("dimensions", "cause"), [(["x"], "two dimensions or more"), (["penalty", "y"], "another has")]
)
def test_the_gadget_refuses_unfit_dimensions(dimensions, cause):
    game = small_game(("s", "goal", [1] * len(dimensions)), dimensions=dimensions)
    with pytest.raises(InputError, match=cause):
        reduce("penalty-gadget", game)


WASTEFUL = small_game(
    ("s", "goal", [1, 1]),
    ("s", "s", [0, 0], 0),
    ("s", "pit", [0, 0], 0),
    ("s", "foe", [0, 0], 7),
    ("foe", "goal", [0, 0]),
    ("foe", "mire", [0, 0]),
    ("mire", "mire", [0, 0]),
    ("goal", "beyond", [0, 0]),
    ("beyond", "goal", [0, 0]),
    player2=["foe"],
)


def test_prune_keeps_penalties_and_player_2s_way_to_win():
    assert edges_of(reduce("prune", WASTEFUL).game) == [
        ("s", "goal"),
        ("s", "foe"),
        ("foe", "mire"),
    ]
    bare = reduce("prune", WASTEFUL, options={"keep_penalties": False}).game
    assert (edges_of(bare), bare.vertices) == ([("s", "goal")], ("s", "goal"))


def test_prune_leaves_a_game_when_nothing_can_be_won():
    reduced = reduce("prune", replace(WASTEFUL, initial=None, targets=frozenset()))
    values = reduced.map_back(solve(reduced.game, all_vertices=True)).values
    assert values == {name: [] for name in WASTEFUL.vertices}


@pytest.mark.parametrize(
    ("name", "options", "asked", "cause"),
    [
        ("prune", {"keep_penalties": False}, PERMISSIVE, "keep_penalties"),
        ("prune", {}, {"all_vertices": True}, "keep_unreachable"),
        ("penalty-gadget", {}, {}, "ask permissively"),
        ("penalty-gadget", {}, {**PERMISSIVE, **LEXICOGRAPHIC}, "per play"),
    ],
)
def test_a_question_that_is_not_preserved_is_refused(name, options, asked, cause):
    reduced = reduce(name, WASTEFUL, options=options)
    with pytest.raises(InputError, match=f"does not preserve this question.*{cause}"):
        reduced.map_back(solve(reduced.game, **asked))


def subset_sum(numbers, total):
    return reduce("subset-sum", {"format": "mwrg-subset-sum/1", "numbers": numbers, "total": total})


def is_true(numbers, total, quantifier=any, other=all):
    if not numbers:
        return total == 0
    return quantifier(is_true(numbers[1:], total - x, other, quantifier) for x in (0, numbers[0]))


def test_the_bound_holds_exactly_if_the_formula_is_true():
    verdicts = []
    for chance in map(random.Random, range(400)):
        numbers = [chance.choice([0, 1, 2, 2, 2, 3]) for _ in range(chance.randint(1, 7))]
        total = chance.randint(0, sum(numbers) + 2)
        reduced = subset_sum(numbers, total)
        solver = chance.choice([None, "aptime"])
        result = reduced.map_back(check(reduced.game, solver=solver, explain=False))
        assert result.holds == is_true(numbers, total), (numbers, total)
        verdicts.append(result.holds)
    assert 40 < sum(verdicts) < 360


def test_the_strategy_reads_as_an_assignment():
    reduced = reduce("subset-sum", ROOT / "tests/formats/v1/subset-sum.yaml")
    strategy = reduced.map_back(check(reduced.game)).strategy()
    assert reduced.original is None
    assert verify(reduced.game, strategy)
    chosen = [state.moves[0].to for state in strategy.states if state.vertex in ("x1", "x3")]
    assert chosen == ["x1=1", "x3=0", "x3=1"]


def test_only_the_games_own_bound_speaks_of_the_formula():
    reduced = subset_sum([3, 5, 5], 8)
    game = reduced.game
    for result in (solve(game), check(game, [9, 9]), check(game, **LEXICOGRAPHIC)):
        with pytest.raises(InputError, match="game's own bound"):
            reduced.map_back(result)


def test_subset_sum_takes_no_game():
    with pytest.raises(InputError, match="does not start from a game"):
        reduce("subset-sum", WASTEFUL)
