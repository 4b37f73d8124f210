"""Rows of cells in and out of CSV files, with no regard to what they mean."""

import csv
import functools
import itertools
import math
import numbers
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TextIO

from analytic import limits
from analytic.errors import InputError
from boltcone.files.tables.cells import Cell, Records
from boltcone.files.text import read_lines

TEXTS_REMEMBERED = 16_384

_DELIMITERS = ";\t,|"
_END_OF_FILE = "\x1a"  # read_lines never yields it
# A spreadsheet set up for semicolons or tabs starts a new cell at each of them.
FORMULA_START = re.compile(r"""(^|[;\t\r\n])(?=['" ]*[-=+@])""")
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
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    # Most cells of a long table are plain numbers, which need no step, or words that repeat.
    writer.writerows(
        [
            value
            if (type(value) is float and math.isfinite(value)) or type(value) is int
            else (_defused_text(value) if type(value) is str else _defused(value))
            for value in row
        ]
        for row in rows
    )


def _defused(value: object) -> Cell | None:
    cell = writable(value)
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    return FORMULA_START.sub(r"\1'", cell)


_defused_text = functools.lru_cache(TEXTS_REMEMBERED)(_defused)


def writable(value: object) -> Cell | None:
    """Any value as a cell, without the characters that a file cannot hold."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    text = re.sub(r"\r\n?", "\n", str(value))
    return re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
