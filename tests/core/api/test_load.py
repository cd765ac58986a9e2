import gzip
import json
from decimal import Decimal

import pytest

from mwrg_core import Game, InputError, check, load_game, load_result, load_strategy, solve, verify
from support.tools import GAMES, ROOT

SAMPLES = ROOT / "tests/formats/v1"
GAME = SAMPLES / "game.yaml"


def names(game, vertices):
    return {game.vertices[vertex] for vertex in vertices}


def test_the_stored_samples_open():
    game = load_game(GAME)
    assert load_result(SAMPLES / "result.json").value == solve(game).value == [(5, 3), (9, 1)]
    assert verify(game, load_strategy(SAMPLES / "strategy.json"))
    assert load_game([SAMPLES / "game.gr", SAMPLES / "game.map.json"]) == game


@pytest.mark.parametrize("format", ["yaml", "json", "dimacs"])
@pytest.mark.parametrize("name", ["données 東京", "misnamed.csv", "misnamed.yaml", "packed.gz"])
def test_the_format_is_recognised_by_content(format, name, mwrg, tmp_path):
    assert mwrg("export", GAME, "--to", format, "--out", "plain").code == 0
    content = (tmp_path / "plain").read_bytes()
    (tmp_path / name).write_bytes(gzip.compress(content) if name.endswith(".gz") else content)
    assert load_game(name) == load_game("plain", format=format)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "the file is empty"),
        (b"some words\n", "the format is not recognised. Name it with --format"),
        (b"PK\x03\x04\0\0", "this is a zip archive"),
    ],
)
def test_a_file_of_no_known_format_is_explained(content, cause, mwrg, tmp_path):
    (tmp_path / "game").write_bytes(content)
    outcome = mwrg("solve", "game")
    assert (outcome.code, outcome.out) == (2, "")
    assert f"game: {cause}" in outcome.err


def test_roles_that_are_given_replace_the_files_own():
    game = load_game(GAME, initial="bridge", targets=["wet"], player2=[])
    assert game.initial == game.vertex("bridge")
    assert (names(game, game.targets), game.player2) == ({"bridge", "island"}, frozenset())


def test_a_player2_file_replaces_the_files_own_and_adds_to_the_flag(tmp_path):
    listing = tmp_path / "player2.txt"
    listing.write_bytes("depot  \r\n\r\n".encode("utf-16"))
    game = load_game(GAME, player2_file=listing)
    assert names(game, game.player2) == {"depot"}
    game = load_game(GAME, player2_file=listing, player2=["island"])
    assert names(game, game.player2) == {"depot", "island"}


def test_an_unknown_name_in_a_player2_file_has_its_line(tmp_path):
    (tmp_path / "p.txt").write_text("depot\n\nbrige\n")
    with pytest.raises(InputError, match=r'p\.txt:3: no vertex is named "brige".*"bridge"'):
        load_game(GAME, player2_file=tmp_path / "p.txt")


def test_results_and_strategies_come_back_as_they_were(tmp_path):
    edges = [("null", "010", [0.1, 2**70]), ("010", "no", [0.2, 1])]
    exact = Game.from_edges(edges, dimensions=["1", "on"], initial="null", targets=["no"])
    assert solve(exact).value == [(Decimal("0.3"), 2**70 + 1)]
    for game in (exact, load_game(GAMES / "running-example.yaml")):
        solved = solve(game, all_vertices=True, trace=True)
        others = [check(game, [0, None]), solve(game, order="lexicographic")]
        for result in (solved, *others):
            result.save(tmp_path / "result.json")
            assert load_result(tmp_path / "result.json") == result
        solved.strategy().save(tmp_path / "strategy.json")
        assert load_strategy(tmp_path / "strategy.json") == solved.strategy()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ensures": [1]}, r"ensures has 1 number for 2 dimensions \(time, energy\)"),
        ({"player": 2}, "this is player 2's counter-strategy"),
        ({"format": "mwrg-result/1"}, 'format must be "mwrg-strategy/1", not "mwrg-result/1"'),
        ({"per_play": True}, "per-play needs a permissive question"),
        ({"start": -1}, "start must be at least 0"),
    ],
)
def test_a_malformed_strategy_is_refused(change, cause, tmp_path):
    data = json.loads((SAMPLES / "strategy.json").read_text()) | change
    (tmp_path / "s.json").write_text(json.dumps(data, indent=1))
    with pytest.raises(InputError, match=rf"s\.json:\d+: {cause}"):
        load_strategy(tmp_path / "s.json")
