"""What was exported."""

from dataclasses import dataclass
from pathlib import Path

from boltcone.output.tables.blocks import Block, Text
from boltcone.output.tables.common import warning_blocks
from boltcone.output.units import Units
from boltcone.results.base import Result

CONTENTS = {".vtu": "displacements and stresses", ".msh": "the mesh", ".inp": "a CalculiX deck"}


@dataclass(frozen=True, kw_only=True)
class ExportResult(Result):
    """The file that was written, and the state of the joint in it."""

    output: Path
    model: str
    preload: float
    load: float
    temperature_change: float
    bolt_temperature_change: float
    bolt_force: float
    warnings: tuple[str, ...]

    def blocks(self, units: Units) -> list[Block]:
        """One line, and any warnings."""
        state = f"a preload of {units.quantity(self.preload, 'N')}"
        if self.temperature_change or self.bolt_temperature_change:
            parts, bolt = (units.quantity(t, "K") for t in (self.temperature_change, self.bolt_temperature_change))
            state += f", a temperature change of {parts} in the parts and {bolt} in the bolt"
        state += f", a load of {units.quantity(self.load, 'N')}" if self.load else ""
        written = f"Wrote {self.output}: {CONTENTS[self.output.suffix.lower()]} for {state} ({self.model})"
        return [Text(written), *warning_blocks(self.warnings)]
