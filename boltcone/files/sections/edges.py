"""Straight and circular edges in a file's own coordinates, with points as complex numbers x + iy."""

import cmath
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analytic.errors import InputError

Points = NDArray[np.complex128]

ROUND_OFF = 1e-6  # of a drawing's size: CAD programs write as few as six decimals
FLATTENING = 2e-5  # of a free-form curve's size
_FARTHEST = 1e12


class Edge(NamedTuple):
    """A line, or an arc that turns anticlockwise by `sweep` radians."""

    start: complex
    end: complex
    sweep: float = 0.0

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2 - 0.5j * (self.end - self.start) * math.tan(self.sweep / 4)

    @property
    def centre(self) -> complex:
        """Of an arc."""
        return (self.start + self.end) / 2 + 0.5j * (self.end - self.start) / math.tan(self.sweep / 2)

    def reversed(self) -> "Edge":
        return Edge(self.end, self.start, -self.sweep)


def where(point: complex) -> str:
    """A point as messages name it."""
    return f"x = {round(point.real, 9) + 0.0:.6g}, y = {round(point.imag, 9) + 0.0:.6g}"


def size_of(points: ArrayLike) -> float:
    """The longer side of the box around the points."""
    points = np.asarray(points)
    return float(max(np.ptp(points.real), np.ptp(points.imag)))


def rows(points: ArrayLike) -> NDArray[np.float64]:
    """Points as rows of x and y."""
    points = np.asarray(points, dtype=complex)
    return np.stack([points.real, points.imag], axis=-1)


def in_plane(coordinates: ArrayLike) -> Points:
    """Rows of x, y and perhaps z as points, provided that z is the same for all."""
    table = np.asarray(coordinates, dtype=float)
    if not (np.abs(table) < _FARTHEST).all():
        raise InputError(f"a coordinate is not a finite number below {_FARTHEST:g}")
    points: Points = table[:, 0] + 1j * table[:, 1]
    if table.shape[1] > 2 and np.ptp(table[:, 2]) > ROUND_OFF * size_of(points):
        worst = np.abs(table[:, 2] - np.median(table[:, 2])).argmax()
        raise InputError(
            f"the section leaves the xy plane at {where(points[worst])}, z = {table[worst, 2]:.6g}; "
            "it must be 2D, with x the radius and y along the bolt"
        )
    return points


def off_chord(points: Points) -> NDArray[np.float64]:
    """Each point's distance from the segment between the first and the last."""
    chord, offsets = points[-1] - points[0], points - points[0]
    nearest = chord * np.clip((offsets / chord).real, 0, 1) if chord else 0
    return np.asarray(np.abs(offsets - nearest), dtype=float)


def edge_through(points: Points, noise: float) -> Edge | None:
    """The line or arc that runs through all the points within `noise`, if there is one."""
    start, between, end = (complex(points[index]) for index in (0, len(points) // 2, -1))
    if off_chord(points).max() <= noise:
        return Edge(start, end)
    if min(abs(end - start), abs(between - start), abs(end - between)) <= noise:
        return None
    sweep = 2 * cmath.phase((end - between) / (between - start))
    if abs(sweep) < ROUND_OFF:
        return None
    arc = Edge(start, end, sweep)
    return arc if np.ptp(np.abs(points - arc.centre)) <= 2 * noise else None


def corner_indices(points: Points, noise: float) -> list[int]:
    """The points of a chain that matter: the others lie within `noise` of the lines between these."""
    # shapely.simplify lacks the last step, and so keeps a false corner on a face that round-off has made uneven.
    kept, pending = [0], [len(points) - 1]
    while pending:  # Douglas and Peucker's halving
        distances = off_chord(points[kept[-1] : pending[-1] + 1])
        if distances.max() > noise:
            pending.append(kept[-1] + int(distances.argmax()))
            continue
        # Halving may have split an edge that runs parallel to a chord.
        if len(kept) > 1 and off_chord(points[kept[-2] : pending[-1] + 1]).max() <= noise:
            kept.pop()
        kept.append(pending.pop())
    return kept


def edges_along(points: Points, noise: float) -> list[Edge]:
    """A finely sampled curve as one line or arc where it is one, or else as short lines."""
    if len(points) == 2:
        return [Edge(complex(points[0]), complex(points[1]))]
    if edge := edge_through(points, noise):
        return [edge]
    if len(points) > 4 and abs(points[0] - points[-1]) <= noise:
        half = len(points) // 2
        return edges_along(points[: half + 1], noise) + edges_along(points[half:], noise)
    corners = points[corner_indices(points, FLATTENING * size_of(points))].tolist()
    return [Edge(start, end) for start, end in itertools.pairwise(corners)]


def trace(edges: Sequence[Edge]) -> Points:
    """The start and the middle of each edge of a chain, and its last point."""
    return np.array([*(point for edge in edges for point in (edge.start, edge.middle)), edges[-1].end])
