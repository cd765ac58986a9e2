import multiprocessing
import os
import subprocess
import time

from mwrg_core import Registry, Runner
from support.pipelines import is_running, wait_until


def mapped(function, tasks, jobs):
    return Registry().get(Runner, "processes").map(function, tasks, {"jobs": jobs})


def test_results_come_in_the_order_of_the_tasks():
    def slow_at_first(task):
        time.sleep(0.2 if task == 0 else 0)
        return task, b"x" * 1_000_000

    assert [task for task, _ in mapped(slow_at_first, range(9), 3)] == list(range(9))


def test_a_death_costs_only_the_task_in_hand():
    results = list(mapped(lambda task: os._exit(5) if task % 2 else task, range(6), 2))
    assert results[::2] == [0, 2, 4]
    assert [repr(x) for x in results[1::2]] == ["ChildProcessError('exit code 5')"] * 3


def test_a_death_is_seen_though_a_forked_process_holds_the_pipe():
    def leave_a_child(task):
        if os.fork() == 0:
            time.sleep(600)
        os._exit(1)

    assert isinstance(next(mapped(leave_a_child, [0], 1)), ChildProcessError)


def test_stopping_early_ends_the_workers_and_their_programs():
    results = mapped(lambda _: (os.getpid(), subprocess.Popen(["sleep", "600"]).pid), range(2), 1)
    pids = next(results)
    assert all(map(is_running, pids))
    results.close()
    wait_until(lambda: not any(map(is_running, pids)))


def test_a_task_may_have_processes_of_its_own():
    def with_a_pool(task):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            return pool.apply(abs, [task])

    assert list(mapped(with_a_pool, [-3], 1)) == [3]


def test_workers_are_spawned_where_they_cannot_be_forked(monkeypatch):
    monkeypatch.delattr(os, "fork")
    assert list(mapped(abs, [-1, -2], 1)) == [1, 2]
