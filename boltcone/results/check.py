"""A joint's verdict."""

from dataclasses import dataclass, field

from analytic.checks.verdict import Verdict
from analytic.joint import Joint
from analytic.joint.provenance import Setting
from boltcone.output.tables import common
from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.units import Units, percent
from boltcone.results.base import Result


@dataclass(frozen=True, kw_only=True)
class CheckResult(Verdict, Result):
    """The verdict with the chosen stiffness, and beside it the one with the method's own formula."""

    name: str
    beside: Verdict | None
    disagreements: tuple[str, ...]
    """The checks that pass with one stiffness and fail with the other."""
    defaults: dict[str, Setting]
    joint: Joint = field(repr=False)

    def blocks(self, units: Units) -> list[Block]:
        """The values in between first, so that the verdict ends up in view."""
        name = self.name or self.joint.bolt.thread.designation
        title = f"{name}: {self.method} method, {self.stiffness.source} stiffness"
        title += f" ({self.stiffness.model})" * bool(self.stiffness.model)
        return [
            Text(title, "strong"),
            *common.default_blocks(self.defaults, units),
            common.step_grid("Assembly and stiffness", self.steps, units),
            self.forces(units),
            *common.working_blocks(self.checks, units),
            self.summary(units),
            *common.warning_blocks(self.warnings),
            *common.closing_blocks(self.checks, self.not_checked),
        ]

    def forces(self, units: Units) -> Grid:
        """Each load case on one bolt."""
        columns = {
            "C max": "load_max",
            "C min": "load_min",
            "Thermal": "thermal_change",
            "Bolt max": "bolt_force_max",
            "Clamp min": "clamp_min",
        }
        rows: list[list[str | Text]] = [
            [
                case.name,
                *(units.number(getattr(case, name), "N") for name in columns.values()),
                Text("open", "bad") if case.open else "closed",
            ]
            for case in self.cases
        ]
        return Grid(units.heading("Forces on one bolt", "N"), ("Case", *columns, "Joint"), "lrrrrrl", rows)

    def summary(self, units: Units) -> Grid:
        """Every check, with its outcome by the other stiffness."""
        rows = [common.check_cells(check, units) for check in self.checks.values()]
        if self.beside is None:
            return Grid("", common.CHECK_HEADINGS, "lrrrl", rows)
        for row, name in zip(rows, self.checks, strict=True):
            other = self.beside.checks[name]
            row += [
                percent(other.margin),
                common.outcome(other.passed),
                Text("differs" * (name in self.disagreements), "warning"),
            ]
        return Grid("", (*common.CHECK_HEADINGS, f"With {self.beside.stiffness.source} A_p", "", ""), "lrrrlrll", rows)
