"""The released import path of `analytic.formulas.tightening`."""

from analytic.formulas.tightening import (
    apparent_friction,
    elongation,
    exact_thread_torque,
    head_torque,
    is_self_locking,
    limit_preload,
    loosening_torque,
    preload_from_torque,
    thread_torque,
    tightening_torque,
    torsion_ratio,
    usual_friction_diameter,
    vdi_thread_torque,
    vdi_tightening_torque,
    worksheet_thread_torque,
)

__all__ = [
    "apparent_friction",
    "elongation",
    "exact_thread_torque",
    "head_torque",
    "is_self_locking",
    "limit_preload",
    "loosening_torque",
    "preload_from_torque",
    "thread_torque",
    "tightening_torque",
    "torsion_ratio",
    "usual_friction_diameter",
    "vdi_thread_torque",
    "vdi_tightening_torque",
    "worksheet_thread_torque",
]
