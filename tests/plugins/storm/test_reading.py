"""Reading PRISM and JANI models through Storm."""

import importlib.metadata
import json
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from mwrg_core import InputError, LimitError, export, load_game, solve
from support import checkers
from support.round_trips import hostile_game
from support.tools import GAMES, need_module

FERRY = """\
// A comment may speak of a ctmc, of rewards or of a player nobody.
smg
const int N;
const double fare;
player captain [sail], [row], [rest] endplayer
player sea [calm], [storm] endplayer
module boat
  x : [0..N] init 0;
  afloat : bool init false;
  [sail] !afloat & x<N -> (afloat'=true);
  [row] !afloat & x<N -> (x'=x+1);
  [calm] afloat -> (x'=x+1) & (afloat'=false);
  [storm] afloat -> (x'=x+1) & (afloat'=false);
  [rest] false -> true;
endmodule
label "across" = x=N;
rewards "time" !afloat : 1; [row] true : 4; [storm] true : 2; endrewards
rewards "money" [sail] true : fare; endrewards
"""
CONSTANTS = {"const": {"N": 2, "fare": "0.1"}}


def model(commands, rest="", kind="mdp"):
    return f'{kind}\nmodule m\n s : [0..2];\n{commands}\nendmodule\nlabel "goal" = s=2;\n{rest}\n'


def jani(*costs):
    """One edge into the goal, with an outcome for each cost."""
    destinations = [
        {
            "location": "end",
            "probability": {"exp": 1 / len(costs)},
            "assignments": [{"ref": "cost", "value": cost}],
        }
        for cost in costs
    ]
    end = {"name": "end", "transient-values": [{"ref": "goal", "value": True}]}
    automaton = {
        "name": "a",
        "locations": [{"name": "the start"}, end],
        "initial-locations": ["the start"],
        "edges": [{"location": "the start", "destinations": destinations}],
    }
    variables = [
        {"name": "cost", "type": "real", "transient": True, "initial-value": 0},
        {"name": "goal", "type": "bool", "transient": True, "initial-value": False},
    ]
    system = {"elements": [{"automaton": "a"}]}
    fields = {"variables": variables, "automata": [automaton], "system": system}
    return json.dumps({"jani-version": 1, "name": "m", "type": "mdp", **fields}, sort_keys=True)


@pytest.fixture
def load(tmp_path, monkeypatch):
    need_module("stormpy")
    monkeypatch.chdir(tmp_path)

    def load(text, **arguments):
        Path("model").write_text(text)
        return load_game("model", **arguments)

    return load


def test_command_reads_a_game_and_keeps_storms_log_off_standard_output(load, capfd):
    from mwrg_core.cli.main import main

    Path("ferry.prism").write_text(FERRY.replace("\n", "\r\n"), encoding="utf-16")
    arguments = ["ferry.prism", "--const", "N=2,fare=0.1", "--target", "across", "--json"]
    assert main(["solve", *arguments]) == 0
    result = json.loads(capfd.readouterr().out, parse_float=Decimal)
    assert (result["dimensions"], result["from"]) == (["time", "money"], "x=0,afloat=false")
    assert result["value"] == [[6, Decimal("0.2")], [8, Decimal("0.1")], [10, 0]]


def test_options_pick_the_rewards_and_the_coalition(load):
    options = {**CONSTANTS, "weights": ["time"], "player1": ["captain", "sea"]}
    assert solve(load(FERRY, targets=["across"], options=options)).value == [(2,)]


def test_probabilities_become_player_2_and_the_user_is_told(load, caplog):
    commands = "[try] s=0 -> 0.999:(s'=2) + 0.001:(s'=1); [] s=1 -> (s'=2);"
    game = load(model(commands, "rewards true : 1; endrewards rewards s=1 : 5; endrewards"))
    assert game.dimensions == ("reward1", "reward2")
    assert [game.vertices[v] for v in game.player2] == ["s=0/try"]
    assert solve(game).value == [(2, 5)]
    assert "player 2 picks the outcome" in caplog.text


