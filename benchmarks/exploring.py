"""Games from a successor function: the cases."""

from collections.abc import Callable, Iterator

from benchmarks.bench import Bench, _driver
from benchmarks.measure import Program
from benchmarks.rows import Row, time_ratio


def explore(bench: Bench) -> Iterator[Row]:
    """`Game.explore` against a bare breadth-first search over the same function."""
    side = bench.size(1000, 12)
    forms = {
        "integers": "tuples of integers",
        "floats": "mappings of floats",
        "decimals": "mappings of decimals",
    }
    for form, words in forms.items():
        programs = {"mwrg": "mwrg", "bare search": "bare"}
        yield Row(
            title=f"{side * side:,} states, {words}",
            games=[
                [
                    Program(name, _driver("exploring", who, form, str(side)))
                    for name, who in programs.items()
                ]
            ],
            figures=[time_ratio("bare search", 3)],
            runs=bench.runs(),
            cap=bench.cap(),
        )


CASES: list[Callable[[Bench], Iterator[Row]]] = [explore]
