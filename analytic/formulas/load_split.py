"""The joint diagram: how bolt and parts share a load, and what changes the preload.

Every function takes numbers or numpy arrays.
"""

from typing import Any

import numpy as np

Values = Any
"""A float or a numpy array of floats; the result has the arguments' broadcast shape."""


def load_factor(bolt_compliance: Values, part_compliance: Values, introduction: Values = 1.0) -> Values:
    """Φ = n δ_p/(δ_v + δ_p), the share of an external load that reaches the bolt."""
    return introduction * part_compliance / (bolt_compliance + part_compliance)


def introduced_compliances(
    bolt_compliance: Values, part_compliance: Values, introduction: Values
) -> tuple[Values, Values]:
    """δ_v* = δ_v + (1 − n) δ_p and δ_p* = n δ_p, as a load that enters inside the grip sees them."""
    return bolt_compliance + (1 - introduction) * part_compliance, introduction * part_compliance


def interference(preload: Values, bolt_compliance: Values, part_compliance: Values) -> Values:
    """i = F_v (δ_v + δ_p)."""
    return preload * (bolt_compliance + part_compliance)


def bolt_force(preload: Values, load: Values, load_factor: Values) -> Values:
    """F_v + Φ C while the joint is closed; C once it is open; 0 once compression has slackened the bolt."""
    return np.maximum(np.maximum(preload + load_factor * load, load), 0.0)


def clamp_force(preload: Values, load: Values, load_factor: Values) -> Values:
    """F_v − (1 − Φ) C while the joint is closed, and 0 once it is open."""
    return bolt_force(preload, load, load_factor) - load


def opening_load(preload: Values, load_factor: Values) -> Values:
    """C = F_v/(1 − Φ), at which the clamp force is gone."""
    return np.maximum(preload, 0.0) / (1 - load_factor)


def lowest_preload(highest: Values, scatter: Values) -> Values:
    """F_v,min = F_v,lim/I."""
    return highest / scatter


def embedding_loss(embedding: Values, bolt_compliance: Values, part_compliance: Values) -> Values:
    """ΔF_v = Δi/(δ_v + δ_p)."""
    return embedding / (bolt_compliance + part_compliance)


def thermal_preload_change(
    part_growth: Values, bolt_growth: Values, bolt_compliance: Values, part_compliance: Values
) -> Values:
    """(Σ α_i L_i ΔT_p − α_v L_p ΔT_v)/(δ_v + δ_p), from the free growths over the grip."""
    return (part_growth - bolt_growth) / (bolt_compliance + part_compliance)
