"""Compliances by the published formulas, with the choices that their worked examples make by hand."""

import math

from analytic.errors import InputError
from analytic.formulas import cones
from analytic.formulas.bolts import shigley_bolt, vdi_tapped_hole
from analytic.formulas.stacks import along_cones, mean_outer_diameter
from analytic.formulas.stress import RoundSection
from analytic.joint import Joint


def vdi_parts_with_cone(joint: Joint, kind: str | None, start: float | None, support: float | None) -> float:
    """δ_P + δ_M of VDI 2230.

    `kind` is "through" for two cones or "tapped" for one, `start` is the mean bearing diameter d_Wm, and `support`
    is D_A', which sets the angle alone. What is None comes from the joint.
    """
    tapped = joint.bolt.is_tapped if kind is None else kind == "tapped"
    start = start or joint.bolt.bearing_diameter
    slope = float(cones.vdi_slope(support or mean_outer_diameter(joint), start, joint.grip, tapped=tapped))
    plates = along_cones(joint.layers, start, slope, from_both_ends=not tapped)
    if not 0 < plates < math.inf:
        raise InputError(f"a cone that starts from a diameter of {start:g} mm misses the parts")
    return plates + vdi_tapped_hole(joint)


def bolt_with_ends(joint: Joint, length: float) -> float:
    """Shigley's δ_v, with a length added for the head on the first section, and for the nut on the stress area."""
    bolt, first = joint.bolt, joint.segments[0]
    ends = (bolt.thread.stress_diameter if first.threaded else first.diameter, bolt.thread.stress_diameter)
    added = sum(length / RoundSection(diameter, bolt.bore_diameter).area for diameter in ends)
    return shigley_bolt(joint) + added / bolt.material.modulus
