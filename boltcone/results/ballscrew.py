"""A ball screw over its duty cycle."""

from dataclasses import dataclass, field

from analytic.ballscrew.screw import BallScrew
from analytic.ballscrew.verdict import ScrewVerdict
from analytic.joint.provenance import Setting
from boltcone.output.tables import common
from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.units import Units
from boltcone.results.base import Result


@dataclass(frozen=True, kw_only=True)
class BallScrewResult(ScrewVerdict, Result):
    """A screw's performance and checks."""

    name: str
    defaults: dict[str, Setting]
    screw: BallScrew = field(repr=False)

    def blocks(self, units: Units) -> list[Block]:
        """The values in between, then the verdict."""
        return [
            Text(self.name or f"Ball screw {self.screw.nominal_diameter:g} × {self.screw.lead:g}", "strong"),
            *common.default_blocks(self.defaults, units),
            common.step_grid("Over the duty cycle", self.steps, units),
            *common.working_blocks(self.checks, units),
            self.summary(units),
            *common.warning_blocks(self.warnings),
            *common.closing_blocks(self.checks, self.not_checked),
        ]

    def summary(self, units: Units) -> Grid:
        """Every check."""
        return Grid(
            "",
            common.CHECK_HEADINGS,
            "lrrrl",
            [common.check_cells(check, units) for check in self.checks.values()],
        )
