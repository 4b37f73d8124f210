"""What `boltcone validate` leaves in its folder."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from analytic.formulas.stacks import governing_case
from analytic.formulas.table import FORMULAS
from boltcone.files.output import write_text
from boltcone.files.tables.table import write_table
from boltcone.output.figures.style import save_figure
from boltcone.output.report.page import Picture, Section, page
from boltcone.output.tables import validation as tables
from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.tables.common import warning_blocks
from validation.studies.findings import Finding
from validation.studies.formula_errors import coordinates

if TYPE_CHECKING:
    from boltcone.results.validate import Validation

TABLE_FORMAT = 1


def write_all(result: "Validation", folder: Path, inputs: Sequence[Path]) -> None:
    """Two tables, the JSON, each plot, and the page that holds them all."""
    for name, rows in (("joints", list(_joint_rows(result))), ("statistics", list(map(_finding_row, result.findings)))):
        columns = dict.fromkeys(column for row in rows for column in row)
        write_table(
            folder / f"{name}.csv",
            [*columns, "format"],
            (row | {"format": TABLE_FORMAT} for row in rows),
            inputs=inputs,
        )
    write_text(folder / "results.json", json.dumps(result.to_dict(), indent=1) + "\n", inputs)
    pictures = result.figures()
    for name, figure in pictures.items():
        save_figure(figure, folder / f"{name}.png", inputs)
        figure.set_layout_engine("none")  # the page takes the same layout, which is most of the cost
    sections = [Section("Summary", [*result.closing(), *warning_blocks(result.warnings), Text(result.method)])]
    for group in result.groups:
        caption = "The dotted lines are the borders of cases a, b and c."
        content: list[Block | Picture] = [
            tables.findings_grid(result.findings, group, ("a", "b", "c", "all", "own range")),
            tables.LEGEND,
        ]
        sections.append(
            Section(
                f"Against {tables.group_title(group)}", [*content, Picture(pictures[f"error-map-{group}"], caption)]
            )
        )
    sections += [
        Section("What the idealisations change", tables.idealisation_grids(result.idealisations)),
        Section("Joints that are not round", tables.one_sided_grids(result.plans, result.prying)),
        Section("Equivalent area", [Picture(pictures["area-curves"], "A_p by each formula and by finite elements.")]),
        Section(
            "Formulas",
            [Grid("", ("", "Source", "Range"), "lll", [(n, f.source, f.valid_for) for n, f in FORMULAS.items()])],
        ),
        Section("Evidence", [tables.evidence_grid(result.evidence, by_kind=False)]),
    ]
    write_text(folder / "report.html", page("Validation of the stiffness formulas", sections), inputs)


def _joint_rows(result: "Validation") -> Iterator[dict[str, object]]:
    errors = {name: {id(miss.observation): miss for miss in found} for name, found in result.misses.items()}
    for each in result.observations:
        row: dict[str, object] = {
            "against": each.group,
            "name": each.joint.name or None,
            "case": governing_case(each.joint),
        }
        row |= {"D [mm]": each.joint.bolt.thread.diameter, **coordinates(each.joint)}
        row |= {"area [mm²]": each.area, "load_factor": each.load_factor, "error_estimate": each.error_estimate}
        for name, by_observation in errors.items():
            miss = by_observation.get(id(each))
            row |= {
                f"{name}_area_error": miss.area if miss else None,
                f"{name}_load_factor_error": miss.load_factor if miss else None,
            }
        yield row


def _finding_row(finding: Finding) -> dict[str, object]:
    row = asdict(finding)
    for name in ("area_error", "load_factor_error"):
        spread = row.pop(name) or {"worst_at": {}}
        place = spread.pop("worst_at")
        row |= {f"{name}_{key}": value for key, value in spread.items()}
        row |= {f"{name}_worst_at_{key}": value for key, value in place.items()}
    return row
