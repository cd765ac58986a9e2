"""The cases. Each yields its rows from the smallest game to the largest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import corners, exploring, missions, models, planning, proofs
from benchmarks.bench import Bench, Instance
from benchmarks.measure import Program, Sample
from benchmarks.rows import PATIENCE, Figure, Row, approximates, time_per_label, time_ratio

WIND = 0.3
EPSILON = "0.05"
EXAMPLE = Path(__file__).parents[1] / "examples" / "paper" / "running-example.yaml"
ROAD_QUERIES = {
    "roads/DC1.gz": {(9133, 640): 2, (6143, 3159): 6, (7620, 8799): 3, (8697, 1995): 7},
    "roads/RI1.gz": {(18530, 20829): 3, (28403, 10467): 15, (43504, 14768): 17},
}
"""From and to, and the number of points that was published with the instance."""


def _grids(
    bench: Bench,
    side: int,
    wind: float,
    peers: dict[Callable[[Instance], Program], float | None],
    *,
    dimensions: int = 2,
    seeds: int = 3,
    runs: int = 5,
    cap: float = PATIENCE,
) -> Row:
    """mwrg against `peers`, each with the target for the ratio of times."""
    grids = [bench.grid(side, wind, seed, dimensions) for seed in bench.seeds(seeds)]
    players = "two players" if wind else "one player"
    return Row(
        title=f"{dimensions} weights, side {side}, wind {wind}",
        games=[[bench.mwrg(grid), *(peer(grid) for peer in peers)] for grid in grids],
        figures=[time_ratio(peer(grids[0]).name, target) for peer, target in peers.items()],
        runs=bench.runs(runs),
        cap=bench.cap(cap),
        curve=(f"{dimensions} weights, {players}", grids[0].edges),
    )


def two_players(bench: Bench) -> Iterator[Row]:
    """Two weights on windy grids, against the baseline."""
    for side, seeds in bench.size({120: 3, 200: 2}, {12: 1}).items():
        yield _grids(bench, side, WIND, {bench.baseline: 0.33}, seeds=seeds)


def one_player(bench: Bench) -> Iterator[Row]:
    """Two weights on calm grids, against the baseline."""
    for side, seeds in bench.size({150: 3, 300: 2}, {12: 1}).items():
        yield _grids(bench, side, 0, {bench.baseline: 0.33}, seeds=seeds)


def roads(bench: Bench) -> Iterator[Row]:
    """Published queries on road networks, against the baseline."""
    queries = {
        bench.public(name, 2).between(*ends): points
        for name in bench.size([*ROAD_QUERIES], [*ROAD_QUERIES][:1])
        for ends, points in ROAD_QUERIES[name].items()
    }
    yield Row(
        title=f"{len(queries)} road queries",
        games=[[bench.mwrg(query), bench.baseline(query)] for query in queries],
        figures=[time_ratio("baseline", 0.7)],
        published=list(queries.values()),
        runs=bench.runs(),
        cap=bench.cap(),
    )


def three_weights(bench: Bench) -> Iterator[Row]:
    """Three weights on a windy grid, against the baseline."""
    yield _grids(bench, bench.size(26, 6), WIND, {bench.baseline: 0.33}, dimensions=3)


def netmaker(bench: Bench) -> Iterator[Row]:
    """Four and five weights on a NetMaker network, against the baseline."""
    queries = [(4, 532, 1834, [4113]), (5, 532, 1834, [])]
    for dimensions, source, target, points in bench.size(queries, [(4, 9970, 7212, [210])]):
        network = bench.public(f"many-weights/netmaker-{dimensions}d.gr.gz", dimensions)
        query = network.between(source, target)
        yield Row(
            title=f"{dimensions} weights, {source} to {target}",
            games=[[bench.mwrg(query), bench.baseline(query)]],
            figures=[time_ratio("baseline", 0.33)],
            published=points,
            runs=bench.runs(),
            cap=bench.cap(),
        )


def storm(bench: Bench) -> Iterator[Row]:
    """A small windy grid, against Storm's quantiles."""
    yield _grids(bench, bench.size(22, 5), WIND, {bench.storm: 0.001}, seeds=1)


def lexicographic(bench: Bench) -> Iterator[Row]:
    """Lexicographic values of all vertices, against SciPy's Dijkstra on one weight."""
    side = bench.size(1000, 12)
    yield Row(
        title=f"all vertices, side {side}, wind 0",
        games=[bench.distances(bench.grid(side, 0, seed)) for seed in bench.seeds(1)],
        figures=[time_ratio("SciPy", 1)],
        runs=bench.runs(),
        cap=bench.cap(),
    )


def permissive(bench: Bench) -> Iterator[Row]:
    """One cost and the penalty, against the plain solve of two weights."""
    side = bench.size(120, 8)
    grids = [bench.grid(side, WIND, seed) for seed in bench.seeds()]
    yield Row(
        title=f"one cost, side {side}, wind {WIND}",
        games=[
            [bench.mwrg(grid, "--permissive", file="w1.gr"), bench.mwrg(grid, name="2 weights")]
            for grid in grids
        ],
        figures=[Figure("× time per label", time_per_label, ("2 weights",), 3)],
        # Both frontiers start at the least first weight that player 1 can ensure.
        agree=lambda ours, theirs: bool(min(ours)[0] == min(theirs)[0]),
        runs=bench.runs(),
        cap=bench.cap(),
    )


