"""A third-party plugin for mwrg: one solver, one order and one exporter."""

from mwrg_core import Exporter, Order, Solver, hookimpl
from mwrg_example.induction import BackwardInduction
from mwrg_example.mermaid import Mermaid
from mwrg_example.weighted_sum import WeightedSum

MWRG_API_VERSION = 1


@hookimpl
def mwrg_solvers() -> list[Solver]:
    return [BackwardInduction()]


@hookimpl
def mwrg_orders() -> list[Order]:
    return [WeightedSum()]


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Mermaid()]
