"""Every reader, on files as people save them."""

import gzip
import re
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pytest

from mwrg_core import Reader, Registry
from support.tools import need_module


class Sample(NamedTuple):
    """Two parallel edges to the target. WEIGHT stands for the first one's first weight."""

    text: str
    flags: str = ""
    start: str = "Zoé"


SAMPLES = {
    "yaml": Sample(
        "format: mwrg-game/1\ndimensions: [a, b]\ninitial: Zoé\ntargets: [t]\nedges:\n"
        "- {from: Zoé, to: t, weight: [WEIGHT, 0]}\n- {from: Zoé, to: t, weight: [0, 25]}\n"
    ),
    "json": Sample(
        '{"format": "mwrg-game/1", "dimensions": ["a", "b"], "initial": "Zoé", "targets": ["t"],\n'
        '"edges": [\n{"from": "Zoé", "to": "t", "weight": [WEIGHT, 0]},\n'
        '{"from": "Zoé", "to": "t", "weight": [0, 25]}]}\n'
    ),
    "csv": Sample("from,to,a,b\nZoé,t,WEIGHT,0\nZoé,t,0,25\n", "--from Zoé --target t"),
    "dimacs": Sample("c Zoé\np sp 2 2\na 1 2 WEIGHT 0\na 1 2 0 25\n", "--from 1 --target 2", "1"),
    "raith-ehrgott": Sample("sp min 2 2\n1 1\n2 -1\n1 2 WEIGHT 0\n1 2 0 25\n", start="1"),
    "graphml": Sample(
        '<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="a" for="edge" attr.name="a" attr.type="double"/>\n'
        '<key id="b" for="edge" attr.name="b" attr.type="double"/>\n'
        '<graph edgedefault="directed"><node id="Zoé"/><node id="t"/>\n'
        '<edge source="Zoé" target="t"><data key="a">WEIGHT</data><data key="b">0</data></edge>\n'
        '<edge source="Zoé" target="t"><data key="a">0</data><data key="b">25</data></edge>\n'
        "</graph></graphml>\n",
        "--from Zoé --target t",
    ),
    "tntp": Sample(
        "~ Zoé\n<NUMBER OF LINKS> 2\n~ init_node term_node length toll ;\n"
        "1 2 WEIGHT 0 ;\n1 2 0 25 ;\n",
        "--from 1 --target 2",
        "1",
    ),
    "pddl": Sample(
        "(define (domain d) (:predicates (Zoé)) (:functions (a) (b))\n"
        "(:action x :effect (and (not (Zoé)) (increase (a) WEIGHT)))\n"
        "(:action y :effect (and (not (Zoé)) (increase (b) 25))))\n"
        "(define (problem p) (:init (Zoé)) (:goal (not (Zoé))))\n",
        start="{(zoé)}",
    ),
    "pgsolver": Sample('parity 1;\nstart 0;\n0 0 0 1 "Zoé";\n1 0 0 1 "t";\n', "--target t", "0"),
    "prism-explicit": Sample(
        "# Transitions (MDP)\n2 3 3\n0 0 1 1\n0 1 1 1\n1 0 1 1\n"
        '# Reward structure "a"\n# Transition rewards\n2 3 1\n0 0 1 WEIGHT\n'
        '# Reward structure "b"\n# Transition rewards\n2 3 1\n0 1 1 25\n',
        "--target 1",
        "0",
    ),
    "prism": Sample(
        "// Zoé\nmdp\nmodule m\ns: [0..1];\n[x] s=0 -> (s'=1);\n[y] s=0 -> (s'=1);\nendmodule\n"
        'rewards "a" [x] true: WEIGHT; endrewards\nrewards "b" [y] true: 25; endrewards\n',
        "--target s=1",
        "s=0",
    ),
    "jani": Sample(
        '{"jani-version": 1, "name": "Zoé", "type": "mdp", "properties": [],\n"variables": [\n'
        '{"name": "s", "initial-value": 0,\n'
        '"type": {"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": 1}},\n'
        '{"name": "a", "type": "real", "transient": true, "initial-value": 0},\n'
        '{"name": "b", "type": "real", "transient": true, "initial-value": 0}],\n'
        '"system": {"elements": [{"automaton": "m"}]}, "automata": [{"name": "m",\n'
        '"locations": [{"name": "l"}], "initial-locations": ["l"], "edges": [\n'
        + ",\n".join(
            '{"location": "l", "guard": {"exp": {"op": "=", "left": "s", "right": 0}},\n'
            '"destinations": [{"location": "l", "assignments": [{"ref": "s", "value": 1},\n'
            f'{{"ref": "{name}", "value": {weight}}}]}}]}}'
            for name, weight in [("a", "WEIGHT"), ("b", 25)]
        )
        + "]}]}\n",
        "--target m=l,s=1",
        "m=l,s=0",
    ),
}
SAMPLES["storm"] = SAMPLES["prism"]._replace(flags="--target s=1 --format storm")
THROUGH_STORM = ("storm",)
"""Each read starts Storm, so these get one file with several traits."""
OWN = [name for name in SAMPLES if name not in THROUGH_STORM]
WEIGHTED = [name for name in OWN if "WEIGHT" in SAMPLES[name].text]
SAVED = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "spaces and blank lines": lambda text: ("\n" + text).replace("\n", "  \n\n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-8-sig")),
}
FILE = "jeu d'été 東京"


