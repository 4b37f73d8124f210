"""The preloaded joint under external load and temperature, through opening and beyond."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from analytic import limits
from analytic.errors import InputError
from analytic.formulas.stiffness import State
from analytic.joint import Joint
from analytic.joint.flange import FlangeState
from fem.results.assumptions import broken_assumptions
from fem.results.opening import opening_cuts
from fem.results.states import Loaded, converge_states
from fem.results.stiffness import Contact, FemResult, contacts_of, result_of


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
