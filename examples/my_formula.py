"""A formula to try with `boltcone validate --formula examples/my_formula.py:quarter_grip`."""

import math


def quarter_grip(outer_diameter: float, hole_diameter: float, bearing_diameter: float, grip: float) -> float:
    """A_p in mm² of a cylinder that is wider than the head by a quarter of the grip, if the plates are."""
    return math.pi / 4 * (min(outer_diameter, bearing_diameter + grip / 4) ** 2 - hole_diameter**2)
