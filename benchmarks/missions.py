"""Missions: the cases."""

from collections.abc import Callable, Iterator

from benchmarks.bench import Bench, _driver
from benchmarks.measure import Program, Sample
from benchmarks.rows import Figure, Row


def mission(bench: Bench) -> Iterator[Row]:
    """Building the product for four stages and three faults, against reading DIMACS, per edge."""
    grid = bench.grid(bench.size(501, 12), 0.3, bench.seeds(1)[0])

    def per_edge(ours: Sample, reading: Sample) -> float:
        return (ours.seconds / ours.labels) / (reading.seconds / grid.edges)

    ours = Program("mwrg", _driver("product", grid.file("all.gr"), *grid.query))
    yield Row(
        title=f"four stages, three faults, {grid.edges:,} edges",
        games=[[ours, bench.reader("reading DIMACS", "mwrg", grid.file("all.gr"))]],
        figures=[Figure("× time per edge", per_edge, ("reading DIMACS",), 1)],
        agree=None,
        runs=bench.runs(),
        cap=bench.cap(),
    )


CASES: list[Callable[[Bench], Iterator[Row]]] = [mission]
