"""Planning problems in PDDL: the cases."""

import tarfile
from collections.abc import Callable, Iterator

from benchmarks.bench import Bench
from benchmarks.measure import Program
from benchmarks.rows import Figure, Row, time_ratio

_LARGEST = ("islands/p27", "st_tires/p13", "blocksworld-ex/p03", "chain-of-rooms/p26")


def planning(bench: Bench) -> Iterator[Row]:
    """Published FOND problems, as whole processes, against the same search with nothing pruned."""
    with tarfile.open(bench._public_file("fond.tar.gz")) as archive:
        texts = {
            member.name.removeprefix("./").removesuffix(".pddl"): file.read()
            for member in archive
            if (file := archive.extractfile(member))
        }
    games = []
    for name in bench.size(_LARGEST, _LARGEST[:1]):
        domain = name.partition("/")[0]
        (path := bench.folder / f"{domain}.pddl").write_bytes(
            texts[f"{domain}/domain"] + texts[name]
        )
        unpruned = bench.solve(str(path), "--reader-option", "prune=false")
        games.append(
            [Program("mwrg", bench.solve(str(path)), True), Program("unpruned", unpruned, True)]
        )
    yield Row(
        title=f"PDDL, {len(games)} published problems",
        games=games,
        figures=[Figure("s", lambda ours: ours.seconds, target=15), time_ratio("unpruned")],
        runs=bench.runs(3),
        cap=bench.cap(),
    )


CASES: list[Callable[[Bench], Iterator[Row]]] = [planning]
