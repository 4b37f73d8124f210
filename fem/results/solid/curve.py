"""A joint that is not round under external load and temperature: bolt force and bending, through opening."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analytic.errors import InputError
from analytic.formulas.methods import NMM_PER_NM
from analytic.formulas.stiffness import State
from analytic.joint import Joint
from analytic.joint.flange import FlangeState
from fem import progress
from fem.contact.refinement import Goal, one_thread
from fem.results.curve import FemCurve, FemPoint
from fem.results.history import each_from_rest
from fem.results.opening import PRYING, opening_state
from fem.results.solid.bending import hinge_stresses
from fem.results.solid.opening import interface_rows
from fem.results.solid.preload import SAFETY, STEPS, Preloaded, preload, tighten
from fem.results.solid.refinement import goal, refined, shortfalls
from fem.results.solid.stiffness import broken_assumptions, contacts_of, result_of
from fem.solid.grading import Fineness
from fem.solid.model import Solution

Choose = Callable[[float | None], Sequence[State]]
"""The states, given the load about which the joint opens."""

_PRIED_TO = 1.5  # bolt force over preload, which stands for the opening of parts that pry
_MOMENT_TOLERANCE = 5.0  # times the joint's, of the greatest moment


@dataclass(frozen=True)
class Loaded:
    """An attempt at a series of states."""

    preloaded: Preloaded
    states: Sequence[State]
    solutions: list[Solution]
    opening_load: float | None
    error: float
    goals: tuple[Goal, ...]

    @property
    def fineness(self) -> Fineness:
        """Of its mesh."""
        return self.preloaded.fineness


def converge_solid(joint: Joint, choose: Choose, opening_from: State | None) -> Loaded:
    """Refine until the stiffness, and the bolt's force and moment in every chosen state, all hold."""

    @progress.step("Loading the joint", STEPS - 1, STEPS)
    def follow(preloaded: Preloaded) -> Loaded:
        opening, span = _opening(preloaded, opening_from) if opening_from else (None, None)
        states = choose(span)
        if any(state.warming for state in states):
            joint.require_expansions()
        if any(state.load for state in states):
            _require_a_cut(preloaded.fine.solution, joint)
        coarse, fine = (each_from_rest(each.solution, states) for each in (preloaded.coarse, preloaded.fine))
        scales = [max(abs(state.preload), b.bolt_force, 1.0) for state, b in zip(states, fine, strict=True)]
        error = SAFETY * max(
            abs(a.bolt_force - b.bolt_force) / scale for a, b, scale in zip(coarse, fine, scales, strict=True)
        )
        rough, good = (np.array([each.model.bolt_moment(each) for each in own]) for own in (coarse, fine))
        # A moment that adds under 8 % to the stress need not be known to a share of itself.
        greatest = max(float(np.abs(good).max()), 0.01 * joint.bolt.thread.diameter * max(scales))
        tolerance = joint.fem.tolerance
        goals = (
            goal("the bolt force", error, tolerance),
            goal(
                "the bolt's moment",
                SAFETY * float(np.abs(rough - good).max()) / greatest,
                _MOMENT_TOLERANCE * tolerance,
            ),
        )
        return Loaded(preloaded, states, fine, opening, error, goals)

    def attempt(fineness: Fineness, before: Loaded) -> Loaded:
        return follow(preload(joint, fineness, before.preloaded))

    tight = tighten(joint)
    with one_thread():
        return refined(follow(tight), attempt)


def _opening(preloaded: Preloaded, start: State) -> tuple[float | None, float | None]:
    """The opening load, and the load that a curve should be spread about."""
    tight = preloaded.fine.solution
    if not tight.model.rows.unilateral[interface_rows(tight.model, preloaded.joint)].any():
        return None, None
    if touching := opening_state(tight, float(preloaded.fine.compliances[-1]), start, tight.contact):
        return touching.loading.load, touching.loading.load
    (pried,) = each_from_rest(tight, [State(start.preload, start.preload)])
    return None, start.preload * min(_PRIED_TO * start.preload / pried.bolt_force, 1)


