"""The textbook's equivalent cylinder and bolt compliance. The A_p formulas take numbers or numpy arrays."""

from collections.abc import Sequence

import numpy as np

from analytic.formulas.load_split import Values


def effective_grip(grip: Values, diameter: Values) -> Values:
    """L_p* = min(L_p, 8 D)."""
    return np.minimum(grip, 8 * diameter)


def sleeve_area(outer_diameter: Values, hole_diameter: Values) -> Values:
    """Case a, D_p ≤ d_et: A_p = π/4 (D_p² − d_f²)."""
    return np.pi / 4 * (outer_diameter**2 - hole_diameter**2)


def intermediate_area(
    outer_diameter: Values, hole_diameter: Values, bearing_diameter: Values, effective_grip: Values
) -> Values:
    """Case b, 1 < D_p/d_et < 3: A_p = π/4 (d_et² − d_f²) + π/8 (D_p/d_et − 1)(0.2 d_et L_p* + L_p*²/100)."""
    spread = 0.2 * bearing_diameter * effective_grip + effective_grip**2 / 100
    return sleeve_area(bearing_diameter, hole_diameter) + np.pi / 8 * (outer_diameter / bearing_diameter - 1) * spread


def wide_area(hole_diameter: Values, bearing_diameter: Values, effective_grip: Values) -> Values:
    """Case c, D_p ≥ 3 d_et: A_p = π/4 [(d_et + 0.1 L_p*)² − d_f²]."""
    return sleeve_area(bearing_diameter + 0.1 * effective_grip, hole_diameter)


def textbook_case(outer_diameter: Values, bearing_diameter: Values) -> Values:
    """Which of the cases "a", "b" and "c" applies."""
    ratio = np.asarray(outer_diameter) / bearing_diameter
    return np.select([ratio <= 1, ratio < 3], ["a", "b"], "c")[()]


def textbook_area(
    outer_diameter: Values, hole_diameter: Values, bearing_diameter: Values, grip: Values, diameter: Values
) -> Values:
    """A_p by the case that applies."""
    case, capped = textbook_case(outer_diameter, bearing_diameter), effective_grip(grip, diameter)
    return np.select(
        [case == "a", case == "b"],
        [
            sleeve_area(outer_diameter, hole_diameter),
            intermediate_area(outer_diameter, hole_diameter, bearing_diameter, capped),
        ],
        wide_area(hole_diameter, bearing_diameter, capped),
    )[()]


def part_compliance(area: Values, thicknesses: Sequence[Values], moduli: Sequence[Values]) -> Values:
    """δ_p = Σ(L_i/E_i)/A_p."""
    return sum(thickness / modulus for thickness, modulus in zip(thicknesses, moduli, strict=True)) / area


def bolt_compliance(lengths: Sequence[float], areas: Sequence[float], diameter: float, modulus: float) -> float:
    """δ_v = Σ(l_i/A_i)/E, with 0.4 D added to the first stretch and the last for head and nut."""
    ends = 0.4 * diameter * (1 / areas[0] + 1 / areas[-1])
    return (ends + sum(length / area for length, area in zip(lengths, areas, strict=True))) / modulus
