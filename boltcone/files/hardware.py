"""The bolt and the parts of a joint file, with standard data wherever the file is silent."""

from dataclasses import replace
from typing import Any

from analytic import standards
from analytic.bolt import Bolt, Segment
from analytic.errors import InputError
from analytic.material import Material, Strength
from analytic.outline import Outline, break_corners
from analytic.part import Part
from analytic.thread import Thread
from boltcone.files.joint_schema import BoltTable, Corner, PartTable
from boltcone.files.reader import Values

_GIGAPASCALS = (25, 700)  # the moduli of solids in GPa; in MPa they would be a rubber's or a soft gasket's
_RUBBERY = 0.45


def build_bolt(table: Values[BoltTable], thread: Thread, steps: list[Values[Any]]) -> Bolt:
    """The bolt. Standard sizes are looked up only if they are needed, since the tables have gaps."""
    table.take("thread", "")
    kind = table.take("kind", "tapped" if table.given.engagement else "through")
    style = table.take("head", "hex")
    strength = _strength(table, thread)
    rolled = table.take("rolled", "before")

    def standard_height() -> float:
        return standards.nut_height(thread) if kind == "stud" else standards.head(style, thread).height

    head_height = table.take("head_height", lambda: (kind == "stud" and table.given.nut_height) or standard_height())
    fully_threaded = bool(table.take("fully_threaded", None))
    return Bolt(
        thread=thread,
        strength=strength,
        material=_material(table, is_bolt=True),
        kind=kind,
        head=style,
        bearing_diameter=table.take("bearing_diameter", lambda: standards.head(style, thread).bearing_diameter),
        head_height=head_height,
        nut_height=table.take("nut_height", lambda: standards.nut_height(thread)) if kind == "through" else head_height,
        engagement=table.take("engagement", None if kind == "through" else thread.diameter),
        threaded_length=table.take("threaded_length", None if fully_threaded else 0.0) or 0.0,
        fully_threaded=fully_threaded,
        steps=tuple(Segment(step.take("length", 0.0), step.take("diameter", 0.0)) for step in steps),
        shank_diameter=table.take("shank_diameter", None),
        bore_diameter=table.take("bore_diameter", None) or 0.0,
        rolled=rolled,
        fatigue_limit=table.take("fatigue_limit", None),
    )


def _strength(table: Values[BoltTable], thread: Thread) -> Strength:
    own_yield, own_tensile = table.given.yield_strength, table.given.tensile_strength
    for key in ("yield_strength", "tensile_strength"):
        if (table.take(key, None) or 100) < 10 and table.bare(key):
            table.warn(key, "is read in MPa, and is very low for a bolt")
    if own_yield and own_tensile:
        return Strength(table.take("strength", "") or "own strength", own_tensile, own_yield, own_tensile, own_yield)
    strength = standards.strength(table.take("strength", lambda: standards.default_class(thread)), thread)
    if own_yield:
        nominal, minimum = max(strength.nominal_tensile, own_yield), max(strength.minimum_tensile, own_yield)
        return Strength(strength.name, nominal, own_yield, minimum, own_yield)
    return replace(strength, nominal_tensile=own_tensile, minimum_tensile=own_tensile) if own_tensile else strength


def _material(table: Values[Any], is_bolt: bool = False) -> Material:
    """A body known only by its modulus gets no expansion, which steel's would silently get wrong."""
    name = table.take("material", "" if table.given.modulus else "steel")
    known = standards.material(name or "steel")
    modulus = table.take("modulus", known.modulus)
    poisson = table.take("poisson", known.poisson)
    if table.bare("E") and _GIGAPASCALS[0] <= modulus <= _GIGAPASCALS[1] and (is_bolt or poisson < _RUBBERY):
        table.warn(
            "E",
            f'= {modulus:g} is read as MPa. If you meant GPa, write "{modulus:g} GPa"; if not, "{modulus:g} MPa"',
        )
    steel_like = is_bolt and abs(modulus / known.modulus - 1) < 0.035
    material = Material(
        modulus,
        poisson,
        table.take("expansion", known.expansion if name or steel_like else None),
        name=known.name if name else "",
    )
    if is_bolt:
        return material
    return replace(material, **table.take_all(("limiting_pressure", "tensile_strength"), known))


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
    return Part(outline, _material(table), name, is_washer=bool(given.washer))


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
