"""Checks on the clamped parts: clamp force, bearing pressure and transverse load."""

from analytic import stress
from analytic.audit import Check, Step
from analytic.checks.forces import CaseForces, Service
from analytic.errors import InputError
from analytic.formulas.cones import SHIGLEY_SLOPE
from analytic.joint import Joint
from analytic.part import part_label
from analytic.stack import Seat
from analytic.stress import RoundSection

_CLAMP_REMEDY = (
    "Tighten with a more accurate tool, finish the faces more finely, choose a higher class, or add bolts. "
    "A stiffer bolt or more compliant parts also help, but put more of the load on the bolt."
)


def clamp_force(service: Service, case: CaseForces) -> Check:
    """What is left of the clamp force at the lowest preload; the joint must stay closed in any event."""
    required, scatter = service.joint.load.clamp_required, service.joint.tightening.scatter
    thermal = max(-case.thermal_change, 0.0)
    relief = (1 - service.stiffness.load_factor) * case.load_max
    needed = max(required + relief + service.embedding_loss + thermal, 0.0)
    steps = (
        Step("F_v,min", "lowest preload", service.preload_min, "N"),
        Step("ΔF_v", "loss by embedding", service.embedding_loss, "N"),
        Step("ΔF_T", "loss by temperature", thermal, "N"),
        Step("C", "highest load on one bolt", case.load_max, "N"),
        Step("ΔC_p", "relief of the parts, (1 − Φ) C", relief, "N"),
        Step("F_Mmin", "lowest preload that would do", needed, "N"),
        Step("F_Mmax", "highest preload that goes with it", scatter * needed, "N"),
    )
    curved = service.stiffness.response is not None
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
            if _is_washer(joint, end, end + inward):
                washer, below = joint.parts[end], joint.parts[end + inward]
                spread = min(washer.outer_diameter, seat.outer_diameter + 2 * SHIGLEY_SLOPE * washer.thickness)
                touching = [f for f in joint.stack.faces if {f.upper, f.lower} == {end, end + inward}]
                hole = max(2 * min(face.start[0] for face in touching), below.hole_diameter)
                faces[f"{side}_washer"] = (
                    end + inward,
                    RoundSection(spread if spread > hole else washer.outer_diameter, hole).area,
                )
    return faces


def _is_washer(joint: Joint, index: int, neighbour: int) -> bool:
    if not 0 <= neighbour < len(joint.parts):
        return False
    part = joint.parts[index]
    thin = part.thickness <= 0.4 * joint.bolt.thread.diameter
    return part.is_plain and thin and part.outer_diameter < joint.parts[neighbour].outer_diameter


def bearing_pressure(face: str, service: Service, case: CaseForces) -> Check | str:
    """The mean pressure on a bearing face, or the reason why it cannot be checked."""
    index, area = bearing_faces(service.joint)[face]
    part = service.joint.parts[index]
    force = case.bolt_force_max
    if service.method.name == "vdi2230":  # in service the joint has embedded
        force = max(service.assembly.preload, force - service.embedding_loss)
    if part.material.limiting_pressure is None:
        return f"give {part_label(index, part)} a limiting_pressure or a named grade; it bears {force / area:.0f} MPa"
    steps = (
        Step("F", "highest bolt force", force, "N"),
        Step("A", f"bearing area on {part_label(index, part)}", area, "mm²"),
    )
    title = "Bearing pressure under the " + face.replace("_", "'s ")
    remedy = "Spread the force with a hardened washer, a wider head or a closer hole, or lower the preload."
    return Check(title, "F/A ≤ p_G", force / area, part.material.limiting_pressure, "MPa", steps, remedy)


