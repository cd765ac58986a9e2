import random
from pathlib import Path

import pytest

from mwrg_core import Game, InputError, load_game, solve
from support.tools import public_data

ARENA = (
    'parity 2000000000;\nstart 7;\n7 0 1 3,90 "fork; first";\n3 2 0 90,7 "7";\n90 2 0 90 "end";\n'
)
PUBLIC = ["SensorRegister", "TwoCountersDisButA6", "full_arbiter_3", "lilydemo22", "vb050"]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", name="arena.txt", **arguments):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return load_game(tmp_path / name, **arguments)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        ARENA,
        ARENA.partition("\n")[2],
        ARENA.replace("\n", " \r\n\r\n"),
        ARENA.replace("\n", ""),
        ARENA.replace(",", " , ").replace('";', '" ;').replace(" ", "\t"),
    ],
    ids=["clean", "no header", "Windows", "one line", "tabs"],
)
def test_ids_name_the_vertices_and_owner_0_is_player_1(read, text, encoding):
    edges = [(7, 3, 1), (7, 90, 1), (3, 90, 1), (3, 7, 1), (90, 90, 1)]
    expected = Game.from_edges(edges, dimensions=["steps"], initial=7, player2=[7])
    assert read(text, encoding) == expected


@pytest.mark.parametrize(("target", "steps"), [("90", 2), ("end", 2), ("priority=2", 1), ("7", 0)])
def test_a_target_is_an_id_a_name_or_a_priority(mwrg, target, steps):
    Path("arena.pg").write_text(ARENA)
    assert mwrg("solve", "arena.pg", "--target", target, "--json").json["value"] == [[steps]]


def test_a_vertex_without_successors_is_a_dead_end(read):
    assert read('parity 1;\n0 0 0;\n1 0 1 "x";').edge_count == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ARENA[:-3], ':5: .* has no closing ";"'),
        (ARENA.rpartition("90 2")[0], ":3: vertex 90 is not listed"),
        (ARENA.replace("start 7", "start 8"), ":2: vertex 8 is not listed"),
        (ARENA + "start 3;", ':6: there is a second "start" line'),
        (ARENA + "3 0 0 3;", ":6: vertex 3 is listed twice"),
        (ARENA + "4 0 2 3;", ":6: the owner of vertex 4 is 2"),
        (ARENA + "4 0 0 3,,7;", ":6: successors are ids"),
        (ARENA + "4 0 0 3\n5 0 0 3;", ":6: successors are ids"),
        (ARENA + "4 0 0 " + "9" * 5000 + ";", ":6: successors are ids"),
        (ARENA + "4 0 0 " + "3, " * 100_000 + "x;", ":6: .* does not have the form"),
        (ARENA + "4 0 0" + " " * 100_000 + "x;", ":6: .* does not have the form"),
        ("parity 5;", ": lists no vertex"),
    ],
    ids=lambda text: text[-20:],
)
def test_a_fault_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=rf"arena\.txt{message}"):
        read(text)


def attractor(text, targets):
    """The steps within which owner 0 forces a target, read and computed without mwrg."""
    rows = [line.rstrip(";").split()[:4] for line in text.splitlines()[1:] if line]
    steps = dict.fromkeys(targets, 0)
    for step in range(1, len(rows) + 1):
        gained = [
            vertex
            for vertex, _, owner, successors in rows
            if vertex not in steps
            and (any if owner == "0" else all)(head in steps for head in successors.split(","))
        ]
        if not gained:
            break
        steps.update(dict.fromkeys(gained, step))
    return steps


@pytest.mark.parametrize("name", PUBLIC)
def test_winning_regions_of_public_arenas_are_the_attractors(name):
    path = public_data(f"pgsolver/{name}.pg")
    arena = load_game(path)
    chance = random.Random(name)
    choices = [[arena.vertices[v] for v in members] for members in arena.labels.values()][:8]
    choices += [chance.sample(arena.vertices, 1 + len(arena.vertices) // k) for k in (2, 5, 20)]
    grown = 0
    for targets in choices:
        values = solve(arena.with_roles(targets=targets), all_vertices=True).values
        expected = attractor(path.read_text(), targets)
        assert {vertex: value[0][0] for vertex, value in values.items() if value} == expected
        grown += len(expected) > len(targets)
    assert grown
