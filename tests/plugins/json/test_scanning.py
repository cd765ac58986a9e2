"""The native scanner gives what the schema and the Python reader give, or it declines."""

import json
import os
import random

import pytest
import yaml

from mwrg_conformance.games import random_game
from mwrg_core import InputError, Source
from mwrg_json import scanning
from mwrg_json.reading import parsed_game, read_game, scanned_game
from mwrg_json.writing import json_file, yaml_file
from support.tools import need_module

HEAD = {"format": "mwrg-game/1", "dimensions": ["a", "b"]}
LONG = random_game(3, 2, max_vertices=200)


@pytest.fixture(autouse=True)
def native():
    need_module("mwrg_json._scanner")


def source_with(edge, syntax):
    if syntax == "json":
        text = json.dumps(HEAD)[:-1] + f', "edges": [{edge}]}}'
    else:
        text = f"format: mwrg-game/1\ndimensions: [a, b]\nedges:\n- {edge}\n"
    return Source(f"game.{syntax}", text.encode())


@pytest.mark.parametrize("write", [json_file, yaml_file])
@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_written_games_are_scanned(write, line_end):
    for game in filter(lambda game: game.edge_count, map(random_game, range(40))):
        assert scanned_game(Source("game", write(game).replace(b"\n", line_end))) == game


@pytest.mark.parametrize("layout", [{"indent": 2}, {"separators": (",", ":")}, {"sort_keys": True}])
def test_json_from_other_programs_is_scanned(layout):
    edges = [
        {"from": 1, "to": "é🙂", "weight": {"b": 0.1 + 0.2, "a": 1e-5}, "action": "a\\b"},
        {"weight": {"b": 3.0, "a": 1e22}, "to": "1", "from": -4, "penalty": 2.5},
    ]
    source = Source(
        "game", json.dumps(HEAD | {"edges": edges, "vertices": [-4]}, **layout).encode()
    )
    assert scanned_game(source) == parsed_game(source)


NAMES = ["v", 7, "7", -4, "é🙂", "it's", 'a "b" \\', "x=1,y=2", "(1, 2)", "a: b", "a #b", "no", "~"]
DUMPS = {
    "json": json.dumps,
    "json, indented": lambda data: json.dumps(data, indent=1, ensure_ascii=False),
    "yaml": yaml.dump,
    "yaml, as typed": lambda data: yaml.dump(data, sort_keys=False, allow_unicode=True, indent=4),
    "yaml, lists in brackets": lambda data: yaml.dump(data, default_flow_style=None),
    "yaml, all quoted": lambda data: yaml.dump(data, default_style="'").replace("'edges'", "edges"),
}


def varied_game(seed, numbers=(0, 3, "12", 0.25, "2.50", 1e-7)):
    """Weights in every form, of which some are shared, as a program might have them in memory."""
    chance = random.Random(seed)
    shared = [chance.choice(numbers), chance.choice(numbers)]

    def edge():
        a, b = chance.choice(numbers), chance.choice(numbers)
        weight = chance.choice([[a, b], {"a": a, "b": b}, {"b": b, "a": a}, shared])
        extras = {"penalty": a, "action": chance.choice([*NAMES, None]), "fault": a == b}
        ends = {"from": chance.choice(NAMES), "to": chance.choice(NAMES)}
        return ends | {"weight": weight} | dict(chance.sample([*extras.items()], seed % 4))

    return HEAD | {"edges": [edge() for _ in range(chance.randint(1, 6))], "name": "last"}


@pytest.mark.parametrize("dump", [*DUMPS][:-1])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_quoted_and_mixed_weights_and_dumped_yaml_are_scanned(dump, line_end):
    for seed in range(40):
        source = Source("game", DUMPS[dump](varied_game(seed)).replace("\n", line_end).encode())
        assert scanned_game(source) == parsed_game(source), source.text


@pytest.mark.parametrize("dump", DUMPS)
def test_a_damaged_file_is_declined_or_read_as_the_python_reader_does(dump):
    pieces = [*" \n\t\r-:,#&*'\"\\[]{}?!|<1e.\x85\ufeff", "- ", ": ", "\n  ", " #", "*id001", ""]
    chance, scanned = random.Random(dump), 0
    for seed in range(int(os.environ.get("MWRG_SCANNER_CASES", 30))):
        text = DUMPS[dump](
            varied_game(seed, numbers=("0", "1.5") if "quoted" in dump else (0, "2"))
        )
        for _ in range(12):
            place = chance.randrange(len(text))
            damaged = text[:place] + chance.choice(pieces) + text[place + chance.randrange(3) :]
            source = Source("game", damaged.encode())
            try:
                game = scanned_game(source)
            except InputError:
                with pytest.raises(InputError):
                    parsed_game(source)
            else:
                assert game is None or game == parsed_game(source), damaged
                scanned += game is not None
    assert scanned > 0


def test_an_anchor_among_the_edges_is_not_confused_with_an_earlier_one():
    text = "format: mwrg-game/1\ndimensions: [a]\nx-old: &w [9]\nedges:\n"
    text += "- from: u\n  to: v\n  weight: &w [1]\nbound: *w\n"
    assert scanned_game(Source("game", text.encode())) is None


@pytest.mark.parametrize("syntax", ["json", "yaml"])
@pytest.mark.parametrize(
    "rest",
    [
        *(
            f'"weight": {weight}'
            for weight in ("[1]", "[1, 2, 3]", "[1, -2]", "[]", "1", "[1, 2x]")
        ),
        *(f'"weight": {{"a": 1, "{key}": 2}}' for key in "ac"),
        *(f'"weight": [1, 2], {more}' for more in ('"to": "c"', '"cost": 1', '"penalty": -1')),
        *(f'"weight": [1, 2], "action": {name}' for name in ('"\\ud800"', '"\\q"', '"\x01"', "[]")),
        '"penalty": 1',
    ],
)
def test_an_invalid_edge_is_left_to_the_python_reader(rest, syntax):
    assert scanned_game(source_with('{"from": "a", "to": "b", "weight": [1, 2]}', syntax))
    source = source_with(f'{{"from": "a", "to": "b", {rest}}}', syntax)
    assert scanned_game(source) is None
    with pytest.raises(InputError):
        parsed_game(source)


def test_a_list_of_edges_under_another_key_is_not_taken_for_the_games():
    old, new = ([{"from": "a", "to": "b", "weight": [n, n]}] for n in (1, 2))
    source = Source("game", json.dumps(HEAD | {"x-old": {"edges": old}, "edges": new}).encode())
    assert scanned_game(source) is None


def test_yaml_that_goes_on_in_block_style_loses_no_edge():
    more = b"  - from: v0\n    to: v1\n    weight: [1, 1]\n"
    assert read_game(Source("game", yaml_file(LONG) + more)).edge_count == LONG.edge_count + 1


def test_an_error_below_scanned_edges_keeps_its_line():
    text = yaml_file(LONG) + b"bound: [1]\n"
    with pytest.raises(InputError) as caught:
        scanned_game(Source("game", text))
    assert caught.value.line == text.count(b"\n")


def test_the_python_reader_serves_without_the_scanner(monkeypatch):
    monkeypatch.setattr(scanning, "scan_edges", None)
    assert read_game(Source("game", json_file(LONG))) == LONG
