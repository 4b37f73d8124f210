"""Every formula beside the finite element result, for one joint."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from analytic.formulas.stacks import governing_case
from analytic.formulas.table import FORMULAS, Estimate, estimate, given_stiffness
from analytic.joint import Joint

if TYPE_CHECKING:
    from fem.results.stiffness import FemResult


@dataclass(frozen=True, kw_only=True)
class Compared(Estimate):
    """A formula's estimate with its distance from the finite element one."""

    source: str
    fem_area: float | None
    """The finite element A_p of the same bodies: with the tapped part only if the formula counts it."""
    deviation: float | None
    """area/fem_area − 1"""
    case: str | None = None
    """"a", "b" or "c", for the textbook."""


def compare(joint: Joint, fem: "FemResult | None") -> dict[str, Compared]:
    """Each formula that gives a stiffness for this joint, then the joint's own `[stiffness]` if it has one."""

    def compared(found: Estimate, source: str, counts_tapped_part: bool, case: str | None = None) -> Compared:
        area = None
        if fem:
            area = fem.area if counts_tapped_part else joint.length_over_modulus / fem.clamped_compliance
        return Compared(
            **vars(found), source=source, fem_area=area, deviation=area and found.area / area - 1, case=case
        )

    rows = {
        name: compared(
            found,
            formula.source,
            formula.counts_tapped_part,
            governing_case(joint) if name == "textbook" else None,
        )
        for name, formula in FORMULAS.items()
        if (found := estimate(joint, name))
    }
    if joint.stiffness:
        own = given_stiffness(joint, joint.stiffness)
        values = {name: getattr(own, name) for name in ("area", "part_compliance", "bolt_compliance", "load_factor")}
        rows[own.source] = compared(
            Estimate(**values, outside_range=joint.stiffness.warnings), "the [stiffness] table", True
        )
    return rows
