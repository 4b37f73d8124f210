"""A `[[part]]` table: its keys, and the shape that they describe."""

import reprlib
from collections.abc import Mapping
from typing import Any

from analytic import limits, standards
from analytic.errors import InputError, suggestion
from analytic.joint.material import Material
from analytic.joint.outline import Outline, break_corners
from analytic.joint.part import Part
from analytic.joint.thread import Thread
from boltcone.files import fields
from boltcone.files.document import folded
from boltcone.files.fields import (
    LONGEST,
    NUMBER,
    length,
    stress,
    text,
)
from boltcone.files.joints.material import MaterialKeys, build_material
from boltcone.files.reader import Values

Corner = tuple[float, ...]
"""Radius and depth; then fillet and chamfer if the corner has either."""
_CORNER_KEYS = ("radius", "depth", "fillet", "chamfer")


def _read_corner(point: Any) -> Corner:
    if not isinstance(point, Mapping):
        return fields.read_lengths(point, "radius, depth", -LONGEST)
    given = {folded(str(key)): value for key, value in point.items()}
    for key in given.keys() - _CORNER_KEYS:
        raise InputError(f"'{key}' is unknown; {suggestion(key, _CORNER_KEYS)}")
    if not {"radius", "depth"} <= given.keys() or {"fillet", "chamfer"} <= given.keys():
        raise InputError("it needs radius and depth, and may have a fillet or a chamfer")
    breaks = (given.get("fillet", 0), given.get("chamfer", 0))
    return _read_corner([given["radius"], given["depth"]]) + fields.read_lengths(breaks, "fillet, chamfer")


def _read_outline(points: Any) -> tuple[Corner, ...]:
    if not isinstance(points, list | tuple):
        raise InputError(f"expected a list of [radius, depth] points, not {reprlib.repr(points)}")
    if len(points) > limits.OUTLINE_POINTS:
        raise InputError(f"it has {len(points)} points; the limit is {limits.OUTLINE_POINTS}")
    corners = []
    for index, point in enumerate(points, start=1):
        try:
            corners.append(_read_corner(point))
        except InputError as error:
            raise InputError(f"point {index}: {error}") from None
    return tuple(corners)


_OUTLINE_SCHEMA = {
    "type": "array",
    "items": {
        "anyOf": [
            {"type": "array", "items": NUMBER, "minItems": 2, "maxItems": 2},
            {
                "type": "object",
                "properties": dict.fromkeys(_CORNER_KEYS, NUMBER),
                "required": ["radius", "depth"],
            },
        ]
    },
}


class PartTable(MaterialKeys):
    """A clamped part: a plain ring, a washer, an outline or a file."""

    name: str | None = text("Shown in messages and reports")
    thickness: float | None = length("Of a plain ring")
    outer_diameter: float | None = length("D_p, of a plain ring")
    hole_diameter: float | None = length("d_f, of a plain ring")
    fit: str | None = text('The standard clearance hole: "fine", "medium" or "coarse"')
    hole_depth: float | None = length("Of a blind hole in the tapped part")
    washer: str | None = text('A standard washer, such as "ISO 7089" or "standard"')
    outline: tuple[Corner, ...] | None = fields.key(
        "Any section: [radius, depth] points, or {radius, depth, fillet or chamfer}",
        _read_outline,
        _OUTLINE_SCHEMA,
        "mm",
    )
    file: str | None = text("A section in a DXF, .geo or mesh file, relative to this file")
    unit: str | None = text("The length unit of a section file that states none")
    limiting_pressure: float | None = stress("p_G, the most that a head or nut may press on it")
    tensile_strength: float | None = stress("R_m, for the pressure of a fitted bolt or bush")


def build_part(table: Values[PartTable], thread: Thread, tapped_hole: float | None) -> Part:
    """A part. `tapped_hole` is the diameter of the thread's cylinder if this part holds it."""
    given = table.given
    name = table.take("name", "")
    for key in ("thickness", "outer_diameter", "hole_diameter", "fit", "hole_depth", "washer"):
        table.only_one_of("outline", "file", key)
    table.only_one_of("hole_diameter", "fit")
    if given.unit and not given.file:
        raise InputError('unit belongs to a file; elsewhere write each value with its own, as in "0.5 in"')
    if given.outline is not None:
        outline = _outline(table.take("outline", ()))
    elif given.file:
        from boltcone.files.sections import read_section

        outline = read_section(table.reader.locate(table.take("file", "")), table.take("unit", None))
    else:
        outline = _ring(table, thread, tapped_hole)
    return Part(outline, build_material(table), name, is_washer=bool(given.washer))


def _outline(corners: tuple[Corner, ...]) -> Outline:
    if len(corners) > 1 and corners[0][:2] == corners[-1][:2]:  # closed by repeating the first point
        corners = (max(corners[0], corners[-1], key=len), *corners[1:-1])
    points = [(corner[0], corner[1]) for corner in corners]
    fillets, chamfers = ([corner[column] if len(corner) > 2 else 0.0 for corner in corners] for column in (2, 3))
    return break_corners(points, fillets, chamfers) if any(fillets + chamfers) else tuple(points)


def _ring(table: Values[PartTable], thread: Thread, tapped_hole: float | None) -> Outline:
    given = table.given
    if given.washer:
        sizes = table.take_all(
            ("thickness", "outer_diameter", "hole_diameter"),
            standards.washer(table.take("washer", ""), thread),
        )
        return Part.plate(**sizes, material=Material(1)).outline
    missing = [key for key in ("thickness", "outer_diameter") if key not in table.typed]
    if missing:
        raise InputError(f"it needs {' and '.join(missing)}, or else an outline, a file or a washer")
    thickness, outer = table.take("thickness", 0.0), table.take("outer_diameter", 0.0)
    hole = table.take(
        "hole_diameter",
        lambda: tapped_hole or standards.clearance_hole(thread, table.take("fit", None) or "medium"),
    )
    if hole >= outer and thread.unified and table.bare("outer_diameter"):
        raise InputError(
            f'outer_diameter ({outer:g} mm) is inside the hole: bare numbers are mm, so write "{outer:g} in" for inches'
        )
    ring = Part.plate(thickness, outer, hole, Material(1)).outline
    depth = table.take("hole_depth", None)
    if depth is None:
        return ring
    if tapped_hole is None or depth >= thickness:
        raise InputError("hole_depth belongs to the tapped part, and must be below its thickness")
    return (*ring[:3], (0, thickness), (0, depth), (hole / 2, depth))
