"""The work that is hardest on mwrg, against the best public solver or against mwrg itself."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from benchmarks.bench import PEERS, Bench, Instance
from benchmarks.measure import Program, Sample
from benchmarks.rows import Figure, Points, Row, approximates, is_near, time_per_label, time_ratio

WIND = 0.3
NOTICEABLE = 0.01
"""Seconds. A query that takes less on both sides has no winner."""


def _alone(bench: Bench, game: Instance, *flags: str, name: str = "mwrg") -> Program:
    """mwrg on one thread, as the peers are."""
    return bench.mwrg(game, *flags, "--threads", "1", name=name)


def _road_queries(bench: Bench) -> list[Instance]:
    if bench.quick:
        return bench.roads("roads/DC1.gz")[:2]
    return bench.roads("roads/DC1.gz") + bench.roads("roads/RI1.gz")


def _netmaker(bench: Bench, dimensions: int) -> Instance:
    network = bench.public(f"many-weights/netmaker-{dimensions}d.gr.gz", dimensions)
    return network.between(*bench.size((532, 1834), (9970, 7212)))


def _one_player_games(bench: Bench) -> Iterator[tuple[str, Instance]]:
    for dimensions, side in bench.size({2: 150, 3: 40}, {2: 8}).items():
        yield (
            f"{dimensions} weights, side {side}",
            bench.grid(side, 0, bench.seeds()[0], dimensions),
        )
    for dimensions in bench.size((3, 4, 5), ()):
        yield f"NetMaker, {dimensions} weights", _netmaker(bench, dimensions)


def _if_noticeable(ours: Sample, theirs: Sample) -> float:
    return ours.seconds / theirs.seconds * (max(ours.seconds, theirs.seconds) >= NOTICEABLE)


def road_hops(bench: Bench) -> Iterator[Row]:
    """Random road queries with time, distance and hops, against lazy NAMOA*."""
    queries, peer = _road_queries(bench), PEERS["namoa"]
    yield Row(
        title=f"{len(queries)} road queries, 3 weights, one thread",
        games=[[_alone(bench, query), bench.peer("namoa", query)] for query in queries],
        figures=[
            time_ratio(peer, 0.33),
            Figure("× time at worst, from 10 ms", _if_noticeable, (peer,), 1, worst=True),
        ],
        runs=bench.runs(3),
        cap=bench.cap(),
    )


def public_peers(bench: Bench) -> Iterator[Row]:
    """Exact frontiers of one player, against the public solvers."""
    for title, game in _one_player_games(bench):
        names = {2: ["boa"], 3: ["ltmoa", "namoa", "mda"]}.get(game.dimensions, ["ltmoa"])
        yield Row(
            title=f"{title}, one thread",
            games=[[_alone(bench, game), *(bench.peer(name, game) for name in names)]],
            figures=[time_ratio(PEERS[name], 1) for name in names],
            runs=bench.runs(3),
            cap=bench.cap(),
        )


def _worse_to_better(one: Sample, other: Sample) -> float:
    return max(one.seconds, other.seconds) / min(one.seconds, other.seconds)


def mirror(bench: Bench) -> Iterator[Row]:
    """Queries of one player, against their mirror images on the reversed graph."""

    def row(title: str, games: Sequence[Instance]) -> Row:
        return Row(
            title=f"{title}, one thread",
            games=[
                [_alone(bench, g), _alone(bench, bench.mirror(g), name="mirror")] for g in games
            ],
            figures=[Figure("× time, worse to better", _worse_to_better, ("mirror",), 1.25)],
            runs=bench.runs(3),
            cap=bench.cap(),
        )

    yield from (row(title, [game]) for title, game in _one_player_games(bench))
    if not bench.quick:
        yield row("8 road queries, 3 weights", _road_queries(bench)[-8:])


def small_epsilon(bench: Bench) -> Iterator[Row]:
    """`--epsilon 0.01` against the exact search."""
    shapes: list[tuple[int, int, float]] = [(2, 150, 0), (2, 120, WIND), (5, 11, WIND)]
    for dimensions, side, wind in shapes if not bench.quick else [(2, 8, 0.0)]:
        grid = bench.grid(side, wind, bench.seeds()[0], dimensions)
        yield from _against_exact(bench, f"{dimensions} weights, side {side}, wind {wind}", grid)
    if not bench.quick:
        yield from _against_exact(bench, "NetMaker, 5 weights", _netmaker(bench, 5))


def _against_exact(bench: Bench, title: str, game: Instance) -> Iterator[Row]:
    for threads in bench.size((", one thread", ""), ("",)):
        flags = ["--threads", "1"] if threads else []
        rough = bench.mwrg(game, "--epsilon", "0.01", *flags)
        yield Row(
            title=f"epsilon 0.01, {title}{threads}",
            games=[[rough, bench.mwrg(game, *flags, name="exact")]],
            figures=[time_ratio("exact", 1.1)],
            agree=partial(approximates, "0.01"),
            runs=bench.runs(),
            cap=bench.cap(),
        )


def _are_near(epsilon: str, ours: Points, theirs: Points) -> bool:
    """Each is within the factor of the frontier, and so of whatever the other ensures."""
    return is_near(epsilon, ours, theirs) and is_near(epsilon, theirs, ours)


def apex(bench: Bench) -> Iterator[Row]:
    """Approximate frontiers of one player, against A*pex."""
    for title, game in _one_player_games(bench):
        for epsilon in bench.size(("0.01", "0.1"), ("0.1",)):
            yield Row(
                title=f"epsilon {epsilon}, {title}, one thread",
                games=[
                    [_alone(bench, game, "--epsilon", epsilon), bench.peer("apex", game, epsilon)]
                ],
                figures=[time_ratio(PEERS["apex"], 0.33)],
                agree=partial(_are_near, epsilon),
                runs=bench.runs(3),
                cap=bench.cap(),
            )


def threads(bench: Bench) -> Iterator[Row]:
    """Two threads against one, with three weights and more, and with the penalty."""

    def row(title: str, game: Instance, *flags: str, file: str = "all.gr") -> Row:
        programs = [
            bench.mwrg(game, *flags, "--threads", count, name=name, file=file)
            for name, count in {"mwrg": "2", "one thread": "1"}.items()
        ]
        return Row(
            title=f"two threads, {title}",
            games=[programs],
            figures=[time_ratio("one thread", 0.65)],
            runs=bench.runs(3),
            cap=bench.cap(),
        )

    def grid(side: int, dimensions: int) -> Instance:
        return bench.grid(side, WIND, bench.seeds()[0], dimensions)

    side = bench.size(40, 6)
    yield row(f"3 weights, side {side}, wind {WIND}", grid(side, 3))
    if not bench.quick:
        yield row("permissive, one cost, side 200", grid(200, 2), "--permissive", file="w1.gr")
        yield row("permissive, two costs, side 36", grid(36, 2), "--permissive")
        yield from (row(f"NetMaker, {count} weights", _netmaker(bench, count)) for count in (4, 5))


def permissive_costs(bench: Bench) -> Iterator[Row]:
    """Two costs and the penalty against three plain weights, and a vertex of 200 edges."""
    side = bench.size(30, 4)
    grids = [[bench.grid(side, WIND, seed, count) for count in (2, 3)] for seed in bench.seeds(2)]
    yield Row(
        title=f"two costs, side {side}, wind {WIND}, one thread",
        games=[
            [_alone(bench, two, "--permissive"), _alone(bench, three, name="3 weights")]
            for two, three in grids
        ],
        figures=[Figure("× time per label", time_per_label, ("3 weights",), 2.5)],
        agree=None,
        runs=bench.runs(3),
        cap=bench.cap(),
    )
    for edges in bench.size((8, 200), (8,)):
        star = bench.star(edges, 3, bench.seeds()[0])
        # The extended game lists every set of edges, so it can check only a small vertex.
        other = bench.mwrg(star, "--permissive", "--solver", "extended-game", name="extended-game")
        yield Row(
            title=f"a vertex of {edges} edges, three costs",
            games=[[bench.mwrg(star, "--permissive"), *[other] * (edges < 10)]],
            figures=[Figure("s", lambda ours: ours.seconds, target=2)],
            runs=bench.runs(3),
            cap=bench.cap(),
        )


def layouts(bench: Bench) -> Iterator[Row]:
    """Game files as other programs write them, against those that mwrg writes."""
    files = {
        "JSON with quoted weights": "quoted.json",
        "JSON with mixed weights": "mixed.json",
        "YAML from yaml.dump": "dumped.yaml",
    }
    grid = bench.grid(bench.size(251, 12), 0, bench.seeds()[0], 2, "json", "yaml", *files.values())
    for title, suffix in files.items():
        usual = grid.file(f"game.{suffix.partition('.')[2]}")
        theirs = grid.file(f"game.{suffix}")
        yield Row(
            title=f"{title}, {grid.edges:,} edges",
            games=[[bench.reader("mwrg", "mwrg", theirs), bench.reader("export", "mwrg", usual)]],
            figures=[time_ratio("export", 2)],
            runs=bench.runs(),
            cap=bench.cap(),
        )


CASES: list[Callable[[Bench], Iterator[Row]]] = [
    *(road_hops, public_peers, mirror, small_epsilon, apex, threads, permissive_costs, layouts)
]
