"""The pressure cone, defined by load.

At each depth of the grip a net axial force crosses the parts: the clamp force. The cone is the surface
inside which a stated share of that force passes. It leaves out what lies above the head's seat or below
the nut's, where the net force is nil, and the tapped part, where the thread takes the force back.
"""

from dataclasses import dataclass

import numpy as np

from analytic.errors import InputError
from analytic.joint import Joint
from analytic.joint.stack import Seat
from fem.arrays import Array
from fem.results.field import STRESSES, Field

_DEPTHS = 81
_INSIDE = 1e-3  # of the grip: on a seat itself the stress is singular
LEAST_CLAMP = 0.05  # of the bolt force; below it the net force drowns in the stresses that cancel
_ANGLES = np.arange(-45, 80, 0.05)


@dataclass(frozen=True)
class Cone:
    """The surface inside which `share` of the clamp force passes."""

    share: float
    depths: Array
    radii: Array
    forces: Array
    """The net compression at each depth, as integrated from the stresses."""
    half_angle: float | None
    """In degrees, of the straight cones that fit the surface best. None if the parts leave no room to spread."""
    misfit: float | None
    """The root mean square distance between those cones and the surface, over its greatest radius."""


def require_share(share: float) -> None:
    """Refuse a share for which the cone is not well defined: the last of the force fades out over any radius."""
    if not 0.1 <= share <= 0.99:
        raise InputError(f"share must lie from 0.1 to 0.99, not {share:g}")


def load_cone(field: Field, share: float) -> Cone | None:
    """The cone in one state, or None if the joint is open or nearly so."""
    require_share(share)
    joint = field.section.joint
    if field.bolt_force - field.state.load <= LEAST_CLAMP * field.bolt_force:
        return None
    of_parts = field.triangles[field.region_of_point[field.triangles[:, 0]] < len(joint.parts)]
    compression = -field.stress[:, STRESSES.index("axial")]
    corners = np.column_stack([field.points, compression])[of_parts]
    depths = cone_depths(joint)
    cuts = [_cut(corners, depth) for depth in depths]
    radii, forces = np.array([_enclosing(*cut, share) for cut in cuts]).T
    filled = np.array([_enclosing(ends, np.ones_like(ends), share)[0] for ends, _ in cuts])
    return Cone(share, depths, radii, forces, *(straight_fit(joint, depths, radii, filled) or (None, None)))


def cone_depths(joint: Joint) -> Array:
    """Evenly over the grip, each moved off any level face, on which the stress has two values."""
    margin = _INSIDE * joint.grip
    depths = np.linspace(joint.stack.levels[0] + margin, joint.stack.levels[-1] - margin, _DEPTHS)
    levels = np.unique([depth for outline in joint.stack.outlines for _, depth in outline])
    nearest = levels[np.abs(depths[:, None] - levels).argmin(axis=1)]
    return np.where(np.abs(depths - nearest) < margin / 2, nearest + np.copysign(margin / 2, depths - nearest), depths)


def _cut(corners: Array, depth: float) -> tuple[Array, Array]:
    """Radius and compression at both ends of each piece of a level line, from the axis outward."""
    above = corners[:, :, 1] <= depth
    crossed = above != np.roll(above, -1, axis=1)
    start, end = corners[crossed], np.roll(corners, -1, axis=1)[crossed]
    along = (depth - start[:, 1]) / (end[:, 1] - start[:, 1])
    pieces = (start + along[:, None] * (end - start)).reshape(-1, 2, 3)
    pieces = np.take_along_axis(pieces, pieces[:, :, :1].argsort(axis=1), axis=1)
    pieces = pieces[pieces[:, :, 0].sum(axis=1).argsort()]
    return pieces[:, :, 0], pieces[:, :, 2]


def _enclosing(radii: Array, stresses: Array, share: float) -> tuple[float, float]:
    """The least radius that encloses the share of the net force, and that force."""
    steps = np.linspace(0, 1, 9)
    radius, stress = (ends[:, :1] + steps * np.diff(ends) for ends in (radii, stresses))
    rings = np.pi * np.diff(radius**2) * (stress[:, 1:] + stress[:, :-1]) / 2
    enclosed = np.cumsum(rings)
    ring = int(np.argmax(enclosed >= share * enclosed[-1]))
    excess = (enclosed[ring] - share * enclosed[-1]) / rings.flat[ring]
    return float(radius[:, 1:].flat[ring] - excess * np.diff(radius).flat[ring]), float(enclosed[-1])


def straight_fit(joint: Joint, depths: Array, radii: Array, filled: Array) -> tuple[float, float] | None:
    """Half-angle and misfit of the best straight cones that start where the surface does, at head and nut.

    Like those of VDI 2230 they go on as a sleeve where they fill the parts, which is at the radius `filled`.
    """
    seats = [seat for seat in (joint.stack.head, joint.stack.foot) if isinstance(seat, Seat)]
    if np.all(filled <= max(radii[0], min(seat.outer_diameter for seat in seats) / 2)):
        return None
    slopes = np.tan(np.radians(_ANGLES))[:, None]
    straight = radii[0] + slopes * (depths - depths[0])
    if not joint.bolt.is_tapped:
        from_nut = radii[-1] + slopes * (depths[-1] - depths)
        straight = np.where(depths <= (depths[0] + depths[-1]) / 2, straight, from_nut)
    misfit = np.sqrt(((np.minimum(straight, filled) - radii) ** 2).mean(axis=1)) / radii.max()
    best = int(misfit.argmin())
    # Where the steepest cone fits as well as any, the surface has filled the parts from the start.
    return None if misfit[-1] <= misfit[best] else (round(float(_ANGLES[best]), 2) + 0.0, float(misfit[best]))
