import itertools
import os
import socket
import sys
from contextlib import closing

import pytest

from boltcone import InputError, SolverError
from boltcone.commands.sweep.command import sweep
from tests.conftest import document
from validation.tasks import cluster as cluster_module
from validation.tasks.workers import run_all


@pytest.mark.parametrize("workers", [1, 2])
def test_an_error_is_its_own_tasks_result(workers):
    def inverse(number):
        if number < 0:
            raise InputError("negative")
        return 1 / number

    results = dict(run_all(inverse, ((number, number) for number in (-1, 0, 2, 4)), workers=workers))
    assert isinstance(results.pop(-1), InputError)
    assert "ZeroDivisionError" in str(results.pop(0))
    assert results == {2: 0.5, 4: 0.25}


def test_tasks_are_read_lazily_and_blas_has_one_thread():
    def threads(_):
        import numpy  # noqa: F401
        from threadpoolctl import threadpool_info

        return {pool["num_threads"] for pool in threadpool_info()}

    counter = itertools.count()
    with closing(run_all(threads, ((number, number) for number in counter), workers=2)) as results:
        assert all(found <= {1} for _, found in itertools.islice(results, 5))
    assert next(counter) <= 10


def test_a_killed_worker_costs_only_the_task_that_keeps_killing_it(tmp_path):
    marker = tmp_path / "died"

    def square(number):
        if number == 2 or (number == 5 and not marker.exists()):
            if number == 5:
                marker.touch()
            os._exit(9)
        return number**2

    results = list(run_all(square, ((number, number) for number in range(9)), workers=2))
    assert sorted(key for key, _ in results) == list(range(9))
    assert all(isinstance(value, SolverError) if key == 2 else value == key**2 for key, value in results)


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": 2, "cluster": "anywhere"}])
def test_impossible_options(options):
    with pytest.raises(InputError):
        run_all(abs, [], **options)


def test_a_local_cluster(monkeypatch):
    distributed = pytest.importorskip("distributed")
    vary = {"outer_diameter": [5, 30, 60]}
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        address = cluster.scheduler_address
        there, here = sweep(document(), vary, cluster=address), sweep(document(), vary, workers=1)
        assert (there.solved, there.bad_input) == (2, 1)
        assert list(there.rows) == [pytest.approx(row) for row in here.rows]

        with monkeypatch.context() as patch:
            patch.setattr(cluster_module, "solver_fingerprint", lambda: "source 0")
            with pytest.raises(SolverError, match="another solver version"):
                sweep(document(), vary, cluster=address)

        results = run_all(abs, ((number, number) for number in itertools.count()), cluster=address)
        next(results)
    with pytest.raises(SolverError, match="was lost"):
        list(results)


def test_a_cluster_that_does_not_answer(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster_module, "CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(SolverError, match="no Dask scheduler answers"):
            list(run_all(abs, [(1, 1)], cluster=f"tcp://127.0.0.1:{deaf.getsockname()[1]}"))


@pytest.mark.parametrize("address", ["", "scheduler", "foo://scheduler:8786", "tcp://:8786"])
def test_a_malformed_address_never_reaches_dask(monkeypatch, address):
    monkeypatch.setattr(pytest.importorskip("distributed"), "Client", None)
    with pytest.raises(InputError, match="not a scheduler's address"):
        list(run_all(abs, [(1, 1)], cluster=address))


def test_a_cluster_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(SolverError, match="pip install distributed"):
        list(run_all(abs, [(1, 1)], cluster="unused"))
