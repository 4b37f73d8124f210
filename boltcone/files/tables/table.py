"""Tables as people save them, in CSV, TSV or xlsx: finding the header, the units and the decimal mark."""

import io
import itertools
import re
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from analytic import limits
from analytic.errors import InputError
from boltcone.files.output import whole_file
from boltcone.files.quantities import is_bare, is_unit
from boltcone.files.tables import formats
from boltcone.files.tables.formats import Cell, Records
from boltcone.files.text import AnyPath, open_binary

Row = dict[str, Cell]
OutputRows = Iterable[Sequence[object] | Mapping[str, object]]

_HEADER_SEARCH_ROWS = 50
_NO_UNIT = ("", "-", "–", "1")
_NAME_AND_UNIT = re.compile(r"(.*?) ?(?:\[(?!\d\]$)([^\[\]]*)\]|\((?!\d\)$)((?:[^()]|\([^()]*\))*)\))")
_MARKED_NUMBER = re.compile(r"[-+−–]?(\d*[.,][\d.,]*)([eE][-+−]?\d+)?(\s*[^\d.,\s].*|\s+1/.*)?")
_TOTAL = re.compile(r"(?i)(grand |sub)?(totals?|sum|summe):?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class _Column:
    name: str
    unit: str
    # What a lone comma or point before three digits stands for: "." for decimals, "" for thousands.
    meanings: Mapping[str, str | None] = field(default_factory=dict)

    def read(self, cell: Cell) -> Cell:
        if isinstance(cell, str) and (match := _MARKED_NUMBER.fullmatch(cell)):
            digits = match[1]
            if _EITHER_WAY.fullmatch(digits) and not match[2]:
                meaning = self.meanings.get(digits[-4], digits[-4])
                if meaning is None:
                    raise InputError(
                        f"{self.name} '{cell}' is ambiguous in a table with decimal commas; "
                        f"write {digits.replace('.', ',')} or {digits.replace('.', '')}"
                    )
                cell = cell.replace(digits[-4], meaning, 1)
            elif re.fullmatch(r"\d*,\d+", digits):
                cell = cell.replace(",", ".", 1)
        if self.unit and _is_number(cell):
            # A scale such as 10³ N must not run on into the number.
            return f"{cell} × {self.unit}" if re.match(r"(?!1 ?/)\d", self.unit) else f"{cell} {self.unit}"
        return cell


@dataclass(frozen=True)
class Table:
    """A table on disk. Its rows are read anew each time, so that they never sit in memory."""

    path: Path
    row_count: int
    _records: Callable[[], Records]
    _header_end: int
    _columns: tuple[_Column, ...]
    _widths: tuple[int, ...] | None  # the cell counts that a row may have; any in a workbook

    @property
    def columns(self) -> tuple[str, ...]:
        """The header's names, without their units."""
        return tuple(column.name for column in self._columns if column.name)

    def rows(self) -> Iterator[tuple[int, Row | InputError]]:
        """Each row's line with its filled cells, ready for `quantity`, or with that one row's fault."""
        for line, cells in _filled(self._records(), after=self._header_end):
            row: Row | InputError
            try:
                row = self._row(cells)
            except InputError as error:
                row = InputError(f"{self.path}, line {line}: {error}")
            yield line, row

    def _row(self, cells: list[Cell]) -> Row:
        if self._widths and len(cells) not in self._widths:
            raise InputError(f"the row has {len(cells)} cells, but the header has {len(self._columns)}")
        if _TOTAL.fullmatch(label := str(next(cell for cell in cells if cell != ""))):
            raise InputError(f"the row '{label}' looks like a sum of the others; delete it")
        row = {}
        for index, cell in enumerate(cells):
            if cell == "":
                continue
            if index < len(self._columns) and (column := self._columns[index]).name:
                row[column.name] = column.read(cell)
            elif index or not str(cell).isdigit():  # pandas numbers its rows in a nameless first column
                raise InputError(f"'{cell}' stands in column {index + 1}, which has no name in the header")
        return row


def read_table(
    path: AnyPath, is_known: Callable[[str], bool] | None = None, *, sheet: str | int | None = None
) -> Table:
    """The table in a CSV, TSV or xlsx file. `is_known` tells column names from a title above them."""
    path = Path(path)
    with open_binary(path, limits.DATA_FILE_BYTES) as stream:
        signature = stream.read(4)
    if signature == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path}: an old or password-protected workbook; save it as plain xlsx or CSV")
    is_workbook = signature == b"PK\x03\x04"
    readings = formats.xlsx_readings(path) if is_workbook else formats.csv_readings(path)
    if sheet is not None:
        if not is_workbook:
            raise InputError(f"{path}: a text table has no sheets, so leave out the sheet '{sheet}'")
        titles = {str(number): title for number, title in enumerate(readings, 1)} | {title: title for title in readings}
        if str(sheet) not in titles:
            raise InputError(f"{path}: it has no sheet '{sheet}'; choose from {', '.join(readings)}")
        readings = {titles[str(sheet)]: readings[titles[str(sheet)]]}
    found = {key: head for key in readings if (head := _Head.find(readings[key](), is_known))}
    if not found:
        raise InputError(f"{path}: no header row found; the table needs a row of column names")
    key = max(found, key=lambda key: (found[key].known, found[key].fit(is_workbook)))
    header_end, columns = found[key].columns(path)

    row_count, widths = 0, set()
    marks: defaultdict[int, set[str]] = defaultdict(set)
    for _, cells in _filled(readings[key](), after=header_end):
        row_count += 1
        if row_count > limits.SWEEP_ROWS:
            raise InputError(f"{path}: the table has more than the limit of {limits.SWEEP_ROWS:,} rows")
        widths.add(len(cells))
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and (mark := _mark_shown(cell)):
                marks[index].add(mark)
    anywhere = set().union(*marks.values())
    columns = [
        replace(column, meanings=_meanings(marks[index], anywhere, writes_points=is_workbook or key == ","))
        for index, column in enumerate(columns)
    ]
    # A delimiter at the end of every row, or of the header alone, is a habit and not a slip.
    named_width = _reach([column.name for column in columns])
    habit = [width for width in widths if len(widths) == 1 and width >= named_width]
    allowed = None if is_workbook else (len(columns), *habit)
    return Table(path, row_count, readings[key], header_end, tuple(columns), allowed)


