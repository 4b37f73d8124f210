"""Results on disk as they finish, so that an interrupted run can resume.

A journal is only ever appended to. After its header, each line is a checksum, a key and a result in JSON.
"""

import hashlib
import json
import re
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import IO, Any

from analytic.errors import InputError

FORMAT = 1

_HEADER = f"boltcone journal, format {FORMAT}\n".encode()
_ANY_HEADER = re.compile(rb"boltcone journal, format (\d+)\b")


class Journal:
    """The results of earlier runs by key, and the place for this run's."""

    def __init__(self, stream: IO[bytes] | None = None, index: sqlite3.Connection | None = None) -> None:
        """Without arguments: a journal that keeps nothing."""
        self._stream, self._index = stream, index

    def get(self, key: str) -> Any:
        """What an earlier run recorded under this key, or None."""
        found = self._index and self._index.execute("SELECT result FROM results WHERE key = ?", (key,)).fetchone()
        return json.loads(found[0]) if found else None

    def record(self, key: str, result: object) -> None:
        """Hand a result to the operating system at once, so that it outlives this process."""
        if self._stream:
            entry = f"{key} {json.dumps(result, separators=(',', ':'))}".encode()
            with _disk_faults(self._stream.name):
                self._stream.write(_checksum(entry) + b" " + entry + b"\n")


def key_of(*inputs: object) -> str:
    """A key for everything that a result depends on. Each input's repr must tell all of it."""
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]


@contextmanager
def open_journal(path: Path | None) -> Iterator[Journal]:
    """The journal at a path, begun if there is none. Any other file there is refused, and left as it is."""
    if path is None:
        yield Journal()
        return
    with ExitStack() as stack:
        # A database with no name lies in a temporary file, which keeps a long journal out of memory.
        index = stack.enter_context(closing(sqlite3.connect("")))
        index.execute("CREATE TABLE results (key TEXT PRIMARY KEY, result TEXT)")
        with _disk_faults(path):
            ending = _load(path, index) if path.exists() else _HEADER
            stream = stack.enter_context(path.open("ab", buffering=0))
            stream.write(ending)
        yield Journal(stream, index)


def _load(path: Path, index: sqlite3.Connection) -> bytes:
    """Index the sound lines, and return what must be appended before a new one can begin."""
    foreign = InputError(f"{path}: this is not a boltcone journal; move it away, or choose another output name")
    if not path.is_file():
        raise foreign
    with path.open("rb") as stream:
        line = stream.readline(100)
        if line != _HEADER and _HEADER.startswith(line):  # torn while it was begun
            return _HEADER[len(line) :]
        if not (header := _ANY_HEADER.match(line)):
            raise foreign
        if int(header[1]) != FORMAT:
            raise InputError(
                f"{path}: the journal is in format {int(header[1])}, and this release reads format {FORMAT}; "
                "upgrade boltcone, or choose another output name"
            )
        for line in stream:
            checksum, _, entry = line.rstrip(b"\r\n").partition(b" ")
            if entry and checksum == _checksum(entry):
                index.execute("INSERT OR REPLACE INTO results VALUES (?, ?)", entry.decode().split(" ", 1))
    return b"" if line.endswith(b"\n") else b"\n"


def _checksum(entry: bytes) -> bytes:
    return b"%08x" % zlib.crc32(entry)


@contextmanager
def _disk_faults(path: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: the journal cannot be read or written: {error.strerror}") from None
