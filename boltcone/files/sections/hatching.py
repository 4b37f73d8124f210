"""Which regions of a drawing are hatched, and so show cut material."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from analytic.errors import InputError
from boltcone.files.sections.drawing import loose_ends, meetings
from boltcone.files.sections.edges import Edge, rows, where
from boltcone.files.sections.regions import Regions

_MISFIT = 0.02  # of a hatch's area
_FEWEST_STROKES = 5


def without_strokes(edges: Sequence[Edge], gap: float) -> tuple[list[Edge], list[Any]]:
    """The edges without exploded hatches, and those: slanted, parallel, evenly spaced lines that join no corners."""
    uses = meetings(edges)
    by_angle: defaultdict[int, list[Edge]] = defaultdict(list)
    for edge in edges:
        angle = round(math.degrees(np.angle(edge.end - edge.start))) % 180
        if not edge.sweep and angle % 90 and min(uses[edge.start], uses[edge.end]) == 1:
            by_angle[angle].append(edge)
    hatches: list[Any] = []
    taken: set[Edge] = set()
    for strokes in by_angle.values():
        longest = max((edge.end - edge.start for edge in strokes), key=abs)
        offsets = np.array([(edge.middle * abs(longest) / (longest or 1)).imag for edge in strokes])
        steps = np.diff(np.sort(offsets))
        steps = steps[steps > gap]
        if len(steps) and (np.abs(steps - np.median(steps)) <= gap).sum() >= _FEWEST_STROKES - 1:
            taken.update(strokes)
            hatches.append(shapely.multilinestrings(rows([(edge.start, edge.end) for edge in strokes])))
    return [edge for edge in edges if edge not in taken], hatches


def hatched_pieces(regions: Regions, hatches: Sequence[Any], *, skip_strays: bool) -> list[Any]:
    """The polygons of cut material. Their edges are the drawn lines, since a hatch may be coarse or out of date."""
    tree = shapely.STRtree(regions.faces)
    pieces: dict[bytes, Any] = {}  # crossed strokes hatch a piece twice
    for shape in hatches:
        near = tree.query(shape, predicate="intersects")
        faces = regions.faces[near]
        if shape.area:
            near = near[shapely.area(shapely.intersection(faces, shape)) > shapely.area(faces) / 2]
            drawn = shapely.union_all(regions.faces[near])
            fits = _filled(drawn).symmetric_difference(_filled(shape)).area <= _MISFIT * shape.area
        else:
            near = near[shapely.intersects(shapely.buffer(faces, -2 * regions.gap), shape)]
            drawn = shapely.union_all(regions.faces[near])
            fits = shape.difference(drawn).length <= _MISFIT * shape.length
        if fits:
            pieces |= {piece.normalize().wkb: piece for piece in shapely.get_parts(drawn)}
        elif not skip_strays:
            raise InputError(_misfit(shape, regions))
    return list(pieces.values())


def _filled(shape: Any) -> Any:
    """Without its islands, which a hatch leaves around text."""
    parts = [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon"]
    return shapely.union_all([shapely.Polygon(part.exterior) for part in parts])


def _misfit(shape: Any, regions: Regions) -> str:
    point = shape.representative_point()
    message = f"the lines do not enclose the hatch at {where(complex(point.x, point.y))}"
    if ends := loose_ends(regions.edges):
        distances = shapely.distance(shapely.points(rows(ends)), shape)
        if distances.min() <= 10 * regions.gap:
            return f"{message}: the outline is open at {where(ends[distances.argmin()])}"
    return f"{message}; hatch the section again"
