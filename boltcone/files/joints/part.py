"""A `[[part]]` table: its keys, and the shape that they describe."""

import hashlib
import reprlib
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytic import limits, standards
from analytic.errors import InputError, suggestion
from analytic.joint.material import Material
from analytic.joint.outline import Outline, break_corners
from analytic.joint.part import Part
from analytic.joint.plan import Plan, clean_plan, round_twin
from analytic.joint.provenance import Setting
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
from boltcone.files.joints.material import PartMaterialKeys, build_material
from boltcone.files.joints.plans import RibTable, plate_blocks, polygon, rectangle
from boltcone.files.quantities import Kind
from boltcone.files.reader import Values
from boltcone.files.text import read_bytes

if TYPE_CHECKING:
    from boltcone.files.sections.section import Section

_SECTIONS_KEPT = 256

Corner = tuple[float, ...]
"""Radius and depth; then fillet and chamfer if the corner has either."""
_CORNER_KEYS = ("radius", "depth", "fillet", "chamfer")
_WIDEST_BORE = 8  # bolt diameters; beyond that, a template's unit is the likelier cause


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


def _read_layers(value: Any) -> tuple[str, ...]:
    return tuple(map(fields.read_text, value if isinstance(value, list | tuple) else [value]))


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


class PartTable(PartMaterialKeys):
    """A clamped part: a plain ring, a washer, an outline or a file."""

    name: str | None = text("Shown in messages and reports")
    thickness: float | None = length("Of a plain ring")
    outer_diameter: float | None = length("D_p, of a plain ring")
    hole_diameter: float | None = length("d_f, of a plain ring")
    fit: str | None = text('The standard clearance hole: "fine", "medium" or "coarse"')
    hole_depth: float | None = length("Of a blind hole in the tapped part")
    inner_diameter: float | None = fields.number("The bore of a flange's part; 0 for a cover", Kind.LENGTH, 0, LONGEST)
    plan: Plan | None = polygon("In place of outer_diameter")
    size: tuple[float, float] | None = fields.pair("Of a rectangle, in place of outer_diameter", "along x, along y")
    edge_distance: tuple[float, float] | None = fields.pair(
        "From the bolt to that rectangle's edges", "toward −x, toward −y"
    )
    rib: list[RibTable] | None = None
    washer: str | None = text('A standard washer, such as "ISO 7089" or "standard"')
    outline: tuple[Corner, ...] | None = fields.key(
        "Any section: [radius, depth] points, or {radius, depth, fillet or chamfer}",
        _read_outline,
        _OUTLINE_SCHEMA,
        "mm",
    )
    file: str | None = text("A section in a DXF, STEP, .geo or mesh file, relative to this file")
    unit: str | None = text("The length unit of a section file; it overrules the one that a drawing states")
    layer: tuple[str, ...] | None = fields.key(
        "The layer of a drawing that holds the section's lines, or a list of them",
        _read_layers,
        {"type": ["string", "number", "array"], "items": {"type": ["string", "number"]}},
    )
    axis: str | None = text('The axis in a section file\'s own coordinates, such as "x = 1.5" or "y = 120"')
    head_end: str | None = text('The end of a section file that faces the head, such as "top", "left" or "z+"')
    limiting_pressure: float | None = stress("p_G, the most that a head or nut may press on it")
    tensile_strength: float | None = stress("R_m, for the pressure of a fitted bolt or bush")


def build_part(table: Values[PartTable], thread: Thread, tapped_hole: float | None, in_a_flange: bool = False) -> Part:
    """A part. `tapped_hole` is the diameter of the thread's cylinder if this part holds it.

    In a flange its outline is still the section about the pipe's axis.
    """
    given = table.given
    name = table.take("name", "")
    for key in ("thickness", "outer_diameter", "inner_diameter", "hole_depth", "washer", "plan", "size"):
        table.only_one_of("outline", "file", key)
    for key in () if in_a_flange else ("hole_diameter", "fit"):
        table.only_one_of("outline", "file", key)
    for key in ("outer_diameter", "washer"):
        table.only_one_of("plan", "size", key)
    for key in ("plan", "size", "rib", "hole_depth") if in_a_flange else ("inner_diameter",):
        if key in table.typed:
            raise InputError(f"{key} {'does not apply to the parts of' if in_a_flange else 'belongs to'} a [flange]")
    if given.edge_distance and not given.size:
        raise InputError("edge_distance belongs to a rectangle's size")
    if given.plan is not None or given.size:
        return _planned(table, thread, tapped_hole, name)
    table.only_one_of("hole_diameter", "fit")
    if given.unit and not given.file:
        raise InputError('unit belongs to a file; elsewhere write each value with its own, as in "0.5 in"')
    for key in ("layer", "axis", "head_end"):
        if getattr(given, key) and not given.file:
            raise InputError(f"{key} belongs to a file")
    if given.outline is not None:
        outline = _outline(table.take("outline", ()))
    elif given.file:
        outline = _from_file(table, thread, in_a_flange)
    elif in_a_flange and not given.washer:
        outline = _flange_ring(table)
    else:
        outline = _ring(table, thread, tapped_hole)
    return Part(outline, build_material(table), name, is_washer=bool(given.washer))


