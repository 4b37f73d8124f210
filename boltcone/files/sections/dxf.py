"""A section from a DXF drawing's model space."""

import io
import logging
import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import filemanagement
from ezdxf.document import Drawing

from analytic import limits
from analytic.errors import InputError
from analytic.joint.outline import Outline
from boltcone.files.sections.drawing import drawn_outline
from boltcone.files.sections.edges import ROUND_OFF, Edge, edges_along, in_plane, size_of, where
from boltcone.files.sections.loops import MOST_EDGES
from boltcone.files.text import read_bytes, read_lines

# ezdxf logs what it repairs, and with no handler Python would print that.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())

_UNITS = {  # by $INSUNITS: name, mm
    1: ("inches", 25.4),
    2: ("feet", 304.8),
    4: ("millimetres", 1.0),
    5: ("centimetres", 10.0),
    6: ("metres", 1000.0),
    8: ("microinches", 25.4e-6),
    9: ("mils", 0.0254),
    13: ("micrometres", 0.001),
    14: ("decimetres", 100.0),
}
_ANNOTATIONS = {
    *("TEXT", "MTEXT", "ATTDEF", "ATTRIB", "ACAD_TABLE", "TOLERANCE", "LEADER", "MLEADER", "MULTILEADER"),
    *("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "HATCH", "SOLID", "POINT", "XLINE", "RAY"),
    *("IMAGE", "WIPEOUT", "OLE2FRAME", "VIEWPORT"),
}
_DEEPEST_BLOCK = 20
_CURVE_SAMPLES = 1024
_SPLINE_FITTED = 4  # a POLYLINE's flag


def read_dxf(path: Path, scale: float | None) -> Outline:
    """The outline in a drawing. `scale`, in mm to its unit, must agree with the unit that it states."""
    try:
        drawing, unit_code = _load(path)
        hidden = {layer.dxf.name.lower() for layer in drawing.layers if layer.is_off() or layer.is_frozen()}
        curves = []
        for count, entity in enumerate(_visible(drawing.modelspace(), hidden)):
            curves += _curves(entity)
            if max(count, len(curves)) > MOST_EDGES:
                raise InputError(f"the drawing has more than the limit of {MOST_EDGES:,} entities")
    except InputError:
        raise
    except Exception as error:  # a damaged file fails anywhere in ezdxf, and in any way
        raise InputError(f"not a readable DXF file: {str(error).strip() or 'it ends too early'}") from None
    return drawn_outline(_edges(curves), _scale(unit_code, scale))


def _load(path: Path) -> tuple[Drawing, int]:
    content = read_bytes(path, limits.DATA_FILE_BYTES)
    if content.startswith(b"AutoCAD Binary DXF"):
        drawing, states_unit = filemanagement.readfile(path), b"$INSUNITS" in content
    else:
        text = "\n".join(map(str.rstrip, read_lines(path, limits.DATA_FILE_BYTES))).strip() + "\n"
        drawing, states_unit = filemanagement.read(io.StringIO(text)), "$INSUNITS" in text
    # ezdxf gives a file without a header one that says metres.
    return drawing, drawing.header.get("$INSUNITS", 0) if states_unit else 0


def _scale(unit_code: int, given: float | None) -> float:
    if not unit_code:
        return given or 1.0
    if unit_code not in _UNITS:
        raise InputError(f"the drawing's unit ($INSUNITS = {unit_code}) is no unit for a machine part")
    name, stated = _UNITS[unit_code]
    if given and not math.isclose(given, stated):
        raise InputError(f"the drawing states that it is in {name}; leave `unit` out, or correct the drawing")
    return stated


def _visible(entities: Iterable[Any], hidden_layers: set[str], depth: int = 0) -> Iterator[Any]:
    """Every entity with blocks opened, and None for one that is skipped, so that all can be counted."""

    def refuse_skipped(entity: Any, reason: str) -> None:
        if entity.dxftype() not in _ANNOTATIONS:
            raise InputError(f"the {entity.dxftype()} in a block cannot be placed: {reason}")

    for entity in entities:
        if entity.dxftype() in _ANNOTATIONS or _is_hidden(entity, hidden_layers, depth):
            yield None
        elif entity.dxftype() == "INSERT":
            if depth > _DEEPEST_BLOCK or entity.mcount > 1:
                raise InputError(f"the block '{entity.dxf.name}' is repeated in an array or within itself")
            yield None
            members = entity.virtual_entities(skipped_entity_callback=refuse_skipped)
            yield from _visible(members, hidden_layers, depth + 1)
        else:
            yield entity


def _is_hidden(entity: Any, hidden_layers: set[str], depth: int) -> bool:
    if not entity.dxf.is_supported("layer"):
        return False
    follows_block = depth > 0 and entity.dxf.layer == "0"
    return bool(entity.dxf.invisible) or (entity.dxf.layer.lower() in hidden_layers and not follows_block)


def _curves(entity: Any) -> list[list[Any]]:
    """Points along each piece of an entity, in world coordinates, which undoes any mirroring."""
    kind = "" if entity is None else entity.dxftype()
    if not kind:
        return []
    if kind == "LINE":
        return [[entity.dxf.start, entity.dxf.end]]
    if kind == "ARC":
        return [list(entity.vertices(entity.angles(5)))]
    if kind == "ELLIPSE":
        return [list(entity.vertices(entity.params(_CURVE_SAMPLES + 1)))]
    if kind == "SPLINE":
        spline = entity.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])  # any corners lie at these
        return [list(spline.points(np.union1d(knots, np.linspace(knots[0], knots[-1], _CURVE_SAMPLES + 1))))]
    if kind == "CIRCLE":
        centre = entity.ocs().to_wcs(entity.dxf.center)
        raise InputError(
            f"the CIRCLE at {where(complex(centre.x, centre.y))} cannot be part of the outline; "
            "draw the section along the bolt's axis, and trim circles to arcs"
        )
    if kind == "POLYLINE" and entity.dxf.flags & _SPLINE_FITTED:
        kind = "spline-fitted POLYLINE"
    if kind in ("LWPOLYLINE", "POLYLINE"):
        return [curve for piece in entity.virtual_entities() for curve in _curves(piece)]
    raise InputError(f"it holds a {kind}, which cannot be read; explode it to lines and arcs, or delete it")


def _edges(curves: list[list[Any]]) -> list[Edge]:
    if not curves:
        return []
    points = in_plane([point.xyz for curve in curves for point in curve])
    pieces = np.split(points, np.cumsum([len(curve) for curve in curves])[:-1])
    return [edge for piece in pieces for edge in edges_along(piece, ROUND_OFF * size_of(piece))]
