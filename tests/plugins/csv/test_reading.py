from decimal import Decimal
from pathlib import Path

import pytest

from mwrg_core import Game, InputError, load_game

CLEAN = """\
from,to,time,energy,player,penalty,action
dépôt,bridge,4,2.5,1,3,drive
dépôt,shop,1200,1,1,,
bridge,shop,1,0.125,2,,
"""
GAME = Game.from_edges(
    [
        ("dépôt", "bridge", [4, 2.5], 3, "drive"),
        ("dépôt", "shop", [1200, 1]),
        ("bridge", "shop", [1, 0.125]),
    ],
    dimensions=["time", "energy"],
    player2=["bridge"],
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
QUOTED = "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines())
SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "Unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "decimal commas": GERMAN,
    "decimal commas and groups": GERMAN.replace("1200", "1.200,00"),
    "groups with narrow spaces": GERMAN.replace("1200", "1\u202f200"),
    "semicolons and decimal points": CLEAN.replace(",", ";"),
    "quoted groups": CLEAN.replace("1200", '"1,200"'),
    "quoted decimal commas": QUOTED.replace(".", ","),
    "quoted and padded": QUOTED.replace('","', '" , "').replace("\n", "  \n"),
    "Excel's hint": "sep=;\n" + GERMAN,
    "a title": 'Deliveries "from the depot, 2026,,,\n,,,,\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,,\n  \n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "an index": "".join(f"{n or ''},{line}\n" for n, line in enumerate(CLEAN.splitlines())),
    "a row of units": CLEAN.replace("action\n", "action\n,,min,m^3,,,\n"),
    "a Markdown fence": f"```csv\n{CLEAN}```\n",
    "full-width digits": CLEAN.replace("2.5", "２．５"),
    "short rows": CLEAN.replace(",,\n", "\n"),
    "spaces": CLEAN.replace(",", " , ").replace("\n", " \n"),
    "other titles": CLEAN.replace("from,to", " Source ,TARGET").replace("player", "Player"),
    "other numerals": CLEAN.replace(",4,", ",+04.0,").replace("1200", "1.2E+03"),
    "players in words": CLEAN.replace(",2,,", ",Player 2,,"),
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="edges.txt", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_game(tmp_path / name, options=options)

    return read


@pytest.mark.parametrize("form", SAVED)
def test_a_table_as_spreadsheets_save_it_is_the_same_game(read, form):
    assert read(SAVED[form]) == GAME


def test_names_stay_as_typed(read):
    game = read("from,to,w\n010,1e3,010\nno,'s-Hertogenbosch,1e3\nNA,#1,3.0\n")
    assert game.vertices == ("010", "1e3", "no", "'s-Hertogenbosch", "NA", "#1")
    assert list(game.weights[0]) == [10, 1000, 3]


def test_weights_picks_columns_from_the_command_line(mwrg):
    Path("roads.csv").write_text("Road,From,To,Travel Time,Toll\nA1,a,b,0.1,2\nA2,b,c,0.2,1\n")
    question = "solve", "roads.csv", "--from", "a", "--target", "c", "--json"
    result = mwrg(*question, "--weights", "toll,travel time").json
    assert result["dimensions"] == ["toll", "travel time"]
    assert result["value"] == [[3, Decimal("0.3")]]
    assert 'roads.csv: left out: "Road" (text). --weights' in mwrg(*question).err
    assert 'Did you mean "Toll"?' in mwrg(*question, "--weights", "Tol").err


def test_remarks_are_left_out_with_a_notice(read, caplog):
    assert read("from,to,w,Remarks\na,b,1,checked\nb,c,2,\n").dimensions == ("w",)
    assert 'left out: "Remarks"' in caplog.text
    assert read("from,to,w,notes\na,b,1,2\n").dimensions == ("w", "notes")


@pytest.mark.parametrize("twin", ["CAFÉ", "cafe\u0301", "café.", "ｃafé"])
def test_names_that_look_alike_stay_apart_with_a_notice(read, caplog, twin):
    assert len(read(f"from,to,w\na,café,1\n{twin},b,1\n").vertices) == 4
    assert "look alike, but are two vertices" in caplog.text


def test_a_table_without_weights_counts_steps(read):
    assert read("from,to\na,b\n") == Game.from_edges([("a", "b", 1)], dimensions=["steps"])


@pytest.mark.parametrize(
    ("table", "point", "comma"),
    [("from;to;w\na;b;1.234\n", "1.234", 1234), ("from\tto\tw\na\tb\t1,234\n", 1234, "1.234")],
)
def test_a_doubtful_number_needs_the_decimal_mark(read, table, point, comma):
    with pytest.raises(InputError, match=r":2: .* may be 1234 or 1\.234: .* decimal=point"):
        read(table)
    for decimal, weight in {"point": point, "comma": comma}.items():
        assert read(table, decimal=decimal) == Game.from_edges([("a", "b", weight)], dimensions="w")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("a,b,1\n", 'has no header with "from" and "to"'),
        ("from,to,w\n", "has a header but no rows"),
        ("from,to,w\na,b,1\n\nb,c,-1\n", ":4: w -1 is negative"),
        ('Title\nfrom,to,w\n"a\nb",c,1\nb,c,\n', ":5: w is empty"),
        ("from,to,w\na,b,1\nb,c", ":3: w is empty"),
        ("from,to,w\na,b,1\nb,c,#N/A\n", ':3: w "#N/A" is not a number$'),
        ("from,to,w\na,b,.\n", ':2: w "." is not a number'),
        ("from,to,w\na,b,1 2\n", ':2: w "1 2" is not a number'),
        ("from,to,w\na,b,1,5\n", ":2: column 4 .* needs quotes"),
        ("from,to,,w\na,b,1,5\n", ':2: column 3 holds "1" but has no title'),
        ("from;to;w\na;b;1,5\nb;c;2.5\n", ":3: .* differ in their decimal mark"),
        ('from,to,w\na,"b,1\nb,c,2\n', ":2: a quote is never closed"),
        ('from,to,w\na,"b,1\nb,"c,2\n', ":2: this row is not well-formed"),
        ("from,to,w\na,b,1\nTotal,,1\n", ':3: this row has no "to" vertex'),
        ("from,to,w\n,b,1\n", ':2: this row has no "from" vertex'),
        ("from,to,w,w\na,b,1,2\n", ':1: two dimensions are named "w"'),
        ("from,to,To,w\na,b,c,2\n", ':1: two columns are named "to"'),
        ("from,to,w,player\na,b,1,0\n", ':2: the player is 1 or 2, not "0"'),
        ("from,to,w,player\na,b,1,1\na,c,1,2\n", ':3: "a" is given to both players'),
        ("from,to,w,to_role\na,b,1,goal\n", ':2: "goal" is none of the roles'),
        ("from,to,w,to_role\na,b,1,initial\nb,a,1,initial\n", ":3: both .* are initial"),
        ("from,to,w\na,b,1e999999999\n", ":2: w .* has more than 1000 digits"),
        ("from,to,w\na,b," + "9" * 5000, ":2: w .* has more than 1000 digits"),
        ("from,to,w\na," + "b" * 200_000 + ",1", ":2: .* field larger than field limit"),
        ("from,to," + ",".join(f"w{n}" for n in range(65)), ":1: a game has at most 64"),
        ("from,to," + ",".join(f"w{n}" for n in range(5000)), ":1: .* more than 1000 columns"),
    ],
    ids=lambda text: text[:40],
)
def test_a_fault_is_named_with_its_line(read, table, message):
    with pytest.raises(InputError, match=rf"edges\.csv.*{message}"):
        read(table, name="edges.csv")


def test_other_formats_that_mention_from_and_to_are_left_alone(read):
    yaml = "format: mwrg-game/1\ndimensions: [a, from, to, b]\nedges: []\n"
    assert read(yaml).dimensions == ("a", "from", "to", "b")
    assert read("c kind, from, to, weight\np sp 2 1\na 1 2 3\n").edge_count == 1
