"""Too little memory or disk is named as the cause, with the way out."""

import errno
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from analytic.errors import InputError, SolverError
from boltcone.files.output import whole_file
from validation.tasks.shortages import shortage
from validation.tasks.workers import run_all


def wrapped():
    error = SolverError("the stiffness matrix could not be factored")
    error.__cause__ = RuntimeError("SUPERLU_MALLOC fails for buf in intCalloc()")
    return error


def full_database():
    store = sqlite3.connect("")
    store.execute("PRAGMA max_page_count = 1")
    with pytest.raises(sqlite3.OperationalError) as fault:
        store.execute("CREATE TABLE rows (cells TEXT)")
    store.close()
    return fault.value


@pytest.mark.parametrize(
    ("error", "cause", "way_out"),
    [
        (MemoryError(), "out of memory", "fewer --workers"),
        (wrapped(), "out of memory", "tolerance"),
        (ImportError("libgmsh.so: failed to map segment from shared object"), "out of memory", "close other"),
        (OSError(errno.ENOSPC, "No space left on device"), "no room on the disk", "TMPDIR"),
        (full_database(), "no room on the disk", "free some space"),
    ],
)
def test_in_a_command_and_in_a_worker(cli, monkeypatch, error, cause, way_out):
    def fail(*_):
        raise error

    monkeypatch.setattr("boltcone.cli.build_app", fail)
    outcome = cli("check")
    ((_, in_worker),) = run_all(fail, [(1, 1)], workers=1)
    assert outcome.status == in_worker.exit_status == 3
    for message in (outcome.err, str(in_worker)):
        assert (cause in message, way_out in message, "unexpectedly" in message) == (True, True, False)


def test_a_users_own_words_are_no_shortage():
    assert shortage(InputError("'out of memory' is not a key")) is None


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("argument", ["--version", "schema"])
def test_a_full_standard_output(argument):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "boltcone", argument]
        outcome = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert outcome.returncode == 3
    assert outcome.stderr.startswith("Error: standard output is full")
    assert outcome.stderr.count("\n") == 1


def test_a_full_disk_under_an_output(tmp_path):
    with pytest.raises(InputError, match="No space left on device; free some space"), whole_file(tmp_path / "a.csv"):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert not list(tmp_path.iterdir())
