"""A plugin as written for API version 1, with all seven hooks. It must work without a change."""

import json

import pytest

from mwrg_core import (
    Comparison,
    Exporter,
    Game,
    Generator,
    Order,
    Reader,
    Reduction,
    Registry,
    Runner,
    Solution,
    Solver,
    WayBack,
    export,
    generate,
    hookimpl,
    load_game,
    reduce,
    run,
    solve,
)


def fork(*weights):
    edges = [("s", "t", weight) for weight in weights]
    return Game.from_edges(edges, dimensions=["a", "b"], initial="s", targets=["t"])


class BySum(Comparison):
    def at_most(self, x, y):
        return (sum(x), *x) <= (sum(y), *y)


class Sum(Order):
    name = "old"

    def comparison(self, question):
        return BySum()


class OneStep(Solver):
    name = "old"
    orders = None

    def solve(self, problem):
        edges = problem.game.edges_from(problem.start)
        return Solution(points=problem.order.minimal(edge.weight for edge in edges))


class Halving(WayBack):
    def question(self, asked, bound, all_vertices):
        return asked

    def point(self, point):
        return tuple(x // 2 for x in point)


class Doubling(Reduction):
    name = "old"

    def reduce(self, original, options):
        return fork(*([2 * x for x in edge.weight] for edge in original.edges())), Halving()


class WeightsOut(Exporter):
    name = "old"
    suffix = ".old"

    def export(self, subject, options):
        return b"old " + json.dumps([edge.weight for edge in subject.game.edges()]).encode()


class WeightsIn(Reader):
    name = "old"

    def recognises(self, source):
        return source.data.startswith(b"old ")

    def read(self, sources, options):
        return fork(*json.loads(sources[0].text.removeprefix("old ")))


class OneEdge(Generator):
    name = "old"
    options_schema = {"type": "object", "properties": {"b": {"type": "integer", "default": 7}}}

    def generate(self, seed, options):
        return fork([seed, options["b"]])


class InPlace(Runner):
    name = "old"
    done = 0

    def map(self, function, tasks, options):
        for task in tasks:
            self.done += 1
            yield function(task)


class Plugin:
    MWRG_API_VERSION = 1

    @hookimpl
    def mwrg_orders(self):
        return [Sum()]

    @hookimpl
    def mwrg_solvers(self):
        return [OneStep()]

    @hookimpl
    def mwrg_reductions(self):
        return [Doubling()]

    @hookimpl
    def mwrg_exporters(self):
        return [WeightsOut()]

    @hookimpl
    def mwrg_readers(self):
        return [WeightsIn()]

    @hookimpl
    def mwrg_generators(self):
        return [OneEdge()]

    @hookimpl
    def mwrg_runners(self):
        return [InPlace()]


GAME = fork([1, 9], [3, 2], [4, 4])
FRONTIER = [(1, 9), (3, 2)]


@pytest.fixture
def registry():
    return Registry(Plugin())


def test_its_order_is_used(registry):
    assert solve(GAME, order="old", registry=registry).value == [(3, 2)]


def test_its_solver_is_used(registry):
    result = solve(GAME, solver="old", registry=registry)
    assert (result.solver, result.value) == ("old", FRONTIER)


def test_its_reduction_is_used(registry):
    reduced = reduce("old", GAME, registry=registry)
    result = solve(reduced.game)
    assert result.value == [(2, 18), (6, 4)]
    assert reduced.map_back(result).value == FRONTIER


def test_its_exporter_is_used(registry, tmp_path):
    export(GAME, tmp_path / "game.old", registry=registry)
    assert (tmp_path / "game.old").read_text() == "old [[1, 9], [3, 2], [4, 4]]"


def test_its_reader_is_used(registry, tmp_path):
    (tmp_path / "game").write_text("old [[5, 6]]")
    assert solve(load_game(tmp_path / "game", registry=registry)).value == [(5, 6)]


def test_its_generator_is_used(registry):
    assert solve(generate("old", seed=5, registry=registry)).value == [(5, 7)]
    assert solve(generate("old", seed=5, b=1, registry=registry)).value == [(5, 1)]


def test_its_runner_is_used(registry, tmp_path):
    export(GAME, tmp_path / "game.yaml")
    pipeline = tmp_path / "pipeline.yaml"
    pipeline.write_text(
        "format: mwrg-pipeline/1\ngame: game.yaml\n"
        "steps: [{solve: {}, expect: {value: [[1, 9], [3, 2]]}}]\n"
    )
    assert run(pipeline, out=tmp_path / "out", runner="old", registry=registry).passed
    assert registry.get(Runner, "old").done
