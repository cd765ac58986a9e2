import json
import random
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from fuzz.mutation import in_structure
from mwrg_core import InputError, check, load_game, solve
from mwrg_core.documents.compiled_schema import compiled_test
from mwrg_core.documents.schema import LONG, conform, load_schema
from support.tools import GAMES, ROOT

OPTIONS = {
    "type": "object",
    "additionalProperties": False,
    "required": ["side"],
    "properties": {
        "side": {"type": "integer", "minimum": 1},
        "wind": {"type": "number", "maximum": 1},
        "view": {"enum": ["arena", "played"]},
        "split": {"type": "boolean"},
        "name": {"type": "string"},
        "weights": {"type": "array", "items": {"type": "string"}, "uniqueItems": True},
        "threads": {"anyOf": [{"const": "auto"}, {"type": "integer"}]},
    },
}


@pytest.mark.parametrize("path", sorted((ROOT / "schemas").glob("*.json")), ids=lambda p: p.name)
def test_each_published_schema_is_a_valid_schema(path):
    Draft202012Validator.check_schema(json.loads(path.read_text()))


@pytest.mark.parametrize(
    "path", [*sorted(GAMES.glob("*.yaml")), ROOT / "tests/formats/v1/game.yaml"]
)
def test_an_outside_validator_accepts_a_normally_typed_game(path):
    Draft202012Validator(load_schema("game")).validate(yaml.safe_load(path.read_text()))


@pytest.mark.parametrize("weight", [-1, "-1", "x", [1, -0.5], {"a": None}, True, [[1]], None])
def test_an_outside_validator_refuses_a_bad_weight(weight):
    game = {"format": "mwrg-game/1", "dimensions": ["a"], "edges": [{"from": 1, "to": False}]}
    validator = Draft202012Validator(load_schema("game"))
    game["edges"][0]["weight"] = "1e3"
    assert validator.is_valid(game)
    game["edges"][0]["weight"] = weight
    assert not validator.is_valid(game)


def test_an_outside_validator_accepts_results_and_strategies():
    game = load_game(GAMES / "running-example.yaml")
    solved = solve(game, all_vertices=True, trace=True)
    for name, stored in [
        ("result", solved),
        ("result", check(game, [7, None])),
        ("strategy", solved.strategy()),
    ]:
        Draft202012Validator(load_schema(name)).validate(json.loads(stored.to_json()))


@pytest.mark.parametrize(
    ("name", "part", "member"),
    [
        ("game", "edge", {"from": "a", "to": 1, "weight": [1, "2.5"], "penalty": 3, "action": "x"}),
        ("game", "edge", {"from": None, "to": "b", "weight": {"time": 0.5}}),
        ("game", "edge", {"from": "a", "to": "b", "weight": 1}),
        ("strategy", "state", {"vertex": "a", "moves": [{"edge": 0, "to": "b", "next": 1}]}),
        ("result", "points", [[1, 2.5], [3, 0]]),
        ("result", "play", {"vertices": ["a"], "edges": [0], "cost": [1], "ending": "loop"}),
    ],
)
def test_the_quick_test_equals_the_schema(name, part, member):
    root = load_schema(name)
    rule = {"$ref": f"#/$defs/{part}"}
    is_valid, validator = (
        compiled_test(rule, root),
        Draft202012Validator({"$defs": root["$defs"], **rule}),
    )
    chance, verdicts = random.Random(0), set()
    for _ in range(400):
        text = in_structure(json.dumps(member).encode(), b" ", chance)
        value = json.loads(text, parse_float=Decimal)
        assert is_valid(value) == validator.is_valid(value), value
        verdicts.add(is_valid(value))
    assert verdicts == {True, False}


@pytest.mark.parametrize("sample", ["game.yaml", "strategy.json", "result.json", "game.map.json"])
def test_the_quick_test_accepts_no_file_that_jsonschema_refuses(sample):
    data = yaml.safe_load((ROOT / "tests/formats/v1" / sample).read_text())
    schema = load_schema(data["format"].removeprefix("mwrg-").removesuffix("/1"))
    data |= {"x-note": [1]} if sample == "game.yaml" else {}
    is_valid, validator = compiled_test(schema, schema), Draft202012Validator(schema)
    assert is_valid(data)
    chance = random.Random(0)
    for _ in range(400):
        text = in_structure(json.dumps(data).encode(), b" ", chance)
        value = json.loads(text, parse_float=Decimal)
        assert not is_valid(value) or validator.is_valid(value), value


def test_a_valid_game_is_read_without_importing_jsonschema():
    program = "import mwrg_core, sys; mwrg_core.load_game(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", program, GAMES / "running-example.yaml"]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "mwrg_core.documents.schema" in modules
    assert "jsonschema" not in modules


def test_a_keyword_unknown_to_the_quick_test_is_still_applied_to_a_long_list():
    schema = {"type": "array", "items": {"type": "integer", "multipleOf": 2}}
    assert conform([2] * LONG, schema, "it") == [2] * LONG
    with pytest.raises(InputError, match=rf"\[{LONG}\] is not allowed: 3 is not a multiple of 2"):
        conform([2] * LONG + [3], schema, "it")


def test_options_are_typed_from_text_and_from_python():
    text = {
        "side": "010",
        "wind": "0.3",
        "split": "no",
        "name": "1e3",
        "weights": "a, b",
        "threads": "4",
    }
    python = {
        "side": 10.0,
        "wind": 0.3,
        "split": False,
        "name": Path("1e3"),
        "weights": ("a", "b"),
        "threads": 4,
    }
    typed = {**python, "side": 10, "wind": Decimal("0.3"), "name": "1e3", "weights": ["a", "b"]}
    assert conform(text, OPTIONS, "grid") == conform(python, OPTIONS, "grid") == typed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, 'grid needs the option "side"'),
        ({"sdie": 1}, 'grid has no option "sdie". Did you mean "side"?'),
        ({"side": "-3"}, "grid: side must be at least 1, not -3"),
        ({"side": "1.5"}, "grid: side must be a whole number, not 1.5"),
        ({"side": True}, "grid: side must be a whole number, not true"),
        ({"side": "1e5000"}, "grid: side has more than 1000 digits"),
        ({"side": 1, "wind": float("nan")}, 'grid: wind must be a number, not "nan"'),
        ({"side": 1, "weights": "a,a"}, 'grid: weights lists "a" twice'),
        (
            {"side": 1, "view": "aren"},
            'grid: view must be "arena" or "played", not "aren". Did you mean "arena"?',
        ),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(InputError) as caught:
        conform(options, OPTIONS, "grid")
    assert str(caught.value) == message
