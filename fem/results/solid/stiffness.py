"""The stiffness of a joint that is not round."""

from dataclasses import replace

import numpy as np

from analytic.errors import SolverError
from analytic.formulas.caveat import Caveat
from analytic.formulas.methods import tighten_joint
from analytic.joint import Joint
from fem.contact.refinement import one_thread
from fem.results.carrying import carrying_pressure
from fem.results.solid.opening import lift_off
from fem.results.solid.preload import Preloaded, tighten
from fem.results.solid.refinement import shortfalls
from fem.results.stiffness import LEVERED, Contact, Diagnostics, FemResult
from fem.solid.model import Solution

_MOST_IMBALANCE = 1e-4
_TOUCHING_FORCE = 1e-9
_LARGE_MOTION = 0.25  # of a part's thickness
_TOLERATED_OVERLAP = 0.05  # of the bolt's interference


def solid_stiffness(joint: Joint) -> FemResult:
    """As `solve_stiffness`, in 3D."""
    return result_of(tighten(joint))


def result_of(attempt: Preloaded) -> FemResult:
    """The numbers of a converged attempt. What it says of the thread is the round twin's."""
    joint, tight = attempt.joint, attempt.fine.solution
    model = tight.model
    clamped, tapped, bolt = attempt.fine.compliances.tolist()
    parts, factor = clamped + tapped, attempt.fine.load_factor
    with one_thread():
        opening = lift_off(tight, joint)
        broken = broken_assumptions(tight.at_preload(tighten_joint(joint).preload))
    return replace(
        attempt.twin,
        solver="solid",
        area=joint.length_over_modulus / parts,
        part_compliance=parts,
        clamped_compliance=clamped,
        error_estimate=attempt.error,
        bolt_compliance=bolt,
        load_factor=factor,
        load_factor_error=attempt.load_factor_error,
        spring_load_factor=parts / (parts + bolt),
        introduction=factor * (parts + bolt) / parts,
        contacts=contacts_of(tight),
        carrying_areas=_carrying_areas(tight),
        lift_off=opening,
        diagnostics=_diagnose(attempt),
        warnings=(
            *model.layout.warnings,
            *shortfalls(attempt.goals),
            *broken,
            *[LEVERED] * (factor >= 1 and not joint.load.is_placed),
        ),
    )


def contacts_of(solution: Solution) -> tuple[Contact, ...]:
    """Each level face, with the greatest radius at which it is closed."""
    rows, contacts = solution.model.rows, []
    radii = np.hypot(*rows.points[:, :2].T)
    pressed = ~rows.unilateral | (
        solution.contact.forces > _TOUCHING_FORCE * max(solution.bolt_force, abs(solution.loading.load))
    )
    for index, face in enumerate(solution.model.faces):
        own = (rows.link == index) & (rows.directions[:, 2] == 1)
        if face.name != "thread":
            reach, rim = float(radii[own & pressed].max(initial=0)), float(radii[own].max())
            beyond = radii[own & (radii > 1.001 * reach)]
            contacts.append(
                Contact(face.name, face.kind, reach, float(beyond.min() - reach) if reach and len(beyond) else 0.0, rim)
            )
    return tuple(contacts)


def _carrying_areas(tight: Solution) -> dict[str, float]:
    rows, areas = tight.model.rows, {}
    for index, face in enumerate(tight.model.faces):
        own = (rows.link == index) & rows.unilateral & (rows.areas > 0)
        if own.any() and (
            pressure := carrying_pressure(tight.contact.forces[own], tight.model.copies * rows.areas[own])
        ):
            areas[face.name] = tight.bolt_force / pressure
    return areas


def broken_assumptions(solution: Solution) -> list[str]:
    """Signs that displacements are not small, or that parts meet across a gap."""
    space, layout = solution.model.space, solution.model.layout
    solids, sinking = space.solids, solution.displacements[2::3]
    found: list[str] = []
    for index, body in enumerate(layout.bodies[:-1]):
        own = space.body_of_node == index
        if np.ptp(sinking[own]) > _LARGE_MOTION * np.ptp(space.points[own, 2]):
            bends = f"{body.name} bends or squeezes by more than {_LARGE_MOTION:.0%} of its thickness"
            found.append(
                Caveat(
                    f"{bends}: the model is linear, and the real part will be stiffer", f"part.{index + 1}.thickness"
                )
            )
    of_parts = np.flatnonzero(solids.body < len(layout.bodies) - 1)
    of_parts = of_parts[np.lexsort((solids.layer[of_parts], solids.cell[of_parts]))]
    above, below = of_parts[:-1], of_parts[1:]
    facing = (solids.cell[above] == solids.cell[below]) & (solids.layer[below] - solids.layer[above] > 1)
    now = space.points[:, 2] + sinking
    overlaps = now[space.face(above[facing], lower=True)] - now[space.face(below[facing], lower=False)]
    if overlaps.max(initial=0) > _TOLERATED_OVERLAP * abs(solution.interference) > 0:
        closes = "a gap between the parts closes: only faces that touch before tightening carry contact"
        found.append(Caveat(f"{closes}, so the real joint will be stiffer", "part.thickness"))
    return found


def _diagnose(attempt: Preloaded) -> Diagnostics:
    tight = attempt.fine.solution
    model = tight.model
    imbalance = float(np.abs(model.rigid_motions.T @ tight.nodal_forces).max())
    if not imbalance < _MOST_IMBALANCE:
        raise SolverError(f"a part is not held (imbalance {imbalance:.1g}): the bolt must clamp it against the others")
    one_sided = model.rows.unilateral
    return Diagnostics(
        order=model.space.order,
        elements=len(model.space.nodes),
        unknowns=model.space.size,
        contact_iterations=model.at_force.iterations + attempt.coarse.solution.model.at_force.iterations,
        imbalance=imbalance,
        tension=float(np.max(-tight.contact.forces[one_sided], initial=0)) + 0.0,
        overlap=float(np.max(-tight.contact.gaps[one_sided], initial=0) / attempt.fine.compliances[0]) + 0.0,
        refinements=attempt.history,
    )
