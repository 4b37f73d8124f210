"""`boltcone torque`: preload and torque of a standard bolt."""

import math
from contextlib import suppress
from typing import Any

from analytic import standards
from analytic.checks.criterion import Step
from analytic.errors import InputError, require_positive
from analytic.formulas.methods import method_named, tighten
from analytic.formulas.tightening import elongation, usual_friction_diameter
from analytic.joint.material import Strength
from analytic.joint.thread import Thread
from analytic.joint.tightening import Tightening
from boltcone.results.torque import TorqueResult, TorqueTable

_USUAL_HOLE = 1.1  # over the diameter


def torque(
    thread: str,
    strength_class: str | float | None = None,
    friction: float | None = None,
    *,
    method: str = "textbook",
    utilisation: float | None = None,
    head_friction: float | None = None,
    friction_max: float | None = None,
    finish: str | None = None,
    preload: float | None = None,
    torque: float | None = None,
    head: str | None = None,
    friction_diameter: float | None = None,
    length: float | None = None,
    yield_strength: float | None = None,
    bearing_diameter: float | None = None,
    hole_diameter: float | None = None,
    prevailing_torque: float | None = None,
    prevailing_torque_max: float | None = None,
    torque_tolerance: float | None = None,
    torque_accuracy: float | None = None,
) -> TorqueResult:
    """The limit preload and its torque by the "textbook", "worksheet" or "vdi2230" method.

    Give `preload` for the torque that it needs, or `torque` (N·m) for the preload that it gives.
    `length` adds the elongation of that much steel bolt. `yield_strength` stands for a class, and `bearing_diameter`
    and `hole_diameter` for a head, that no table holds.
    """
    chosen, size = method_named(method), standards.thread(thread)
    require_positive(length=length, yield_strength=yield_strength)
    require_positive(bearing_diameter=bearing_diameter, hole_diameter=hole_diameter)
    strength = _strength(size, strength_class, yield_strength)
    if friction_diameter and (bearing_diameter or hole_diameter):
        raise InputError("give the friction diameter, or the bearing and hole diameters that set it, not both")
    if utilisation is not None and (preload, torque) != (None, None):
        raise InputError("give only one of utilisation, preload and torque")
    least, most = standards.friction(finish) if finish else (Tightening().thread_friction, None)
    least = least if friction is None else friction
    under_head = least if head_friction is None else head_friction
    most = most and max(most, least) if friction_max is None else friction_max
    tightening = Tightening(
        thread_friction=least,
        head_friction=under_head,
        thread_friction_max=most,
        head_friction_max=most and max(most, under_head),
        friction_diameter=friction_diameter,
        utilisation=chosen.utilisation if utilisation is None else utilisation,
        preload=preload,
        torque=torque,
        prevailing_torque=prevailing_torque or 0.0,
        prevailing_torque_max=prevailing_torque_max,
        torque_tolerance=torque_tolerance or 0.0,
        torque_accuracy=torque_accuracy or 0.0,
    )
    notes: list[str] = []
    diameter = friction_diameter or _friction_diameter(method, size, head, bearing_diameter, hole_diameter, notes)
    assembly = tighten(chosen, size, strength, tightening, chosen.thread_section(size), diameter)
    modulus = standards.material(strength.family or "steel").modulus
    messages = {
        "the bolt is tightened past its yield strength": assembly.utilisation > 1 + 1e-9,
        "the thread is not self-locking at this friction": not assembly.self_locking,
    }
    return TorqueResult(
        **vars(assembly),
        thread=size.designation,
        strength_class=strength.name,
        thread_friction=least,
        head_friction=under_head,
        elongation_plain=length and elongation(assembly.preload, length, size.nominal_area, modulus),
        elongation_threaded=length and elongation(assembly.preload, length, size.stress_area, modulus),
        geometry=_geometry(size),
        warnings=(*notes, *(message for message, applies in messages.items() if applies)),
    )


def torque_table(
    series: str = "coarse",
    strength_class: str | float | None = None,
    friction: float | None = None,
    **options: Any,
) -> TorqueTable:
    """`torque` for each size of "coarse", "fine", "unc" or "unf" that has standard data for the class and head."""
    sizes = standards.series(series)
    rows = []
    for size in sizes:
        with suppress(InputError):
            rows.append(torque(size.designation, strength_class, friction, **options))
    if not rows:  # then the fault is in the options, and this names it
        torque(sizes[len(sizes) // 2].designation, strength_class, friction, **options)
    return TorqueTable(tuple(rows))


def _strength(thread: Thread, name: str | float | None, own: float | None) -> Strength:
    if own and name:
        raise InputError("give a class or a yield strength, not both")
    if own:
        return Strength(f"R_p0.2 = {own:g} MPa", own, own, own, own)
    try:
        return standards.strength(str(name or standards.default_class(thread)), thread)
    except InputError as error:
        raise InputError(str(error).replace("yield_strength and tensile_strength", "--yield-strength")) from None


def _friction_diameter(
    method: str, thread: Thread, head: str | None, bearing: float | None, hole: float | None, notes: list[str]
) -> float:
    """Each source's own rule, with the head that its examples have. A note says what had to be assumed."""
    if method == "textbook" and not (head or bearing or hole):
        return usual_friction_diameter(thread.diameter)
    on_worksheet = method == "worksheet"
    if bearing is None:
        style = head or ("socket" if on_worksheet else "hex")
        try:
            sizes = standards.head(style, thread)
        except InputError as error:
            raise InputError(str(error).replace("bearing_diameter and head_height", "--bearing-diameter")) from None
        bearing = sizes.outer_diameter if on_worksheet else sizes.bearing_diameter
    if hole is None:
        try:
            hole = thread.diameter if on_worksheet else standards.clearance_hole(thread)
        except InputError:
            hole = _USUAL_HOLE * thread.diameter
            notes.append(f"no hole is tabulated for this size, so {hole:.3g} mm is taken; --hole-diameter overrules it")
    if not thread.diameter <= hole < bearing:
        raise InputError(
            f"the hole ({hole:g} mm) must lie between the thread ({thread.diameter:g} mm) "
            f"and the bearing diameter ({bearing:g} mm)"
        )
    half_angle = math.radians(41 if thread.unified else 45)  # a cone presses harder
    return (bearing + hole) / 2 / (math.sin(half_angle) if head == "countersunk" else 1)


def _geometry(thread: Thread) -> tuple[Step, ...]:
    return (
        Step("p", "pitch", thread.pitch, "mm"),
        Step("H", "height of the fundamental triangle", thread.triangle_height, "mm"),
        Step("H_1", "flank overlap", thread.flank_overlap, "mm"),
        Step("h_3", "depth of the thread", thread.depth, "mm"),
        *([] if thread.unified else [Step("R", "root radius", thread.root_radius, "mm")]),
        Step("d_m", "pitch diameter", thread.pitch_diameter, "mm"),
        Step("d_1", "minor diameter of the nut", thread.nut_minor_diameter, "mm"),
        Step("d_n", "core diameter", thread.core_diameter, "mm"),
        Step("d_s", "stress diameter", thread.stress_diameter, "mm"),
        Step("A_n", "core area", thread.core_area, "mm²"),
        Step("A_s", "stress area", thread.stress_area, "mm²"),
        Step("α_m", "helix angle", math.degrees(thread.helix_angle), "°"),
    )
