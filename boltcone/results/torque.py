"""Preload and torque of one bolt, or of a series."""

from dataclasses import dataclass

from analytic.checks.criterion import Step
from analytic.formulas.methods import Assembly
from boltcone.output.tables.blocks import Block, Grid, Text
from boltcone.output.tables.common import step_grid, warning_blocks
from boltcone.output.units import Units
from boltcone.results.base import Result


@dataclass(frozen=True, kw_only=True)
class TorqueResult(Assembly, Result):
    """One bolt's assembly. Torques are in N·m."""

    thread: str
    strength_class: str
    thread_friction: float
    head_friction: float
    elongation_plain: float | None
    """Of the given length at the nominal diameter."""
    elongation_threaded: float | None
    """Of the same length at the stress area."""
    geometry: tuple[Step, ...]
    warnings: tuple[str, ...]

    def blocks(self, units: Units) -> list[Block]:
        """The thread, then the assembly."""
        ranged = self.torque_at_most_friction > self.torque
        scatters = self.preload_at_most_friction < 0.999 * self.preload
        rows = [
            ("R_p0.2", "yield strength", self.yield_strength, "MPa"),
            ("f", "thread friction", self.thread_friction, ""),
            ("f_s", "head friction", self.head_friction, ""),
            ("d_t", "friction diameter under the head", self.friction_diameter, "mm"),
            ("k", "torsion over tension", self.torsion_ratio, ""),
            ("F_vmax", "preload at yield", self.preload_at_yield, "N"),
            ("M_max", "torque at yield", self.torque_at_yield, "N·m"),
            ("X", "utilisation", self.utilisation, ""),
            ("M_T*", "torque in the shank", self.thread_torque, "N·m"),
            ("M_T,exact", "textbook torque with tan(α_m + φ') kept whole", self.exact_torque, "N·m"),
            ("M_svit", "loosening torque", self.loosening_torque, "N·m"),
            (
                "F_v(f_max)",
                "least preload that M_T may give",
                self.preload_at_most_friction if scatters else None,
                "N",
            ),
            (
                "M_T(f_max)",
                "torque for F_v at the most friction",
                self.torque_at_most_friction if ranged else None,
                "N·m",
            ),
            ("ΔL_d", "elongation of a plain shank", self.elongation_plain, "mm"),
            ("ΔL_ds", "elongation of a threaded one", self.elongation_threaded, "mm"),
        ]
        steps = [Step(symbol, meaning, value, unit) for symbol, meaning, value, unit in rows if value is not None]
        answer = f"Preload {units.quantity(self.preload, 'N')}, torque {units.quantity(self.torque, 'N·m')}"
        return [
            step_grid(f"{self.thread}, class {self.strength_class}", self.geometry, units),
            step_grid(f"By the {self.method} method", steps, units),
            *warning_blocks(self.warnings),
            Text(answer, "strong"),
        ]


@dataclass(frozen=True)
class TorqueTable(Result):
    """The same over a series of sizes."""

    rows: tuple[TorqueResult, ...]

    def blocks(self, units: Units) -> list[Block]:
        """One row for each size."""
        first = self.rows[0]
        title = f"Class {first.strength_class}, friction {first.thread_friction:g}, {first.method} method"
        cells = [(row.thread, units.number(row.preload, "N"), units.number(row.torque, "N·m")) for row in self.rows]
        messages = [
            f"{', '.join(row.thread for row in self.rows if message in row.warnings)}: {message}"
            for message in dict.fromkeys(message for row in self.rows for message in row.warnings)
        ]
        headings = ("Thread", units.heading("Preload", "N"), units.heading("Torque", "N·m"))
        return [Grid(title, headings, "lrr", cells), *warning_blocks(messages)]
