"""A 3D mesh on which quadratic elements are accurate by themselves, without the round twin's correction."""

from collections.abc import Sequence
from dataclasses import dataclass

from analytic.formulas.stiffness import State
from analytic.joint import Joint
from fem.contact.condensed import Loading
from fem.contact.refinement import one_thread
from fem.results.curve import FemCurve
from fem.results.history import each_from_rest
from fem.results.reuse import reusing_solves
from fem.results.solid.curve import solid_curve
from fem.results.solid.preload import tighten
from fem.solid.grading import Fineness, depths_of
from fem.solid.model import SolidModel
from fem.solid.plan_mesh import mesh_plan
from fem.solid.space import Solids, TooLargeError

_MOST_REFINEMENTS = 2  # each costs CalculiX two to three times as much
_ALLOWED = 0.75  # of the tolerance; 20 nodes are a little stiffer than the 27 whose error is known


@dataclass(frozen=True)
class SolidQuadratic:
    """A model of order 2, and the converged values that it reproduces to within `error`."""

    joint: Joint
    model: SolidModel
    states: tuple[State, ...]
    converged: FemCurve
    error: float


def quadratic_solid(joint: Joint, states: Sequence[State], allowed: float | None = None) -> SolidQuadratic:
    """The solver's own mesh, refined a few times at most, until the error is within `allowed`.

    The joint is in the ideal model, whose tolerance sets `allowed` by default. The states share one preload.
    """
    with reusing_solves():
        converged, attempt = solid_curve(joint, lambda _opening: states, None), tighten(joint)
    solids, fineness = attempt.coarse.solution.model.space.solids, attempt.fineness
    with one_thread():
        for left in reversed(range(_MOST_REFINEMENTS + 1)):
            model = SolidModel(solids, 2)
            error = _error(model, states, converged)
            if error <= (allowed or _ALLOWED * joint.fem.tolerance) or not left:
                break
            layout, fineness = solids.layout, Fineness(fineness.level + 1)
            try:
                solids = Solids(layout, mesh_plan(layout, fineness), depths_of(layout, fineness))
            except TooLargeError:
                break
    return SolidQuadratic(joint, model, tuple(states), converged, error)


def _error(model: SolidModel, states: Sequence[State], converged: FemCurve) -> float:
    """The worst of the two compliances and the bolt force."""
    tight = model.settle(Loading(bolt_force=1.0), model.first_guess())
    *parts, bolt = model.energies(tight).tolist()
    stiffness = converged.stiffness
    errors = [sum(parts) / stiffness.part_compliance - 1, bolt / (stiffness.bolt_compliance or bolt) - 1]
    for state, found, point in zip(states, each_from_rest(tight, states), converged.points, strict=True):
        errors.append((found.bolt_force - point.bolt_force) / max(point.bolt_force, state.preload))
    return float(max(map(abs, errors)))
