"""What a model in PRISM's language means."""

import pickle
from decimal import Decimal
from pathlib import Path

import pytest

from mwrg_core import InputError, LimitError, load_game, solve, verify
from peers.prism_expressions import truths
from support.models import CONSTANTS, FERRY, everything, module, read

HERE = Path(__file__).parent
RETRY = """mdp
module sender
  done : bool;
  [send] !done -> 0.9 : (done'=true) + 0.1 : true;
  [post] !done -> (done'=true);
endmodule
label "goal" = done;
rewards "time" [send] true : 2; [post] true : 7; endrewards
"""


@pytest.mark.parametrize(
    ("name", "value"),
    {
        "mod-of-negative.prism": (100,),
        "decimal-guard.prism": (100,),
        "implication-chain.prism": (1,),
        "not-precedence.prism": (3,),
        "renamed-action.prism": (4,),
        "empty-rewards.prism": (3, 0),
        "iff.prism": (1,),
        "mod-in-reward.prism": (4,),
        "rounded-thirds.prism": (2,),
        "no-label.prism": (5,),
        "cube.prism": (294,),
        "lts.pexp": (1,),
        "two-actions-one-successor.pexp": (10,),
    }.items(),
)
def test_case_that_storm_or_the_first_release_got_wrong(name, value):
    targets = ["at>1"] if name == "no-label.prism" else None
    assert solve(load_game(HERE / "cases" / name, targets=targets)).value == [value]


def test_expressions_have_the_truth_values_that_prism_games_gave(either_engine):
    """peers/prism_expressions.py recorded them."""
    rows = [line.split(" ", 1) for line in (HERE / "truths.txt").read_text().splitlines()]
    found = truths([text for _, text in rows])
    assert len(rows) > 100
    assert [
        text for (bits, text), ours in zip(rows, found, strict=True) if int(bits, 16) != ours
    ] == []


def test_game_with_constants_players_and_a_choice_of_rewards():
    game = read(FERRY, roles={"targets": ["across"]}, const=CONSTANTS)
    assert (game.dimensions, game.vertices[game.initial]) == (("time", "money"), "x=0,afloat=false")
    assert solve(game).value == [(6, Decimal("0.2")), (8, Decimal("0.1")), (10, 0)]
    options = {"const": CONSTANTS, "weights": ["time", "steps"], "player1": ["captain", "sea"]}
    assert solve(read(FERRY, roles={"targets": ["x=N"]}, **options)).value == [
        (2, 4),
        (6, 3),
        (10, 2),
    ]


def test_probabilities_become_player_2_and_the_user_is_told(caplog):
    commands = "[try] s=0 -> 0.999:(s'=2) + 0.001:(s'=1); [] s=1 -> (s'=2);"
    game = read(module(commands, "rewards true : 1; endrewards rewards s=1 : 5; endrewards"))
    assert game.dimensions == ("reward1", "reward2")
    assert [game.vertices[v] for v in game.player2] == ["s=0/try"]
    assert solve(game).value == [(2, 5)]
    assert "player 2 picks the outcome" in caplog.text


@pytest.mark.parametrize("on_demand", [False, True])
def test_retry_loop_has_a_finite_value_for_each_number_of_faults(on_demand):
    only_sending = RETRY.replace("[post] !done", "[post] false")
    assert solve(read(only_sending, on_demand=on_demand)).value == []
    for faults in range(5):
        game = read(only_sending, roles={"faults": faults}, on_demand=on_demand)
        result = solve(game)
        assert result.value == [(2 * faults + 2,)] and verify(game, result.certificate())
        assert solve(read(RETRY, roles={"faults": faults})).value == [(min(2 * faults + 2, 7),)]


def test_outcomes_to_one_state_add_up_and_a_tie_is_no_fault(either_engine):
    def faulty(updates):
        game = read(module(f"[] s=0 -> {updates};"))
        return [game.vertices[game.heads[e]] for e, x in enumerate(game.faulty) if x]

    assert faulty("0.3:(s'=1) + 0.4:(s'=2) + 0.3:(s'=1)") == ["s=2"]
    assert faulty("0.1+0.3:(s'=1) + 2/5:(s'=2) + 0.2:true") == ["s=0"]
    assert faulty("0.5-1e-30:(s'=1) + 0.5+1e-30:(s'=2)") == ["s=1"]


def test_no_break_space_from_a_web_page_is_a_space():
    assert everything(read(RETRY.replace(" ", "\xa0"))) == everything(read(RETRY))


def test_vertex_of_chance_is_no_step_of_a_goal():
    commands = "[] s=0 -> 0.5:(s'=1) + 0.5:(s'=2);"
    assert solve(read(module(commands), roles={"goal": "X s>0"})).value == [(1,)]


