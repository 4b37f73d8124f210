"""What the reports of joints and of ball screws share."""

from collections.abc import Iterable, Mapping
from itertools import zip_longest

from analytic.checks.criterion import Check, Step
from analytic.joint.provenance import Origin, Setting
from boltcone.output.tables import common
from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.units import Units, percent

_MOST_POINTS = 24  # of an outline; the drawing shows the rest


def verdict_blocks(checks: Mapping[str, Check], not_checked: Mapping[str, str], warnings: Iterable[str]) -> list[Block]:
    """The verdict, then what fails, what was left out and what is in doubt."""
    *details, verdict = common.closing_blocks(checks, not_checked)
    return [verdict, *details, *common.warning_blocks(dict.fromkeys(warnings))]


def input_blocks(origin: Origin, units: Units) -> list[Block]:
    """Every value that was taken, table by table and two to a row."""
    if not origin.settings:
        return [Text("These objects were built in Python, so there is no record of an input file.", "warning")]
    tables: dict[str, list[Setting]] = {}
    for setting in origin.settings:
        tables.setdefault(setting.key.rpartition(".")[0], []).append(setting)
    rows: list[list[str | Text]] = []
    for table, settings in tables.items():
        cells = [_cells(setting, units) for setting in settings if table]
        half = (len(cells) + 1) // 2
        for index, (left, right) in enumerate(zip_longest(cells[:half], cells[half:], fillvalue=("", ""))):
            rows.append([Text("" if index else table.replace(".", " "), "strong"), *left, *right])
    source = f"Read from {', '.join(path.name for path in origin.files)}. " if origin.files else ""
    return [Text(f"{source}A value marked * is a default, which the input did not state."), Grid("", (), "lllll", rows)]


def _cells(setting: Setting, units: Units) -> tuple[Text, Text]:
    value, key = setting.value, setting.key.rpartition(".")[2]
    if isinstance(value, tuple | list):
        more = f" and {len(value) - _MOST_POINTS} more points" if len(value) > _MOST_POINTS else ""
        text = f"{units.setting(value[:_MOST_POINTS], setting.unit)} {units.label(setting.unit)}".strip() + more
    else:
        text = units.setting(value, setting.unit)
    if setting.is_default:
        return Text(key, "faint"), Text(f"{text} *", "faint")
    return Text(key), Text(text)


def check_blocks(checks: Mapping[str, Check], units: Units) -> list[Block]:
    """Each check's formula, the values in it, and how its two sides compare."""
    blocks: list[Block] = []
    for check in checks.values():
        sides = (
            Step("demand", "left side of the formula", check.demand, check.unit),
            Step("capacity", "right side of the formula", check.capacity, check.unit),
        )
        title = f"{check.title}{f' ({check.case})' if check.case else ''}:  {check.formula}"
        grid = common.step_grid(title, (*check.steps, *sides), units)
        margin = "nothing is demanded" if check.margin is None else "margin"
        blocks.append(
            Grid(title, (), grid.align, [*grid.rows, (common.outcome(check.passed), margin, percent(check.margin), "")])
        )
    return blocks
