"""From edges in any order to the one closed loop around a part."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from analytic.errors import InputError
from boltcone.files.sections.edges import Edge, Points, rows, trace, where

MOST_EDGES = 50_000


def first_coincident(points: Points, noise: float) -> NDArray[np.intp]:
    """For each point, the index of one point that stands for all within `noise` of it."""
    distinct, first, inverse = np.unique(points, return_index=True, return_inverse=True)
    pairs = KDTree(rows(distinct)).query_pairs(noise, output_type="ndarray")
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(distinct),) * 2)
    group = connected_components(links, directed=False)[1]
    indices: NDArray[np.intp] = first[np.unique(group, return_index=True)[1]][group][inverse]
    return indices


def welded(edges: Sequence[Edge], noise: float) -> list[Edge]:
    """The edges with coincident ends made equal, and each line cut where another edge ends on it."""
    if len(edges) > MOST_EDGES:
        raise InputError(f"the section has more than the limit of {MOST_EDGES:,} edges")
    ends = np.array([point for edge in edges for point in (edge.start, edge.end)], dtype=complex)
    ends = ends[first_coincident(ends, noise)]
    corners = np.unique(ends)
    tree = KDTree(rows(corners))
    pieces = []
    for edge, (start, end) in zip(edges, ends.reshape(-1, 2).tolist(), strict=True):
        if start == end:
            continue
        cuts = []
        if not edge.sweep:
            middle, length = (start + end) / 2, abs(end - start)
            near = corners[tree.query_ball_point((middle.real, middle.imag), length / 2)]
            local = (near - start) / (end - start) * length
            on_edge = (np.abs(local.imag) <= noise) & (near != start) & (near != end)
            cuts = near[on_edge][local[on_edge].real.argsort()].tolist()
        pieces += [Edge(a, b, edge.sweep) for a, b in zip([start, *cuts], [*cuts, end], strict=True)]
        if len(pieces) > 2 * MOST_EDGES:
            raise InputError(f"too many lines lie on top of each other at {where(start)}")
    return pieces


def _key(edge: Edge) -> tuple[complex, complex, float]:
    return edge.start, edge.end, round(edge.sweep, 2)


def without_repeats(edges: Sequence[Edge]) -> list[Edge]:
    """Welded edges, of which those drawn twice count once."""
    once: dict[tuple[complex, complex, float], Edge] = {}
    for edge in edges:
        if _key(edge.reversed()) not in once:
            once[_key(edge)] = edge
    return list(once.values())


def outer_edges(edges: Sequence[Edge]) -> list[Edge]:
    """Of the welded edges that run anticlockwise around several regions, those that no two share."""
    seen = set()
    for edge in edges:
        if _key(edge) in seen:
            raise InputError(f"two areas overlap at {where(edge.middle)}")
        seen.add(_key(edge))
    return [edge for edge in edges if _key(edge.reversed()) not in seen]


def single_loop(edges: Sequence[Edge]) -> list[Edge]:
    """Welded edges in anticlockwise order, or an error that says where they fail to be one loop."""
    if not edges:
        raise InputError("there is no section in it: nothing encloses an area")
    leaving: defaultdict[complex, list[Edge]] = defaultdict(list)
    for edge in edges:
        leaving[edge.start].append(edge)
        leaving[edge.end].append(edge.reversed())
    if loose := [point for point, ways in leaving.items() if len(ways) == 1]:
        raise InputError("the outline is open: it ends at " + " and at ".join(map(where, loose[:2])))
    for point, ways in leaving.items():
        if len(ways) > 2:
            raise InputError(f"the outline branches at {where(point)}: {len(ways)} edges meet there")

    loops = []
    while leaving:
        loop = [leaving.popitem()[1][0]]
        while loop[-1].end in leaving:
            loop += [way for way in leaving.pop(loop[-1].end) if way != loop[-1].reversed()]
        loops.append(loop)
    largest, *others = sorted(loops, key=lambda loop: -_polygon(loop).area)
    if others:
        point = others[0][0].start
        if shapely.contains_xy(_polygon(largest), point.real, point.imag):
            raise InputError(
                f"a second loop lies inside the outline at {where(point)}; a part can have no inner cavity"
            )
        raise InputError(
            f"the section falls into separate pieces, at {where(largest[0].start)} and at {where(point)}; "
            "a file holds one part"
        )
    return largest if _polygon(largest).exterior.is_ccw else [edge.reversed() for edge in reversed(largest)]


def _polygon(loop: Sequence[Edge]) -> Any:
    return shapely.Polygon(rows(trace(loop)))
