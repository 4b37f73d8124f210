"""Where the external load pulls the stack apart, and the load at which it succeeds."""

from dataclasses import replace

import numpy as np

from analytic.errors import SolverError
from analytic.formulas.caveat import Caveat
from analytic.formulas.stiffness import State
from fem.arrays import Mask
from fem.axisymmetric.model import Solution
from fem.axisymmetric.section import Link, Section
from fem.axisymmetric.tractions import Patch
from fem.contact.condensed import Loading, M, Solved
from fem.contact.problem import Zones
from fem.results.history import advance, each_from_rest

_WHOLE = 1 - 1e-6
_LAST_TOUCH = 1e-6  # the clamp force, over the load, at which the joint counts as opening
_NEARLY_OPEN, _JUST_OPEN = 1.2, 1.001  # bolt force over load
_TRIES_TO_STICK = 5
_NEAR_OPENING = 0.85
_LEAST_LIFT = 0.1  # of the bolt's own stretch; with less, opening would take over ten times the preload
SHUT_BY_SHEAR = Caveat(
    "close to opening, a stuck face carries more shear than pressure, and may hold shut a joint that is really open",
    "fem.interfaces",
)
PRYING = (
    "the parts pry against each other, and stay in contact to over ten times the preload: they have no opening load"
)


def _shares(section: Section) -> list[float]:
    """The share of the external load that crosses each interface, from the head down."""
    assert section.external is not None

    def above(patch: Patch, part: int) -> float:
        return sum(each.area for each in patch if each.region <= part) / sum(each.area for each in patch)

    head_side, nut_side = section.external.head_side, section.external.nut_side
    return [above(head_side, part) - above(nut_side, part) for part in range(len(section.joint.interfaces))]


def bypass(section: Section) -> str | None:
    """The fault, if parts could come apart but no interface sees the whole load. There is then no clamp force."""
    joint = section.joint
    in_one_piece = set(joint.interfaces) <= {"bonded"} or len(joint.main_parts) == 1
    if section.external is None or in_one_piece or (most := max(_shares(section))) >= _WHOLE:
        return None
    head_side, nut_side = (
        " and ".join(dict.fromkeys(section.regions[each.region].name for each in patch))
        for patch in (section.external.head_side, section.external.nut_side)
    )
    return (
        f"the load enters {head_side} on the head's side and {nut_side} on the nut's, so only {max(most, 0):.1%} "
        "of it pulls two parts apart. Move it with load.head_ring, nut_ring, head_depth or nut_depth"
    )


def opening_cuts(section: Section) -> list[list[Link]]:
    """The links of each cut that the whole load crosses, and that can open."""
    cuts = (section.links_below(part) for part, share in enumerate(_shares(section)) if share >= _WHOLE)
    return [links for links in cuts if all(link.kind != "bonded" for link in links)]


def _opening_links(section: Section) -> list[int]:
    return sorted({section.links.index(link) for cut in opening_cuts(section) for link in cut})


def open_if_it_can_be(solution: Solution) -> Solution:
    """Past its opening load, a joint may also be held shut by the shear on stuck nodes. No real friction does that."""
    model, load = solution.model, solution.loading.load
    if model.rows.has_friction or not (holding := _stuck_near_opening(solution)).any():
        return solution
    slipped = model.letting_slip(solution, holding)
    return slipped if slipped.bolt_force <= _JUST_OPEN * load else solution


def is_shut_by_shear(solution: Solution) -> bool:
    """Whether it may be so held among faces that slide against friction, where that cannot be undone in one step."""
    rows, forces = solution.model.rows, solution.contact.forces
    holding = _stuck_near_opening(solution)
    return rows.has_friction and bool(abs(forces[holding].sum()) > forces[rows.leader[holding]].sum())


def _stuck_near_opening(solution: Solution) -> Mask:
    rows = solution.model.rows
    stuck = rows.sticks & solution.contact.held & (solution.bolt_force < _NEARLY_OPEN * solution.loading.load)
    return stuck & np.isin(rows.link, _opening_links(solution.model.section)) if stuck.any() else stuck


def touching_at_the_bore(tight: Solution) -> Zones:
    """A guess at the opening state, from which the contact solve has far less to undo than from the preloaded one."""
    rows, zones = tight.model.rows, tight.contact
    held = zones.held.copy()
    for link in _opening_links(tight.model.section):
        own = np.flatnonzero(rows.link == link)
        held[own] = False
        held[own[rows.points[own, 0].argmin()]] = True
    return Zones(held, zones.sliding)


def opening_state(tight: Solved[M], bolt_compliance: float, start: State, guess: Zones) -> Solved[M] | None:
    """The state in which the parts only just touch, or None if they pry and never part.

    The bolt is given the load as its force, and the load is sought that needs the joint's own interference.
    Without warming or friction that is proportional, and the second step is exact.
    """
    (unloaded,) = each_from_rest(tight, [replace(start, load=0.0)])
    if unloaded.bolt_force <= _LAST_TOUCH * start.preload:
        return unloaded
    model = tight.model
    lifted = model.settle(Loading(start.preload * (1 + _LAST_TOUCH), load=start.preload), guess, unloaded)
    slope = lifted.interference / start.preload
    if slope < _LEAST_LIFT * bolt_compliance:
        return None
    found = _search(unloaded, lifted, unloaded.interference / slope, slope)
    if not model.rows.has_friction:
        return found
    near = advance(unloaded, replace(start, load=_NEAR_OPENING * found.loading.load))
    return _search(near, found, found.loading.load, slope)


def _search(before: Solved[M], latest: Solved[M], load: float, slope: float) -> Solved[M]:
    """The secant method on the interference, each try being one step from `before`."""
    wanted, known = before.interference, None
    model = before.model
    for tries in range(30):
        loading = Loading(load * (1 + _LAST_TOUCH), load=load, warming=before.loading.warming)
        if tries >= _TRIES_TO_STICK and model.rows.sticks.any() and not model.rows.has_friction:
            # A stuck seat has several solutions, and the search would jump between them for ever.
            latest = model.letting_slip(replace(latest, loading=loading), model.rows.sticks & ~latest.contact.held)
        else:
            latest = model.settle(loading, latest.contact, before)
        if abs(latest.interference - wanted) <= 1e-7 * wanted:
            return latest
        if known:
            slope = (latest.interference - known[1]) / (load - known[0])
        known = (load, latest.interference)
        load = max(load + (wanted - latest.interference) / slope, load / 10)
    raise SolverError("the search for the opening load did not settle")
