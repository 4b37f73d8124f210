"""The finite element stiffness of a joint."""

from dataclasses import dataclass, field

import numpy as np

from analytic.errors import SolverError
from analytic.formulas.caveat import Caveat
from analytic.formulas.methods import tighten_joint
from analytic.formulas.stiffness import LiftOff
from analytic.joint import Joint
from fem.axisymmetric.error_estimate import converge_section
from fem.axisymmetric.mesher import mesh_section
from fem.axisymmetric.model import Solution
from fem.axisymmetric.section import Section, section_of
from fem.results.assumptions import broken_assumptions
from fem.results.carrying import carrying_areas
from fem.results.opening import bypass
from fem.results.preload import Preloaded, Refinement, preload
from fem.results.reuse import tightened_once
from fem.results.turns import ThreadLoad, thread_loads

MODEL_UNCERTAINTY = 0.08
"""`boltcone validate` measures it."""
_MOST_IMBALANCE = 1e-5
LEVERED = Caveat(
    "the model's load factor is 1 or more, so pulling would raise the clamp force: the load levers a thin or soft "
    "part where it enters",
    "load.ring",
)
_TOUCHING_FORCE = 1e-9  # of the largest nodal force; a loose sheet may lie against its neighbour without any


@dataclass(frozen=True)
class Contact:
    """One interface, or the face under the head or nut."""

    name: str
    kind: str
    contact_radius: float
    """The outermost radius at which it is closed; 0 if it is open."""
    resolution: float
    """The spacing of the nodes there, which is about as well as that radius is known."""
    outer_radius: float
    """The outermost radius at which it could be."""
    friction: float = 0.0
    sliding_share: float | None = None
    """Of the force on it, the share on nodes that slid against friction in the last step."""


@dataclass(frozen=True)
class Diagnostics:
    """How the solution was reached, and how well it obeys its own conditions."""

    order: int
    elements: int
    unknowns: int
    contact_iterations: int
    imbalance: float
    """The out-of-balance nodal forces, over the bolt force."""
    tension: float
    """The greatest pull at any node in contact, over the bolt force."""
    overlap: float
    """The deepest penetration at any node, over the parts' compression."""
    refinements: tuple[Refinement, ...]


@dataclass(frozen=True, kw_only=True)
class FemResult:
    """What the preloaded model gives. Without an elastic bearing there is no bolt, and its values are None."""

    bearing: str
    model: str
    """How thread and faces were treated."""
    area: float
    """A_p = Σ(L_i/E_i)/δ_p"""
    part_compliance: float
    """δ_p = 2U/F² of all parts, a tapped one included."""
    clamped_compliance: float
    """δ_p without a tapped part."""
    error_estimate: float
    """A bound on the relative error of each compliance, and so of A_p."""
    bolt_compliance: float | None = None
    load_factor: float | None = None
    """The slope of bolt force against external load at zero load; with friction, the secant to 2 % of the preload."""
    load_factor_error: float | None = None
    """A bound on its absolute error."""
    spring_load_factor: float | None = None
    """δ_p/(δ_v + δ_p)"""
    introduction: float | None = None
    """n, the load factor over the spring value."""
    model_uncertainty: float | None = None
    """Of a real model's load factor, relative: what turning the bolt and its helix change, which rings cannot show."""
    contacts: tuple[Contact, ...]
    threads: tuple[ThreadLoad, ...] = ()
    solver: str = "axisymmetric"
    lift_off: LiftOff | None = None
    """Where a one-sided load starts to open the joint."""
    carrying_areas: dict[str, float] = field(default_factory=dict, compare=False)
    """By contact, the bolt force over the mean pressure on the part of the face that carries."""
    diagnostics: Diagnostics
    warnings: tuple[str, ...]


def solve_stiffness(joint: Joint) -> FemResult:
    """δ_p, A_p, δ_v and the load factor, refined until the error estimate meets the joint's tolerance."""
    if joint.is_solid:
        from fem.results.solid.stiffness import solid_stiffness

        return solid_stiffness(joint)
    return result_of(tighten(joint))


def tighten(joint: Joint) -> Preloaded:
    """The round joint under its preload alone, on a mesh that meets the tolerance."""

    def solve() -> Preloaded:
        section = section_of(joint)
        return converge_section(section, preload, mesh_section(section))

    return tightened_once(joint, solve)


def solve_section(section: Section) -> FemResult:
    """The same for a section that has been laid out."""
    return result_of(converge_section(section, preload, mesh_section(section)))


