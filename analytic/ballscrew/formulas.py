"""The ball screw formulas. Speeds are in rpm, torques in N·m, angles in radians and shares in percent."""

import math
from collections.abc import Sequence

SPEED_CHARACTERISTIC = {"single": 60_000, "tube": 80_000, "end-cap": 80_000}
"""Speed times outer diameter that each kind of ball return allows."""
SPEED_CONSTANT = {"fixed-fixed": 276, "fixed-supported": 190, "supported-supported": 122, "fixed-free": 43}
"""K_D"""
BUCKLING_CONSTANT = {"fixed-fixed": 400, "fixed-supported": 200, "supported-supported": 100, "fixed-free": 25}
"""K_K"""


def nut_speed_limit(outer_diameter: float, recirculation: str) -> float:
    """n_max = characteristic/d_1."""
    return SPEED_CHARACTERISTIC[recirculation] / outer_diameter


def permissible_speed(root_diameter: float, span: float, supports: str, safety: float) -> float:
    """n_amm = K_D 10⁶ d_2/l_a² S_n, safely below the first bending mode."""
    return SPEED_CONSTANT[supports] * 1e6 * root_diameter / span**2 * safety


def permissible_buckling_load(root_diameter: float, span: float, supports: str, safety: float) -> float:
    """F_p = K_K/S_p d_2⁴/l_a² 10³."""
    return BUCKLING_CONSTANT[supports] / safety * root_diameter**4 / span**2 * 1e3


def permissible_static_load(static_capacity: float, safety: float) -> float:
    """F_amm = C_stat/f_s."""
    return static_capacity / safety


def mean_speed(speeds: Sequence[float], shares: Sequence[float]) -> float:
    """n_m = Σ |n_i| q_i/100. Turns wear the screw whichever way they go."""
    return sum(abs(speed) * share for speed, share in zip(speeds, shares, strict=True)) / sum(shares)


def mean_load(forces: Sequence[float], speeds: Sequence[float], shares: Sequence[float]) -> float:
    """F_m = ∛(Σ |F_i|³ |n_i| q_i/(100 n_m)); at one speed, ∛(Σ |F_i|³ q_i/100). 0 if the screw never turns."""
    turns = [abs(speed) * share for speed, share in zip(speeds, shares, strict=True)]
    if not any(turns):
        return 0.0
    return math.cbrt(sum(abs(force) ** 3 * turn for force, turn in zip(forces, turns, strict=True)) / sum(turns))


def life_revolutions(dynamic_capacity: float, mean_load: float) -> float:
    """L_10 = (C_dyn/F_m)³ 10⁶."""
    return (dynamic_capacity / mean_load) ** 3 * 1e6


def life_hours(revolutions: float, mean_speed: float) -> float:
    """L_h = L_10/(60 n_m)."""
    return revolutions / (60 * mean_speed)


def lead_angle(lead: float, nominal_diameter: float) -> float:
    """tan α = p/(π d_0)."""
    return math.atan(lead / (math.pi * nominal_diameter))


def efficiency(lead_angle: float, friction_angle: float) -> float:
    """η = tan α/tan(α + ρ), when the screw drives the load."""
    return math.tan(lead_angle) / math.tan(lead_angle + friction_angle)


def back_driving_efficiency(lead_angle: float, friction_angle: float) -> float:
    """η' = tan(α − ρ)/tan α, when the load drives the screw; 0 if it cannot."""
    return max(math.tan(lead_angle - friction_angle), 0.0) / math.tan(lead_angle)


def drive_torque(force: float, lead: float, efficiency: float) -> float:
    """M_o = F p/(2000 π η)."""
    return abs(force) * lead / (2000 * math.pi * efficiency)


def back_driving_torque(force: float, lead: float, efficiency: float) -> float:
    """M_e = F p η'/(2000 π)."""
    return abs(force) * lead * efficiency / (2000 * math.pi)


def power(torque: float, speed: float) -> float:
    """P = M_o n/9550, in kW."""
    return torque * abs(speed) / 9550
