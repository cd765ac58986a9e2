from dataclasses import replace
from decimal import Decimal

import pytest

from mwrg_core import (
    Game,
    InputError,
    Move,
    Question,
    State,
    Strategy,
    VerificationError,
    load_game,
    solve,
    verify,
)
from mwrg_core.api.verify import verified_graph
from support.tools import GAMES

GAME = Game.from_edges(
    [
        ("depot", "bridge", [4, 2]),
        ("depot", "customer", [9, 1], 3),
        ("bridge", "customer", [1, 1]),
        ("bridge", "customer", [0, 2]),
        ("depot", "depot", [0, 0], 2),
        ("depot", "ditch", [0, 0], 0),
        ("customer", "depot", [0, 0]),
    ],
    dimensions=["time", "energy"],
    initial="depot",
    targets=["customer"],
    player2=["bridge"],
)
DEPOT = ("depot", [(0, "bridge", 1)])
BRIDGE = ("bridge", [(2, "customer", 2), (3, "customer", 2)])
CUSTOMER = ("customer", [])


def strategy(*states, ensures=(5, 4), start=0, **question):
    penalty = ("penalty",) if question.get("permissive") else ()
    return Strategy(
        question=Question(dimensions=(*GAME.dimensions, *penalty), **question),
        ensures=ensures,
        start=start,
        states=tuple(State(v, tuple(Move(*move) for move in moves)) for v, moves in states),
    )


def test_a_true_claim_is_put_in_words():
    verdict = verify(GAME, strategy(DEPOT, BRIDGE, CUSTOMER))
    assert verdict
    assert verdict.reason == "player 1 ensures time <= 5, energy <= 4 from depot"


FLAWS = {
    "a dropped move of player 2": (
        [DEPOT, ("bridge", BRIDGE[1][:1]), CUSTOMER],
        "state 1 (vertex bridge): player 2's edge 3 to customer has no answer",
    ),
    "a repeated move in place of a dropped one": (
        [DEPOT, ("bridge", BRIDGE[1][:1] * 2), CUSTOMER],
        "state 1 (vertex bridge): edge 2 is listed twice",
    ),
    "a cycle of weight zero": (
        [("depot", [(4, "depot", 1)]), ("depot", [(4, "depot", 0)])],
        "state 1 (vertex depot): edge 4 returns to state 0, so a play may never end",
    ),
    "a leaf that is no target": (
        [DEPOT, ("bridge", [])],
        "state 1 (vertex bridge): the strategy stops here, and this is no target",
    ),
    "a dead end": (
        [("depot", [(5, "ditch", 1)]), ("ditch", [])],
        "state 1 (vertex ditch): the strategy stops here, and this is no target",
    ),
    "an edge from another vertex": (
        [("depot", [(2, "customer", 1)]), CUSTOMER],
        "state 0 (vertex depot): edge 2 leaves bridge, not this vertex",
    ),
    "an edge that leads elsewhere": (
        [("depot", [(5, "customer", 1)]), CUSTOMER],
        "state 0 (vertex depot): edge 5 leads to ditch, not to customer",
    ),
    "a jump to another vertex's state": (
        [("depot", [(5, "ditch", 1)]), CUSTOMER],
        "state 0 (vertex depot): edge 5 leads to ditch, but state 1 is at customer",
    ),
    "a negative edge": (
        [("depot", [(-7, "bridge", 1)]), BRIDGE, CUSTOMER],
        "state 0 (vertex depot): this game has no edge -7",
    ),
    "a negative state": (
        [("depot", [(0, "bridge", -2)]), BRIDGE, CUSTOMER],
        "state 0 (vertex depot): edge 0 leads to state -2, which does not exist",
    ),
    "two moves without being permissive": (
        [("depot", [(0, "bridge", 1), (1, "customer", 2)]), BRIDGE, CUSTOMER],
        "state 0 (vertex depot): it has 2 moves, and only a multi-strategy has more than one",
    ),
    "a move from a target": (
        [DEPOT, BRIDGE, ("customer", [(6, "depot", 0)])],
        "state 2 (vertex customer): a play ends at a target, but this state moves on",
    ),
    "a start at the target": (
        [CUSTOMER],
        "state 0 (vertex customer): it starts here, and the game starts at depot",
    ),
    "an unreachable state that is broken": (
        [DEPOT, BRIDGE, CUSTOMER, ("moon", [])],
        "state 3 (vertex moon): this game has no such vertex",
    ),
}


