"""Geometry on the straight edges of outlines, as arrays indexed [edge, end, (radius, depth)].

An outline runs outward along its top, so an edge that gains radius faces the head. shapely has no distance
along one direction and no overlap of edges within a gap, and would add 30 ms to the start of every command.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from analytic.joint.outline import Point, cross

Edges = NDArray[np.float64]


def edges_of(outline: Sequence[Point]) -> Edges:
    """Every edge of a polygon."""
    points = np.array(outline, dtype=float)
    return np.stack([points, np.concatenate([points[1:], points[:1]])], axis=1)


def depth_at(edges: Edges, radius: NDArray[np.float64] | float) -> NDArray[np.float64]:
    """The depth of each edge's line at a radius."""
    start, run = edges[..., 0, :], edges[..., 1, :] - edges[..., 0, :]
    return start[..., 1] + (radius - start[..., 0]) * run[..., 1] / run[..., 0]


def deepest_overlap(upper: Edges, lower: Edges, gap: float) -> tuple[float, Point] | None:
    """How far `lower` must move down to clear `upper`, and where they then touch.

    None if the two share no radius, so that one passes through the other's bore.
    """
    ceilings = upper[upper[:, 1, 0] < upper[:, 0, 0] - gap]
    floors = lower[lower[:, 1, 0] > lower[:, 0, 0] + gap]
    inner = np.maximum(ceilings[:, None, 1, 0], floors[None, :, 0, 0])
    outer = np.minimum(ceilings[:, None, 0, 0], floors[None, :, 1, 0])
    above, below = np.nonzero(outer - inner > gap)
    if not len(above):
        return None
    radii = np.stack([inner[above, below], outer[above, below]])
    ceiling_depths = depth_at(ceilings[above], radii)
    overlaps = ceiling_depths - depth_at(floors[below], radii)
    deepest = np.unravel_index(overlaps.argmax(), overlaps.shape)
    return float(overlaps[deepest]), (float(radii[deepest]), float(ceiling_depths[deepest]))


def shared_stretches(first: Edges, second: Edges, gap: float) -> list[tuple[int, Point, Point]]:
    """Where an edge of `first` lies against one of `second`: its index, and the stretch as `second` runs."""
    low, high = second.min(axis=(0, 1)) - gap, second.max(axis=(0, 1)) + gap
    near = np.flatnonzero(((first.max(axis=1) >= low) & (first.min(axis=1) <= high)).all(axis=1))
    start, run = second[:, 0], second[:, 1] - second[:, 0]
    lengths = np.hypot(*run.T)
    direction = run / lengths[:, None]
    stretches = []
    for index in near.tolist():
        offsets = first[index, :, None] - start
        along = (offsets * direction).sum(axis=-1)
        # Bodies that face each other run opposite ways.
        begin, end = np.maximum(along[1], 0), np.minimum(along[0], lengths)
        flush = (np.abs(cross(direction, offsets)) < gap).all(axis=0) & (end - begin > gap)
        for other in np.flatnonzero(flush):
            a, b = (start[other] + distance[other] * direction[other] for distance in (begin, end))
            stretches.append((index, (float(a[0]), float(a[1])), (float(b[0]), float(b[1]))))
    return stretches
