"""The preloaded joint under external load and temperature, through opening and beyond."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from analytic import limits
from analytic.errors import InputError
from analytic.formulas.stiffness import State
from analytic.joint import Joint
from analytic.joint.flange import FlangeState
from fem.arrays import Array
from fem.axisymmetric.error_estimate import SAFETY, converge_section, disagreement, safety_factors
from fem.axisymmetric.mesher import mesh_section
from fem.axisymmetric.model import Model, Solution
from fem.axisymmetric.section import section_of
from fem.contact.refinement import Goal, one_thread
from fem.results.assumptions import broken_assumptions
from fem.results.history import each_from_rest, one_after_another
from fem.results.opening import bypass, opening_cuts, opening_state
from fem.results.preload import Preloaded, preload
from fem.results.stiffness import Contact, FemResult, contacts_of, result_of, tighten

_EDGE_SAFETY = 2.0
_TRIES_WHEN_STUCK = 3
PRYING = (
    "the parts pry against each other, and stay in contact to over ten times the preload: they have no opening load"
)


@dataclass(frozen=True)
class FemPoint:
    """The forces in one state."""

    load: float
    bolt_force: float
    clamp_force: float
    """The axial force between the parts where the load pulls them apart. A bond may make it negative."""
    contact_radius: float | None
    """The least of the interfaces between the two loads that can open; None if there is none."""
    contacts: tuple[Contact, ...]
    bolt_moment: float = 0.0
    """In N·m at the middle of the grip."""
    flange: FlangeState | None = None


@dataclass(frozen=True)
class FemCurve:
    """The joint in a series of states."""

    points: tuple[FemPoint, ...]
    opening_load: float | None
    """Where the clamp force is gone. None if nothing between the two loads can open, or if the parts pry."""
    error_estimate: float
    """A bound on the error of each force, over the larger of preload and bolt force."""
    stiffness: FemResult
    warnings: tuple[str, ...]
    bending: tuple[float, ...] = ()
    """In 3D, each point's moment with its sign, in the plane in which the greatest acts."""
    hinge_stresses: tuple[tuple[float, ...], ...] = field(default=(), repr=False)
    """In 3D, M/W_plastic of each part in each state."""


@dataclass(frozen=True)
class Loaded:
    """An attempt at a series of states."""

    preloaded: Preloaded
    solutions: list[Solution]
    opening_load: float | None
    error: float
    goals: tuple[Goal, ...]
    tries: int = 0
    """The meshes on which the states have been solved."""
    warnings: tuple[str, ...] = ()


def solve_states(joint: Joint, states: Sequence[State]) -> FemCurve:
    """The forces in each state, with no opening load."""
    if joint.is_solid:
        from fem.results.solid.curve import solid_curve

        return solid_curve(joint, lambda _opening: states, None)
    return _curve_of(converge_states(joint, lambda _opening: states, None))


def solve_curve(joint: Joint, start: State, loads: Sequence[float] | int) -> FemCurve:
    """The forces at the given loads, or at that many from compression through full separation.

    Loads that only rise are a diagram: each is reached from the unloaded joint. Any others are a history.
    """
    count = loads if isinstance(loads, int) else len(loads)
    if not (4 if isinstance(loads, int) else 1) <= count <= limits.CURVE_POINTS:
        raise InputError(f"a curve takes 4 to {limits.CURVE_POINTS} points, or a list of loads; not {count}")

    def states(opening: float | None) -> list[State]:
        chosen = spread(opening or start.preload, loads) if isinstance(loads, int) else loads
        return [State(start.preload, load, start.warming) for load in chosen]

    if joint.is_solid:
        from fem.results.solid.curve import solid_curve

        return solid_curve(joint, states, start)
    is_history = not isinstance(loads, int) and any(later < earlier for earlier, later in pairwise(loads))
    return _curve_of(converge_states(joint, states, start, in_order=is_history))