def test_markov_chain_gives_the_worst_reward_and_not_the_average(load):
    commands = "[a] s=0 -> (s'=2); [b] s=0 -> (s'=2);"
    game = load(model(commands, 'rewards "r" [a] true : 2; [b] true : 8; endrewards', "dtmc"))
    assert solve(game).value == [(8,)]


def test_jani_integer_past_64_bits_does_not_wrap(load):
    game = load(jani(2**63 + 1))
    assert (game.vertices, solve(game).value) == (("a=the_start", "a=end"), [(2**63 + 1,)])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (FERRY, {}, r"needs values for its constants: --const N=\.\.\.,fare=\.\.\."),
        (FERRY, {"const": {"M": 1}}, 'no undefined constant is named "M". There are: N, fare'),
        (FERRY, {**CONSTANTS, "player1": ["x"]}, 'no player is named "x". There are: captain, sea'),
        (FERRY, {**CONSTANTS, "weights": ["x"]}, 'no reward structure is named "x"'),
        (model("[] s=0 -> (s'=2)"), {}, "model:5: Storm cannot build the model: Parsing error"),
        (model("[] true -> (s'=s+1);"), {}, "out-of-bounds"),
        (model("[] s=0 -> (s'=2);", 'rewards "r" true : 1/3; endrewards'), {}, "model: .*1/3"),
        (model("[] s=0 -> 2:(s'=2);", kind="ctmc"), {}, "a ctmc cannot be read as a game"),
        (model("[] s=0 -> (s'=2);", 'rewards "r" true : 1/0; endrewards'), {}, "divides by zero"),
        (jani(1, 9), {}, "would give its average, not its worst case"),
        (jani(1)[:-9], {"weights": ["cost"]}, "model:1: this is not JSON"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) and "\n" not in value else "",
)
def test_fault_is_an_input_error(load, text, options, message):
    with pytest.raises(InputError, match=message):
        load(text, options=options)


def test_endless_model_stops_at_the_limit(load):
    text = "mdp\nmodule m\n n : int init 0;\n [] true -> (n'=n+1);\nendmodule\n"
    with pytest.raises(LimitError, match="more than 100 states"):
        load(text, options={"max_states": 100})


@pytest.mark.parametrize("text", [FERRY, jani(1)], ids=["prism", "jani"])
def test_without_the_extra_the_message_gives_the_install_command(mwrg, monkeypatch, text):
    def version(name):
        raise importlib.metadata.PackageNotFoundError(name)

    monkeypatch.setattr(importlib.metadata, "version", version)
    Path("model").write_text(text)
    outcome = mwrg("solve", "model")
    assert (outcome.code, outcome.out) == (2, "")
    assert 'pip install ".[storm]"' in outcome.err


def storable(game):
    """With a start, and without the half character that no JSON file of ours may hold."""
    vertices = [name.replace("\ud800", "half") for name in game.vertices]
    actions = {edge: name for edge, name in game.actions.items() if name != "\ud800"}
    return replace(game, initial=0, vertices=vertices, actions=actions)


@pytest.mark.parametrize("format", ["prism", "jani"])
def test_export_and_its_name_map_give_the_game_back(load, format):
    games = [load_game(GAMES / "permissive-example.yaml"), checkers.awkward_game()]
    games += [storable(hostile_game(seed)) for seed in range(2)]
    games.append(checkers.edge_subjects()["long-decimals"].game)
    for game in games:
        written, *_, names = export(game, f"game.{format}")
        assert load_game([written, names]) == game


def test_name_map_of_another_model_is_refused(load):
    game = load_game(GAMES / "running-example.yaml")
    export(game, "game.prism")
    export(game, "played.prism", strategy=solve(game).strategy())
    export(replace(game, heads=game.heads[::-1]), "other.prism")
    with pytest.raises(InputError, match=r"other\.prism\.names\.json: this name map does not fit"):
        load_game(["game.prism", "other.prism.names.json"])
    with pytest.raises(InputError, match="under a strategy"):
        load_game(["played.prism", "played.prism.names.json"])


def test_range_that_storm_cannot_allocate_is_a_limit(load):
    text = f"mdp\nmodule m\n  s : [0..{2**63 - 1}] init 0;\n  [] s=0 -> (s'=1);\nendmodule\n"
    with pytest.raises(LimitError, match="ran out of memory"):
        load(text)
