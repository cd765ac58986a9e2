"""Modelling languages: the cases."""

from collections.abc import Callable, Iterator

from benchmarks.bench import Bench
from benchmarks.rows import Row

CASES: list[Callable[[Bench], Iterator[Row]]] = []
