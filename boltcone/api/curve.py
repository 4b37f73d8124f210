"""`boltcone curve`: the forces against the external load, through opening."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from analytic import load_split
from analytic.errors import require_choice, require_positive, require_within
from analytic.formulas.table import estimate, formula_stiffness
from analytic.joint import Joint
from analytic.methods import tighten_joint
from analytic.origin import Setting
from analytic.service import LoadCase
from analytic.stiffness import State
from boltcone.display.blocks import Block, Grid, Text
from boltcone.display.common import default_blocks, warning_blocks
from boltcone.display.result import UNIT_OF_FIELD, Result
from boltcone.display.units import Units
from boltcone.files.joint_file import as_joint
from boltcone.files.text import AnyPath

if TYPE_CHECKING:
    from fem.stiffness import Contact, FemResult

CSV_FORMAT = 1
_COLUMNS = {
    "load": "Load",
    "bolt_force": "Bolt",
    "clamp_force": "Clamp",
    "contact_radius": "Contact radius",
    "textbook_bolt_force": "Textbook bolt",
    "textbook_clamp_force": "Textbook clamp",
}


@dataclass(frozen=True)
class CurvePoint:
    """One load on one bolt, by finite elements and on the textbook's straight lines."""

    load: float
    bolt_force: float
    clamp_force: float
    contact_radius: float | None
    contacts: "tuple[Contact, ...]"
    textbook_bolt_force: float | None
    textbook_clamp_force: float | None


@dataclass(frozen=True, kw_only=True)
class CurveResult(Result):
    """The joint diagram as the model has it."""

    name: str
    preload: float
    temperature_change: float
    bolt_temperature_change: float
    points: tuple[CurvePoint, ...]
    opening_load: float | None
    """None if nothing between the two loads can open, or if the parts pry."""
    textbook_opening_load: float | None
    load_factor: float
    introduction: float
    """The n that the model implies."""
    error_estimate: float
    """Of each force, over the larger of preload and bolt force."""
    fem: "FemResult"
    defaults: dict[str, Setting]
    warnings: tuple[str, ...]
    joint: Joint = field(repr=False)

    def blocks(self, units: Units) -> list[Block]:
        """The points, then what they add up to."""
        headings, rows = self._table(units)
        opening = units.quantity(self.opening_load, "N") or "none: the parts never come apart"
        facts = [
            ("Opening load", opening),
            ("Textbook opening load", units.quantity(self.textbook_opening_load, "N")),
            ("Load factor at zero load", f"{self.load_factor:.4f}"),
            ("Load introduction n", f"{self.introduction:.3f}"),
            ("Error estimate", f"{100 * self.error_estimate:.2g} % of the bolt force"),
        ]
        title = f"{self.name or self.joint.bolt.thread.designation}: preload {units.quantity(self.preload, 'N')}"
        if self.temperature_change or self.bolt_temperature_change:
            parts, bolt = (units.quantity(t, "K") for t in (self.temperature_change, self.bolt_temperature_change))
            title += f", then a temperature change of {parts} in the parts and {bolt} in the bolt"
        cells = [
            [
                "" if v is None else f"{v:.3g}" if name == "contact_radius" else f"{v:.0f}"
                for name, v in zip(_COLUMNS, row, strict=True)
            ]
            for row in rows
        ]
        return [
            Text(title, "strong"),
            *default_blocks(self.defaults, units),
            Grid(
                "",
                [units.heading(label, UNIT_OF_FIELD[name]) for name, label in _COLUMNS.items()],
                "r" * len(headings),
                cells,
            ),
            Grid("", (), "ll", facts),
            *warning_blocks(self.warnings),
        ]

    def write(self, path: AnyPath, units: str = "metric") -> None:
        """Save the points as CSV or xlsx."""
        from boltcone.files.tables import write_table

        headings, rows = self._table(Units(units))
        write_table(path, [*headings, "format"], ([*row, CSV_FORMAT] for row in rows), inputs=self.joint.origin.files)

    def _table(self, units: Units) -> tuple[list[str], list[list[float | None]]]:
        rows = [
            [(value := getattr(point, name)) and units.convert(value, UNIT_OF_FIELD[name]) for name in _COLUMNS]
            for point in self.points
        ]
        return [units.heading(name, UNIT_OF_FIELD[name]) for name in _COLUMNS], rows


def service_state(
    joint: Joint,
    preload: float | None = None,
    temperature_change: float | None = None,
    case: str | None = None,
) -> State:
    """The unloaded joint at its highest preload, at the temperature of its only load case or the named one."""
    require_positive(preload=preload)
    cases = {each.name: each for each in joint.load.cases}
    require_choice(filter(None, cases), case=case)
    chosen = cases[case] if case else joint.load.cases[0] if len(cases) == 1 else LoadCase()
    if temperature_change is not None:
        chosen = LoadCase(temperature_change=temperature_change)
    return State(preload or tighten_joint(joint).preload, warming=chosen.warming)


def curve(
    joint: Joint | AnyPath,
    loads: Sequence[float] | None = None,
    *,
    points: int = 50,
    preload: float | None = None,
    temperature_change: float | None = None,
    case: str | None = None,
) -> CurveResult:
    """Bolt force, clamp force and contact radius against the load on one bolt.

    Without `loads`, `points` loads run from compression through full separation.
    """
    from fem.curve import solve_curve

    joint = as_joint(joint)
    for load in () if loads is None else loads:
        require_within(-math.inf, math.inf, loads=load)
    start = service_state(joint, preload, temperature_change, case)
    found = solve_curve(joint, start, points if loads is None else [float(load) for load in loads])
    lines: list[float | None] = [None] * len(found.points)
    opening = None
    if estimate(joint, "textbook"):
        springs = formula_stiffness(joint, "textbook")
        warm = start.preload + springs.thermal_change(joint, start.warming)
        lines = [float(load_split.bolt_force(warm, point.load, springs.load_factor)) for point in found.points]
        opening = float(load_split.opening_load(warm, springs.load_factor))
    warnings = [*joint.origin.warnings, *found.warnings]
    if joint.load.introduction != 1:
        warnings.append(
            "load.introduction moves the textbook's lines alone; place the model's load with load.ring or load.depth"
        )
    assert found.stiffness.load_factor is not None
    assert found.stiffness.introduction is not None
    return CurveResult(
        name=joint.name,
        preload=start.preload,
        temperature_change=start.warming.parts,
        bolt_temperature_change=start.warming.bolt,
        points=tuple(
            CurvePoint(
                **vars(point),
                textbook_bolt_force=line,
                textbook_clamp_force=None if line is None else line - point.load,
            )
            for point, line in zip(found.points, lines, strict=True)
        ),
        opening_load=found.opening_load,
        textbook_opening_load=opening,
        load_factor=found.stiffness.load_factor,
        introduction=found.stiffness.introduction,
        error_estimate=found.error_estimate,
        fem=found.stiffness,
        defaults=joint.origin.defaults("bolt", "part", "tightening", "fem"),
        warnings=tuple(warnings),
        joint=joint,
    )
