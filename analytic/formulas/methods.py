"""The three ways from a bolt's strength to its preload and torque: textbook, worksheet and VDI 2230."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from analytic.errors import require_choice
from analytic.formulas import tightening as formulas
from analytic.formulas.stress import RoundSection
from analytic.joint import Joint
from analytic.joint.material import Strength
from analytic.joint.thread import Thread
from analytic.joint.tightening import Tightening

NMM_PER_NM = 1000.0


@dataclass(frozen=True)
class Method:
    """What one method assumes at assembly."""

    name: str
    thread_torque: Callable[[float, Thread, float], float]
    total_torque: Callable[[float, Thread, float, float, float], float]
    on_core: bool
    """Whether stresses are taken on the core section, or on the stress area."""
    nominal_strength: bool
    torsion_relief: float
    """The share of the elastic torsion that counts at the limit preload."""
    utilisation: float
    """The default X."""
    reserve: float = 1.0
    """The worksheet's k, which multiplies any utilisation below 1."""

    def yield_strength(self, strength: Strength) -> float:
        """R_p0.2."""
        return strength.nominal_yield if self.nominal_strength else strength.minimum_yield

    def thread_section(self, thread: Thread, bore: float = 0.0) -> RoundSection:
        """The section that stands for the thread."""
        return RoundSection(thread.core_diameter if self.on_core else thread.stress_diameter, bore)


def _worksheet_torque(preload: float, thread: Thread, friction: float, head_friction: float, diameter: float) -> float:
    in_thread = formulas.worksheet_thread_torque(preload, thread, friction)
    return in_thread + formulas.head_torque(preload, head_friction, diameter)


METHODS = {
    method.name: method
    for method in (
        Method("textbook", formulas.thread_torque, formulas.tightening_torque, True, True, 1.0, 0.9),
        Method("worksheet", formulas.worksheet_thread_torque, _worksheet_torque, False, True, 1.0, 0.8, 0.9999),
        # VDI 2230 lets the section yield through in torsion: π d³/12 in place of π d³/16.
        Method("vdi2230", formulas.vdi_thread_torque, formulas.vdi_tightening_torque, False, False, 0.75, 0.9),
    )
}


def method_named(name: str) -> Method:
    """The method, or an error that lists them."""
    require_choice(METHODS, method=name)
    return METHODS[name]


@dataclass(frozen=True, kw_only=True)
class Assembly:
    """A tightened bolt. Torques are in N·m."""

    method: str
    preload: float
    """The highest, at the least friction."""
    preload_at_most_friction: float
    """What the same torque gives at the most friction."""
    torque: float
    torque_at_most_friction: float
    """What the same preload needs at the most friction."""
    preload_at_yield: float
    torque_at_yield: float
    exact_torque: float
    """By the textbook's formula before it is linearised."""
    loosening_torque: float
    thread_torque: float
    friction_diameter: float
    section_diameter: float
    """Of the narrowest section, which limits the preload."""
    yield_strength: float
    torsion_ratio: float
    """k"""
    utilisation: float
    """X, as reached."""
    self_locking: bool


def tighten(
    method: Method,
    thread: Thread,
    strength: Strength,
    tightening: Tightening,
    section: RoundSection,
    friction_diameter: float,
) -> Assembly:
    """Preload and torque, from whichever of utilisation, preload and torque is given."""
    least = (tightening.thread_friction, tightening.head_friction, friction_diameter)
    most = (
        tightening.thread_friction_max or least[0],
        tightening.head_friction_max or least[1],
        friction_diameter,
    )
    twist = method.thread_torque(1, thread, least[0])
    ratio = method.torsion_relief * section.shear_stress(twist) / section.axial_stress(1)
    at_yield = formulas.limit_preload(method.yield_strength(strength), section.area, ratio, 1)
    lever, longest_lever = (method.total_torque(1, thread, *friction) / NMM_PER_NM for friction in (least, most))
    share = tightening.utilisation * method.reserve if tightening.utilisation < 1 else 1.0
    preload = tightening.preload or (tightening.torque / lever if tightening.torque else share * at_yield)
    return Assembly(
        method=method.name,
        preload=preload,
        preload_at_most_friction=preload * lever / longest_lever,
        torque=preload * lever,
        torque_at_most_friction=preload * longest_lever,
        preload_at_yield=at_yield,
        torque_at_yield=at_yield * lever,
        exact_torque=formulas.tightening_torque(preload, thread, *least, exact=True) / NMM_PER_NM,
        loosening_torque=formulas.loosening_torque(preload, thread, *least, exact=True) / NMM_PER_NM,
        thread_torque=preload * twist / NMM_PER_NM,
        friction_diameter=friction_diameter,
        section_diameter=section.diameter,
        yield_strength=method.yield_strength(strength),
        torsion_ratio=ratio,
        utilisation=preload / at_yield,
        self_locking=formulas.is_self_locking(thread, least[0]),
    )


def waist_of(joint: Joint) -> RoundSection | None:
    """The narrowest plain section of the shank, if it is thinner than the nominal diameter."""
    narrowest = min(segment.diameter for segment in joint.segments)
    return RoundSection(narrowest, joint.bolt.bore_diameter) if narrowest < joint.bolt.thread.diameter else None


def tighten_joint(joint: Joint, method: Method = METHODS["textbook"]) -> Assembly:
    """The assembly of a joint's bolt, limited by its thread or its waist, whichever is narrower."""
    bolt, seat = joint.bolt, joint.stack.head
    section = method.thread_section(bolt.thread, bolt.bore_diameter)
    waist = waist_of(joint)
    usual = (
        formulas.usual_friction_diameter(bolt.thread.diameter)
        if method.name == "textbook" and bolt.head in ("hex", "socket")
        else (seat.outer_diameter + seat.hole_diameter) / 2 * math.hypot(1, seat.slope)  # a cone presses harder
    )
    narrowest = waist if waist and waist.diameter < section.diameter else section
    return tighten(
        method,
        bolt.thread,
        bolt.strength,
        joint.tightening,
        narrowest,
        joint.tightening.friction_diameter or usual,
    )