def result_of(attempt: Preloaded) -> FemResult:
    """The numbers of a converged attempt."""
    solution = attempt.fine
    section = solution.model.section
    joint = section.joint
    count = len(joint.parts)
    parts = float(attempt.compliances[:count].sum())
    bolt = None if section.bolt is None else float(attempt.compliances[count:].sum())
    spring = None if bolt is None else parts / (bolt + parts)
    return FemResult(
        bearing=joint.fem.bearing,
        model=joint.model.name,
        model_uncertainty=MODEL_UNCERTAINTY if bolt and section.has_friction else None,
        threads=thread_loads(attempt.coarse, solution),
        area=joint.length_over_modulus / parts,
        part_compliance=parts,
        clamped_compliance=float(attempt.compliances[: count - joint.bolt.is_tapped].sum()),
        error_estimate=attempt.error,
        bolt_compliance=bolt,
        load_factor=attempt.load_factor,
        load_factor_error=attempt.load_factor_error,
        spring_load_factor=spring,
        introduction=None if spring is None or attempt.load_factor is None else attempt.load_factor / spring,
        contacts=contacts_of(solution),
        carrying_areas=carrying_areas(solution),
        diagnostics=_diagnose(attempt, parts),
        warnings=(
            *attempt.warnings,
            *(Caveat(fault, "load.ring") for fault in [bypass(section)] if fault),
            *[LEVERED] * ((attempt.load_factor or 0) >= 1),
            *broken_assumptions(solution, tighten_joint(joint).preload),
        ),
    )


def contacts_of(solution: Solution) -> tuple[Contact, ...]:
    """Each link that could open, or that the user has bonded."""
    contacts = []
    for index, link in enumerate(solution.model.section.links):
        if link.kind != "guided" and not link.is_thread:
            outer = max(point[0] for span in link.spans for point in span)
            reach, spacing = (outer, 0.0) if link.kind == "bonded" else _contact_edge(solution, index)
            sliding = _sliding_share(solution, index) if link.friction else None
            contacts.append(Contact(link.name, link.kind, reach, spacing, outer, link.friction, sliding))
    return tuple(sorted(contacts, key=lambda contact: (contact.name != "head") + (contact.name == "nut")))


def _sliding_share(solution: Solution, link: int) -> float:
    rows, state = solution.model.rows, solution.contact
    slips = np.flatnonzero((rows.link == link) & (rows.friction > 0))
    pressing = np.maximum(state.forces[rows.leader[slips]], 0)
    return float(pressing @ np.abs(state.sliding[slips]) / (pressing.sum() or 1))


def _contact_edge(solution: Solution, link: int) -> tuple[float, float]:
    """Where a link opens, between its last pressed node and the next, and how far apart those are."""
    rows, state = solution.model.rows, solution.contact
    own = np.flatnonzero((rows.link == link) & rows.unilateral)
    own = own[rows.points[own, 0].argsort(kind="stable")]
    least = _TOUCHING_FORCE * max(solution.bolt_force, abs(solution.loading.load), 1e-3)
    pressed = np.flatnonzero(state.forces[own] > least)
    if not len(pressed):
        return 0.0, 0.0
    radii = rows.points[own[pressed[-1] : pressed[-1] + 2], 0].tolist()
    if len(radii) == 1 or radii[0] in {span[1][0] for span in solution.model.section.links[link].spans}:
        return radii[0], 0.0
    return (radii[0] + radii[1]) / 2, radii[1] - radii[0]


def _diagnose(attempt: Preloaded, part_compliance: float) -> Diagnostics:
    """Measured on the displacements themselves, so that it also tests the condensation."""
    solution = attempt.fine
    model, space = solution.model, solution.model.space
    residual = space.nodal_forces(solution.by_element) - solution.nodal_forces
    residual[2 * np.flatnonzero(space.points[:, 0] == 0)] = 0  # the axis holds these
    imbalance = float(np.linalg.norm(residual))
    if not imbalance < _MOST_IMBALANCE:
        raise SolverError(
            f"round-off has spoilt the solution (imbalance {imbalance:.1g}): "
            "the parts' stiffnesses or proportions differ too much"
        )
    gaps = model.rows.matrix @ solution.displacements
    if model.section.bolt is not None:
        gaps -= solution.interference * model.under_head
    one_sided = model.rows.unilateral
    return Diagnostics(
        order=space.order,
        elements=len(space.nodes),
        unknowns=space.size,
        contact_iterations=model.at_force.iterations + attempt.coarse.model.at_force.iterations,
        imbalance=imbalance,
        tension=float(np.max(-solution.contact.forces[one_sided], initial=0)) + 0.0,
        overlap=float(np.max(-gaps[one_sided], initial=0)) / part_compliance + 0.0,
        refinements=attempt.history,
    )
