"""Checks on the clamped parts: clamp force and bearing pressure."""

from analytic.checks.criterion import Check, Step
from analytic.checks.forces import CaseForces, LoadedJoint
from analytic.formulas.cones import SHIGLEY_SLOPE
from analytic.formulas.stress import RoundSection
from analytic.joint import Joint
from analytic.joint.part import part_label
from analytic.joint.stack import Seat

_CLAMP_REMEDY = (
    "Tighten with a more accurate tool, finish the faces more finely, choose a higher class, or add bolts. "
    "A stiffer bolt or more compliant parts also help, but put more of the load on the bolt."
)


def clamp_force(loaded: LoadedJoint, case: CaseForces) -> Check:
    """What is left of the clamp force at the lowest preload; the joint must stay closed in any event."""
    required, scatter = loaded.joint.load.clamp_required, loaded.joint.tightening.scatter
    thermal = max(-case.thermal_change, 0.0)
    relief = (1 - loaded.stiffness.load_factor) * case.load_max
    needed = max(required + relief + loaded.embedding_loss + thermal, 0.0)
    steps = (
        Step("F_v,min", "lowest preload", loaded.preload_min, "N"),
        Step("ΔF_v", "loss by embedding", loaded.embedding_loss, "N"),
        Step("ΔF_T", "loss by temperature", thermal, "N"),
        Step("C", "highest load on one bolt", case.load_max, "N"),
        Step("ΔC_p", "relief of the parts, (1 − Φ) C", relief, "N"),
        Step("F_Mmin", "lowest preload that would do", needed, "N"),
        Step("F_Mmax", "highest preload that goes with it", scatter * needed, "N"),
    )
    curved = loaded.stiffness.response is not None
    formula = "F_p,lim ≤ " + (
        "clamp force on the FE curve from F_v,min − ΔF_v" if curved else "F_v,min − ΔF_v − ΔF_T − ΔC_p"
    )
    remedy = ("The joint opens, and the bolt carries the whole load. " if case.open else "") + _CLAMP_REMEDY
    return Check("Minimum clamp force", formula, required, case.clamp_min, "N", steps, remedy)


def bearing_faces(joint: Joint) -> dict[str, tuple[int, float]]:
    """The part and the area that take the bolt's force under the head, the nut and any washer."""
    faces = {}
    last = len(joint.parts) - 1
    for side, seat, end, inward in (("head", joint.stack.head, 0, 1), ("nut", joint.stack.foot, last, -1)):
        if isinstance(seat, Seat):
            faces[side] = (end, seat.area)
            if _acts_as_washer(joint, end, end + inward):
                washer, below = joint.parts[end], joint.parts[end + inward]
                spread = min(washer.outer_diameter, seat.outer_diameter + 2 * SHIGLEY_SLOPE * washer.thickness)
                touching = [f for f in joint.stack.faces if {f.upper, f.lower} == {end, end + inward}]
                hole = max(2 * min(face.start[0] for face in touching), below.hole_diameter)
                faces[f"{side}_washer"] = (
                    end + inward,
                    RoundSection(spread if spread > hole else washer.outer_diameter, hole).area,
                )
    return faces


def _acts_as_washer(joint: Joint, index: int, neighbour: int) -> bool:
    if not 0 <= neighbour < len(joint.parts):
        return False
    part = joint.parts[index]
    thin = part.thickness <= 0.4 * joint.bolt.thread.diameter
    return part.is_plain and thin and part.outer_diameter < joint.parts[neighbour].outer_diameter


def bearing_pressure(face: str, loaded: LoadedJoint, case: CaseForces) -> Check | str:
    """The mean pressure on a bearing face, or the reason why it cannot be checked."""
    index, area = bearing_faces(loaded.joint)[face]
    part = loaded.joint.parts[index]
    force = case.bolt_force_max
    if loaded.method.name == "vdi2230":  # in service the joint has embedded
        force = max(loaded.assembly.preload, force - loaded.embedding_loss)
    if part.material.limiting_pressure is None:
        return f"give {part_label(index, part)} a limiting_pressure or a named grade; it bears {force / area:.0f} MPa"
    steps = (
        Step("F", "highest bolt force", force, "N"),
        Step("A", f"bearing area on {part_label(index, part)}", area, "mm²"),
    )
    title = "Bearing pressure under the " + face.replace("_", "'s ")
    remedy = "Spread the force with a hardened washer, a wider head or a closer hole, or lower the preload."
    return Check(title, "F/A ≤ p_G", force / area, part.material.limiting_pressure, "MPa", steps, remedy)
