"""The joint under a unit preload at both orders: compliances, load factor, and their errors.

With no initial gaps the contact zones do not depend on the preload, so one solution serves for all.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from analytic.joint.outline import FACET_ERROR, has_arcs
from fem.arrays import Array
from fem.axisymmetric.error_estimate import UNSEEN, contact_edges, disagreement, safety_factors, stuck_edge_error
from fem.axisymmetric.model import Model, Solution
from fem.contact.condensed import Loading
from fem.contact.refinement import Goal

SECANT_LOAD = 0.02
"""Of the preload."""
_STUCK_EDGE_HALVINGS = 4


@dataclass(frozen=True)
class Refinement:
    """One mesh on the way to the tolerance."""

    unknowns: int
    area: float
    error_estimate: float


@dataclass(frozen=True)
class Preloaded:
    """An attempt at the preloaded joint."""

    coarse: Solution
    fine: Solution
    compliances: Array
    """2U/F² of each region."""
    error: float
    load_factor: float | None
    load_factor_error: float | None
    goals: tuple[Goal, ...]
    history: tuple[Refinement, ...]
    warnings: tuple[str, ...]
    halved: int
    """How often the elements at the edges of the stuck zones are halved, once this attempt's goals are acted on."""


def preload(coarse_model: Model, fine_model: Model, before: Preloaded | None) -> Preloaded:
    """Tighten both models and compare them."""
    section, joint = fine_model.section, fine_model.section.joint
    guess = coarse_model.guess_from(before.fine) if before else coarse_model.first_guess()
    coarse = coarse_model.settle(Loading(bolt_force=1.0), guess)
    fine = fine_model.settle(Loading(bolt_force=1.0), fine_model.guess_from(coarse))
    regions = fine_model.space.bodies.mesh.regions
    rough, compliances = (
        np.bincount(regions, s.model.space.energies(s.by_element)).astype(float) for s in (coarse, fine)
    )
    # Refining cannot mend the facets of an arc, so their error comes out of the tolerance.
    facets = FACET_ERROR if any(len(part.outline) > 4 and has_arcs(part.outline) for part in joint.parts) else 0.0
    tolerance = max(joint.fem.tolerance - facets, joint.fem.tolerance / 2)
    differences = disagreement(coarse, fine)
    sticking = stuck_edge_error(fine, fine)
    safety = safety_factors(fine_model.space.bodies.mesh)

    def compliance_goal(name: str, members: range) -> Goal:
        inside = (regions >= members.start) & (regions < members.stop)
        own = differences * inside
        value = compliances[members].sum()
        step = abs(value - rough[members].sum())
        # Whatever the group's own elements do not explain has come in through its faces.
        spill = max(step - own.sum(), 0) / (differences.sum() or 1)
        blame = (safety * (own + spill * differences) + sticking * inside) / value
        return Goal(name, float(blame.sum()) + UNSEEN * tolerance, tolerance, blame)

    parts = len(joint.parts)
    goals = [compliance_goal("the parts' compliance", range(parts))]
    if joint.bolt.is_tapped:
        goals.append(compliance_goal("the clamped parts' compliance", range(parts - 1)))
    if section.bolt is not None:
        goals.append(compliance_goal("the bolt's compliance", section.fastener))
    error = max(goal.error for goal in goals) + facets
    load_factor = load_factor_error = None
    halved = before.halved if before else 0
    warnings: tuple[str, ...] = ()
    if facets > joint.fem.tolerance / 2:
        warnings += (f"arcs are meshed as facets, which limits the accuracy to {FACET_ERROR:g} whatever the tolerance",)
    if section.bolt is not None:
        load_factor, goal = _load_factor(coarse, fine, differences, safety, compliances)
        load_factor_error = goal.error
        # A slope is far more sensitive than an energy to where a stuck zone ends. What is at stake there only halves
        # with the elements, and may never settle.
        if not sticking.any() or goal.error <= goal.allowed:
            goals.append(goal)
        elif halved < _STUCK_EDGE_HALVINGS:
            halvings = math.ceil(min(math.log2(2 * goal.error / goal.allowed), _STUCK_EDGE_HALVINGS - halved))
            goals.append(replace(goal, edges=contact_edges(fine, fine_model.rows.sticks), halvings=halvings))
            halved += halvings
        else:
            warnings += (f"the edge of a stuck zone leaves the load factor uncertain by {goal.error:.1g}",)
    area = joint.length_over_modulus / float(compliances[:parts].sum())
    history = (*(before.history if before else ()), Refinement(fine_model.space.size, area, error))
    return Preloaded(
        coarse, fine, compliances, error, load_factor, load_factor_error, tuple(goals), history, warnings, halved
    )


def _slope(tight: Solution, like: Solution | None) -> Solution:
    """The response to 1 N of load. Without friction, contact edges move too little to matter at zero load.

    With it, the first load stops some nodes that tightening left sliding, and the slope is a secant.
    """
    model = tight.model
    if not model.rows.has_friction:
        return model.tangent(Loading(load=1.0), tight)
    start = tight.at_preload(1.0)
    guess = model.guess_from(like) if like else start.contact
    return model.settle(replace(start.loading, load=SECANT_LOAD), guess, start).per_load_since(start)


def _load_factor(
    coarse: Solution, fine: Solution, differences: Array, safety: Array, compliances: Array
) -> tuple[float, Goal]:
    """The slope of bolt force against load, and its error."""
    rough = _slope(coarse, None)
    slope = _slope(fine, rough)
    # By reciprocity, its error is the energy product of the errors under preload and under load.
    blame = np.sqrt(differences * disagreement(rough, slope)) / compliances.sum()
    step = abs(slope.bolt_force - rough.bolt_force)
    blame *= safety * max(step / (blame.sum() or 1), 1)
    blame += stuck_edge_error(fine, slope) / compliances.sum()
    scale = max(abs(slope.bolt_force), compliances[: len(fine.model.section.joint.parts)].sum() / compliances.sum())
    allowed = 2 * fine.model.section.joint.fem.tolerance * scale
    return slope.bolt_force, Goal("the load factor", float(blame.sum() + UNSEEN * allowed), float(allowed), blame)
