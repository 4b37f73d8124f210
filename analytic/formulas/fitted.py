"""Two formulas fitted to this project's own model by `python -m validation.refit`. Both take numpy arrays."""

from collections.abc import Sequence

import numpy as np

from analytic.formulas.textbook import sleeve_area
from analytic.load_split import Values

COEFFICIENTS = (0.213, 0.072, 0.98, 0.36, 0.673, 1.318, 1.714, 5.216, 0.228, 0.061, 0.278, 0.058)
TEXTBOOK_CONSTANTS = (0.1, 3.0, 8.0)
"""The spread k, the border of case c and the cap on L_p/D, which the textbook has as 0.1, 3 and 8."""


def fitted_area(
    outer_diameter: Values,
    hole_diameter: Values,
    bearing_diameter: Values,
    grip: Values,
    diameter: Values,
    modulus_ratio: Values = 1.0,
    poisson: Values = 0.3,
    split: Values = 0.5,
    head_ratio: Values = 0.64,
    coefficients: Sequence[float] = COEFFICIENTS,
) -> Values:
    """A_p of two plates in frictionless contact under an elastic head and nut.

    The bearing annulus gains the lesser, softly taken, of what the plates have beyond it and what the grip lets
    the force spread over. The head's own bending adds a compliance that does not depend on the grip.
    `modulus_ratio` is E_part/E_bolt, `split` one plate's share of the grip, `head_ratio` the head's height over D.
    """
    c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12 = coefficients
    length, bearing, hole = grip / diameter, bearing_diameter / diameter, hole_diameter / diameter
    width, ledge = outer_diameter / bearing_diameter, bearing - hole
    sleeve, annulus = sleeve_area(width * bearing, hole), sleeve_area(bearing, hole)
    hump = length * bearing / (length**2 + 4 * bearing**2)
    spread = (c1 + c2 * poisson) * hole + c3 * ledge * length / (length + bearing) - c4 * ledge**2
    spread = length * (spread - c5 * (1 - 2 * split) ** 2 * hump)
    sharpness = c6 - c7 * poisson / np.maximum(width, 1) + c8 * poisson * hump
    spare = np.maximum(sleeve - annulus, 0)
    with np.errstate(invalid="ignore"):  # far outside its range the spread turns negative, and there is no answer
        core = sleeve - spare + spare / (1 + (spare / spread) ** sharpness) ** (1 / sharpness)
    ends = modulus_ratio * (c9 / bearing + c10 * ledge / head_ratio) - poisson * (c11 + c12 * np.log(width))
    return diameter**2 / (1 / core + ends / (length * (1 + (annulus / sleeve) ** 4)))


def refitted_textbook_area(
    outer_diameter: Values,
    hole_diameter: Values,
    bearing_diameter: Values,
    grip: Values,
    diameter: Values,
    constants: Sequence[float] = TEXTBOOK_CONSTANTS,
) -> Values:
    """The textbook's three cases with other constants: a sleeve, a cylinder of d_et + k L_p*, a line between them."""
    spread, border, cap = constants
    gain = sleeve_area(bearing_diameter + spread * np.minimum(grip, cap * diameter), bearing_diameter)
    share = np.clip((outer_diameter / bearing_diameter - 1) / (border - 1), 0, 1)
    return sleeve_area(np.minimum(outer_diameter, bearing_diameter), hole_diameter) + share * gain
