import json
from decimal import Decimal

import pytest
import yaml

from mwrg_core import InputError, Source, load_game, solve
from mwrg_core.api.load import game_from_sources
from support.tools import ROOT

CLEAN = (ROOT / "tests/formats/v1/game.yaml").read_text().replace("depot", "dépôt")
AS_JSON = json.dumps(yaml.safe_load(CLEAN), indent=1, ensure_ascii=False)


def read(content, name="game.yaml"):
    return game_from_sources(
        [Source(name, content.encode() if isinstance(content, str) else content)]
    )


def test_every_key_of_a_game_file_is_read():
    game = read(CLEAN)
    assert (game.name, game.dimensions, game.bound) == ("delivery", ("time", "energy"), (8, 8))
    assert game.vertices == ("island", "dépôt", "bridge", "customer")
    assert (game.initial, game.targets, game.player2) == (1, {3}, {2})
    assert game.labels == {"wet": {0, 2}}
    assert list(game.edges()) == [
        (0, 1, 2, (4, 2), 1, None),
        (1, 1, 3, (9, 1), 3, "ferry"),
        (2, 2, 3, (1, 1), 1, None),
    ]


@pytest.mark.parametrize("text", [CLEAN, AS_JSON], ids=["yaml", "json"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "  \n\n"])
def test_a_file_as_people_save_it_is_the_same_game(text, encoding, line_end):
    assert read(("\n" + text).replace("\n", line_end).encode(encoding), "saved") == read(CLEAN)


@pytest.mark.parametrize("typed", ["10", "10.0", '"10"', "1e1", "010", "+10", "' 10 '", "100E-1"])
def test_a_weight_is_the_same_however_it_is_typed(typed):
    assert read(CLEAN.replace("[4, 2]", f"[{typed}, 2]")) == read(
        CLEAN.replace("[4, 2]", "[10, 2]")
    )


def test_names_that_yaml_would_retype_are_distinct_vertices():
    names = ["no", "on", "null", "010", "10", "8", "1e3", "1000", "1:30", "90", "2026-01-01", "~"]
    edges = "".join(f"- from: {name}\n  to: '1'\n  weight: 1\n" for name in names)
    game = read(
        f"format: mwrg-game/1\ndimensions: [no]\ninitial: null\ntargets: [1]\nedges:\n{edges}"
    )
    assert game.vertices == (names[0], "1", *names[1:])
    assert (game.vertices[game.initial], game.dimensions) == ("null", ("no",))
    assert solve(game).value == [(1,)]


def test_decimals_add_exactly_in_yaml_and_in_json():
    edges = [{"from": "a", "to": "b", "weight": 0.1}, {"from": "b", "to": "c", "weight": 0.2}]
    data = {"format": "mwrg-game/1", "dimensions": ["x"], "initial": "a", "targets": ["c"]}
    for dump in (json.dumps, yaml.safe_dump):
        assert solve(read(dump(data | {"edges": edges}))).value == [(Decimal("0.3"),)]


def test_anchors_and_merge_keys_are_expanded():
    text = CLEAN.replace("edges:", "x-home: &home {from: dépôt, weight: &w [1, 1]}\nedges:")
    text = text.replace("{from: dépôt, to", "{<<: *home, to").replace(
        "weight: [1, 1]", "weight: *w"
    )
    assert read(text) == read(CLEAN)


@pytest.mark.parametrize("typo", ["Bridge", "bridge.", "'bridge '", "ｂridge"])
def test_a_name_that_is_mistyped_once_gets_a_notice(typo, caplog):
    assert len(read(CLEAN.replace("to: bridge", f"to: {typo}")).vertices) == 5
    assert "'bridge' look alike, but are two vertices" in caplog.text


def test_names_that_differ_in_case_on_purpose_get_no_notice(caplog):
    assert "Bridge" in read(CLEAN.replace("customer", "Bridge")).vertices
    assert not caplog.text


def test_a_role_finds_its_vertex_however_accents_are_composed():
    assert read(CLEAN.replace("initial: dépôt", "initial: de\u0301po\u0302t")) == read(CLEAN)


def test_json_null_is_no_action():
    assert read(AS_JSON.replace('"ferry"', "null")).actions == {}


