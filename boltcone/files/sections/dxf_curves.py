"""Points along DXF entities, in world coordinates, which undoes any mirroring."""

import functools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from ezdxf.path import from_hatch
from numpy.typing import NDArray

from analytic.errors import InputError
from boltcone.files.sections.dxf_blocks import Placed

CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_CURVE_SAMPLES = 1025
_ARC_SAMPLES = 5
_SPLINE_FITTED = 4  # a POLYLINE's flag


def curves_of(placed: Placed) -> Iterator[NDArray[np.float64]]:
    """Rows of x, y and z along each piece of an entity."""
    across, up = placed.matrix.ux, placed.matrix.uy
    keeps_circles = math.isclose(across.magnitude, up.magnitude) and abs(across.dot(up)) < 1e-9 * up.magnitude_square
    for points in _samples(placed.entity, placed.layer, _ARC_SAMPLES if keeps_circles else _CURVE_SAMPLES):
        yield np.array([point.xyz for point in placed.matrix.transform_vertices(points)])


def _samples(entity: Any, layer: str, on_arc: int) -> Iterator[Any]:
    kind = entity.dxftype()
    if kind == "POLYLINE" and entity.dxf.flags & _SPLINE_FITTED:
        kind = "spline-fitted POLYLINE"
    if kind == "LINE":
        yield entity.dxf.start, entity.dxf.end
    elif kind == "ARC":
        yield entity.vertices(entity.angles(on_arc))
    elif kind == "CIRCLE":
        yield entity.vertices(np.linspace(0, 360, on_arc))
    elif kind == "ELLIPSE":
        yield entity.vertices(entity.params(_CURVE_SAMPLES))
    elif kind == "SPLINE":
        yield _along_spline(entity)
    elif kind in ("LWPOLYLINE", "POLYLINE"):
        for piece in entity.virtual_entities():
            yield from _samples(piece, layer, on_arc)
    else:
        raise InputError(
            f"it holds a {kind} on the layer '{layer}', which cannot be read; "
            "explode it to lines and arcs, delete it, or choose the section's `layer`"
        )


def _along_spline(entity: Any) -> Any:
    if entity.closed and not entity.control_point_count():
        # ezdxf leaves it open. CAD programs close it with a periodic cubic over the lengths of the chords.
        from scipy.interpolate import CubicSpline

        points = np.array(list(entity.fit_points))
        points = points[np.linalg.norm(points - np.roll(points, -1, axis=0), axis=1) > 1e-9 * np.ptp(points)]
        points = np.concatenate([points, points[:1]])
        along = np.concatenate([[0], np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()])
        return CubicSpline(along, points, bc_type="periodic")(np.linspace(0, along[-1], _CURVE_SAMPLES)).tolist()
    spline = entity.construction_tool()
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])  # any corners lie at these
    return spline.points(np.union1d(knots, np.linspace(knots[0], knots[-1], _CURVE_SAMPLES)))


def hatched_area(placed: Placed) -> list[Any]:
    """The area of a hatch, roughly: it only shows which of the drawn regions are cut.

    A solid fill has none, since it is more often an arrowhead or a logo than a section.
    """
    hatch = placed.entity
    if hatch.dxf.solid_fill:
        return []
    areas = []
    for boundary in from_hatch(hatch):
        for path in boundary.transform(placed.matrix).sub_paths():
            points = [(point.x, point.y) for point in path.flattening(math.inf, segments=16)]
            if len(points) > 3 and np.isfinite(points).all():
                areas.append(shapely.make_valid(shapely.Polygon(points)).buffer(0))
    area = functools.reduce(shapely.symmetric_difference, areas, shapely.Polygon())
    return [area] if area.area else []
