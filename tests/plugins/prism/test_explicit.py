"""Reading the explicit files of PRISM and PRISM-games."""

import contextlib
import gzip
import random
from decimal import Decimal

import pytest

from mwrg_core import InputError, load_game, solve

FILES = {
    "m.tra": "# Transitions (SMG)\n4:2 6 7\n"
    "0:0 0 1 0.25 sail\n0:0 0 3 3/4 sail\n0:0 1 2 1 drive\n"
    "1:0 0 3 1\n2:1 0 3 1 clear\n2:1 1 3 1 jam\n3:0 0 3 1\n",
    "m.sta": "# States\n(at,wet)\n0:(0,false)\n1:(1,true)\n2:(2,false)\n3:(3,false)\n",
    "m.lab": '# Labels\n0="init" 1="deadlock" 2="home"\n0: 0\n3: 1 2\n',
    "m1.srew": '# Reward structure "time"\n# State rewards\n4 3\n0 1\n1 5\n2 1\n',
    "m1.trew": '# Reward structure "time"\n# Transition rewards\n4 6 1\n2 1 3 2\n',
    "m2.trew": '# Reward structure "fuel"\n# Transition rewards\n4 6 3\n'
    "0 0 1 0.1\n0 0 3 0.3\n0 1 2 5/2\n",
}
FRONTIER = [(4, Decimal("2.5")), (6, Decimal("0.3"))]


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(files, **arguments):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_game(list(files), **arguments)

    return load


def test_game_has_its_players_names_labels_and_rewards(load, caplog):
    game = load(FILES, targets=["home"])
    assert game.dimensions == ("time", "fuel")
    assert game.vertices[game.initial] == "at=0,wet=false"
    assert {game.vertices[v] for v in game.player2} == {"at=2,wet=false", "at=0,wet=false/sail"}
    assert game.is_dead_end(game.vertex("home"))
    assert solve(game).value == FRONTIER
    assert "probabilities are read as the worst case" in caplog.text


def test_command_takes_the_files_in_any_order(load, mwrg):
    load(FILES)
    outcome = mwrg("solve", *sorted(FILES), "--target", "home", "--weights", "fuel", "--json")
    assert outcome.json["value"] == [[Decimal("0.3")]]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", " \r\n\r\n"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: gzip.compress(text.encode("utf-8-sig")),
    ],
)
def test_files_as_people_save_them(load, saved):
    assert load({name: saved(text) for name, text in FILES.items()}) == load(FILES)


def test_one_file_may_hold_every_part(load):
    assert load({"all.pexp": "\n".join(FILES.values())}) == load(FILES)


def test_rewards_without_headers_are_named_after_their_files(load):
    bare = {n: "".join(x for x in t.splitlines(True) if x[0] != "#") for n, t in FILES.items()}
    game = load(bare, targets=["home"])
    assert (game.dimensions, solve(game).value) == (("m1", "m2"), FRONTIER)


def test_transitions_alone_count_steps_from_state_0(load):
    assert solve(load({"m.tra": FILES["m.tra"]}, targets=["3"])).value == [(2,)]


def test_other_player_may_be_player_1(load):
    game = load(FILES, targets=["home"], options={"player1": [1]})
    assert solve(game).value == [(6, Decimal("2.5"))]


def test_markov_chain_is_all_chance_but_an_impossible_outcome_is_left_out(load):
    files = {"c.tra": "3 4\n0 0 0\n0 1 0.5\n0 2 0.5\n1 2 1\n", "c.trew": "3 2\n0 2 7\n1 2 3\n"}
    assert solve(load(files, targets=["2"])).value == [(7,)]


def test_header_with_two_billion_states_allocates_nothing(load):
    assert load({"m.tra": "2000000000 1 1\n0 0 1999999999 1\n"}).vertices == ("0", "1999999999")


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("m.tra", "3:0 0 3 1\n", "", "m.tra:8: there should be 7 rows.*cut short"),
        ("m.tra", "4:2 6", "4:2 5", "m.tra:2: the header promises 5 choices"),
        ("m.tra", "4:2 6 7", "4 6 7 2", "m.tra:2: expected the sizes"),
        ("m.tra", "SMG", "CTMC", "a CTMC cannot be read"),
        ("m.tra", "0.25", "0.5", "m.tra:3: the choice's probabilities do not sum to 1"),
        ("m.tra", "1:0 0 3", "1:0 0 4", "m.tra:6: there is no state 4"),
        ("m.tra", "1:0 0 3", "1:2 0 3", "m.tra:6: there is no player 2"),
        ("m.tra", "2:1 1", "2:0 1", "m.tra:8: state 2 belongs to two players"),
        ("m.tra", "1:0 0 3 1", "1 1:3", "m.tra:6: expected FROM:PLAYER CHOICE TO PROBABILITY"),
        ("m.sta", "3:(3,false)\n", "", "m.sta:5: there should be 4 rows"),
        ("m.sta", "(3,false)", "(2,false)", "m.sta:6: .* came before"),
        ("m.lab", "3: 1 2", "3: 1 7", "m.lab:4: the first line declares no label 7"),
        ("m1.srew", "1 5", "1 -5", 'm1.srew:5: the reward "time" in state at=1.* negative'),
        ("m1.srew", "1 5", "1 1/3", "m1.srew:5: .*1/3 has no exact decimal form"),
        ("m1.srew", "1 5", "0 5", 'm1.srew:5: "time" has a reward here already'),
        ("m1.srew", "4 3", "5 3", "m1.srew:3: these sizes are not those"),
        ("m1.trew", "2 1 3 2", "2 1 0 2", "m1.trew:4: m.tra has no such transition"),
        ("m1.trew", "4 6 1\n2 1 3 2\n", "", "m1.trew: the file is empty or cut short"),
    ],
)
def test_fault_is_named_with_its_place(load, name, old, new, message):
    with pytest.raises(InputError, match=message):
        load({**FILES, name: FILES[name].replace(old, new)})


def test_missing_or_repeated_part_is_an_error(load):
    with pytest.raises(InputError, match=r"give the \.tra file too"):
        load({"m.lab": FILES["m.lab"]})
    with pytest.raises(InputError, match=r"m\.tra gave the transitions already"):
        load({**FILES, "n.tra": FILES["m.tra"]})
    with pytest.raises(InputError, match="There are: time, fuel"):
        load(FILES, options={"weights": ["tmie"]})


def test_damaged_files_give_a_game_or_an_input_error(load):
    chance = random.Random(0)
    pieces = ["", " ", "\n", ":", "/", "0", "9" * 30, "-", "#", '"', "(", ",", "e9999", "²", "/0"]
    games = 0
    for _ in range(400):
        name = chance.choice(list(FILES))
        text, cut = FILES[name], chance.randrange(len(FILES[name]))
        damaged = text[:cut] + chance.choice(pieces) + text[cut + chance.choice([0, 1, 4]) :]
        with contextlib.suppress(InputError):
            games += bool(load({**FILES, name: damaged}))
    assert 0 < games < 400