@dataclass(frozen=True)
class _Head:
    """The header row and the first rows below it."""

    known: int
    rows: list[tuple[int, list[Cell]]]

    @staticmethod
    def find(records: Records, is_known: Callable[[str], bool] | None) -> "_Head | None":
        rows: list[tuple[int, list[Cell]]] = []
        try:
            rows.extend(itertools.islice(_filled(records), _HEADER_SEARCH_ROWS))
        except InputError:  # perhaps only the wrong delimiter; a real fault comes up again in the full pass
            if not rows:
                raise

        def rank(index: int) -> tuple[int, bool, int]:
            cells = rows[index][1]
            known = sum(is_known(_column(cell).name) for cell in cells if cell) if is_known else 0
            below = statistics.median_low([_reach(row) for _, row in rows[index + 1 :]] or [0])
            spans_table = _reach(cells) >= below > 0
            return known, spans_table, 0 if spans_table else _reach(cells)

        worded = [index for index, (_, cells) in enumerate(rows) if not any(map(_is_number, cells))]
        best = max(worded, key=rank, default=None)
        return None if best is None else _Head(rank(best)[0], rows[best:])

    def fit(self, is_workbook: bool) -> tuple[int, ...]:
        """How much this looks like a table. Among sheets that do, the first wins."""
        header = self.rows[0][1]
        if _reach(header) < 2:
            return (0,)
        if is_workbook:
            return (1, len(self.rows) > 1)
        return (1, sum(len(cells) == len(header) for _, cells in self.rows), len(header))

    def columns(self, path: Path) -> tuple[int, list[_Column]]:
        """The header's last line, and its columns."""
        line, cells = self.rows[0]
        columns = [_column(cell) for cell in cells]
        seen = set()
        for name in (column.name for column in columns if column.name):
            if name.casefold() in seen:
                raise InputError(f"{path}, line {line}: the column '{name}' appears twice")
            seen.add(name.casefold())
        for unit_line, below in self.rows[1:2]:
            units = [re.sub(r"^[\[(](.*)[\])]$", r"\1", str(cell)) for cell in below]
            if any(map(is_unit, units)) and all(unit in _NO_UNIT or is_unit(unit) for unit in units):
                for index, (column, unit) in enumerate(zip(columns, units, strict=False)):
                    if unit not in _NO_UNIT:
                        if column.unit not in ("", unit):
                            raise InputError(
                                f"{path}, line {unit_line}: {column.name} is in both {column.unit} and {unit}"
                            )
                        columns[index] = _Column(column.name, unit)
                return unit_line, columns
        return line, columns