def slip(service: Service, case: CaseForces) -> Check | None:
    """Friction between the parts must carry the transverse load, since a through bolt must not."""
    shear = service.joint.shear
    if not case.transverse or shear.carrier != "friction":
        return None
    steps = (
        Step("F_T/n", "transverse load on one bolt", case.transverse, "N"),
        Step("CS", "safety against slipping", shear.safety),
        Step("f", "friction between the parts", shear.friction),
        Step("m", "interfaces that share the load", shear.planes),
    )
    needed = stress.grip_clamp_force(case.transverse, shear.safety, shear.friction, 1, shear.planes)
    remedy = (
        "Add bolts or interfaces, raise the clamp force or the friction, or carry the load on fitted bolts or bushes."
    )
    return Check("Friction grip", "F_T CS/(f n m) ≤ F_p,min", needed, case.clamp_min, "N", steps, remedy)


def _pin(service: Service) -> tuple[RoundSection, float, float]:
    """The section, yield strength and tensile strength of the fitted shank or the bush."""
    shear, bolt = service.joint.shear, service.joint.bolt
    if shear.carrier == "bush":
        stated = (shear.diameter, shear.bush_bore, shear.bush_yield_strength, shear.bush_tensile_strength)
        outer, bore, yield_strength, tensile = (value or 0.0 for value in stated)  # a bush has all four
        return RoundSection(outer, bore), yield_strength, tensile
    plain = [segment.diameter for segment in service.joint.segments if not segment.threaded]
    diameter = shear.diameter or max(plain, default=0)
    if diameter <= bolt.bore_diameter:
        raise InputError("a fitted bolt needs a plain shank: give transverse.diameter, or less thread in the grip")
    return (
        RoundSection(diameter, bolt.bore_diameter),
        service.assembly.yield_strength,
        bolt.strength.nominal_tensile,
    )


def pin_shear(service: Service, case: CaseForces) -> Check | None:
    """A fitted shank or a bush in shear, like a rivet."""
    shear = service.joint.shear
    if not case.transverse or shear.carrier == "friction":
        return None
    section, yield_strength, _ = _pin(service)
    steps = (
        Step("F_T/n", "transverse load on one bolt", case.transverse, "N"),
        Step("m", "shear planes", shear.planes),
        Step("A", "sheared area", section.area, "mm²"),
        Step("R_p0.2", "yield strength", yield_strength, "MPa"),
    )
    return Check(
        f"Shear in the {'bush' if shear.carrier == 'bush' else 'fitted shank'}",
        f"F_T/(m n A) ≤ {shear.shear_ratio:g} R_p0.2",
        stress.pin_shear_stress(case.transverse, section, 1, shear.planes),
        shear.shear_ratio * yield_strength,
        "MPa",
        steps,
        "Add bolts or shear planes, or use a larger section or a stronger material.",
    )


def hole_pressure(service: Service, case: CaseForces) -> Check | None:
    """A fitted shank or a bush against the wall of its hole."""
    joint, shear = service.joint, service.joint.shear
    if not case.transverse or shear.carrier == "friction":
        return None
    section, _, tensile = _pin(service)
    last = len(joint.parts) - 1
    washers = {end for end, inward in ((0, 1), (last, last - 1)) if _is_washer(joint, end, inward)}
    parts = [part for index, part in enumerate(joint.parts) if index not in washers]
    length = shear.bearing_length or min(part.thickness for part in parts)
    weakest = min(tensile, *(part.material.tensile_strength or tensile for part in parts))
    steps = (
        Step("F_T/n", "transverse load on one bolt", case.transverse, "N"),
        Step("d", "diameter in the hole", section.diameter, "mm"),
        Step("s", "shortest bearing length", length, "mm"),
        Step("R_m", "least known tensile strength", weakest, "MPa"),
    )
    return Check(
        "Pressure on the hole",
        f"F_T/(n d s) ≤ {shear.pressure_ratio:g} R_m",
        stress.hole_pressure(case.transverse, section.diameter, length, 1),
        shear.pressure_ratio * weakest,
        "MPa",
        steps,
        "Add bolts, thicken the thinnest part, or use a larger diameter or a stronger material.",
    )
