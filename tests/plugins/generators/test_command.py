import pytest

from mwrg_core import (
    Game,
    Generator,
    PluginError,
    Registry,
    generate,
    hookimpl,
    load_game,
)


class Star(Generator):
    """A third party's family, 100% its own."""

    name = "star"
    options_schema = {
        "type": "object",
        "properties": {
            "ray_names": {"type": "array", "items": {"type": "string"}, "default": ["a"]},
            "out": {"type": "integer", "default": 1},
        },
    }

    def generate(self, seed, options):
        edges = [("hub", ray, seed + options["out"]) for ray in options["ray_names"]]
        return Game.from_edges(edges, dimensions=["cost"]) if seed else "nothing"

    @hookimpl
    def mwrg_generators(self):
        return [self]


@pytest.mark.parametrize("file", ["g.yaml", "g.json", "g.json.gz", "g.csv", "g.graphml"])
def test_the_file_holds_the_game_that_python_gives(mwrg, file):
    outcome = mwrg("generate", "windy-grid", "--side", 4, "--wind", 0.5, "--seed", 7, "--out", file)
    assert (outcome.code, outcome.out) == (0, f"wrote {file}\n")
    assert load_game(file) == generate("windy-grid", seed=7, side=4, wind=0.5)


def test_without_a_file_the_game_is_printed(mwrg):
    assert "format: mwrg-game/1" in mwrg("generate", "exponential", "--seed", 1).out
    assert len(mwrg("generate", "exponential", "--stages", 3, "--to", "json").json["edges"]) == 6


def test_a_switch_can_be_turned_off(mwrg):
    mwrg("generate", "subset-sum", "--no-quantified", "--planted", "--out", "g.json")
    assert load_game("g.json") == generate("subset-sum", seed=0, quantified=False, planted=True)


def test_help_lists_the_flags_with_their_defaults(mwrg):
    assert "windy-grid" in mwrg("generate", "--help").out
    assert "the greatest weight (default: 10)" in " ".join(
        mwrg("generate", "random", "-h").out.split()
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "FAMILY"),
        (["windy"], "windy-grid"),
        (["windy-grid", "--side", "many"], "side"),
        (["windy-grid", "--stages", "3"], "--stages"),
        (["windy-grid", "--seed", "x"], "the seed"),
        (["windy-grid", "--to", "yml"], '"yaml"'),
        (["windy-grid", "--out", "game.unknown"], "format"),
    ],
)
def test_bad_usage_writes_nothing(mwrg, tmp_path, arguments, message):
    outcome = mwrg("generate", *arguments)
    assert (outcome.code, outcome.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in outcome.err


def test_a_third_partys_options_become_flags(mwrg, monkeypatch):
    monkeypatch.setattr("mwrg_generators.command.default_registry", lambda: Registry(Star()))
    assert "100% its own" in mwrg("generate", "--help").out
    flags = ["--ray-names", "x,y", "--option", "out=4", "--seed", 1, "--out", "g.json"]
    assert mwrg("generate", "star", *flags).code == 0
    game = load_game("g.json")
    assert (game.vertices, list(game.weights[0])) == (("hub", "x", "y"), [5, 5])


def test_a_generator_that_returns_no_game_is_blamed():
    with pytest.raises(PluginError, match='generator "star" returned str'):
        generate("star", seed=0, registry=Registry(Star(), installed=False))
