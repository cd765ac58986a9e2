"""A real scheduler and two workers, on loopback, in folders that hold none of the run's files."""

import json
import os
import signal
import socket
import subprocess
import sys
from typing import NamedTuple

import pytest

from support.pipelines import (
    GAME,
    calls,
    environment_with_probe,
    files_in,
    is_running,
    pipeline,
    probe,
    started,
    wait_until,
    write,
)
from support.tools import need_module

distributed = need_module("distributed")
pytestmark = pytest.mark.xdist_group("dask")


class Cluster(NamedTuple):
    address: str
    env: dict
    client: object
    grow: object


@pytest.fixture(scope="module")
def servers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    env = environment_with_probe(folder / "site")
    processes = []

    def start(program, *arguments):
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *local, *arguments]
        with open(folder / "log", "ab") as log:
            processes.append(subprocess.Popen(command, cwd=folder, env=env, stdout=log, stderr=log))

    def grow():
        for _ in range(3 - sum(process.poll() is None for process in processes)):
            start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", folder)
        client.wait_for_workers(2, timeout=120)

    try:
        file = folder / "scheduler.json"
        start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address, set_as_default=False) as client:
            yield Cluster(address, env, client, grow)
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def cluster(servers, mwrg):
    servers.grow()
    return servers


def start_run(cluster, out, *options):
    arguments = ["--json", "--no-cache", "--out", out, "--junit", f"{out}/junit.xml", *options]
    return started("run", "pipeline.yaml", *arguments, env=cluster.env)


def finished(process, out):
    return (*process.communicate(timeout=180), process.returncode, files_in(out))


def serial(cluster):
    with start_run(cluster, "serial") as process:
        return finished(process, "serial")


def test_a_cluster_gives_the_bytes_of_a_serial_run_and_survives_a_crash(cluster):
    write("games/good.yaml", GAME)
    write("games/bad.yaml", GAME.replace("[9, 1]", "[9]"))
    write("p2.txt", "depot")
    pipeline(
        "{id: a, solve: {strategy: s.json}, matrix: {from: [depot, bridge]}}",
        "check: {bound: [5, 3], player2_file: p2.txt, strategy: counter.json}",
        f"solve: {probe('crash')}",
        "{id: big, reduce: {using: extended-game}}",
        "{id: back, solve: {game: big, map_back: true}}",
        "export: {of: back, format: dot}",
        game="games/*.yaml",
    )
    workers = cluster.client.nthreads()
    with start_run(cluster, "spread", "--scheduler", cluster.address) as process:
        spread = finished(process, "spread")
    assert spread == serial(cluster)
    assert (spread[2], len(spread[3])) == (4, 5)
    assert cluster.client.nthreads() == workers


def test_an_interrupted_run_leaves_no_work_on_the_cluster(cluster):
    pipeline(f"solve: {probe('hang')}")
    with start_run(cluster, "out", "--scheduler", cluster.address) as process:
        wait_until(calls)
        process.terminate()
        _, err, code, files = finished(process, "out")
    assert (err, code, files) == ("interrupted\n", 143, {})
    wait_until(lambda: not is_running(calls()[0][0]))


def test_a_worker_that_is_killed_mid_run_changes_nothing(cluster):
    cells = "{from: [depot, bridge, customer], order: [componentwise, lexicographic]}"
    pipeline(f"solve: {probe('wait', more='strategy: s.json')}\nmatrix: {cells}")
    with start_run(cluster, "spread", "--scheduler", cluster.address) as process:
        wait_until(lambda: len({worker for _, _, worker in calls()}) == 2)
        child, _, worker = calls()[0]
        os.kill(worker, signal.SIGKILL)
        wait_until(lambda: not is_running(child))
        write("calls.go", "")
        spread = finished(process, "spread")
    assert len(calls()) > 6
    assert len(cluster.client.nthreads()) == 1
    assert spread == serial(cluster)
    assert spread[2] == 0


def test_an_address_without_a_scheduler_is_bad_input(mwrg):
    pipeline("solve:")
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        outcome = mwrg(
            "run", "pipeline.yaml", "--scheduler", address, "--runner-option", "patience=0.3"
        )
    assert outcome.code == 2
    assert outcome.err.startswith(f"no Dask scheduler answers at {address}")


def test_a_lost_scheduler_leaves_reports_of_what_finished(cluster):
    """This ends the cluster, so it comes last."""
    pipeline(f"solve: {probe('wait')}", "solve: {from: bridge}", f"check: {probe('wait', 'later')}")
    write("game.yaml", GAME + "bound: [9, 9]\n")
    options = "--scheduler", cluster.address, "--runner-option", "patience=2", "--jobs", 2
    with start_run(cluster, "out", *options) as process:
        wait_until(lambda: calls() and calls("later"))
        os.kill(cluster.client.run_on_scheduler(os.getpid), signal.SIGKILL)
        out, err, code, files = finished(process, "out")
    write("calls.go", "")
    write("later.go", "")
    assert code == 4 and err.endswith(f"the Dask scheduler at {cluster.address} was lost\n")
    assert "Traceback" not in err
    steps = json.loads(out)["games"][0]["steps"]
    assert [step["status"] for step in steps] == ["error", "passed", "error"]
    assert b'tests="3" failures="0" errors="2"' in files["junit.xml"]
