"""From loops of lines and arcs to plans with few corners, since each corner costs elements in 3D."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from analytic.errors import InputError
from analytic.joint.plan import Plan, clean_plan
from boltcone.files.sections.edges import Edge, Points, corner_indices, rows, trace
from boltcone.files.sections.polygon import simplified

_SAGITTA = 0.015  # of an arc's distance from the bolt; chords keep its area, so the first-order error cancels
_WIDEST_CHORD = math.pi / 2
_ROUND = 0.005  # of the radius; a polygon of 32 sides passes for a circle
_SMOOTH = math.radians(12)
_FACETS = 8  # lines in a row with no sharper turn than that stand for a curve
_DECIMALS = 7


class Circle(NamedTuple):
    """In the coordinates of its loop."""

    centre: complex
    diameter: float


def circle_of(loop: Sequence[Edge]) -> Circle | None:
    """The circle that a closed loop follows, if it does."""
    points = trace(loop)[:-1]
    offsets = points - points.mean()
    x, y, rest = np.linalg.lstsq(np.column_stack([rows(offsets), np.ones(len(points))]), np.abs(offsets) ** 2)[0]
    centre, radius = complex(x, y) / 2, math.sqrt(rest + (x * x + y * y) / 4)
    is_round = np.ptp(np.abs(offsets - centre)) <= _ROUND * radius
    return Circle(complex(centre + points.mean()), 2 * radius) if is_round else None


def moved(loop: Sequence[Edge], origin: complex, scale: float) -> list[Edge]:
    """The loop in mm, about the bolt."""
    return [Edge((start - origin) * scale, (end - origin) * scale, sweep) for start, end, sweep in loop]


def plans_of(loops: Sequence[Sequence[Edge]], noise: float, hole: float) -> list[Plan]:
    """An outer loop and its voids, in mm about the bolt. Chords are made finer until they cut no thin wall."""
    for share in (_SAGITTA, _SAGITTA / 4, _SAGITTA / 16):
        plans = [as_plan(_corners(loop, noise, share)) for loop in loops]
        face = shapely.Polygon(plans[0], plans[1:])
        if face.is_valid and face.boundary.distance(shapely.Point(0, 0)) >= hole / 2:
            return plans
    raise InputError("a hole leaves next to no wall to another, or to the edge")


def as_plan(corners: Sequence[complex] | Points) -> Plan:
    """Without the round-off of moving and scaling."""
    return clean_plan((rows(corners).round(_DECIMALS) + 0.0).tolist())


def _corners(loop: Sequence[Edge], noise: float, share: float) -> list[complex]:
    if circle := circle_of(loop):
        return _round(circle, noise, share)
    corners: list[complex] = []
    for edge in simplified(loop, noise):
        corners += [edge.start, *(_between(edge, share) if edge.sweep else ())]
    return _thinned(np.array(corners), share / 4)


def _chord_count(sweep: float, radius: float, distance: float, share: float) -> int:
    widest = min(2 * math.acos(max(1 - share * distance / radius, 0)), _WIDEST_CHORD)
    return math.ceil(abs(sweep) / max(widest, 0.02) - 1e-6)


def _round(circle: Circle, noise: float, share: float) -> list[complex]:
    """A regular polygon of the circle's area, with a corner on the line to the bolt, so that symmetry survives."""
    radius, away = circle.diameter / 2, abs(circle.centre)
    count = 4 * math.ceil(_chord_count(math.tau, radius, abs(away - radius), share) / 4)
    step, direction = math.tau / count, circle.centre / away if away > noise else 1
    arm = direction * radius * math.sqrt(step / math.sin(step))
    return [circle.centre + arm * cmath.exp(1j * step * index) for index in range(count)]


def _between(arc: Edge, share: float) -> list[complex]:
    """The corners within an arc. They lie a little outside it, so that its area is kept."""
    arm = arc.start - arc.centre
    distance = float(np.abs(arc.centre + arm * np.exp(1j * np.linspace(0, arc.sweep, 17))).min())
    count = _chord_count(arc.sweep, abs(arm), distance, share)
    if count == 1:
        return []
    step = arc.sweep / count
    wanted, inner = count * step / math.sin(step), count - 2
    stretch = wanted / (1 + math.sqrt(1 + inner * wanted))  # solves 2 s + inner s² = wanted
    return [arc.centre + stretch * arm * cmath.exp(1j * step * index) for index in range(1, count)]


def _thinned(corners: Points, share: float) -> list[complex]:
    """With fewer points along splines and other curves that came as many short lines."""
    sides = np.roll(corners, -1) - corners
    sharp = np.flatnonzero(np.abs(np.angle(sides / np.roll(sides, 1))) > _SMOOTH).tolist() or [int(corners.argmax())]
    kept: list[complex] = []
    for start, end in pairwise([*sharp, sharp[0] + len(corners)]):
        run = corners[np.arange(start, end + 1) % len(corners)]
        own = run[corner_indices(run, share * float(np.abs(run).min()))] if len(run) > _FACETS else run
        kept += own[:-1].tolist()
    return kept
