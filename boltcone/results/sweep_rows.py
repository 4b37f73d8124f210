"""A sweep's rows, filled in any order and read in the input's, without holding them in memory."""

import json
import operator
import sqlite3
import weakref
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, overload

Row = dict[str, Any]


class Rows(Sequence[Row]):
    """Reads like a list of dictionaries. Every row has every column, with None for an empty cell."""

    def __init__(self, columns: Iterable[str], rows: Iterable[Mapping[str, object]] = ()) -> None:
        self._columns = tuple(columns)
        self._count = 0
        # A database with no name lies in a temporary file that goes when the process does.
        self._store = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, self._store.close)
        self._store.execute("CREATE TABLE rows (position INTEGER PRIMARY KEY, cells TEXT)")
        for position, row in enumerate(rows):
            self.put(position, row)

    def put(self, position: int, row: Mapping[str, object]) -> None:
        """Fill the row at a position, counted from 0."""
        cells = [None if row.get(name) == "" else row.get(name) for name in self._columns]
        self._store.execute("INSERT INTO rows VALUES (?, ?)", (position, json.dumps(cells, default=str)))
        self._count += 1

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Row]:
        return map(self._row, self._store.execute("SELECT cells FROM rows ORDER BY position"))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        if isinstance(index, slice):
            return [self[position] for position in range(self._count)[index]]
        position = range(self._count)[index]
        return self._row(self._store.execute("SELECT cells FROM rows WHERE position = ?", (position,)).fetchone())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(operator.eq, self, other))

    def __repr__(self) -> str:
        return f"<{self._count} rows>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Rows, (self._columns, list(self))

    def _row(self, found: tuple[str]) -> Row:
        return dict(zip(self._columns, json.loads(found[0]), strict=True))
