"""A round joint in a series of states, on a mesh that is fine enough for all of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytic.errors import InputError
from analytic.formulas.stiffness import State
from analytic.joint import Joint
from analytic.joint.options import FemOptions
from fem.arrays import Array
from fem.axisymmetric.error_estimate import (
    SAFETY,
    contact_edges,
    converge_section,
    disagreement,
    safety_factors,
    stuck_edge_error,
)
from fem.axisymmetric.mesher import mesh_section
from fem.axisymmetric.model import Model, Solution
from fem.axisymmetric.section import section_of
from fem.contact.condensed import Loading
from fem.contact.refinement import Goal, one_thread
from fem.results.history import each_from_rest, one_after_another
from fem.results.opening import (
    PRYING,
    SHUT_BY_SHEAR,
    bypass,
    is_shut_by_shear,
    open_if_it_can_be,
    opening_cuts,
    opening_state,
    touching_at_the_bore,
)
from fem.results.preload import Preloaded, preload
from fem.results.stiffness import tighten

_EDGE_SAFETY = 2.0
_NEARLY_MISSED = 0.7  # of the tolerance
_TRIES_WHEN_STUCK = 3
_REACH, _REACH_WHEN_SMALL = 2.0, 5.0  # times the tolerance, from which those tries are worth their time
_FEW_ROWS = 500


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

    def attempt(coarse_model: Model, fine_model: Model, before: Loaded | None) -> Loaded:
        return follow_states(preload(coarse_model, fine_model, before.preloaded if before else None), before)

    def follow_states(preloaded: Preloaded, before: Loaded | None) -> Loaded:
        tries = before.tries if before else 0
        if any(goal.error > goal.allowed for goal in preloaded.goals):
            return Loaded(preloaded, [], None, np.inf, preloaded.goals, tries)
        orders, goals, warnings = (preloaded.coarse, preloaded.fine), [], []
        rough = touching = None
        if opening_from and opening_cuts(section):
            bolt = float(preloaded.compliances[section.fastener].sum())
            rough, touching = (opening_state(each, bolt, opening_from, touching_at_the_bore(each)) for each in orders)
            warnings += [PRYING] * (touching is None)
            if rough and touching and (load := touching.loading.load):
                error = SAFETY * abs(rough.loading.load - load) / max(load, opening_from.preload)
                goals.append(_goal("the opening load", error, 2 * joint.fem.tolerance, rough, touching))
        opening = touching.loading.load if touching else None
        states = choose(opening)
        if any(state.load for state in states) and (fault := bypass(section)):
            raise InputError(fault)
        follow = one_after_another if in_order else each_from_rest
        coarse, fine = ([open_if_it_can_be(each) for each in follow(tight, states)] for tight in orders)
        warnings += [SHUT_BY_SHEAR] * any(map(is_shut_by_shear, fine))
        force = _force_goal(preloaded, states, coarse, fine)
        goals.append(force)
        if _is_futile(preloaded.fine.model, goals, tries + 1):
            missed = (goal for goal in goals if goal.error > goal.allowed)
            warnings += [f"the edge of a stuck zone leaves {g.name} uncertain by {100 * g.error:.2g} %" for g in missed]
            goals = []
        return Loaded(preloaded, fine, opening, force.error, (*preloaded.goals, *goals), tries + 1, tuple(warnings))

    if largest:
        return converge_section(section, attempt, mesh_section(section, largest), merge_bonded)
    tight = tighten(joint)
    with one_thread():
        first = follow_states(tight, None)
    return converge_section(section, attempt, tight.fine.model.space.bodies.mesh, merge_bonded, first)


def _is_futile(model: Model, goals: Sequence[Goal], tries: int) -> bool:
    """Whether to refine no further.

    The error at the edge of a stuck zone at best halves with the elements, and between unlike materials the edge
    wanders. Meshes that cost ten times as long are left to those who ask for a finer tolerance than the default.
    """
    section = model.section
    if not any(link.kind == "stuck" for link in section.links):
        return False
    reach = _REACH_WHEN_SMALL if len(model.rows.link) <= _FEW_ROWS else _REACH
    is_far = any(goal.error > reach * goal.allowed for goal in goals)
    return tries >= _TRIES_WHEN_STUCK or (is_far and section.joint.fem.tolerance >= FemOptions.tolerance)


def _force_goal(preloaded: Preloaded, states: Sequence[State], coarse: list[Solution], fine: list[Solution]) -> Goal:
    """The worst error of a bolt force."""
    tolerance = preloaded.fine.model.section.joint.fem.tolerance
    # The corners' share of the error is in the load factor's. The rest comes from the moving contact
    # edge, where stress is bounded and the orders converge fast.
    corners = preloaded.load_factor_error or 0.0
    errors = []
    for rough, found, state in zip(coarse, fine, states, strict=True):
        at_edges = max(_EDGE_SAFETY * abs(rough.bolt_force - found.bolt_force), _hanging_on_stuck_edges(found))
        at_corners = corners * min(abs(state.load), abs(state.preload))
        errors.append((at_edges + at_corners) / max(abs(state.preload), found.bolt_force, 1.0))
    worst = int(np.argmax(errors))
    goal = _goal("the bolt force", errors[worst], tolerance, coarse[worst], fine[worst])
    if goal.error <= tolerance:
        return goal
    # Each state has its edges elsewhere. Mending the worst alone would leave the next worst for another mesh.
    doubtful = (each for each, error in zip(fine, errors, strict=True) if error > _NEARLY_MISSED * tolerance)
    return replace(goal, edges=np.vstack([contact_edges(each, each.model.rows.unilateral) for each in doubtful]))


def _hanging_on_stuck_edges(solution: Solution) -> float:
    """The bolt force that depends on just where the stuck zones end, which both orders may miss alike.

    A zone within one element may be gone on a finer mesh. The shear of a load at the edge of a wider one is in the load
    factor's error, but that of a temperature change is not.
    """
    model, rows = solution.model, solution.model.rows
    stuck = rows.sticks & solution.contact.held
    if not stuck.any() or rows.has_friction:
        return 0.0
    hanging = 0.0
    if (points := stuck & (np.bincount(rows.link, stuck)[rows.link] <= model.space.order + 1)).any():
        hanging += abs(model.letting_slip(solution, points).bolt_force - solution.bolt_force)
    if solution.loading.warming:
        hanging += float(stuck_edge_error(solution, model.tangent(Loading(interference=1.0), solution)).sum())
    return hanging


def _goal(name: str, error: float, allowed: float, coarse: Solution, fine: Solution) -> Goal:
    blame: Array = np.zeros(0)
    if error > allowed:
        blame = disagreement(coarse, fine) * safety_factors(fine.model.space.bodies.mesh)
    return Goal(name, error, allowed, blame)
