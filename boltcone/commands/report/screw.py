"""The report of a ball screw."""

from boltcone.output.figures.duty import duty_figure
from boltcone.output.report.page import Picture, Section, page
from boltcone.output.report.sections import check_blocks, input_blocks, verdict_blocks
from boltcone.output.tables.blocks import Block, Text
from boltcone.output.tables.common import step_grid
from boltcone.output.units import Units
from boltcone.results.ballscrew import BallScrewResult

_ASSUMPTIONS = (
    "The load is axial and centred. Forces and speeds count by their magnitude, in either direction.",
    "Critical speed and buckling are those of a uniform steel shaft of the root diameter on the stated supports.",
    "The life is the rating life L_10, which 90 % of like screws reach. It leaves out any preload of the nut.",
    "Torque and power are for steady motion. They leave out inertia and the drag of bearings and seals.",
)


def screw_page(result: BallScrewResult, units: Units) -> str:
    """Verdict, inputs, duty cycle, checks and assumptions."""
    screw = result.screw
    caption = "The duty cycle, by magnitude. Each limit is the lower of the two that are checked."
    verdict = verdict_blocks(result.checks, result.not_checked, result.warnings)
    cycle: list[Block | Picture] = [
        step_grid("Over the cycle", result.steps, units),
        Picture(duty_figure(screw, result, units), caption),
    ]
    metric = [Text("The constants in the formulas are for mm, N, N·m and kW.", "faint")] * (units.system != "metric")
    return page(
        result.name or f"Ball screw {screw.nominal_diameter:g} × {screw.lead:g}",
        [
            Section("Verdict", [*verdict, result.summary(units)]),
            Section("Inputs", input_blocks(screw.origin, units)),
            Section("Duty cycle", cycle),
            Section("Checks", [*metric, *check_blocks(result.checks, units)]),
            Section("Assumptions", [Text(assumption) for assumption in _ASSUMPTIONS]),
        ],
    )
