"""Tasks on a Dask cluster, whose workers must hold the very solver that this process has."""

import functools
import itertools
import re
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from typing import Any, TypeVar

from analytic.errors import BoltconeError, InputError, SolverError
from validation.tasks.fingerprint import solver_fingerprint

K = TypeVar("K")
A = TypeVar("A")
R = TypeVar("R")

CONNECT_SECONDS = 10.0
IDLE_SECONDS = 120.0
"""How long a cluster may be without any worker."""

_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\w:.%]+\]):\d{1,5}|inproc://\S+")
_TASKS_PER_THREAD = 4
_CENSUS_SECONDS = 2.0


class _OtherSolverError(Exception):
    """Holds a worker's fingerprint."""


def run_on_cluster(
    function: Callable[[A], R], tasks: Iterator[tuple[K, A]], address: str
) -> Generator[tuple[K, R | BoltconeError], None, None]:
    """See `run_all`. Workers may join and leave on the way."""
    expected = solver_fingerprint()
    with _connect(address) as client:
        executor = client.get_executor(pure=False)
        pending: dict[Future[R], K] = {}
        window, next_census, last_staffed = 1, 0.0, time.monotonic()
        while True:
            if (now := time.monotonic()) >= next_census:
                threads = _threads(client, address)
                if threads:
                    last_staffed = now
                elif now - last_staffed > IDLE_SECONDS:
                    raise SolverError(f"the cluster at {address} has had no workers for {IDLE_SECONDS:g} s")
                window, next_census = _TASKS_PER_THREAD * max(threads, 1), now + _CENSUS_SECONDS
            for key, argument in itertools.islice(tasks, max(0, window - len(pending))):
                if client.status != "running":
                    raise _lost(address)
                pending[executor.submit(_run_checked, expected, functools.partial(function, argument))] = key
            if not pending:
                return
            for future in wait(pending, _CENSUS_SECONDS, FIRST_COMPLETED).done:
                yield pending.pop(future), _outcome(future, address, expected)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise SolverError("a cluster needs Dask. Install it with:\n  pip install distributed") from None
    # Checked first: given no address, Dask starts a cluster of its own, and given a malformed one it hangs.
    if not _ADDRESS.fullmatch(address):
        raise InputError(f"'{address}' is not a scheduler's address such as tcp://scheduler:8786")
    client: Any = Client
    try:
        return client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise SolverError(f"no Dask scheduler answers at {address}: {error}") from None


def _threads(client: Any, address: str) -> int:
    if client.status != "running":
        raise _lost(address)
    try:
        return int(sum(client.nthreads().values()))
    except OSError:
        raise _lost(address) from None


def _outcome(future: Future[R], address: str, expected: str) -> R | BoltconeError:
    from distributed import KilledWorker

    try:
        return future.result()
    except CancelledError:
        raise _lost(address) from None
    except KilledWorker:
        return SolverError("its worker died every time, perhaps for lack of memory")
    except _OtherSolverError as other:
        raise SolverError(
            f"the cluster at {address} runs another solver version; install the same on both sides\n"
            f"  here:  {expected}\n  there: {other}"
        ) from None
    except Exception as error:  # the function's own errors are results, so the task could not even be loaded
        raise SolverError(
            f"the cluster at {address} cannot run the tasks ({type(error).__name__}: {error}); "
            "install this version of boltcone on its scheduler and workers"
        ) from None


def _lost(address: str) -> SolverError:
    return SolverError(f"the connection to the cluster at {address} was lost")


@functools.cache
def _own_fingerprint() -> str:
    return solver_fingerprint()


def _run_checked(expected: str, task: Callable[[], R]) -> R:
    """Checked with every task, since a worker may join at any time."""
    if _own_fingerprint() != expected:
        raise _OtherSolverError(_own_fingerprint())
    return task()
