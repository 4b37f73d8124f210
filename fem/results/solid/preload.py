"""The 3D joint under a unit preload at both orders, and the refinement that brings them together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytic.errors import InputError, SolverError
from analytic.joint import Joint
from fem import progress
from fem.arrays import Array
from fem.axisymmetric.section import section_of
from fem.contact.condensed import Loading
from fem.contact.refinement import Goal, converge
from fem.results.preload import Refinement
from fem.results.reuse import tightened_once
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
_NO_BLAME = np.zeros(0)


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


def goal(name: str, error: float, allowed: float) -> Goal:
    """The whole mesh is refined, so no element takes the blame."""
    return Goal(name, error, allowed, _NO_BLAME)


def finer(fineness: Fineness, _missed: Sequence[Goal]) -> Fineness:
    """The next level."""
    return Fineness(fineness.level + 1)


def tighten(joint: Joint) -> Preloaded:
    """The joint under its preload alone, on a mesh that meets the tolerance."""
    return tightened_once(joint, lambda: converge(Fineness(), lambda mesh, before: preload(joint, mesh, before), finer))


def preload(joint: Joint, fineness: Fineness, before: Preloaded | None) -> Preloaded:
    """Mesh the joint, and tighten it at both orders."""
    layout = reduced(layout_of(joint))
    try:
        solids = Solids(layout, mesh_plan(layout, fineness), depths_of(layout, fineness))
    except InputError as cause:
        if before is None:
            raise
        raise SolverError(f"the tolerance is out of reach, since {cause}") from None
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
    allowed = 2 * tolerance * max(abs(fine.load_factor), good[1] / good[1:].sum())
    latest = Refinement(fine.solution.model.space.size, joint.length_over_modulus / float(good[1]), error)
    goals = (goal("the compliance", error, tolerance), goal("the load factor", factor_error, float(allowed)))
    return Preloaded(
        joint, fineness, coarse, fine, exact, error, factor_error, goals, (*(before.history if before else ()), latest)
    )
