"""What the columns of a table of joints mean."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from pathlib import Path

from analytic.errors import InputError
from boltcone.files.sweeps.keys import Key, find_key, resembles_key
from boltcone.files.tables.table import Table, read_table
from boltcone.files.text import AnyPath, code_page_warning

_NOTE = "note"
_MARKS_OF_RESULTS = {"format", "error_estimate"}


@dataclass(frozen=True)
class JointTable:
    """A table with its headings resolved."""

    table: Table
    keys: dict[str, Key]
    """By heading."""
    passed_through: dict[str, str]
    """Each other heading, with its name in the results."""
    warnings: tuple[str, ...]


def read_joint_table(
    path: AnyPath,
    reserved: Collection[str],
    own: Callable[[str], bool] = lambda _: False,
    *,
    sheet: str | int | None = None,
) -> JointTable:
    """A table of joints. `reserved` names the columns that a sweep adds; `own` picks those the caller will read."""
    table = read_table(path, _is_key, sheet=sheet)
    headings, warnings = table.columns, []
    if set(headings) >= _MARKS_OF_RESULTS:  # or `tightening_torque`, for one, would turn into an input
        headings = tuple(heading for heading in headings if heading not in reserved)
        warnings.append(f"{table.path} holds the results of a sweep; only its inputs are read")
    keys: dict[str, Key] = {}
    passed: dict[str, str] = {}
    faults = []
    for heading in headings:
        if own(heading) or _is_note(heading) or not (_is_key(heading) or resembles_key(heading)):
            name = heading
            while name in reserved or (name != heading and name in headings):
                name = f"{_NOTE}_{name}"
            passed[heading] = name
            continue
        try:
            key = find_key(heading)
        except InputError as error:
            faults.append(f"column {error} (to pass it through, name it '{_NOTE} {heading[:60]}')")
            continue
        faults += [f"columns '{other}' and '{heading}' both give {key.name}" for other in keys if keys[other] == key]
        keys[heading] = key
    if not faults and all(key.name == "name" for key in keys.values()):
        faults.append("no column is a key of a joint file, such as thread or part.1.thickness")
    if not table.row_count:
        faults.append("there are no rows below the header")
    _refuse(table.path, faults)
    if strangers := [f"'{heading}'" for heading in passed if not (own(heading) or _is_note(heading))]:
        warnings.append(f"{table.path}: not keys of a joint, so passed through with no effect: {', '.join(strangers)}")
    return JointTable(table, keys, passed, (*warnings, *code_page_warning(table.path)))


def _is_key(heading: str) -> bool:
    try:
        find_key(heading)
    except InputError:
        return False
    return True


def _is_note(heading: str) -> bool:
    return heading.casefold().startswith(_NOTE)


def _refuse(path: Path, faults: list[str]) -> None:
    if len(faults) == 1:
        raise InputError(f"{path}: {faults[0]}")
    if faults:
        raise InputError(f"{path}: {len(faults)} faults" + "".join(f"\n  {fault}" for fault in faults))