@pytest.mark.parametrize(("states", "reason"), FLAWS.values(), ids=FLAWS)
def test_a_flaw_is_named_with_its_state(states, reason):
    verdict = verify(GAME, strategy(*states, ensures=(99, 99)))
    assert (verdict.valid, verdict.reason) == (False, reason)
    assert reason.startswith(f"state {verdict.state} (vertex {verdict.vertex})")


def test_a_lowered_claim_breaks_where_a_play_overspends():
    verdict = verify(GAME, strategy(DEPOT, BRIDGE, CUSTOMER, ensures=(5, Decimal("3.99"))))
    assert verdict.reason == (
        "state 1 (vertex bridge): by edge 3 a play has spent time 4, energy 4: "
        "it ensures time 5, energy 4, and claims time 5, energy 3.99"
    )


@pytest.mark.parametrize("start", [-3, 3, True, 0.0])
def test_the_start_must_be_a_state(start):
    assert not verify(GAME, strategy(DEPOT, BRIDGE, CUSTOMER, start=start))


@pytest.mark.parametrize(
    "claim",
    [
        (),
        (5,),
        (5, 4, 0),
        (5, None),
        (5, float("inf")),
        (5, Decimal("NaN")),
        (5, Decimal("1e999999999")),
        (5, "4"),
        (9, -1),
    ],
)
def test_a_malformed_claim_is_invalid(claim):
    assert not verify(GAME, strategy(DEPOT, BRIDGE, CUSTOMER, ensures=claim, order="lexicographic"))


@pytest.mark.parametrize(
    ("question", "value"),
    [
        ({}, (5, 4)),
        ({"order": "lexicographic"}, (5, 3)),
        ({"order": "lexicographic", "priority": ("energy",)}, (4, 4)),
        ({"permissive": True}, (5, 4, 5)),
        ({"permissive": True, "order": "lexicographic"}, (5, 4, 5)),
        ({"permissive": True, "order": "lexicographic", "per_play": True}, (5, 3, 5)),
    ],
)
def test_each_question_measures_in_its_own_way(question, value):
    assert verify(GAME, strategy(DEPOT, BRIDGE, CUSTOMER, ensures=value, **question))
    for i in range(len(value)):
        lowered = (*value[:i], value[i] - 1, *value[i + 1 :])
        assert not verify(GAME, strategy(DEPOT, BRIDGE, CUSTOMER, ensures=lowered, **question))


def test_a_strategy_for_another_game_is_invalid():
    other = solve(load_game(GAMES / "running-example.yaml")).strategy()
    assert verify(GAME, other).reason == "state 0 (vertex v0): this game has no such vertex"
    renamed = replace(GAME, dimensions=("time", "fuel"))
    assert "this game has time, fuel" in verify(renamed, solve(GAME).strategy()).reason


def test_a_game_without_a_start_takes_the_strategys():
    assert verify(replace(GAME, initial=None), strategy(CUSTOMER)).reason.endswith("from customer")


def test_huge_decimals_are_compared_exactly():
    edges = [("a", "b", f"{10**40}.1"), ("b", "c", "0.2")]
    game = Game.from_edges(edges, dimensions=["x"], initial="a", targets=["c"])
    found = solve(game).strategy()
    assert verify(game, replace(found, ensures=(Decimal(f"{10**40}.3"),)))
    verdict = verify(game, replace(found, ensures=(Decimal(f"{10**40}.2{'9' * 50}"),)))
    assert not verdict
    assert verdict.reason.endswith(f"claims x {10**40}.2{'9' * 50}")


def test_a_long_chain_needs_no_stack():
    size = 20_000
    game = Game(
        dimensions=("x",),
        vertices=[str(v) for v in range(size + 1)],
        tails=range(size),
        heads=range(1, size + 1),
        weights=([1] * size,),
        targets=frozenset([size]),
    )
    states = [State(str(v), (Move(v, str(v + 1), v + 1),)) for v in range(size)]
    chain = Strategy(
        question=Question(dimensions=("x",)),
        ensures=(size - 1,),
        states=(*states, State(str(size), ())),
    )
    assert verify(game, chain).state == size - 1


def test_using_an_invalid_strategy_fails_with_exit_code_1():
    with pytest.raises(VerificationError, match="not valid: state 1") as caught:
        verified_graph(GAME, strategy(DEPOT, BRIDGE, CUSTOMER, ensures=(4, 4)))
    assert caught.value.exit_code == 1


def test_only_proofs_can_be_verified():
    with pytest.raises(InputError, match="not a Result"):
        verify(GAME, solve(GAME))
