"""Every key of a joint file, with its meaning, unit and range."""

import reprlib
from collections.abc import Mapping
from typing import Any, get_args

from analytic import limits, standards
from analytic.bolt import BoltKind, HeadStyle, Rolling
from analytic.errors import InputError, suggestion
from analytic.joint import Bearing, Interface
from analytic.material import MOST_POISSON
from analytic.service import ShearCarrier
from boltcone.files import fields
from boltcone.files.document import FORMAT, folded
from boltcone.files.fields import (
    LONGEST,
    NUMBER,
    Table,
    choice,
    count,
    force,
    length,
    number,
    pair,
    positive,
    text,
)
from boltcone.files.quantities import Kind

Corner = tuple[float, ...]
"""Radius and depth; then fillet and chamfer if the corner has either."""

_CORNER_KEYS = ("radius", "depth", "fillet", "chamfer")
_FRICTIONLESS = {"frictionless": "contact"}
_RING = "inner diameter, outer diameter"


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


def _read_interfaces(value: Any) -> str | tuple[str, ...]:
    read = fields.choice_reader(get_args(Interface), _FRICTIONLESS)
    return tuple(map(read, value)) if isinstance(value, list | tuple) else read(value)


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
_INTERFACE_SCHEMA = {"enum": [*get_args(Interface), *_FRICTIONLESS]}


def _strength(description: str) -> Any:
    return positive(description, Kind.STRESS, 1e4)


def _friction(description: str) -> Any:
    return number(description, Kind.RATIO, 0, 1)


def _warming(description: str) -> Any:
    return number(description, Kind.TEMPERATURE_CHANGE, -2000, 2000)


class MaterialKeys(Table):
    """What bolt and parts share."""

    material: str | None = text("A named material; steel unless E is given", standards.material)
    modulus: float | None = number("Young's modulus", Kind.STRESS, 0.1, 2e6, alias="E")
    poisson: float | None = number("Poisson's ratio", Kind.RATIO, 0, MOST_POISSON)
    expansion: float | None = number("Thermal expansion", Kind.EXPANSION, -1e-3, 1e-3)


class StepTable(Table):
    """A stretch of a stepped shank, from the head down."""

    length: float = length("Its length", default=...)
    diameter: float = fields.length("Its diameter", default=...)


class BoltTable(MaterialKeys):
    """The bolt, screw or stud."""

    thread: str = text('Such as "M10", "M10x1.25", "3/8-16 UNC" or "#10-32"', standards.thread, default=...)
    strength: str | None = text('Property class or SAE grade, such as "8.8" or "SAE 5"', alias="class")
    kind: str | None = choice(
        "With a nut, or screwed into the last part", get_args(BoltKind), {"screw": "tapped"}, alias="type"
    )
    head: str | None = choice("The head's style", get_args(HeadStyle))
    bearing_diameter: float | None = length("d_et, of head and nut")
    head_height: float | None = length("Height of the head, or of a stud's nut")
    nut_height: float | None = length("Height of the nut")
    engagement: float | None = length("Length of thread in the tapped part")
    threaded_length: float | None = number("Free thread inside the grip", Kind.LENGTH, 0, LONGEST)
    fully_threaded: bool | None = fields.switch("Whether the thread runs up to the head")
    shank_diameter: float | None = length("Of the plain shank, if it is waisted or fitted")
    bore_diameter: float | None = number("Of a hollow bolt", Kind.LENGTH, 0, LONGEST)
    yield_strength: float | None = _strength("R_p0.2, in place of the class's")
    tensile_strength: float | None = _strength("R_m, in place of the class's")
    rolled: str | None = choice("Thread rolled before or after heat treatment", get_args(Rolling))
    fatigue_limit: float | None = _strength("σ_D, in place of the value from VDI 2230")
    step: list[StepTable] | None = None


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
    limiting_pressure: float | None = _strength("p_G, the most that a head or nut may press on it")
    tensile_strength: float | None = _strength("R_m, for the pressure of a fitted bolt or bush")


class TighteningTable(Table):
    """The assembly."""

    finish: str | None = text("Sets all four frictions from the textbook's table", standards.friction)
    thread_friction: float | None = _friction("The least friction in the thread")
    head_friction: float | None = _friction("The least friction under the head or nut")
    thread_friction_max: float | None = _friction("The most friction in the thread")
    head_friction_max: float | None = _friction("The most friction under the head or nut")
    friction_diameter: float | None = length("d_t, where friction under the head acts")
    utilisation: float | None = positive("X, the share of the yield strength used", Kind.RATIO, 1)
    preload: float | None = positive("The highest preload, in place of X", Kind.FORCE, fields.STRONGEST)
    torque: float | None = positive("The tightening torque, in place of X", Kind.TORQUE, 1e9)
    tool: str | None = text("Sets the scatter", standards.scatter)
    scatter: float | None = number("I, the highest preload over the lowest", Kind.RATIO, 1, 10)
    embedding: float | None = number("Δi, in place of the table's", Kind.LENGTH, 0, 5)
    roughness: float | None = positive("R_a of the faces, for the textbook's embedding", Kind.ROUGHNESS, 100)
    roughness_rz: float | None = positive("R_z of the faces, for the embedding of VDI 2230", Kind.ROUGHNESS, 160)


