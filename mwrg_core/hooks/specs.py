"""Every way to extend mwrg.

A plugin is a module, named by an entry point in the group `mwrg`, that implements some of these
hooks with `@hookimpl`. Each hook returns a list of objects; their classes are in `kinds.py`.
"""

from collections.abc import Iterable

import pluggy

from mwrg_core.hooks.kinds import (
    Command,
    Exporter,
    Generator,
    Order,
    Reader,
    Reduction,
    Report,
    Runner,
    Solver,
)

API_VERSION = 1
"""A plugin module may state the version that it was written for as `MWRG_API_VERSION`."""

hookspec = pluggy.HookspecMarker("mwrg")
hookimpl: pluggy.HookimplMarker = pluggy.HookimplMarker("mwrg")
"""Marks a function as a hook."""


class Hooks:
    @hookspec
    def mwrg_orders(self) -> Iterable[Order] | None:
        """Ways to compare cost vectors, for `--order`."""

    @hookspec
    def mwrg_solvers(self) -> Iterable[Solver] | None:
        """Algorithms that find ensured values, for `--solver`."""

    @hookspec
    def mwrg_reductions(self) -> Iterable[Reduction] | None:
        """Transformations into another game, with the way back, for `mwrg reduce`."""

    @hookspec
    def mwrg_exporters(self) -> Iterable[Exporter] | None:
        """Formats to write games and strategies in, for `mwrg export`."""

    @hookspec
    def mwrg_readers(self) -> Iterable[Reader] | None:
        """Formats to read games from, for `--format`."""

    @hookspec
    def mwrg_generators(self) -> Iterable[Generator] | None:
        """Seeded families of games, for `mwrg generate`."""

    @hookspec
    def mwrg_runners(self) -> Iterable[Runner] | None:
        """Places to run a pipeline's tasks in, for `--jobs` and `--scheduler`."""

    @hookspec
    def mwrg_commands(self) -> Iterable[Command] | None:
        """Commands, for `mwrg NAME`."""

    @hookspec
    def mwrg_reports(self) -> Iterable[Report] | None:
        """Accounts of a pipeline's run, for `mwrg run --NAME FILE`."""