@pytest.fixture
def solve_saved(mwrg):
    """The file has no suffix, so its content alone tells the format."""

    def solve_saved(reader, weight=10, saved=str.encode):
        if reader in THROUGH_STORM:
            need_module("stormpy")
        sample = SAMPLES[reader]
        Path(FILE).write_bytes(saved(sample.text.replace("WEIGHT", str(weight))))
        return mwrg("solve", FILE, "--json", *sample.flags.split())

    return solve_saved


def test_every_reader_has_a_sample():
    assert set(SAMPLES) == {reader.name for reader in Registry().all(Reader)}


@pytest.mark.parametrize("reader", OWN)
def test_the_way_of_saving_changes_nothing(solve_saved, reader):
    value = [[0, 25], [10, 0]] if reader in WEIGHTED else [[1]]
    for way, saved in SAVED.items():
        outcome = solve_saved(reader, saved=saved)
        assert outcome.code == 0, (way, outcome.err)
        assert (outcome.json["from"], outcome.json["value"]) == (SAMPLES[reader].start, value), way


@pytest.mark.parametrize("reader", THROUGH_STORM)
def test_storm_gets_the_decoded_text_and_every_digit(solve_saved, reader):
    outcome = solve_saved(reader, 2**53 + 1, SAVED["UTF-16 and CRLF"])
    assert outcome.json["value"] == [[0, 25], [2**53 + 1, 0]]


@pytest.mark.parametrize("reader", WEIGHTED)
def test_a_weight_is_read_exactly_however_it_is_typed(solve_saved, reader):
    for typed in ["3.0", "1e3", "010", "0.1", 2**31, 2**53 + 1, 2**63, 2**64 + 1]:
        if (reader, typed) == ("jani", "010"):
            continue  # That is not JSON.
        outcome = solve_saved(reader, typed)
        assert outcome.code == 0, (typed, outcome.err)
        assert outcome.json["value"] == [[0, 25], [Decimal(typed), 0]]


@pytest.mark.parametrize("reader", WEIGHTED)
@pytest.mark.parametrize(("typed", "cause"), [("-4", "negative|at least 0"), ("1e9999", "digits")])
def test_a_bad_weight_is_named_with_file_line_and_cause(solve_saved, reader, typed, cause):
    outcome = solve_saved(reader, typed)
    line = SAMPLES[reader].text.partition("WEIGHT")[0].count("\n") + 1
    assert (outcome.code, outcome.out) == (2, "")
    assert re.fullmatch(f"{FILE}:{line}: .*({cause}).*\n", outcome.err)


@pytest.mark.parametrize("reader", SAMPLES)
def test_a_gzip_stream_that_is_cut_short_is_an_error(solve_saved, reader):
    outcome = solve_saved(reader, saved=lambda text: gzip.compress(text.encode())[:-3])
    assert outcome.code == 2 and outcome.err.startswith(f"{FILE}: ") and "gzip" in outcome.err


@pytest.mark.parametrize("reader", OWN)
def test_a_file_that_is_cut_in_its_last_entry_is_an_error(solve_saved, reader):
    outcome = solve_saved(reader, saved=lambda text: text.encode()[:-4])
    assert outcome.code == 2 and outcome.err.startswith(f"{FILE}:")
