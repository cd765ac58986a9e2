"""The files that go with a model: its properties, and the name map of an export."""

from dataclasses import replace
from pathlib import Path

import pytest

from mwrg_core import InputError, export, load_game, solve
from support import checkers
from support.models import module, read
from support.round_trips import hostile_game
from support.tools import GAMES

MODEL = module("[] s<N -> (s'=s+1);", "const N;")
PROPERTIES = """// "not": P=? [F s=0]
const int k;
const N = 2;
const double unused;
label "far" = s >= k;
label "vague" = s > unused;
Pmax=? [ F "far" ]
"soon": <<p>> R{"time"}min=? [ F<=N ("far" | "deadlock") ]
"stuck": filter(max, Pmin=? [ true U "deadlock" ], "init");
"guarded": Pmax=? [ s=0 U s=2 ];
"either": P>0 [ F s=1 ] | P>0 [ F s=2 ];
"s": P=? [ F s=1 ];
"""


def test_properties_give_constants_labels_and_goals(caplog):
    game = read(MODEL, PROPERTIES, const={"k": 1})
    own = {name: sorted(game.labels[name]) for name in game.labels.keys() - {"init", "deadlock"}}
    assert own == {"goal": [2], "far": [1, 2], "soon": [1, 2], "stuck": [2]}
    assert game.with_roles(targets=["s = k"]).targets == {1}
    assert 'extra:6: column 21: it needs --const unused=... (so the label "vague"' in caplog.text


def test_properties_beside_a_model_are_found_by_commands_and_pipelines(mwrg):
    Path("m.nm").write_text(MODEL)
    Path("p.yaml").write_text(
        "format: mwrg-pipeline/1\ngame: {files: [m.nm], targets: [far]}\n"
        "steps: [{solve: {}, expect: {value: [[1]]}}]\n"
    )
    for least, code in ((1, 0), (2, 1)):
        Path("m.props").write_text(f'const N = 2; label "far" = s >= {least};')
        assert mwrg("run", "p.yaml").code == code
        for files in (["m.nm"], ["m.nm", "m.props"], ["m.props", "m.nm"]):
            assert mwrg("solve", *files, "--target", "far", "--json").json["value"] == [[least]]


def test_export_does_not_replace_the_models_properties(mwrg):
    Path("m.nm").write_text(MODEL)
    Path("m.props").write_text("const N = 2;")
    assert mwrg("export", "m.nm", "--out", "m.prism").code == 2
    with pytest.raises(InputError, match=r"m\.props"):
        export(load_game("m.nm"), "m.prism")
    assert Path("m.props").read_text() == "const N = 2;"
    for _ in range(2):
        assert mwrg("export", GAMES / "running-example.yaml", "--out", "x.prism").code == 0
    outcome = mwrg("solve", "x.prism", "--json")
    assert outcome.err == ""
    assert (
        outcome.json["value"]
        == mwrg("solve", GAMES / "running-example.yaml", "--json").json["value"]
    )


def storable(game):
    """With a start, and without the half character that no JSON file of ours may hold."""
    vertices = [name.replace("\ud800", "half") for name in game.vertices]
    actions = {edge: name for edge, name in game.actions.items() if name != "\ud800"}
    return replace(game, initial=0, vertices=vertices, actions=actions)


@pytest.mark.parametrize("format", ["prism", "jani"])
def test_export_and_its_name_map_give_the_game_back(tmp_path, format):
    games = [load_game(GAMES / "permissive-example.yaml"), checkers.awkward_game()]
    games += [storable(hostile_game(seed)) for seed in range(5)]
    games.append(checkers.edge_subjects()["long-decimals"].game)
    for game in games:
        written, *_, names = export(game, tmp_path / f"game.{format}")
        assert load_game([written, names]) == game


def test_name_map_of_another_model_is_refused(mwrg):
    game = load_game(GAMES / "running-example.yaml")
    export(game, "game.prism")
    export(game, "played.prism", strategy=solve(game).strategy())
    export(replace(game, heads=game.heads[::-1]), "other.prism")
    with pytest.raises(InputError, match=r"other\.prism\.names\.json: this name map does not fit"):
        load_game(["game.prism", "other.prism.names.json"])
    with pytest.raises(InputError, match="under a strategy"):
        load_game(["played.prism", "played.prism.names.json"])


def test_explicit_forms_that_prism_games_writes():
    labels = '\n# Labels\n0="init" 1="goal"\n0: 0\n2: 1\n'
    chain = "# Transitions (DTMC)\n3 4\n0 1 0.875\n0 2 0.125\n1 2 1\n2 2 1\n"
    game = read(chain + labels)
    assert (game.chance, game.faulty, solve(game).value) == (b"\0\0\0\1", b"\0\0\1\0\0", [(2,)])
    lts_without_header = "3 3 3\n0 0 1 a\n0 1 2\n1 0 2\n"
    assert solve(read(lts_without_header + labels, format="prism-explicit")).value == [(1,)]
    rewards = '# Reward structure "{}"\n# State rewards\n3 1\n0 {}\n'
    both = chain + labels + rewards.format("a", "1/3") + rewards.format("b", 4)
    assert solve(read(both, weights=["b"])).value == [(4,)]
    with pytest.raises(InputError, match="1/3 has no exact decimal form"):
        read(both)