def _require_a_cut(tight: Solution, joint: Joint) -> None:
    model = tight.model
    if len(joint.main_parts) == 1 or set(joint.interfaces) <= {"bonded"}:
        return
    above = -np.cumsum(np.bincount(model.space.body_of_node, model.unit_effect("load")[0][2::3]))[
        : len(joint.parts) - 1
    ]
    if above.max() < 1 - 1e-3:
        raise InputError(
            f"only {max(above.max(), 0):.1%} of the load pulls two parts apart, since it enters a part from both "
            "sides. Keep it where the parts lie on each other"
        )


def solid_curve(joint: Joint, choose: Choose, opening_from: State | None) -> FemCurve:
    """As `solve_curve`, in 3D."""
    loaded = converge_solid(joint, choose, opening_from)
    stiffness, model = result_of(loaded.preloaded), loaded.preloaded.fine.solution.model
    moments = np.array([model.bolt_moment(each) for each in loaded.solutions]) / NMM_PER_NM
    points = []
    with one_thread():
        for solution, moment in zip(loaded.solutions, np.abs(moments).tolist(), strict=True):
            load, contacts = solution.loading.load, contacts_of(solution)
            force = next(
                (f for f in (0.0, load) if abs(solution.bolt_force - f) <= 1e-7 * abs(load)), solution.bolt_force
            )
            radii = [
                each.contact_radius for each in contacts if each.name.startswith("parts") and each.kind != "bonded"
            ]
            flange = flange_state(solution, joint) if joint.flange else None
            points.append(FemPoint(load, force, force - load, min(radii, default=None), contacts, moment, flange))
        extremes = (extreme(loaded.solutions, key=lambda each: each.loading.load) for extreme in (min, max))
        hinges = hinge_stresses(loaded.solutions, loaded.states)
        broken = [message for solution in extremes for message in broken_assumptions(solution)]
    pries = (
        bool(opening_from) and loaded.opening_load is None and any(each.contact_radius is not None for each in points)
    )
    warnings = dict.fromkeys(
        [*stiffness.warnings, *shortfalls(loaded.goals), *broken, *[PRYING] * (pries and stiffness.lift_off is None)]
    )
    bending = (moments * np.exp(-1j * np.angle(moments[np.abs(moments).argmax()]))).real
    return FemCurve(
        tuple(points),
        loaded.opening_load,
        loaded.error,
        stiffness,
        tuple(warnings),
        tuple(bending.tolist()),
        tuple(hinges),
    )


def flange_state(solution: Solution, joint: Joint) -> FlangeState:
    """The rotation is the slope that best fits the first part's underside, on the plane midway between two bolts."""
    assert joint.flange is not None
    model, flange = solution.model, joint.flange
    space, rows, between = model.space, interface_rows(model, joint), flange.mirrors[1]
    near = 30 * model.layout.gap
    is_between = np.abs(space.points[:, :2] @ between.normal - between.distance) < near
    pressures = []
    for on_line in (np.abs(space.points[:, 1]) < near, is_between):
        own = rows[on_line[model.rows.nodes[rows, 0]]]
        own = own[model.rows.points[own, 0].argsort()]
        local = solution.contact.forces[own] / (model.copies * model.rows.areas[own])
        steps = np.diff(model.rows.points[own, 0])
        if on_line is not is_between:  # no gasket lies across the bolt's hole
            steps[np.diff(np.sign(model.rows.points[own, 0])) > 0] = 0
        mean = float(steps @ (local[:-1] + local[1:]) / (2 * steps.sum()))
        pressures.append(round(mean, 6) + 0.0)
    first = next(index for index, rings in enumerate(flange.rings) if rings)
    plate = max(model.layout.bodies[first].prisms, key=lambda prism: prism.plan.area)
    nodes = np.flatnonzero(
        is_between & (space.body_of_node == first) & (np.abs(space.points[:, 2] - plate.bottom) < near)
    )
    radii = np.hypot(space.points[nodes, 0] - flange.bolt_circle / 2, space.points[nodes, 1])
    outside = radii >= flange.sealed_radius - near
    slope = np.polyfit(radii[outside], solution.displacements[2::3][nodes[outside]], 1)[0]
    return FlangeState(math.degrees(slope), *pressures)
