"""Torque, preload and elongation at assembly. Torques are in N·mm and angles in radians."""

import math

from analytic.joint.thread import FLANK_HALF_ANGLE, Thread


def apparent_friction(friction: float) -> float:
    """tan φ' = f/cos 30°: the slanted flanks press harder than the axial force."""
    return friction / math.cos(FLANK_HALF_ANGLE)


def usual_friction_diameter(diameter: float) -> float:
    """d_t = 1.3 D, where friction acts under an ordinary head."""
    return 1.3 * diameter


def thread_torque(preload: float, thread: Thread, friction: float) -> float:
    """M_T* = F/2 (p/π + d_m tan φ'), the part of the torque that twists the shank."""
    return preload / 2 * (thread.pitch / math.pi + thread.pitch_diameter * apparent_friction(friction))


def exact_thread_torque(preload: float, thread: Thread, friction: float) -> float:
    """M_t = F d_m/2 tan(α_m + φ')."""
    return preload * thread.pitch_diameter / 2 * math.tan(thread.helix_angle + math.atan(apparent_friction(friction)))


def head_torque(preload: float, friction: float, friction_diameter: float) -> float:
    """F d_t/2 tan φ_s, the friction under the head or nut."""
    return preload * friction_diameter / 2 * friction


def tightening_torque(
    preload: float,
    thread: Thread,
    thread_friction: float,
    head_friction: float,
    friction_diameter: float,
    *,
    exact: bool = False,
) -> float:
    """M_T = F/2 (p/π + d_m tan φ' + d_t tan φ_s), or with tan(α_m + φ') kept whole if `exact`."""
    in_thread = (exact_thread_torque if exact else thread_torque)(preload, thread, thread_friction)
    return in_thread + head_torque(preload, head_friction, friction_diameter)


def loosening_torque(
    preload: float,
    thread: Thread,
    thread_friction: float,
    head_friction: float,
    friction_diameter: float,
    *,
    exact: bool = False,
) -> float:
    """F/2 [d_m tan(φ' − α_m) + d_t tan φ_s], linearised unless `exact`. Below zero the bolt unscrews itself."""
    apparent, helix = apparent_friction(thread_friction), thread.helix_angle
    slope = math.tan(math.atan(apparent) - helix) if exact else apparent - math.tan(helix)
    return preload * thread.pitch_diameter / 2 * slope + head_torque(preload, head_friction, friction_diameter)


def preload_from_torque(
    torque: float,
    thread: Thread,
    thread_friction: float,
    head_friction: float,
    friction_diameter: float,
    *,
    exact: bool = False,
) -> float:
    """The inverse of `tightening_torque`."""
    return torque / tightening_torque(1, thread, thread_friction, head_friction, friction_diameter, exact=exact)


def is_self_locking(thread: Thread, friction: float) -> bool:
    """Whether α_m < φ', so that the preload alone cannot turn the thread."""
    return thread.helix_angle < math.atan(apparent_friction(friction))


def torsion_ratio(thread: Thread, friction: float) -> float:
    """k = τ/σ = 2/d_n (p/π + d_m tan φ') in the core of a solid bolt."""
    return 4 * thread_torque(1, thread, friction) / thread.core_diameter


def limit_preload(yield_strength: float, area: float, torsion_ratio: float, utilisation: float) -> float:
    """F_v,lim = X R_p0.2 A/√(1 + 3 k²)."""
    return utilisation * yield_strength * area / math.sqrt(1 + 3 * torsion_ratio**2)


def worksheet_thread_torque(preload: float, thread: Thread, friction: float) -> float:
    """F d_2/2 tan(α + atan ρ): the worksheet makes no correction for the flanks."""
    return preload * thread.pitch_diameter / 2 * math.tan(thread.helix_angle + math.atan(friction))


def vdi_thread_torque(preload: float, thread: Thread, friction: float) -> float:
    """M_G = F d_2/2 (P/(π d_2) + 1.155 μ_G)."""
    return preload / 2 * (thread.pitch / math.pi + 1.155 * friction * thread.pitch_diameter)


def vdi_tightening_torque(
    preload: float, thread: Thread, thread_friction: float, head_friction: float, friction_diameter: float
) -> float:
    """M_A = F (0.16 P + 0.58 d_2 μ_G + μ_K D_Km/2)."""
    in_thread = preload * (0.16 * thread.pitch + 0.58 * thread.pitch_diameter * thread_friction)
    return in_thread + head_torque(preload, head_friction, friction_diameter)


def elongation(force: float, length: float, area: float, modulus: float) -> float:
    """ΔL = F L/(E A)."""
    return force * length / (modulus * area)
