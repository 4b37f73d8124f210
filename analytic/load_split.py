"""The released import path of `analytic.formulas.load_split`."""

from analytic.formulas.load_split import (
    Values,
    bolt_force,
    clamp_force,
    embedding_loss,
    interference,
    introduced_compliances,
    load_factor,
    lowest_preload,
    opening_load,
    thermal_preload_change,
)

__all__ = [
    "Values",
    "bolt_force",
    "clamp_force",
    "embedding_loss",
    "interference",
    "introduced_compliances",
    "load_factor",
    "lowest_preload",
    "opening_load",
    "thermal_preload_change",
]
