"""A third-party plugin for mwrg: a solver, an order, an exporter, a command and a report."""

from mwrg_core import Command, Exporter, Order, Report, Solver, hookimpl
from mwrg_example.induction import BackwardInduction
from mwrg_example.mermaid import Mermaid
from mwrg_example.size import Size
from mwrg_example.tap import Tap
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


@hookimpl
def mwrg_commands() -> list[Command]:
    return [Size()]


@hookimpl
def mwrg_reports() -> list[Report]:
    return [Tap()]