def _column(heading: Cell) -> _Column:
    text = " ".join(str(heading).split())
    match = _NAME_AND_UNIT.fullmatch(text) if len(text) < 200 else None
    if not match or not match[1]:
        return _Column(text, "")
    unit = (match[2] or match[3] or "").strip()
    return _Column(match[1], "" if unit in _NO_UNIT else unit)


def _filled(records: Records, after: int = 0) -> Records:
    return ((line, cells) for line, cells in records if line > after and cells.count("") < len(cells))


def _reach(cells: Sequence[Cell]) -> int:
    return max((index for index, cell in enumerate(cells, 1) if cell != ""), default=0)


def _is_number(cell: Cell) -> bool:
    return is_bare(cell) if isinstance(cell, str) else not isinstance(cell, bool)


def _mark_shown(cell: str) -> str | None:
    """What a cell proves: "," or "." for that decimal mark, ",000" or ".000" for that thousands mark."""
    match = _MARKED_NUMBER.fullmatch(cell)
    if not match or (_EITHER_WAY.fullmatch(match[1]) and not match[2]):
        return None
    marks = re.sub(r"\d", "", match[1])
    if len(marks) == 1:
        return marks
    return marks[0] + "000" if _EITHER_WAY.match(match[1]) else None


def _meanings(in_column: set[str], anywhere: set[str], writes_points: bool) -> dict[str, str | None]:
    """How to read "1,250" and "1.250" in a column, given the marks that it and the whole table show."""
    shown = in_column or anywhere
    commas, points = shown & {",", ".000"}, shown & {".", ",000"}
    meanings: dict[str, str | None] = {}
    if commas and not points:
        meanings[","] = "."
    elif ",000" in anywhere and not commas:
        meanings[","] = ""
    if ".000" in anywhere and not points:
        meanings["."] = ""
    elif commas and "." not in in_column and not writes_points:
        meanings["."] = None
    return meanings


def write_table(path: AnyPath, columns: Sequence[str], rows: OutputRows, *, inputs: Iterable[AnyPath] = ()) -> None:
    """Write rows, each in column order or by column name, as CSV, TSV or xlsx. None is an empty cell."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".tsv", ".xlsx"):
        raise InputError(f"{path}: a table's name must end in .csv, .tsv or .xlsx")
    with whole_file(path, inputs) as draft:
        if suffix == ".xlsx":
            formats.write_xlsx(draft, _with_header(columns, rows))
        else:
            with draft.open("w", encoding="utf-8", newline="") as stream:
                formats.write_csv(stream, _with_header(columns, rows), "\t" if suffix == ".tsv" else ",")


def csv_text(columns: Sequence[str], rows: OutputRows) -> str:
    """What `write_table` would put in a CSV file."""
    stream = io.StringIO()
    formats.write_csv(stream, _with_header(columns, rows))
    return stream.getvalue()


def _with_header(columns: Sequence[str], rows: OutputRows) -> Iterator[Sequence[object]]:
    yield columns
    for row in rows:
        yield [row.get(column) for column in columns] if isinstance(row, Mapping) else row
