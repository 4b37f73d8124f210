"""`boltcone ballscrew`: a ball screw over its duty cycle."""

from dataclasses import dataclass, field

from analytic.ballscrew.screw import BallScrew
from analytic.ballscrew.verdict import ScrewVerdict, verify_screw
from analytic.origin import Setting
from boltcone.display import common
from boltcone.display.blocks import Block, Grid, Text
from boltcone.display.result import Result
from boltcone.display.units import Units
from boltcone.files.screw_file import load_screw
from boltcone.files.text import AnyPath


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
            *common.audit_blocks(self.checks, units),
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


def ballscrew(screw: BallScrew | AnyPath) -> BallScrewResult:
    """Speed limits, buckling, static load, life, torque and power."""
    screw = screw if isinstance(screw, BallScrew) else load_screw(screw)
    return BallScrewResult(**vars(verify_screw(screw)), name=screw.name, defaults=screw.origin.defaults(), screw=screw)
