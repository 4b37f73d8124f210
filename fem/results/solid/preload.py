"""The 3D joint under a unit preload at both orders, and the refinement that brings them together."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from analytic.joint import Joint
from analytic.joint.plan import Patch
from fem import progress
from fem.arrays import Array
from fem.axisymmetric.section import section_of
from fem.contact.condensed import Loading
from fem.contact.refinement import Goal, one_thread
from fem.results.preload import Refinement
from fem.results.reuse import tightened_once
from fem.results.solid.refinement import goal, refined
from fem.results.solid.twin import correction, grouped, twin_of, twin_solids
from fem.results.stiffness import FemResult, solve_section
from fem.solid.grading import Fineness, depths_of
from fem.solid.layout import layout_of
from fem.solid.model import ORDERS, SolidModel, Solution
from fem.solid.plan_mesh import mesh_plan
from fem.solid.space import Solids
from fem.solid.symmetry import reduced

SAFETY = 1.0
"""The error at the higher order over the step to it. The twin has taken out the singular part, which falls slowly."""
STEPS = len(ORDERS) + 2


@dataclass(frozen=True)
class Tightened:
    """One order under 1 N, with the twin's correction in it."""

    solution: Solution
    compliances: Array
    """Of the clamped parts, of a tapped part, and of the bolt."""
    load_factor: float


@dataclass(frozen=True)
class Preloaded:
    """An attempt at the preloaded joint."""

    joint: Joint
    fineness: Fineness
    coarse: Tightened
    fine: Tightened
    twin: FemResult
    error: float
    load_factor_error: float
    goals: tuple[Goal, ...]
    history: tuple[Refinement, ...]


def tighten(joint: Joint) -> Preloaded:
    """The joint under its preload alone, on a mesh that meets the tolerance."""

    def solve() -> Preloaded:
        with one_thread():
            return refined(preload(joint, Fineness(), None), partial(preload, joint))

    return tightened_once(joint, solve)


def preload(joint: Joint, fineness: Fineness, before: Preloaded | None) -> Preloaded:
    """Mesh the joint, and tighten it at both orders."""
    layout = reduced(layout_of(joint))
    solids = Solids(layout, mesh_plan(layout, fineness), depths_of(layout, fineness))
    twin = twin_of(joint)
    with progress.step("Solving the round twin", 0, STEPS):
        exact = before.twin if before else solve_section(section_of(twin))
    rings = twin_solids(twin, solids, fineness)
    found: list[Tightened] = []
    for order in ORDERS:
        with progress.step(f"Solving in 3D, mesh {fineness.level + 1}", len(found) + 1, STEPS):
            model = SolidModel(solids, order)
            missing = correction(twin, exact, rings, order, twin.load == joint.load)
            guess = model.guess_from(found[0].solution) if found else model.first_guess()
            model.add_in_series(float(missing.compliances.sum()), missing.under_load)
            tight = model.settle(Loading(bolt_force=1.0), guess)
        slope = model.tangent(Loading(load=1.0), tight).bolt_force
        found.append(Tightened(tight, grouped(model.energies(tight), joint) + missing.compliances, slope))
    coarse, fine = found
    tolerance = joint.fem.tolerance
    rough, good = (np.array([own[0], own[:2].sum(), own[2]]) for own in (coarse.compliances, fine.compliances))
    error = SAFETY * float(np.abs(rough / good - 1).max()) + exact.error_estimate
    factor_error = SAFETY * abs(coarse.load_factor - fine.load_factor) + (exact.load_factor_error or 0.0)
    # On a patch the slope at zero load is small, and jumps with each node that touches. It is held to the load.
    on_a_patch = isinstance(joint.load.head_side, Patch)
    allowed = 2 * tolerance * max(abs(fine.load_factor), good[1] / good[1:].sum(), on_a_patch)
    latest = Refinement(fine.solution.model.space.size, joint.length_over_modulus / float(good[1]), error)
    goals = (goal("the compliance", error, tolerance), goal("the load factor", factor_error, float(allowed)))
    return Preloaded(
        joint, fineness, coarse, fine, exact, error, factor_error, goals, (*(before.history if before else ()), latest)
    )
