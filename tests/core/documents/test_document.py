import json
from decimal import Decimal

import pytest
import yaml

from mwrg_core import Document, InputError, Source
from mwrg_core.documents import yaml_tree

NAME = {"type": ["string", "number", "boolean", "null"]}


@pytest.fixture(autouse=True, params=["libyaml", "pure Python"])
def parser(request, monkeypatch):
    if request.param == "pure Python":
        monkeypatch.setattr(yaml_tree, "_Loader", yaml.BaseLoader)


def parse(text, name="a.yaml"):
    return Document.parse(Source(name, text.encode()))


def refusal(text, name="a.yaml"):
    with pytest.raises(InputError) as caught:
        parse(text, name)
    return str(caught.value)


def test_yaml_names_stay_as_typed():
    names = [
        "no",
        "on",
        "null",
        "~",
        "Null",
        "010",
        "1:30",
        "2026-01-01",
        "1e3",
        "0x1F",
        "1_000",
        ".inf",
        "1.0",
        "true",
        "<<",
    ]
    assert parse("".join(f"- {name}\n" for name in names)).conform({"items": NAME}) == names


def test_json_names_stay_as_typed():
    names = ["1", "-0", "1.0", "1e3", "0.10", "null", "true"]
    assert parse(f"[{', '.join(names)}]", "a.json").conform({"items": NAME}) == names


def test_numbers_are_exact_however_they_are_typed():
    typed = parse('[3.0, "3", 1e3, 010, 0.1, -2.50, 9007199254740993]').conform(
        {"items": {"type": "number"}}
    )
    assert typed == [3, 3, 1000, 10, Decimal("0.1"), Decimal("-2.5"), 2**53 + 1]
    assert [type(number) for number in typed] == [int] * 4 + [Decimal] * 2 + [int]


def test_only_a_bare_null_empties_optional_text():
    schema = {"items": {"type": ["string", "null"]}}
    assert parse('- null\n- "null"\n-\n- no').conform(schema) == [None, "null", None, "no"]


def test_merge_keys_yield_to_own_and_to_earlier_keys():
    text = "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {x: 3, <<: [*a, *b]}\nd: {'<<': *a}"
    data = parse(text).data
    assert data["c"] == {"x": "3", "y": "1", "z": "2"}
    assert data["d"] == {"<<": {"x": "1", "y": "1"}}


def test_flow_yaml_is_not_taken_for_broken_json():
    assert parse("{a: [1, 2]}").data == {"a": ["1", "2"]}


def test_document_markers_are_allowed_round_one_document():
    assert parse("%YAML 1.2\n---\na: 1\n...\n---\n").data == {"a": "1"}


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(50))
TOWER = "a0: &a0 []\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(100))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "a.yaml: the file is empty"),
        ("a: 1\nb: {x: [1], y: 2}\na: 2", 'a.yaml:3: duplicate key "a"'),
        ('a:\n  1: x\n  "1": y', 'a.yaml:3: duplicate key "1"'),
        ("a: 1\n---\na: 2", "a.yaml:2: a second YAML document"),
        ("a: 1\nb: [1, 2\n", "a.yaml:2: invalid YAML: the file ends too early"),
        ("a:\n\t- 1", "a.yaml:2: invalid YAML: a tab"),
        ("a: 1\nb: \x07", "a.yaml:2: invalid YAML: the control character U+0007"),
        ("a:\xa01\nb: 2", "a.yaml:1: invalid YAML: a no-break space"),
        ("```\na: 1", "a.yaml:1: invalid YAML: unquoted text cannot start with `"),
        ("a: 1\nb: *c", "a.yaml:2: *c names no anchor"),
        ("a: &a [*a]", "a.yaml:1: *a names no anchor"),
        ("a: 1\nb: {<<: 1}", "a.yaml:2: << merges a mapping"),
        ("a: 1\nb: {[1]: 2}", "a.yaml:2: a key must be text"),
        ("a: !!python/object/apply:os.getpid []", "a.yaml:1: the tag"),
        pytest.param("a: " + "[" * 100_000, "a.yaml:1: lists and mappings are nested", id="deep"),
        pytest.param(TOWER, "a.yaml:64: lists and mappings are nested", id="deep by aliases"),
        pytest.param(LAUGHS, "a.yaml:15: aliases expand to more than the limit", id="laughs"),
    ],
)
def test_bad_yaml_is_refused_with_its_line(text, message):
    assert refusal(text).startswith(message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": {"b": ":"},\n"b": 1,\n"\\u0061": 2}', 'a.json:3: duplicate key "a"'),
        ("// note\n{}", "a.json:1: invalid JSON: it allows no comments"),
        ('{"a": [1,\n2', "a.json:2: invalid JSON: the file ends too early"),
        ('{"a": [1,\n"b', "a.json:2: invalid JSON: the file ends too early"),
        ('{"a": [1,\n2,\n]}', "a.json:2: invalid JSON: a comma follows the last item"),
        ('{"a": 1\n "b": 2}', "a.json:2: invalid JSON: expecting ',' delimiter at column 2"),
        ('["\\ud83d\\ude42", "\\\\ud800",\n"\\ud800"]', "a.json:2: the escape \\ud800 is half"),
        pytest.param("[\n" + "1" * 5000 + "]", "a.json:2: a number has more than", id="digits"),
        pytest.param("[" * 65 + "]" * 65, "a.json:1: lists and mappings are nested", id="65 deep"),
        pytest.param("[" * 100_000, "a.json:1: lists and mappings are nested", id="deep"),
    ],
)
def test_bad_json_is_refused_with_its_line(text, message):
    assert refusal(text, "a.json").startswith(message)


@pytest.mark.parametrize("name", ["a.json", "a.yaml"])
def test_nesting_up_to_the_limit_is_read(name):
    text = "[" * 64 + "]" * 64
    assert parse(text if name == "a.json" else f"#\n{text}", name).data == json.loads(text)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        "a: [[], {b: x}]\nb:\n  - x\n  - c: 1\n    d: 2",
        '{"a": [[], {"b": "]"}],\n"b": [\n0,\n{"c": 1,\n"d": 2}]}',
    ],
)
def test_a_path_leads_to_its_line_or_to_the_nearest_above(text, end):
    document = parse(text.replace("\n", end))
    paths = [(), ("b",), ("b", 0), ("b", 1), ("b", 1, "d"), ("b", 1, "e"), ("b", 2), ("b", 0, 0)]
    assert [document.line(path) for path in paths] == [1, 2, 3, 4, 5, 4, 2, 3]


def test_conforming_a_part_names_its_whole_path():
    with pytest.raises(InputError) as caught:
        parse("a:\n  - b: 1\n  - b: x").conform(
            {"items": {"properties": {"b": {"type": "integer"}}}}, ["a"]
        )
    assert str(caught.value) == 'a.yaml:3: a[1].b must be a whole number, not "x"'
