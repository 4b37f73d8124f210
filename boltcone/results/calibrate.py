"""One joint's calibration, and a family's."""

from dataclasses import dataclass

from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.tables.common import warning_blocks
from boltcone.output.units import Units
from boltcone.results.base import Result
from validation.fits.calibration import Calibration


@dataclass(frozen=True, kw_only=True)
class PartCalibration(Result):
    """One joint's A_p, and what it means in the formulas' terms."""

    area: float
    error_estimate: float
    model: str
    textbook_area: float | None
    correction: float | None
    """area/textbook_area, both without a tapped part."""
    cone_angle: float | None
    """The half-angle in degrees of the cones, cut off at the rim, that are as stiff; None if there are none."""
    table: str
    """The `[stiffness]` table to add to the joint file, in mm and N."""
    warnings: tuple[str, ...]

    def blocks(self, units: Units) -> list[Block]:
        """The figures, then the table."""
        rows = [
            ("A_p", f"{units.quantity(self.area, 'mm²')}, to {100 * self.error_estimate:.2g} %"),
            ("Model", self.model),
            ("Textbook A_p", units.quantity(self.textbook_area, "mm²") or "none"),
            ("Correction", units.number(self.correction) or "none"),
            ("Equivalent cone angle", units.quantity(self.cone_angle, "°") or "none fits"),
        ]
        lines = [Text(line) for line in self.table.splitlines()]
        return [
            Grid("", (), "ll", rows),
            *warning_blocks(self.warnings),
            Text("Add this to the joint file:", "strong"),
            *lines,
        ]


@dataclass(frozen=True)
class FamilyCalibration(Result):
    """The fit over a family of joints."""

    calibration: Calibration
    warnings: tuple[str, ...]

    def blocks(self, units: Units) -> list[Block]:
        """Where it holds, and how well."""
        found = self.calibration
        ranges = [
            (" = ".join(each.keys), *(units.quantity(end, each.unit) for end in (each.low, each.high)))
            for each in found.dimensions
        ]
        errors = [
            (
                name,
                str(len(fit.coefficients)),
                *(f"{100 * e:.2f} %" if fit.logarithmic else f"{e:.4f}" for e in (fit.rms_error, fit.worst_error)),
            )
            for name, fit in found.fits.items()
        ]
        return [
            Grid("It holds for", ("Key", "From", "To"), "lrr", ranges),
            Grid(
                f"Cross-validated on {found.joints} joints ({found.model})",
                ("Quantity", "Coefficients", "RMS error", "Worst"),
                "lrrr",
                errors,
            ),
            *warning_blocks(self.warnings),
        ]
