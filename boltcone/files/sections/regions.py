"""The closed regions that a drawing's lines enclose, each as a shapely polygon and as loops of lines and arcs."""

import cmath
import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from analytic.errors import InputError
from boltcone.files.sections.drawing import bridged, loose_ends, widest_gap
from boltcone.files.sections.edges import ROUND_OFF, Edge, Points, rows, size_of, trace
from boltcone.files.sections.loops import welded
from boltcone.files.sections.section import Unit

_CHORD_ANGLE = math.radians(1)
_MOST_CHORDS = 1_000_000
_MOST_CROSSINGS = 400_000


class Regions:
    """`faces` are the smallest areas that the edges enclose. Lines may cross, overshoot or lead nowhere."""

    def __init__(self, edges: Sequence[Edge], unit: Unit) -> None:
        size = size_of(trace(edges))
        self.gap = widest_gap(size, unit)
        # A sheet may be far larger than the part on it.
        self.noise = min(ROUND_OFF * size, self.gap / 10)
        if sum(abs(edge.sweep) for edge in edges) > _MOST_CHORDS * _CHORD_ANGLE:
            raise _too_crowded()
        _count_crossings(shapely.linestrings(rows([(edge.start, edge.middle, edge.end) for edge in edges])))
        closed, widest = bridged(welded(edges, self.noise), self.gap)
        self.edges, snapped = _snapped(closed, self.gap)
        corners = np.unique([(edge.start, edge.end) for edge in self.edges])
        tree = KDTree(rows(corners))
        self.lines = np.array([shapely.LineString(rows(_chords(e, corners, tree, self.noise))) for e in self.edges])
        self.noise = max(self.noise, widest, snapped)
        self._tree = shapely.STRtree(self.lines)
        self.faces = shapely.get_parts(shapely.polygonize([shapely.union_all(self.lines)]))

    def loop(self, ring: Any) -> list[Edge]:
        """The edges along a ring of a face, or of several faces joined, with the arcs as they were drawn."""
        points = shapely.get_coordinates(ring) @ [1, 1j]
        middles = shapely.points(rows((points[:-1] + points[1:]) / 2))
        loop = []
        for source, group in itertools.groupby(enumerate(self._tree.nearest(middles)), key=lambda pair: pair[1]):
            steps = [step for step, _ in group]
            run, edge = points[steps[0] : steps[-1] + 2], self.edges[source]
            sweep = float(np.angle((run[1:] - edge.centre) / (run[:-1] - edge.centre)).sum()) if edge.sweep else 0.0
            loop.append(Edge(complex(run[0]), complex(run[-1]), sweep))
        return loop

    def figures(self, among: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
        """The indices of the chosen edges, in groups that hang together."""
        pairs = self._tree.query(self.lines, predicate="intersects")
        pairs = pairs[:, among[pairs].all(axis=0)]
        links = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(self.lines),) * 2)
        group = connected_components(links, directed=False)[1]
        order = np.flatnonzero(among)[np.argsort(group[among], kind="stable")]
        return np.split(order, np.flatnonzero(np.diff(group[order])) + 1) if len(order) else []


def _too_crowded() -> InputError:
    return InputError("the drawing is too crowded to search; choose the section's `layer`, or export it alone")


def _count_crossings(lines: Any) -> None:
    """n lines can cross n² times, so their boxes are counted in batches before any crossing is worked out."""
    tree, count = shapely.STRtree(lines), 0
    for first in range(0, len(lines), 100):
        count += tree.query(lines[first : first + 100]).shape[1]
        if count > _MOST_CROSSINGS:
            raise _too_crowded()


def _snapped(edges: list[Edge], gap: float) -> tuple[list[Edge], float]:
    """The edges with each loose end moved onto a corner that it just misses, and the widest such gap."""
    loose = loose_ends(edges)
    corners = list({point for edge in edges for point in (edge.start, edge.end)} - set(loose))
    if not (loose and corners):
        return edges, 0.0
    distances, nearest = KDTree(rows(corners)).query(rows(loose))
    moved = {end: corners[index] for end, index, far in zip(loose, nearest, distances, strict=True) if far <= gap}
    closed = (Edge(moved.get(start, start), moved.get(end, end), sweep) for start, end, sweep in edges)
    return [edge for edge in closed if edge.start != edge.end], float(distances[distances <= gap].max(initial=0))


def _chords(edge: Edge, corners: Points, tree: Any, noise: float) -> list[complex]:
    """Points along an edge. On an arc they include the ends of other edges, which its chords would miss."""
    if not edge.sweep:
        return [edge.start, edge.end]
    centre, turn = edge.centre, abs(edge.sweep)
    arm, sense = edge.start - centre, math.copysign(1, edge.sweep)
    near = corners[tree.query_ball_point((edge.middle.real, edge.middle.imag), abs(edge.start - edge.middle))]
    near = near[(np.abs(np.abs(near - centre) - abs(arm)) <= noise) & (near != edge.start) & (near != edge.end)]
    met = {float(sense * np.angle((point - centre) / arm) % math.tau): complex(point) for point in near}
    count = math.ceil(turn / _CHORD_ANGLE) + 1
    steps = (turn * index / count for index in range(1, count))
    between = {
        angle: centre + arm * cmath.exp(1j * sense * angle)
        for angle in steps
        if all(abs(angle - other) > turn / count / 4 for other in met)
    }
    return [edge.start, *(point for angle, point in sorted((between | met).items()) if angle < turn), edge.end]
