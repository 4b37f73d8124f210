"""Rows of cells in and out of CSV and xlsx files, with no regard to what they mean."""

import csv
import functools
import itertools
import math
import numbers
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, TextIO

from analytic import limits
from analytic.errors import InputError
from boltcone.files.text import open_binary, read_lines

Cell = str | float | bool
Records = Iterator[tuple[int, list[Cell]]]  # each row's line and cells, "" for an empty one

_DELIMITERS = ";\t,|"
_END_OF_FILE = "\x1a"  # read_lines never yields it
_UNPACKED_BYTES = 10 * limits.DATA_FILE_BYTES
_SHEET_ROWS = 1_048_576
# A spreadsheet set up for semicolons or tabs starts a new cell at each of them.
_FORMULA_START = re.compile(r"""(^|[;\t\r\n])(?=['" ]*[-=+@])""")
_DEFUSED_FORMULA = re.compile(r"""(^|[;\t\r\n])'(?=['" ]*[-=+@])""")
_NUMBER = re.compile(r"[+-]?[0-9]+\.?[0-9]*([eE][+-]?[0-9]+)?")


def csv_readings(path: Path) -> dict[str, Callable[[], Records]]:
    """One way to read the file for each delimiter that it may use."""
    stated = _stated_delimiter(next(read_lines(path, limits.DATA_FILE_BYTES), ""))
    return {mark: functools.partial(_csv_records, path, mark) for mark in stated or _DELIMITERS}


def _stated_delimiter(line: str) -> str:
    match = re.fullmatch(r'(?i)"?sep=([^"\n])"?[;,\s]*', line)
    return match[1] if match else ""


def _csv_records(path: Path, delimiter: str) -> Records:
    lines = read_lines(path, limits.DATA_FILE_BYTES)
    first = next(lines, "")
    reader = csv.reader(
        itertools.chain(["" if _stated_delimiter(first) else first], lines, [_END_OF_FILE]),
        delimiter=delimiter,
        skipinitialspace=True,
    )
    line = 1
    try:
        for cells in reader:
            if cells == [_END_OF_FILE]:
                return
            if cells and cells[-1].endswith(_END_OF_FILE):
                raise InputError(f"{path}, line {line}: a quotation mark is never closed")
            yield line, [(_DEFUSED_FORMULA.sub(r"\1", c) if "'" in c else c).strip() for c in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}; is a quotation mark left open?") from None


def write_csv(stream: TextIO, rows: Iterable[Sequence[object]], delimiter: str = ",") -> None:
    """Write rows, with an apostrophe before any text that a spreadsheet would run as a formula."""

    def defused(cell: Cell | None) -> Cell | None:
        if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
            return cell
        return _FORMULA_START.sub(r"\1'", cell)

    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerows([defused(_writable(value)) for value in row] for row in rows)


def _writable(value: object) -> Cell | None:
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    text = re.sub(r"\r\n?", "\n", str(value))
    return re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def write_xlsx(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Write rows to one sheet, with all text stored as text."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("boltcone")

    def typed(value: Cell | None) -> Any:
        if not isinstance(value, str):
            return value
        cell = openpyxl.cell.WriteOnlyCell(sheet, value)
        cell.data_type = "s"
        if _FORMULA_START.match(value):
            cell.quotePrefix = True  # so that it stays text when the cell is edited
        return cell

    try:
        for row in rows:
            sheet.append([typed(_writable(value)) for value in row])
    finally:
        book.save(path)  # only saving removes openpyxl's own temporary file


def xlsx_readings(path: Path) -> dict[str, Callable[[], Records]]:
    """One way to read the workbook for each visible sheet."""
    with _workbook(path, values=True) as book:
        return {
            sheet.title: functools.partial(_xlsx_records, path, sheet.title, _merged_rows(sheet))
            for sheet in book.worksheets
            if sheet.sheet_state == "visible"
        }


def _merged_rows(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """The column and last row of each merged cell, by its first row. Streaming openpyxl skips these."""
    from openpyxl.utils import range_boundaries

    merged: dict[int, list[tuple[int, int]]] = {}
    with sheet._get_source() as source:
        tail = b""
        while chunk := source.read(1 << 20):
            for cells in re.findall(rb'mergeCell ref="([A-Z0-9:]+)"', tail + chunk):
                column, first, _, last = range_boundaries(cells.decode())
                merged.setdefault(first, []).append((column - 1, last))
            tail = chunk[-64:]
    return merged


@contextmanager
def _workbook(path: Path, *, values: bool) -> Iterator[Any]:
    import openpyxl

    warnings.filterwarnings("ignore", module=r"openpyxl\.")  # about styles and extensions that it skips
    with open_binary(path, limits.DATA_FILE_BYTES) as stream:
        try:
            if sum(member.file_size for member in zipfile.ZipFile(stream).infolist()) > _UNPACKED_BYTES:
                raise InputError(f"{path}: it unpacks to more than the limit of {_UNPACKED_BYTES:,} bytes")
            with closing(openpyxl.load_workbook(stream, read_only=True, data_only=values)) as book:
                yield book
        except InputError:
            raise
        except Exception as error:  # openpyxl passes on whatever its parsers raise
            raise InputError(f"{path}: not a readable xlsx workbook ({error})") from None


def _sheet_rows(path: Path, title: str, *, values: bool) -> Iterator[tuple[int, Any]]:
    with _workbook(path, values=values) as book:
        book[title].reset_dimensions()  # some programs state too few rows
        yield from zip(range(1, _SHEET_ROWS + 1), book[title].iter_rows(), strict=False)


def _xlsx_records(path: Path, title: str, merged: dict[int, list[tuple[int, int]]]) -> Records:
    # A program that cannot calculate stores no result, or 0 and a request to calculate on opening.
    with zipfile.ZipFile(path) as archive:
        settings = [archive.read(name) for name in archive.namelist() if name.endswith("/workbook.xml")]
    placeholders = (None, 0) if b'fullCalcOnLoad="1"' in b"".join(settings) else (None,)
    formula_rows = _sheet_rows(path, title, values=False)  # opened only if a cell is in doubt
    spanning: dict[int, tuple[int, Cell]] = {}
    for line, cells in _sheet_rows(path, title, values=True):
        stored = (cell for cell in cells if hasattr(cell, "column") and cell.data_type == "n")
        if doubtful := [cell for cell in stored if cell.value in placeholders]:
            formulas = next(row for number, row in formula_rows if number == line)
            for cell in doubtful:
                if formulas[cell.column - 1].data_type == "f":
                    raise InputError(
                        f"{path}, cell {cell.coordinate}: the formula has no stored result; "
                        "open the workbook in a spreadsheet program and save it again"
                    )
        values = dict(enumerate(map(_xlsx_value, cells)))
        # A cell that is merged down several rows holds for each of them that has anything else in it.
        if any(value != "" for value in values.values()):
            values |= {column: value for column, (last, value) in spanning.items() if line <= last}
        spanning |= {column: (last, values.get(column, "")) for column, last in merged.get(line, ())}
        yield line, [values.get(column, "") for column in range(max(values, default=-1) + 1)]


def _xlsx_value(cell: Any) -> Cell:
    value: object = cell.value
    if not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    # A cell that shows 90 % holds 0.9. A quoted or escaped per cent sign is only a label.
    is_percentage = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format)
    return f"{100 * value:.15g} %" if is_percentage else value