def test_markov_chain_gives_the_worst_reward_and_not_the_average():
    commands = "[a] s=0 -> (s'=2); [b] s=0 -> (s'=2);"
    rewards = 'rewards "r" [a] true : 2; [b] true : 8; endrewards'
    kinds = "dtmc", "probabilistic", "mdp", "nondeterministic", "lts", ""
    values = [solve(read(module(commands, rewards, kind))).value for kind in kinds]
    assert values == [[(8,)]] * 2 + [[(2,)]] * 4


def test_renaming_reaches_into_formulas_and_may_swap_names():
    game = read("""
        formula ahead = x < limit & x <= y;
        module a x : [0..3]; [] ahead -> (x'=min(x + 1, 3)); endmodule
        module b = a [x=y, y=x, limit=other] endmodule
        const limit = other + 1; const other = 1;
    """)
    assert sorted(game.vertices) == ["y=0,x=0", "y=0,x=1", "y=1,x=0", "y=1,x=1", "y=1,x=2"]


def test_init_block_is_solved_without_trying_every_value():
    game = read("""mdp module m x : [0..1000000000]; y : int; b : bool; endmodule
        init (x = 7 | x = 9) & y >= -1 & y <= 1 & (b <=> x + y = 8) & y != 0 endinit""")
    assert list(game.vertices) == [
        "x=7,y=-1,b=false",
        "x=9,y=1,b=false",
        "x=9,y=-1,b=true",
        "x=7,y=1,b=true",
    ]
    assert game.initial is None and game.labels["init"] == game.labels["deadlock"] == {0, 1, 2, 3}


def test_numbers_beyond_64_bits_are_exact(either_engine):
    commands = f"""x : [0..{2**62}] init {2**62 - 1};
        [] s=0 & x*x*8 = {(2**62 - 1) ** 2 * 8} -> (s'=2) & (x'=x+1);"""
    game = read(module(commands, "rewards true : pow(x, 2) + 1e-25; endrewards"))
    assert game.vertices[1] == f"s=2,x={2**62}"
    assert solve(game).value == [(Decimal(f"{(2**62 - 1) ** 2}.{1:025}"),)]


def test_rewards_are_rounded_up_only_when_asked(either_engine):
    text = module("[] s<2 -> (s'=s+1);", "rewards true : 1/(s+3); endrewards")
    assert solve(read(text, decimals=2)).value == [(Decimal("0.59"),)]
    with pytest.raises(InputError, match=r"is 1/3, .* decimals=6.*in the state s=0"):
        read(text)


def test_as_in_prism_games_a_state_needs_no_player_and_a_constant_may_leave_its_range(caplog):
    game = read("""player p endplayer player q [b], [c] endplayer smg
        module m s : [0..2]; [a] s=0 -> (s'=5); [b] s=5 -> (s'=1); [] s=5 -> (s'=2);
        [c] false -> true; endmodule""")
    assert [game.vertices[v] for v in game.player2] == ["s=5"] and len(game.vertices) == 4
    assert "model:2: column 42: s is set to 5, outside its range 0..2" in caplog.text


def test_conditions_see_variables_constants_and_formulas():
    rest = """const double half = 0.5; formula twice = 2 * s;
        formula part = 1 / s; formula odd = mod(s, 2) = 1;"""
    game = read(module("[] s<2 -> 0.5:(s'=s+1) + 0.5:true;", rest))

    def where(condition):
        return sorted(game.vertices[v] for v in game.with_roles(targets=[condition]).targets)

    assert where("twice > 1 & !odd") == where("part = half") == ["s=2"]
    assert where("s < 1") == ["s=0"]
    with pytest.raises(InputError, match="The labels are: deadlock, goal, init, chance"):
        where("nowhere")


def test_game_survives_pickling_and_names_are_looked_up_strictly():
    game = read(RETRY)
    assert everything(pickle.loads(pickle.dumps(game))) == everything(game)
    names = "done=false/send", "done=true", "done=1", "gone=true", "done=true,", "done=true/send"
    assert [name in game.vertices for name in names] == [True] * 2 + [False] * 4


def test_long_runs_of_one_operator_are_no_nesting():
    cases = "".join(f"s+{n}=999 ? {n} : " for n in range(1000))
    guard = " | ".join(f"s={n}" for n in range(3000))
    rest = f"rewards {guard} : ({cases}0){' + s - 1 + 1' * 999}; endrewards"
    assert solve(read(module("[] s=0 -> (s'=2);", rest))).value == [(999,)]


def test_endless_model_stops_at_the_limit():
    with pytest.raises(LimitError, match="more than 100 states"):
        read("mdp module m n : int; [] true -> (n'=n+1); endmodule", max_states=100)