class CaseKeys(Table):
    """What makes a load case."""

    axial_max: float | None = force("The highest axial load; tension is positive")
    axial_min: float | None = force("The lowest axial load")
    transverse: float | None = force("The transverse load", 0)
    temperature_change: float | None = _warming("Since assembly")
    bolt_temperature_change: float | None = _warming("Where the bolt's differs from the parts'")


class CaseTable(CaseKeys):
    """One of several named load cases."""

    name: str | None = text("Shown beside each check that it governs")


class LoadTable(CaseKeys):
    """The loads, on one bolt unless a count is given."""

    count: int | None = count("The bolts that share each load", 10_000)
    introduction: float | None = number("n, the load introduction factor", Kind.RATIO, 0, 1)
    ring: tuple[float, float] | None = pair("Where the load enters both outer faces", _RING)
    head_ring: tuple[float, float] | None = pair("The same on the head's side alone", _RING)
    nut_ring: tuple[float, float] | None = pair("The same on the nut's side alone", _RING)
    depth: tuple[float, float] | None = pair(
        "Where it enters the outer wall, below the top of the stack", "head's side, nut's side"
    )
    head_depth: float | None = number("The same on the head's side alone", Kind.LENGTH, 0, LONGEST)
    nut_depth: float | None = number("The same on the nut's side alone", Kind.LENGTH, 0, LONGEST)
    clamp_required: float | None = force("F_p,lim, the least clamp force at one bolt", 0)
    seat_angle: float | None = number("By which the seats are out of parallel", Kind.ANGLE, 0, 10)
    case: list[CaseTable] | None = None


class TransverseTable(Table):
    """What carries a transverse load."""

    carrier: str | None = choice("Friction grip, fitted bolts or shear bushes", get_args(ShearCarrier))
    planes: int | None = count("m, the interfaces that share it", limits.PARTS)
    friction: float | None = positive("f, between the parts", Kind.RATIO, 1)
    safety: float | None = number("CS, against slipping", Kind.RATIO, 1, 10)
    diameter: float | None = length("Of the fitted shank, or the outside of the bush")
    bush_bore: float | None = length("The inside of the bush")
    bush_yield_strength: float | None = _strength("R_p0.2 of the bush")
    bush_tensile_strength: float | None = _strength("R_m of the bush")
    bearing_length: float | None = length("s, the shortest length in one part; by default the thinnest part")
    shear_ratio: float | None = positive("Allowable shear stress over R_p0.2", Kind.RATIO, 1)
    pressure_ratio: float | None = positive("Allowable hole pressure over R_m", Kind.RATIO, 3)


class FemTable(Table):
    """The finite element model."""

    bearing: str | None = choice("How the bolt presses on the parts", get_args(Bearing))
    interfaces: str | tuple[str, ...] | None = fields.key(
        '"contact", "stuck" or "bonded": one word for all interfaces between parts, or a list',
        _read_interfaces,
        {"anyOf": [_INTERFACE_SCHEMA, {"type": "array", "items": _INTERFACE_SCHEMA}]},
    )
    under_head: str | None = choice("The interface under the head", get_args(Interface), _FRICTIONLESS)
    under_nut: str | None = choice("The interface under the nut", get_args(Interface), _FRICTIONLESS)
    thread_diameter: float | None = length("Of the smooth cylinder that stands for the thread")
    tolerance: float | None = number(
        "The relative error allowed in the compliances",
        Kind.RATIO,
        limits.FINEST_TOLERANCE,
        limits.COARSEST_TOLERANCE,
    )


class StiffnessTable(Table):
    """Your own stiffness for `check`. What you leave out comes from the method's formula."""

    area: float | None = positive("A_p", Kind.AREA, 1e10)
    part_compliance: float | None = positive("δ_p, in place of A_p", Kind.COMPLIANCE, 1)
    bolt_compliance: float | None = positive("δ_v", Kind.COMPLIANCE, 1)
    load_factor: float | None = number("Φ, with the load introduction in it", Kind.RATIO, -0.9999, 0.9999)
    calibration: str | None = text("A file from `boltcone calibrate --vary`, relative to this file")


class FileKeys(Table):
    """What every input file may start with."""

    format: int | None = count("The file format's version", FORMAT)
    name: str | None = text("Shown in reports")


class JointFile(FileKeys):
    """A bolted joint. Bare numbers are mm, N, MPa, N·m and K; any may be text with a unit."""

    bolt: BoltTable | None = None
    part: list[PartTable] | None = None
    tightening: TighteningTable | None = None
    load: LoadTable | None = None
    transverse: TransverseTable | None = None
    fem: FemTable | None = None
    stiffness: StiffnessTable | None = None
