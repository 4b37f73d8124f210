"""Stresses in the bolt and what it may bear. Torques are in N·mm and angles in radians."""

import math
from dataclasses import dataclass

FIRST_SIZE_LIMIT = 19.0
"""The diameter in mm up to which `first_size_area` holds."""


@dataclass(frozen=True)
class RoundSection:
    """A solid or hollow cross-section of the bolt."""

    diameter: float
    bore: float = 0.0

    @property
    def area(self) -> float:
        """π (d² − d_i²)/4."""
        return math.pi / 4 * (self.diameter**2 - self.bore**2)

    @property
    def second_moment(self) -> float:
        """J = π (d⁴ − d_i⁴)/64, in bending."""
        return math.pi / 64 * (self.diameter**4 - self.bore**4)

    def axial_stress(self, force: float) -> float:
        """σ = F/A."""
        return force / self.area

    def shear_stress(self, torque: float, radius: float | None = None) -> float:
        """τ = M r/J_p, by default at the surface, where a solid section has 16 M/(π d³)."""
        return torque * (self.diameter / 2 if radius is None else radius) / (2 * self.second_moment)

    def plastic_shear_stress(self, torque: float) -> float:
        """τ = 12 M/(π (d³ − d_i³)), once the whole section has yielded in torsion."""
        return 12 * torque / (math.pi * (self.diameter**3 - self.bore**3))

    def bending_stress(self, moment: float) -> float:
        """σ_b = M/W, at the surface."""
        return moment * self.diameter / (2 * self.second_moment)


def equivalent_stress(axial: float, shear: float) -> float:
    """σ_id = √(σ² + 3 τ²)."""
    equivalent: float = (axial**2 + 3 * shear**2) ** 0.5  # unlike math.sqrt, it takes arrays
    return equivalent


def principal_stresses(axial: float, shear: float) -> tuple[float, float, float]:
    """σ_1, σ_2, σ_3 at the free surface, from Mohr's circle: σ/2 ± √((σ/2)² + τ²), and zero."""
    radius = ((axial / 2) ** 2 + shear**2) ** 0.5
    return axial / 2 + radius, 0.0, axial / 2 - radius


def permissible_added_force(yield_strength: float, area: float, utilisation: float) -> float:
    """ΔC_v ≤ (1 − X) R_p0.2 A, the simple static rule as a force."""
    return (1 - utilisation) * yield_strength * area


def bending_stress(modulus: float, angle: float, diameter: float, length: float) -> float:
    """σ = E α D/(2 L) in a uniform shank between seats that are out of parallel by α."""
    return modulus * angle * diameter / (2 * length)


def first_size_area(load: float, yield_strength: float) -> float:
    """A_s = (152 W/σ_s)^(2/3) in mm², for a load W in N on one bolt."""
    return math.pow(152 * load / yield_strength, 2 / 3)


def fatigue_limit(diameter: float) -> float:
    """σ_ASV = 0.85 (150/d + 45), for a thread rolled before heat treatment (VDI 2230)."""
    return 0.85 * (150 / diameter + 45)


def rolled_fatigue_limit(diameter: float, mean_over_yield: float) -> float:
    """σ_ASG = (2 − F_Sm/F_0.2) σ_ASV, for a thread rolled after heat treatment (VDI 2230).

    The line is not followed below a ratio of 0.3, where it would promise ever more, nor above 1.
    """
    return (2 - min(max(mean_over_yield, 0.3), 1)) * fatigue_limit(diameter)


def grip_clamp_force(transverse: float, safety: float, friction: float, bolts: int, planes: int) -> float:
    """F_p,min = F_T CS/(f n m), with which friction carries a transverse load."""
    return transverse * safety / (friction * bolts * planes)


def pin_shear_stress(transverse: float, section: RoundSection, bolts: int, planes: int) -> float:
    """τ = F_T/(m n A) in a fitted shank or a bush."""
    return transverse / (planes * bolts * section.area)


def hole_pressure(transverse: float, diameter: float, length: float, bolts: int) -> float:
    """σ = F_T/(n d s) between a fitted shank or a bush and its hole."""
    return transverse / (bolts * diameter * length)
