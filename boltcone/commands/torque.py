"""`boltcone torque`: preload and torque of a standard bolt."""

import math
from contextlib import suppress
from typing import Any

from analytic import standards
from analytic.checks.criterion import Step
from analytic.errors import InputError, require_positive
from analytic.formulas.methods import method_named, tighten
from analytic.formulas.tightening import elongation, usual_friction_diameter
from analytic.joint.thread import Thread
from analytic.joint.tightening import Tightening
from boltcone.results.torque import TorqueResult, TorqueTable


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
) -> TorqueResult:
    """The limit preload and its torque by the "textbook", "worksheet" or "vdi2230" method.

    Give `preload` for the torque that it needs, or `torque` (N·m) for the preload that it gives.
    `length` adds the elongation of that much steel bolt.
    """
    chosen, size = method_named(method), standards.thread(thread)
    strength = standards.strength(str(strength_class or standards.default_class(size)), size)
    require_positive(length=length)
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
    )
    diameter = friction_diameter or _friction_diameter(method, size, head)
    assembly = tighten(chosen, size, strength, tightening, chosen.thread_section(size), diameter)
    modulus = standards.material("steel").modulus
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
        warnings=tuple(message for message, applies in messages.items() if applies),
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


def _friction_diameter(method: str, thread: Thread, head: str | None) -> float:
    """Each source's own rule, with the head that its examples have."""
    if method == "worksheet":
        return (standards.head(head or "socket", thread).outer_diameter + thread.diameter) / 2
    if method == "vdi2230" or head:
        return (standards.head(head or "hex", thread).bearing_diameter + standards.clearance_hole(thread)) / 2
    return usual_friction_diameter(thread.diameter)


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
