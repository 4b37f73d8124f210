"""The first guess at element sizes: small at the singular corners, growing away from them.

The guess only saves time. Whatever it misses, the error estimate finds and refinement mends.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analytic.outline import Point
from fem.section import RIGID, Link, Section
from fem.wireframe import Wireframe

GROWTH = 0.85
"""Element size gained per unit of distance from a corner."""
ZOOM = 0.2
"""The size of each ring of elements at a singular corner, over that of the ring around it."""
_CORNER = 0.33
_SHARP = 10.0
_MILD = 4.0
_EDGE = 0.5
_PEEL = 0.3
_BEYOND_SQUARE = math.radians(100)
_REENTRANT = math.radians(195)


@dataclass(frozen=True)
class Grading:
    """Element sizes at some points of the section."""

    points: NDArray[np.float64]
    sizes: NDArray[np.float64]
    singular: NDArray[np.intp]
    """The wireframe's vertices at which stress may be unbounded."""
    levels: NDArray[np.intp]
    """The rings of ever smaller elements to put at each of them."""
    suspect: NDArray[np.intp]
    """The singular vertices and the end of every link: the error estimate is wary of all these."""


def cone_radius(section: Section, depth: NDArray[np.float64] | float, slope: float) -> NDArray[np.float64]:
    """The radius at a depth of cones with this slope that start at the two bearing edges."""
    stack = section.joint.stack
    below_head, above_nut = depth - stack.levels[0], stack.levels[-1] - np.asarray(depth)
    spread = below_head if section.joint.bolt.is_tapped else np.minimum(below_head, above_nut)
    return np.asarray(section.joint.bolt.bearing_diameter / 2 + slope * np.maximum(spread, 0))


def grade(section: Section, frame: Wireframe, under_load: bool) -> Grading:
    """Sizes that usually meet the tolerance at the first attempt."""
    joint = section.joint
    seat, tolerance = joint.stack.head, joint.fem.tolerance
    width = min((seat.outer_diameter - seat.hole_diameter) / 2, joint.grip)
    # The energy left in a corner's elements goes as their size at a punch's edge, and as its square
    # where a pressure ends.
    sharp, mild = _SHARP * width * tolerance, _MILD * width * math.sqrt(tolerance)
    angles = [_interior_angles(frame, loop) for loop in frame.loops]
    wanted: dict[int, float] = {}
    for stretch in section.patches:
        for vertex in _ends_of(frame, stretch.start, stretch.end):
            if angles[stretch.region][vertex] > _BEYOND_SQUARE:
                wanted[vertex] = mild
    points: list[tuple[float, float, float]] = []
    sizes = np.full(len(frame.vertices), np.inf)
    link_ends: set[int] = set()
    for link in section.links:
        sides = [side for side in (link.upper, link.lower) if side != RIGID]
        unlike = len({section.regions[side].material for side in sides}) > 1
        for vertex in _ends(frame, link):
            link_ends.add(vertex)
            widest = max(angles[side][vertex] for side in sides)
            if link.name == "thread":  # the bore may go on in the part above
                widest = max(widest, sum(region.get(vertex, 0) for region in angles[: len(joint.parts)]))
            if widest > _BEYOND_SQUARE:
                wanted[vertex] = sharp
            elif unlike and link.kind != "contact":
                wanted[vertex] = mild
            if unlike:  # a thin layer has an edge effect of its own width, which neither order would see
                thinnest = min(joint.parts[side].thickness for side in sides if side != section.bolt)
                sizes[vertex] = min(sizes[vertex], (3 if link.kind == "contact" else 1) * thinnest)
        points += _where_contact_may_end(section, link, under_load)
    wanted |= {vertex: sharp for region in angles for vertex, angle in region.items() if angle > _REENTRANT}

    singular = np.array(list(wanted), dtype=np.intp)
    radii, depths = frame.vertices[singular].T
    loaded = radii <= 1.01 * cone_radius(section, depths, 0.7)
    sizes[singular] = np.minimum(sizes[singular], np.where(loaded, _CORNER, 3 * _CORNER) * width)
    _follow_short_edges(section, frame, sizes)
    levels = loaded * np.round(np.log(list(wanted.values()) / sizes[singular]) / math.log(ZOOM))
    sized = np.isfinite(sizes)
    table = np.vstack([np.column_stack([frame.vertices[sized], sizes[sized]]), np.reshape(points, (-1, 3))])
    return Grading(
        table[:, :2],
        table[:, 2],
        singular,
        np.maximum(levels, 0).astype(np.intp),
        np.array([*link_ends.union(wanted)], dtype=np.intp),
    )


def _interior_angles(frame: Wireframe, loop: tuple[int, ...]) -> dict[int, float]:
    corners = frame.vertices[list(loop)] @ [1, 1j]
    turns = np.angle((np.roll(corners, -1) - corners) / (corners - np.roll(corners, 1)))
    return dict(zip(loop, (np.pi - turns).tolist(), strict=True))


def _ends_of(frame: Wireframe, start: Point, end: Point) -> set[int]:
    chain = frame.chain(start, end)
    return set(chain[:1]) ^ set(chain[-1:])


def _ends(frame: Wireframe, link: Link) -> set[int]:
    ends: set[int] = set()
    for span in link.spans:
        ends ^= _ends_of(frame, *span)
    return ends


def _where_contact_may_end(section: Section, link: Link, under_load: bool) -> list[tuple[float, float, float]]:
    """Parts separate near the rim of the pressure cone. A load from farther out peels them to the bore."""
    if link.kind not in ("contact", "stuck") or link.name in ("head", "nut"):
        return []
    peeled = under_load and section.joint.load.is_placed
    points = []
    for (inner, depth), (outer, _) in link.spans:
        near, far = (float(cone_radius(section, depth, slope)) for slope in (0.4, 0.9))
        size = _EDGE * max(far - near, 0.1 * near)
        sizes = dict.fromkeys((near, (near + far) / 2, far), size)
        if peeled and inner < near:
            reach = (min(far, outer) - inner) * np.array([0.01, 0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 0.7])
            sizes |= {inner + distance: _PEEL * (distance + 3 * reach[0]) for distance in reach.tolist()}
        points += [(radius, depth, size) for radius, size in sizes.items() if inner < radius < outer]
    return points


def _follow_short_edges(section: Section, frame: Wireframe, sizes: NDArray[np.float64]) -> None:
    """Keep slivers away from fillets and narrow ledges. A thin sheet does well on long, flat elements."""
    parts = section.joint.parts
    for index, loop in enumerate(frame.loops):
        plain = index < len(parts) and parts[index].is_plain
        for a, b in pairwise([*loop, loop[0]]):
            across, along = np.abs(frame.vertices[a] - frame.vertices[b]).tolist()
            if across or not plain:
                size = 3 * math.hypot(across, along)
                sizes[a], sizes[b] = min(sizes[a], size), min(sizes[b], size)
