"""The released import path of `analytic.formulas.stress`."""

from analytic.formulas.stress import (
    FIRST_SIZE_LIMIT,
    RoundSection,
    bending_stress,
    equivalent_stress,
    fatigue_limit,
    first_size_area,
    grip_clamp_force,
    hole_pressure,
    permissible_added_force,
    pin_shear_stress,
    principal_stresses,
    rolled_fatigue_limit,
)

__all__ = [
    "FIRST_SIZE_LIMIT",
    "RoundSection",
    "bending_stress",
    "equivalent_stress",
    "fatigue_limit",
    "first_size_area",
    "grip_clamp_force",
    "hole_pressure",
    "permissible_added_force",
    "pin_shear_stress",
    "principal_stresses",
    "rolled_fatigue_limit",
]