def hole_of(table: Values[PartTable], thread: Thread, tapped_hole: float | None) -> float:
    """The diameter of the bolt's hole."""
    return float(
        table.take(
            "hole_diameter",
            lambda: tapped_hole or standards.clearance_hole(thread, table.take("fit", None) or "medium"),
        )
    )


def _hole_depth(table: Values[PartTable], thickness: float, tapped_hole: float | None) -> float | None:
    depth: float | None = table.take("hole_depth", None)
    if depth is not None and (tapped_hole is None or depth >= thickness):
        raise InputError("hole_depth belongs to the tapped part, and must be below its thickness")
    return depth


def _planned(table: Values[PartTable], thread: Thread, tapped_hole: float | None, name: str) -> Part:
    if "thickness" not in table.typed:
        raise InputError("a part with a plan needs its thickness")
    thickness, size = table.take("thickness", 0.0), table.take("size", None)
    plan = rectangle(size, table.take("edge_distance", None)) if size else clean_plan(table.take("plan", ()))
    blocks = plate_blocks(
        plan, thickness, hole_of(table, thread, tapped_hole), _hole_depth(table, thickness, tapped_hole)
    )
    return Part(round_twin(blocks), build_material(table), name, blocks=blocks)


def _flange_ring(table: Values[PartTable]) -> Outline:
    if missing := [key for key in ("thickness", "outer_diameter", "inner_diameter") if key not in table.typed]:
        raise InputError(f"a flange's part needs {' and '.join(missing)}, or else an outline or a file")
    thickness, inner, outer = (table.take(key, 0.0) for key in ("thickness", "inner_diameter", "outer_diameter"))
    if inner >= outer:
        raise InputError(f"inner_diameter ({inner:g} mm) must be below outer_diameter ({outer:g} mm)")
    return ((inner / 2, 0.0), (outer / 2, 0.0), (outer / 2, thickness), (inner / 2, thickness))


def _from_file(table: Values[PartTable], thread: Thread, in_a_flange: bool) -> Outline:
    """The file's outline. How it was read, and its main sizes, are noted as defaults, so that a misread shows."""
    given, name = table.given, table.take("file", "")
    path = table.reader.locate(name)
    content = hashlib.sha256(read_bytes(path, limits.DATA_FILE_BYTES)).digest()
    section = _section(path, content, given.unit, table.take("layer", None), given.axis, given.head_end)
    unit, is_huge = section.unit, section.bore > _WIDEST_BORE * thread.diameter and not in_a_flange
    if given.unit is None and ((is_huge and unit.millimetres > 1) or section.outer_diameter < thread.diameter / 2):
        source = "its unit is taken to be mm" if unit.millimetres == 1 else f"it states that it is in {unit.name}"
        raise InputError(
            f"{path}: {source}, which makes the bore {section.bore:.6g} mm and the outer diameter "
            f"{section.outer_diameter:.6g} mm, for a bolt of {thread.diameter:.6g} mm; "
            'give the unit that it is drawn in, such as unit = "mm" or "in"'
        )
    for key, value in (("unit", unit.name), ("axis", section.axis), ("head_end", section.head_end)):
        table.take(key, value)
    # Stored calibrations record every key that ends in `_diameter`, so these must not.
    for key, size in (("bore", section.bore), ("diameter", section.outer_diameter), ("length", section.length)):
        place = f"{table.place}.{key}"
        table.reader.settings[place] = Setting(place, size, "mm", is_default=True)
    for warning in section.warnings:
        table.warn("file", f"{name}: {warning}")
    return section.outline


@lru_cache(_SECTIONS_KEPT)
def _section(
    path: Path, content: bytes, unit: str | None, layer: tuple[str, ...] | None, axis: str | None, head_end: str | None
) -> "Section":
    """Some files take far longer to read than their joint takes to solve, and a sweep asks for each row."""
    from boltcone.files.sections import load_section

    return load_section(path, unit, layer=layer, axis=axis, head_end=head_end)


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
    hole = hole_of(table, thread, tapped_hole)
    if hole >= outer and thread.unified and table.bare("outer_diameter"):
        raise InputError(
            f'outer_diameter ({outer:g} mm) is inside the hole: bare numbers are mm, so write "{outer:g} in" for inches'
        )
    ring = Part.plate(thickness, outer, hole, Material(1)).outline
    depth = _hole_depth(table, thickness, tapped_hole)
    if depth is None:
        return ring
    return (*ring[:3], (0, thickness), (0, depth), (hole / 2, depth))
