"""Finding the header among a table's first rows."""

import itertools
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from analytic.errors import InputError
from boltcone.files.quantities import is_unit
from boltcone.files.tables.cells import Covered, Record, Records, Stored, filled, is_number, reach, text_of
from boltcone.files.tables.headings import Heading, Vocabulary, unit_in

SEARCHED_ROWS = 50


@dataclass(frozen=True)
class Head:
    """The header row, with all rows above it and the first ones below."""

    above: list[Record]
    header: Record
    below: list[Record]
    known: int
    """How many of its names the reader knows."""

    def fit(self, *, is_workbook: bool) -> tuple[int, ...]:
        """How much this looks like a table, to choose between sheets or between delimiters."""
        cells = self.header[1]
        if reach(cells) < 2:
            return (self.known, 0)
        if is_workbook:
            return (self.known, 1, bool(self.below))
        return (self.known, 1, sum(len(row) == len(cells) for _, row in self.below), len(cells))


def find_head(records: Records, vocabulary: Vocabulary) -> Head | None:
    """The row of words with the most known names, or else the first that is as wide as the rows below."""
    rows: list[Record] = []
    try:
        rows.extend(itertools.islice(filled(records), SEARCHED_ROWS))
    except InputError:  # perhaps only the wrong delimiter; a real fault comes up again in the full pass
        if not rows:
            raise

    def rank(index: int) -> tuple[int, bool, bool, int]:
        headings = headings_of(rows[index][1], vocabulary)
        names = [heading.name for heading in headings]
        below = statistics.median_low([reach(row) for _, row in rows[index + 1 :]] or [0])
        spans_table = reach(names) >= below > 0
        known = sum(vocabulary.is_known(name) for name in names if name)
        return known, not _are_units(names), spans_table, 0 if spans_table else reach(names)

    ranks = {index: rank(index) for index, (_, cells) in enumerate(rows) if not any(map(is_number, cells))}
    best = max(ranks, key=ranks.__getitem__, default=None)
    return None if best is None else Head(rows[:best], rows[best], rows[best + 1 :], ranks[best][0])


def headings_of(cells: Sequence[Stored], vocabulary: Vocabulary) -> list[Heading]:
    """A row taken as the header. A heading that is merged across names its first column alone."""
    return [vocabulary.heading("" if isinstance(cell, Covered) and cell.is_beside else text_of(cell)) for cell in cells]


def _are_units(names: list[str]) -> bool:
    units = [unit for unit in map(unit_in, names) if unit]
    return all(map(is_unit, units)) and any(len(unit) > 1 for unit in units)