def epsilon(bench: Bench) -> Iterator[Row]:
    """An approximate frontier of three weights, against the exact one."""
    side = bench.size(40, 6)
    grids = [bench.grid(side, WIND, seed, 3) for seed in bench.seeds(2)]
    yield Row(
        title=f"epsilon {EPSILON}, 3 weights, side {side}, wind {WIND}",
        games=[[bench.mwrg(g, "--epsilon", EPSILON), bench.mwrg(g, name="exact")] for g in grids],
        figures=[time_ratio("exact", 0.1)],
        agree=partial(approximates, EPSILON),
        runs=bench.runs(),
        cap=bench.cap(),
    )


def _with_strategy(bench: Bench, grid: Instance, name: str = "mwrg") -> Program:
    return bench.mwrg(grid, "--strategy", grid.file("strategy.json"), name=name)


def memory(bench: Bench) -> Iterator[Row]:
    """Peak memory on a large windy grid, with a strategy."""
    side = bench.size(300, 12)
    grids = [bench.grid(side, WIND, seed) for seed in bench.seeds(1)]
    yield Row(
        title=f"with a strategy, side {side}, wind {WIND}",
        games=[[_with_strategy(bench, grid), bench.baseline(grid)] for grid in grids],
        figures=[Figure("MB", lambda ours: ours.megabytes, target=1500), time_ratio("baseline")],
        runs=bench.runs(1),
        cap=bench.cap(),
    )


def _memory_per_label(large: Sample, small: Sample, large_idle: Sample, idle: Sample) -> float:
    """Beyond what it takes to load the game. Less than a megabyte is noise."""
    used = max(1, large.megabytes - large_idle.megabytes), max(1, small.megabytes - idle.megabytes)
    return (used[0] / large.labels) / (used[1] / small.labels)


def growth(bench: Bench) -> Iterator[Row]:
    """Time and memory per label when there are about ten times as many labels."""
    sides = bench.size((300, 140), (24, 12))
    idle = ("larger, idle", "smaller, idle")
    games = []
    for seed in bench.seeds(1):
        grids = large, small = [bench.grid(side, WIND, seed) for side in sides]
        games.append([_with_strategy(bench, large), _with_strategy(bench, small, "smaller")])
        for grid, name in zip(grids, idle, strict=True):
            games[-1].append(bench.mwrg(grid.between(grid.target, grid.target), name=name))
    yield Row(
        title=f"with a strategy, side {sides[0]} and {sides[1]}, wind {WIND}",
        games=games,
        figures=[
            Figure("× labels", lambda large, small: large.labels / small.labels, ("smaller",)),
            Figure("× time per label", time_per_label, ("smaller",), 2),
            Figure("× memory per label", _memory_per_label, ("smaller", *idle), 2),
        ],
        agree=None,
        runs=bench.runs(3),
        cap=bench.cap(),
    )


def reading(bench: Bench) -> Iterator[Row]:
    """A million edges in each format, validation included, against the bare parser."""
    grid = bench.grid(bench.size(501, 12), 0, bench.seeds(1)[0], 2, "json", "yaml")
    parsers = {"json": "json.load", "yaml": "yaml.load"}
    for format, file, parser, figure, runs in [
        ("DIMACS", "all.gr", "json", Figure("s", lambda ours: ours.seconds, target=0.5), 5),
        ("JSON", "game.json", "json", time_ratio("json.load", 2), 5),
        ("YAML", "game.yaml", "yaml", time_ratio("yaml.load", 1), 1),
    ]:
        peer = bench.reader(parsers[parser], parser, grid.file(f"game.{parser}"))
        yield Row(
            title=f"{format}, {grid.edges:,} edges",
            games=[[bench.reader("mwrg", "mwrg", grid.file(file)), peer]],
            figures=[figure],
            runs=bench.runs(runs),
            cap=bench.cap(300),
        )


def start_up(bench: Bench) -> Iterator[Row]:
    """The whole process of `mwrg solve` on the paper's example."""
    ours = Program("mwrg", bench.solve(str(EXAMPLE)), whole_process=True)
    yield Row(
        title="the paper's example, whole process",
        games=[[ours, Program("fixpoint", bench.solve(str(EXAMPLE), "--solver", "fixpoint"))]],
        figures=[Figure("s", lambda ours: ours.seconds, target=0.3)],
        runs=bench.runs(11),
        cap=bench.cap(),
    )


def _curve(bench: Bench, wind: float, *peers: Callable[[Instance], Program]) -> Iterator[Row]:
    for side in bench.size((4, 8, 16, 32, 64), (3, 6)):
        yield _grids(bench, side, wind, dict.fromkeys(peers), seeds=1, runs=3, cap=5)


def two_player_curve(bench: Bench) -> Iterator[Row]:
    """Ever larger windy grids, against each peer for as long as it keeps up."""
    return _curve(bench, WIND, bench.baseline, bench.storm, bench.fixpoint)


def one_player_curve(bench: Bench) -> Iterator[Row]:
    """Ever larger calm grids, against each peer for as long as it keeps up."""
    return _curve(bench, 0, bench.baseline, bench.boost, bench.fixpoint)


CASES: dict[str, Callable[[Bench], Iterator[Row]]] = {
    case.__name__.replace("_", "-"): case
    for case in (
        *(two_players, one_player, roads, three_weights, netmaker, storm, lexicographic),
        *(permissive, epsilon, memory, growth, reading, start_up),
        *(*corners.CASES, *planning.CASES),
        *(*models.CASES, *missions.CASES, *exploring.CASES, *proofs.CASES),
        *(two_player_curve, one_player_curve),
    )
}
