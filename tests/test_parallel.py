import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from distributed import Client, LocalCluster, WorkerPlugin
from threadpoolctl import threadpool_info, threadpool_limits

from exactcheb import BoundTable, bound, memory, parallel, verify
from exactcheb.cli import workers

RANGE = ("bound", "rosenbrock:3", "-r", "8:16:2", "--json")
SINGLE = ("bound", "rosenbrock:4", "-r", "12", "--json")


def blas_threads():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


def test_any_executor_gives_the_same_certificate():
    serial = bound("rosenbrock:3", 14, executor=parallel.SerialExecutor())
    with ThreadPoolExecutor(3) as threads, ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes:
        for executor in (None, threads, processes):
            assert bound("rosenbrock:3", 14, executor=executor) == serial
            assert verify(serial.certificate, executor=executor).statement == serial.statement


def test_large_blocks_get_threads_of_their_own(monkeypatch):
    serial = bound("rosenbrock:3", 14)
    monkeypatch.setattr(parallel, "_LARGE_TASK_BYTES", 0)
    assert bound("rosenbrock:3", 14) == serial
    assert threading.get_ident() not in parallel.results(None, lambda _: threading.get_ident(), range(3), size=1)


def test_a_long_range_runs_in_processes(run, monkeypatch):
    serial = run(*RANGE, "--jobs", 1).out
    monkeypatch.setattr(BoundTable, "is_long", True)
    assert run(*RANGE, "--jobs", 2).out == serial


@pytest.mark.skipif(os.name != "posix", reason="sends a signal to a process group")
def test_ctrl_c_ends_a_long_range_cleanly():
    command = [sys.executable, "-m", "exactcheb", "bound", "rosenbrock:3", "-r", "20:70", "--json", "--jobs", "2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    default_interrupts = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # A job in the background ignores them.
    with subprocess.Popen(command, start_new_session=True, preexec_fn=default_interrupts, **pipes) as child:
        rows = [child.stdout.readline() for _ in range(12)]
        os.killpg(child.pid, signal.SIGINT)
        _, errors = child.communicate()
    assert '"r": 31' in rows[-1] and (child.returncode, errors) == (3, "exactcheb: interrupted\n")


def test_blas_has_one_thread_inside_tasks_and_the_callers_setting_after():
    bound("x", 2)
    with threadpool_limits(2, "blas"):
        before = blas_threads()
        with parallel.serial_blas:
            bound("booth", 6)
            assert blas_threads() == {1}
        assert blas_threads() == before


def test_no_more_tasks_are_submitted_than_fit(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 5 * 10**9)
    started = []
    with ThreadPoolExecutor(4) as threads:
        for done, _ in enumerate(parallel.results(threads, started.append, range(9), size=2 * 10**9), 1):
            assert len(started) <= done + 1
    assert len(started) == 9


class DiesOnce(WorkerPlugin):
    """Kills the first worker that starts a second task."""

    def __init__(self, marker):
        self.marker, self.started = marker, 0

    def transition(self, key, start, finish, **_):
        self.started += finish == "executing"
        if self.started == 2 and not self.marker.exists():
            self.marker.touch()
            os._exit(1)


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address="127.0.0.1:0",
    ) as cluster:
        yield cluster


def test_a_dask_cluster_gives_the_serial_result_and_does_the_checking(cluster, run, tmp_path, monkeypatch):
    expected = [run(*arguments, "--jobs", 1, "--certificate", tmp_path / "c.json").out for arguments in (RANGE, SINGLE)]
    monkeypatch.setattr("exactcheb.checker.eigenvalues.is_semidefinite", None)  # in this process only
    assert [run(*arguments, "--scheduler", cluster.scheduler_address).out for arguments in (RANGE, SINGLE)] == expected
    assert run("verify", *tmp_path.iterdir(), "--scheduler", cluster.scheduler_address).code == 0


def test_a_worker_that_dies_midway_changes_nothing(cluster, run, tmp_path):
    with Client(cluster) as client:
        client.register_plugin(DiesOnce(tmp_path / "died"))
    assert run(*SINGLE, "--scheduler", cluster.scheduler_address).out == run(*SINGLE, "--jobs", 1).out
    assert (tmp_path / "died").exists()


def test_an_unreachable_scheduler(run, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:  # Bound and not listening, so nobody answers on this port.
        ours.bind(("127.0.0.1", 0))
        outcome = run(*SINGLE, "--scheduler", f"tcp://127.0.0.1:{ours.getsockname()[1]}")
    assert outcome.code == 2 and "cannot reach a Dask scheduler" in outcome.err


def test_without_dask_the_message_says_what_to_install(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = run(*SINGLE, "--scheduler", "tcp://127.0.0.1:1")
    assert outcome.code == 2 and "pip install" in outcome.err
