"""The lines that are drawn over a section: the FE cone, and the bodies that the formulas put in its place."""

import math
from dataclasses import dataclass

import numpy as np

from analytic.formulas.bolts import shigley_reach
from analytic.formulas.cones import SHIGLEY_SLOPE
from analytic.formulas.stacks import vdi_slope_of
from analytic.formulas.textbook import textbook_area
from analytic.joint import Joint
from boltcone.output.figures.style import BLACK, VERMILION
from fem.arrays import Array
from fem.results.cone import Cone

_SAMPLES = 40


@dataclass(frozen=True)
class Profile:
    """A line of (radius, depth) points, and how to draw it."""

    label: str
    points: Array
    half_angle: float | None
    colour: str
    dashes: tuple[float, ...] = ()
    """Lengths drawn and left out by turns, in line widths."""


def profiles(joint: Joint, cone: Cone | None) -> dict[str, Profile]:
    """The three formulas' profiles by their names, and last "fem" if there is a cone."""
    found = {"textbook": _textbook(joint), "shigley": _shigley(joint), "vdi2230": _vdi(joint)}
    if cone:
        angle = "" if cone.half_angle is None else f", {round(cone.half_angle)}°"
        label = f"FE cone{angle} ({100 * cone.share:.4g} % of the force)"
        found["fem"] = Profile(label, np.column_stack([cone.radii, cone.depths]), cone.half_angle, VERMILION)
    return found


def _layer_depths(joint: Joint) -> Array:
    """[layer, sample from its top to its bottom]"""
    levels = joint.stack.levels[0] + np.cumsum([0, *(layer.thickness for layer in joint.layers)])
    return np.linspace(levels[:-1], levels[1:], _SAMPLES + 1, axis=1)


def _textbook(joint: Joint) -> Profile:
    """In each layer, the tube whose section is the textbook's A_p."""
    outer, hole = np.array([(layer.outer_diameter, layer.hole_diameter) for layer in joint.layers]).T
    areas = textbook_area(outer, hole, joint.bolt.bearing_diameter, joint.grip, joint.bolt.thread.diameter)
    radii = np.sqrt(np.maximum(areas, 0) / np.pi + hole**2 / 4)
    points = np.column_stack([np.repeat(radii, _SAMPLES + 1), _layer_depths(joint).ravel()])
    return Profile("Textbook cylinder", points, 0.0, "#4d4d4d", (1.2, 1.2))


def _shigley(joint: Joint) -> Profile:
    """Shigley's frusta know no rim."""
    length = joint.grip + shigley_reach(joint)
    along = np.linspace(0, length, 4 * _SAMPLES + 1)
    radii = joint.bolt.bearing_diameter / 2 + SHIGLEY_SLOPE * np.minimum(along, length - along)
    return Profile("Shigley, 30°", np.column_stack([radii, joint.stack.levels[0] + along]), 30.0, BLACK, (4.5, 2))


def _vdi(joint: Joint) -> Profile:
    """One cone in a tapped joint and two otherwise, cut off at each layer's rim."""
    depths, slope = _layer_depths(joint), vdi_slope_of(joint)
    along = depths - joint.stack.levels[0]
    from_seat = along if joint.bolt.is_tapped else np.minimum(along, joint.grip - along)
    rims = np.array([[layer.outer_diameter / 2] for layer in joint.layers])
    radii = np.minimum(joint.bolt.bearing_diameter / 2 + slope * from_seat, rims)
    angle = math.degrees(math.atan(slope))
    points = np.column_stack([radii.ravel(), depths.ravel()])
    return Profile(f"VDI 2230, {angle:.0f}°", points, angle, "#b5368c", (7, 1.5, 1.5, 1.5))
