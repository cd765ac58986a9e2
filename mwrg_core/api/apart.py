"""Runs a solver that does not heed limits in a process of its own, which can be killed."""

from __future__ import annotations

import ctypes
import os
import pickle
import select
import signal
import sys
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NoReturn

from mwrg_core.api.unfold import Node, unfold
from mwrg_core.api.watch import GRACE, TICK, Watch
from mwrg_core.errors import LimitError, MwrgError, PluginError
from mwrg_core.exact import Vector
from mwrg_core.plugin.kinds import Solver
from mwrg_core.plugin.problem import Problem, Solution, Table, Witness
from mwrg_core.plugin.registry import blamed, title

Solve = Callable[[Solver, Problem], Solution]
Parcel = tuple[Solution, dict[Vector, list[Node]] | None]
"""A solution as plain data, and its strategies; None if the solver gives no strategies."""

_SET_PARENT_DEATH_SIGNAL = 1


def solve_apart(solve: Solve, solver: Solver, problem: Problem, watch: Watch) -> Solution:
    solution, graphs = _in_child(solve, solver, problem, watch)

    @cache
    def strategies() -> dict[Vector, list[Node]]:
        asking = replace(problem, wants_strategy=True)
        return graphs or _in_child(solve, solver, asking, watch)[1] or {}

    def witness(point: Vector) -> Witness:
        if point not in strategies():
            raise LimitError
        nodes = strategies()[point]
        return Witness(len(nodes) - 1, lambda place: nodes[place][1])

    return replace(solution, witness=None if graphs is None else witness)


def _in_child(solve: Solve, solver: Solver, problem: Problem, watch: Watch) -> Parcel:
    reading, writing = os.pipe()
    sys.stdout.flush()
    parent = os.getpid()
    with warnings.catch_warnings():
        # Python warns of the guard's thread, whose lock the child never takes.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if child == 0:
        _serve(lambda: _parcel(solve, solver, problem), writing, parent)
    watch.child = child
    try:
        os.close(writing)
        reply = _received(reading, watch)
    finally:
        watch.child = None
        for kill in (os.killpg, os.kill):  # The group holds whatever the solver has started.
            with suppress(OSError):
                kill(child, signal.SIGKILL)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        os.close(reading)
    try:
        outcome: Parcel | Exception = pickle.loads(reply)
    except (EOFError, pickle.UnpicklingError):
        how = f"signal {-status}" if status < 0 else f"exit code {status}"
        raise PluginError(f"{title(solver)} crashed, with {how}") from None
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _received(pipe: int, watch: Watch) -> bytes:
    chunks: list[bytes] = []
    patience = GRACE / 2
    while patience > 0:
        started = time.monotonic()
        if select.select([pipe], [], [], TICK)[0]:
            chunks.append(os.read(pipe, 1 << 20))
            if not chunks[-1]:
                return b"".join(chunks)
        if watch.should_stop():
            patience = patience - (time.monotonic() - started) if watch.reached == "time" else 0
    raise LimitError


def _serve(work: Callable[[], Parcel], pipe: int, parent: int) -> NoReturn:
    try:
        os.setpgid(0, 0)
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() == parent:
            outcome: Parcel | Exception
            try:
                outcome = work()
            except (MwrgError, MemoryError) as error:
                outcome = error
            sys.stdout.flush()
            with open(pipe, "wb") as stream:
                pickle.dump(outcome, stream)
    finally:
        os._exit(0)


def _parcel(solve: Solve, solver: Solver, problem: Problem) -> Parcel:
    solution = solve(solver, problem)
    with blamed(solver):
        graphs = None
        if solution.witness is not None:
            points = solution.points if problem.wants_strategy else ()
            graphs = {x: unfold(problem.game, problem.start, solution.witness(x)) for x in points}
        table = solution.table if problem.all_vertices else None
        rounds = solution.rounds if problem.trace else None
        return replace(
            solution,
            witness=None,
            table=None if table is None else _plain(table),
            rounds=None if rounds is None else [_plain(step) for step in rounds],
        ), graphs


def _plain(table: Table) -> Table:
    return [[tuple(point) for point in table[vertex]] for vertex in range(len(table))]