def spread(opening: float, count: int) -> list[float]:
    """Loads from −0.25 to 1.25 times the opening load, with zero and the opening load among them."""
    outside = max(1, count // 6)
    below, beyond = np.linspace(-0.25, 0, outside + 1)[:-1], np.linspace(1, 1.25, outside + 1)[1:]
    return list(map(float, opening * np.concatenate([below, np.linspace(0, 1, count - 2 * outside), beyond])))


def converge_states(
    joint: Joint,
    choose: Callable[[float | None], Sequence[State]],
    opening_from: State | None,
    *,
    largest: float | None = None,
    merge_bonded: bool = True,
    in_order: bool = False,
) -> Loaded:
    """Refine until the stiffness, the bolt force in every chosen state and the opening load all hold."""
    if joint.fem.bearing != "elastic":
        raise InputError(
            f"an external load needs the bolt in the model: set fem.bearing = 'elastic', not '{joint.fem.bearing}'"
        )
    section = section_of(joint)
    tolerance = joint.fem.tolerance
    sticks = any(link.kind == "stuck" for link in section.links)

    def attempt(coarse_model: Model, fine_model: Model, before: Loaded | None) -> Loaded:
        return follow_states(preload(coarse_model, fine_model, before.preloaded if before else None), before)

    def follow_states(preloaded: Preloaded, before: Loaded | None) -> Loaded:
        tries = before.tries if before else 0
        if any(goal.error > goal.allowed for goal in preloaded.goals):
            return Loaded(preloaded, [], None, np.inf, preloaded.goals, tries)
        goals, warnings, opening = [], [], None
        if opening_from and opening_cuts(section):
            rough, touching = (
                opening_state(start, float(preloaded.compliances[section.fastener].sum()), opening_from)
                for start in (preloaded.coarse, preloaded.fine)
            )
            opening = touching.loading.load if touching else None
            warnings += [PRYING] * (touching is None)
            if rough and touching and opening:
                error = SAFETY * abs(rough.loading.load - opening) / max(opening, opening_from.preload)
                goals.append(_goal("the opening load", error, 2 * tolerance, rough, touching))
        states = choose(opening)
        if any(state.load for state in states) and (fault := bypass(section)):
            raise InputError(fault)
        follow = one_after_another if in_order else each_from_rest
        coarse, fine = (follow(start, states) for start in (preloaded.coarse, preloaded.fine))
        # The corners' share of the error is in the load factor's. The rest comes from the moving contact
        # edge, where stress is bounded and the orders converge fast.
        corners = preloaded.load_factor_error or 0.0
        errors = [
            (_EDGE_SAFETY * abs(a.bolt_force - b.bolt_force) + corners * min(abs(s.load), abs(s.preload)))
            / max(abs(s.preload), b.bolt_force, 1.0)
            for a, b, s in zip(coarse, fine, states, strict=True)
        ]
        worst = int(np.argmax(errors))
        goals.append(_goal("the bolt force", errors[worst], tolerance, coarse[worst], fine[worst]))
        if sticks and tries + 1 >= _TRIES_WHEN_STUCK:  # finer meshes cost minutes, and may never settle
            missed = (goal for goal in goals if goal.error > goal.allowed)
            warnings += [f"the edge of a stuck zone leaves {g.name} uncertain by {100 * g.error:.2g} %" for g in missed]
            goals = []
        return Loaded(preloaded, fine, opening, errors[worst], (*preloaded.goals, *goals), tries + 1, tuple(warnings))

    if largest:
        return converge_section(section, attempt, mesh_section(section, largest), merge_bonded)
    tight = tighten(joint)
    with one_thread():
        first = follow_states(tight, None)
    return converge_section(section, attempt, tight.fine.model.space.bodies.mesh, merge_bonded, first)


def _goal(name: str, error: float, allowed: float, coarse: Solution, fine: Solution) -> Goal:
    blame: Array = np.zeros(0)
    if error > allowed:
        blame = disagreement(coarse, fine) * safety_factors(fine.model.space.bodies.mesh)
    return Goal(name, error, allowed, blame)


def _curve_of(loaded: Loaded) -> FemCurve:
    points = []
    cuts = opening_cuts(loaded.preloaded.fine.model.section)
    for solution in loaded.solutions:
        load = solution.loading.load
        # A slack bolt and an open joint come out a round-off away from their exact forces.
        noise = 1e-8 * max(abs(load), solution.loading.interference / loaded.preloaded.fine.interference)
        force = next((exact for exact in (0.0, load) if abs(solution.bolt_force - exact) <= noise), solution.bolt_force)
        contacts = contacts_of(solution)
        reach = {contact.name: contact.contact_radius for contact in contacts}
        radius = min((max(reach[link.name] for link in links) for links in cuts), default=None)
        points.append(FemPoint(load, force, force - load, radius, contacts))
    stiffness = result_of(loaded.preloaded)
    extremes = (extreme(loaded.solutions, key=lambda s: s.loading.load) for extreme in (min, max))
    implausible = (message for solution in extremes for message in broken_assumptions(solution))
    warnings = dict.fromkeys([*stiffness.warnings, *loaded.warnings, *implausible])
    return FemCurve(tuple(points), loaded.opening_load, loaded.error, stiffness, tuple(warnings))