def test_flags_supply_the_roles_that_a_file_lacks(mwrg, tmp_path):
    lines = [x for x in CLEAN.splitlines() if not x.startswith(("initial", "targets"))]
    (tmp_path / "bare.yaml").write_text("\n".join(lines), encoding="utf-8")
    outcome = mwrg("solve", "bare.yaml", "--from", "dépôt", "--target", "customer", "--json")
    assert outcome.json["value"] == [[5, 3], [9, 1]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "[1, 1]",
            "[1, 1, 1]",
            "13: edge bridge -> customer has 3 weights, but the game has 2 dimensions (time, en",
        ),
        ("[1, 1]", "1", "13: edge bridge -> customer has 1 weight, but"),
        ("[1, 1]", "[1, -1]", "13: edge bridge -> customer: energy -1 is negative"),
        ("[1, 1]", "[1, 0x10]", '13: edge bridge -> customer: energy "0x10" is not a number'),
        ("[1, 1]", "[1, .inf]", '13: edge bridge -> customer: energy ".inf" is not a number'),
        (
            "[1, 1]",
            "[1, 1e9999]",
            "13: edge bridge -> customer: energy 1e9999 has more than 1000 digits",
        ),
        ("[1, 1]", "[1, [1]]", "13: edges[2].weight[1] must be a non-negative number, not a list"),
        (", weight: [1, 1]", "", '13: edges[2] has no "weight"'),
        ("weight: [1, 1]", "weight: ", "13: edges[2].weight has no value"),
        (
            "weight: [1, 1]",
            "wieght: [1, 1]",
            '13: edges[2] has an unknown key "wieght". Did you mean "weight"?',
        ),
        ("from: bridge", "from: ", "13: edges[2].from has no value"),
        ("from: bridge", "to: bridge", '13: duplicate key "to"'),
        ("time: 9, ", "", "12: edge dépôt -> customer has no number for time"),
        (
            "time: 9",
            "tmie: 9",
            '12: edge dépôt -> customer: no dimension is named "tmie". Did you mean "time"?',
        ),
        ("penalty: 3", "penalty: -3", "12: edge dépôt -> customer: penalty -3 is negative"),
        (
            "[customer]",
            "[custmer]",
            '5: targets: no vertex is named "custmer". Did you mean "customer"?',
        ),
        ("[customer]", "customer", '5: targets must be a list, not "customer"'),
        (
            "initial: dépôt",
            "initial: depot",
            '4: initial: no vertex is named "depot". Did you mean "dépôt"?',
        ),
        (
            "player2: [bridge]",
            "player2: [Bridge]",
            '6: player2: no vertex is named "Bridge". Did you mean "bridge"?',
        ),
        ("targets:", "target:", '5: the file has an unknown key "target". Did you mean "targets"?'),
        ("bound: [8, 8]", "bound: [8]", "9: the bound has 1 number, but the game has 2 dimensions"),
        ("[time, energy]", "[time, time]", '3: dimensions lists "time" twice'),
        ("[time, energy]", "[]", "3: dimensions must not be empty"),
        pytest.param(
            "[time, energy]",
            str([*range(65)]),
            "3: dimensions must have at most 64 items, not 65",
            id="65",
        ),
        ("game/1", "game/2", "1: format is mwrg-game/2, and this version reads"),
        ("format: mwrg-game/1\n", "", '1: the file has no "format"'),
    ],
)
def test_bad_input_gets_one_message_with_file_line_and_cause(old, new, message, mwrg, tmp_path):
    (tmp_path / "bad.yaml").write_text(CLEAN.replace(old, new), encoding="utf-8")
    outcome = mwrg("solve", "bad.yaml")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert f"bad.yaml:{message}" in outcome.err


def test_json_errors_have_lines_too():
    line = AS_JSON.splitlines().index('   "penalty": 3') + 1
    with pytest.raises(InputError, match=f"game.json:{line}: .* penalty -3 is negative"):
        read(AS_JSON.replace('"penalty": 3', '"penalty": -3'), "game.json")


def test_json_cut_anywhere_is_an_error():
    for end in range(0, len(AS_JSON), 7):
        with pytest.raises(InputError):
            read(AS_JSON[:end], "game")


def test_a_second_file_is_refused():
    with pytest.raises(InputError, match="takes no second file"):
        load_game([ROOT / "tests/formats/v1/game.yaml"] * 2)
