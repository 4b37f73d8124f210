"""Pressure-cone formulas: Shigley, NASA and the two editions of VDI 2230. All take numbers or numpy arrays."""

import math

import numpy as np

from analytic.formulas.load_split import Values
from analytic.formulas.textbook import sleeve_area

SHIGLEY_SLOPE = math.tan(math.radians(30))


def frustum_compliance(
    thickness: Values, small_diameter: Values, bore: Values, slope: Values, modulus: Values
) -> Values:
    """ln[(2 t tan a + D − d)(D + d)/((2 t tan a + D + d)(D − d))]/(π E d tan a), for one hollow frustum."""
    large = small_diameter + 2 * thickness * slope
    ratio = (large - bore) * (small_diameter + bore) / ((large + bore) * (small_diameter - bore))
    return np.log(ratio) / (np.pi * modulus * bore * slope)


def shigley_compliance(grip: Values, bearing_diameter: Values, diameter: Values, modulus: Values) -> Values:
    """Two 30° frusta of one material, back to back, bored to the bolt's diameter."""
    return 2 * frustum_compliance(grip / 2, bearing_diameter, diameter, SHIGLEY_SLOPE, modulus)


def nasa_compliance(grip: Values, diameter: Values, modulus: Values) -> Values:
    """2 ln[5 (l + 0.5 d)/(l + 2.5 d)]/(π E d): two 45° frusta from 1.5 d (NASA TM-106943)."""
    return 2 * frustum_compliance(grip / 2, 1.5 * diameter, diameter, 1.0, modulus)


def vdi1986_area(outer_diameter: Values, hole_diameter: Values, bearing_diameter: Values, grip: Values) -> Values:
    """A_ers = π/4 (d_w² − d_h²) + π/8 d_w (D_A − d_w)[(x + 1)² − 1], x = (l d_w/D_A²)^(1/3).

    A sleeve below D_A = d_w; D_A counts only up to d_w + l.
    """
    counted = np.clip(outer_diameter, bearing_diameter, bearing_diameter + grip)
    x = np.cbrt(grip * bearing_diameter / counted**2)
    spread = np.pi / 8 * bearing_diameter * (counted - bearing_diameter) * ((x + 1) ** 2 - 1)
    return sleeve_area(np.minimum(outer_diameter, bearing_diameter), hole_diameter) + spread


def vdi_slope(outer_diameter: Values, bearing_diameter: Values, grip: Values, *, tapped: bool = False) -> Values:
    """tan φ of VDI 2230 (2015), from β = l/d_w and y = D_A/d_w."""
    beta, y = grip / bearing_diameter, outer_diameter / bearing_diameter
    if tapped:
        return 0.348 + 0.013 * np.log(beta) + 0.193 * np.log(y)
    return 0.362 + 0.032 * np.log(beta / 2) + 0.153 * np.log(y)


def cone_and_sleeve_compliance(
    length: Values,
    start_diameter: Values,
    outer_diameter: Values,
    hole_diameter: Values,
    slope: Values,
    modulus: Values,
) -> Values:
    """A cone that widens from `start_diameter` over `length`, and goes on as a sleeve once it meets the rim."""
    cone = np.clip((outer_diameter - start_diameter) / (2 * slope), 0, length)
    sleeve = (length - cone) / (modulus * sleeve_area(outer_diameter, hole_diameter))
    return frustum_compliance(cone, start_diameter, hole_diameter, slope, modulus) + sleeve


def vdi2230_compliance(
    outer_diameter: Values,
    hole_diameter: Values,
    bearing_diameter: Values,
    grip: Values,
    modulus: Values,
    *,
    tapped: bool = False,
) -> Values:
    """δ_P of VDI 2230 (2015) for one material: two cones for a through bolt, one for a tapped joint."""
    cones = 1 if tapped else 2
    slope = vdi_slope(outer_diameter, bearing_diameter, grip, tapped=tapped)
    return cones * cone_and_sleeve_compliance(
        grip / cones, bearing_diameter, outer_diameter, hole_diameter, slope, modulus
    )
