"""Signs in a solution that the model's own assumptions no longer hold."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from analytic.edges import depth_at, edges_of
from analytic.outline import Point, place
from fem.elements import Array
from fem.model import Solution
from fem.section import Section

_LARGE_MOTION = 0.25  # of a part's thickness
_TOLERATED_OVERLAP = 0.05  # of the joint's own stretch and squeeze
_NARROW = 0.1  # of the bolt's diameter; small displacements close no wider clearance


def doubts(solution: Solution, scale: float = 1.0) -> list[str]:
    """Warnings about a solution, taken `scale` times."""
    section, space = solution.model.section, solution.model.space
    axial = scale * solution.displacements[1::2]
    regions = space.bodies.mesh.regions
    found = []
    for index, part in enumerate(section.joint.parts):
        own = axial[space.nodes[regions == index]]
        if np.ptp(own) > _LARGE_MOTION * part.thickness:
            found.append(
                f"{section.regions[index].name} bends or squeezes by more than {_LARGE_MOTION:.0%} of its thickness: "
                "the model is linear, and the real part will be stiffer"
            )
            break
    joint = section.joint
    tolerated = _TOLERATED_OVERLAP * scale * max(solution.bolt_force, abs(solution.loading.load))
    tolerated *= joint.length_over_modulus / joint.stack.head.area
    for upper, ceiling, lower, floor in _clearances(section):
        (radii, above), (known, below) = (
            _deformed(solution, axial, *side) for side in ((upper, ceiling), (lower, floor))
        )
        if not len(radii) or not len(known):  # bonded all along, so there is no clearance
            continue
        overlap = above - np.interp(radii, known, below, left=np.inf, right=np.inf)
        if overlap.max() > tolerated > 0:
            radius = radii[overlap.argmax()]
            found.append(
                f"the clearance between {section.regions[upper].name} and {section.regions[lower].name} closes near "
                f"{place((round(radius, 2), floor[0][1]))}: only faces that touch before tightening carry contact, "
                "so the real joint will be stiffer"
            )
            break
    return found


def _clearances(section: Section) -> Iterator[tuple[int, tuple[Point, Point], int, tuple[Point, Point]]]:
    """Each pair of edges that face each other over a narrow clearance, both running outward."""
    narrow = _NARROW * section.joint.bolt.thread.diameter
    edges = [edges_of(region.outline) for region in section.regions]
    spans = [(own[:, 0, 1].min(), own[:, 0, 1].max()) for own in edges]
    # The load cannot tilt a level sheet through its neighbours, so only nearby parts are paired.
    pairs = [(a, b) for a, b in combinations(range(len(edges)), 2) if b - a <= 2 or b == section.bolt]
    for upper, lower in pairs + [(b, a) for a, b in pairs if b == section.bolt]:
        if spans[lower][0] - spans[upper][1] > narrow:
            continue
        ceilings = edges[upper][edges[upper][:, 1, 0] < edges[upper][:, 0, 0] - section.gap][:, None, ::-1]
        floors = edges[lower][edges[lower][:, 1, 0] > edges[lower][:, 0, 0] + section.gap][None]
        ends = (
            np.maximum(ceilings[..., 0, 0], floors[..., 0, 0]),
            np.minimum(ceilings[..., 1, 0], floors[..., 1, 0]),
        )
        gaps = np.array([depth_at(floors, radius) - depth_at(ceilings, radius) for radius in ends])
        facing = (ends[1] - ends[0] > 3 * section.gap) & (gaps.max(axis=0) > 3 * section.gap)
        if lower - upper == 2 and lower != section.bolt:  # the part between them may fill the clearance
            filled = edges[upper + 1][:, 0, 0]
            facing &= (ends[0] < filled.min() - section.gap) | (ends[1] > filled.max() + section.gap)
        for i, j in np.argwhere(facing & (gaps.min(axis=0) > -section.gap) & (gaps.min(axis=0) < narrow)):
            (a, b), (c, d) = map(tuple, ceilings[i, 0].tolist()), map(tuple, floors[0, j].tolist())
            yield upper, (a, b), lower, (c, d)


def _deformed(solution: Solution, axial: Array, region: int, edge: tuple[Point, Point]) -> tuple[Array, Array]:
    space = solution.model.space
    nodes = space.edge_nodes(region, *edge).ravel()
    return space.points[nodes, 0], space.points[nodes, 1] + axial[nodes]
