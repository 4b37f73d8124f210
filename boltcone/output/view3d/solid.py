"""A scene revolved about the axis and cut open, as triangles that any renderer can draw.

The axis is z, with the head up. The cut opens toward −y.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from boltcone.output.figures.bodies import Body
from boltcone.output.figures.cones import Profile
from boltcone.output.figures.scene import Scene
from boltcone.output.figures.section import BOLT_COLOUR
from boltcone.output.figures.style import INK
from fem.arrays import Array, Indices

ELEVATION = 21.0
"""Of the camera, in degrees."""
_RIGHT, _LEFT = np.radians([-14, 212])  # the two cut faces, anticlockwise from x
_SOLID = np.linspace(_RIGHT, _LEFT, 73)
_CONE = np.linspace(_LEFT, np.radians(282), 29)  # stops short, to leave the right face in plain view
PART_COLOURS = ("#e9eef4", "#d5dee8")
BOLT_SKIN = "#aab5c3"
LINE_WIDTH = 0.0016  # of the scene's size


@dataclass(frozen=True)
class Surface:
    """Triangles in one colour, or in the scale's colours if they have `positions` on it."""

    name: str
    points: Array
    triangles: Indices
    colour: str = INK
    positions: Array | None = None
    normals: Array | None = None
    """Without them the surface is not shaded, and shows its colour exactly."""
    opacity: float = 1.0


def surfaces_of(scene: Scene, frame: Array) -> list[Surface]:
    """Everything to draw, the translucent cone last. `frame` is the section's extent."""
    width = LINE_WIDTH * max(2 * frame[1, 0], frame[1, 1] - frame[0, 1])
    found: list[Surface] = []
    for index, body in enumerate(scene.bodies):
        colour = BOLT_SKIN if body.is_bolt else PART_COLOURS[index % 2]
        name = (
            "nut" if index > len(scene.field.section.joint.parts) else "bolt" if body.is_bolt else f"part {index + 1}"
        )
        found += _body(scene, body, name, colour, width)
    for zone in scene.zones:
        strip = ribbon(list(np.minimum(zone.segments, [scene.cut_off or np.inf, np.inf])), 3 * width)
        found.append(Surface(zone.label.lower(), *_on_face(*strip, _RIGHT, width / 2), zone.colour))
    for layer, (name, profile) in enumerate(scene.profiles.items(), start=1):
        found += _profile(name, profile, width, layer)
    if "fem" in scene.profiles:
        cone = scene.profiles["fem"]
        band, faces = ribbon([cone.points], 2 * width)
        rim = [(_turned(band, _CONE[-1:]), faces)]
        rim += [_ring(point, 1.6 * width, _CONE) for point in cone.points[[0, -1]]]
        hoops = [_ring(point, 0.7 * width, _CONE) for point in cone.points[10:-1:10]]
        found.append(Surface("cone rim", *_joined(rim + hoops), cone.colour))
        points, triangles = _revolved(cone.points, _CONE)
        found.append(Surface("cone", points, triangles, "#ffa552", normals=_normals(cone.points, _CONE), opacity=0.82))
    return found


def silhouette(*scenes: Scene) -> tuple[float, float]:
    """Half the height that the camera sees of these scenes, and the z on the axis that lies at its middle."""
    radii, depths = np.vstack([body.points for scene in scenes for body in scene.bodies]).T
    tilt = np.radians(ELEVATION)
    rise = np.minimum(radii, scenes[0].cut_off or np.inf) * np.tan(tilt)
    top, bottom = (rise - depths).max(), (rise * np.sin(_LEFT) - depths).min()
    return float((top - bottom) / 2 * np.cos(tilt)), float((top + bottom) / 2)


def _body(scene: Scene, body: Body, name: str, colour: str, width: float) -> Iterator[Surface]:
    limit = [scene.cut_off or np.inf, np.inf]
    faces = [_on_face(np.minimum(body.points, limit), body.triangles, angle, 0) for angle in (_RIGHT, _LEFT)]
    positions = None if body.values is None else np.tile(scene.scale.position(body.values), 2)
    yield Surface(f"{name} cut", *_joined(faces), BOLT_COLOUR, positions)
    edges = [_thinned(np.minimum(edge, limit), 8 * width) for edge in body.edges if edge[:, 0].any()]
    edges = [edge for edge in edges if np.ptp(edge, axis=0).any()]
    normals = np.vstack([_normals(edge, _SOLID) for edge in edges])
    yield Surface(name, *_joined([_revolved(edge, _SOLID) for edge in edges]), colour, normals=normals)
    lines = [_on_face(*ribbon(edges, width), angle, width / 4) for angle in (_RIGHT, _LEFT)]
    directions = [complex(*(edge[-1] - edge[0])) for edge in edges]
    for index, edge in enumerate(edges):
        if abs(np.angle(directions[index] / directions[index - 1])) > 0.3:  # not a facet of a fillet
            lines.append(_ring(edge[0], 1.3 * width, _SOLID))
    yield Surface(f"{name} edges", *_joined(lines))


def _profile(name: str, profile: Profile, width: float, layer: int) -> Iterator[Surface]:
    """A line on the right face over a white one, which keeps it legible on any colour."""
    own = width * (2.0 if profile.dashes else 3.0)
    dashes = dashed(profile.points, own * np.array(profile.dashes)) if profile.dashes else [profile.points]
    sides = (_RIGHT,) if profile.dashes else (_RIGHT, _LEFT)
    for label, colour, wide, lift in ((f"{name} halo", "#ffffff", own + width, 0), (name, profile.colour, own, layer)):
        strip = ribbon(dashes, wide)
        height = width * (2 + lift) / 4
        yield Surface(label, *_joined([_on_face(*strip, angle, height) for angle in sides]), colour)


def _thinned(line: Array, spacing: float) -> Array:
    """The line without points that crowd toward a corner."""
    distance = np.hypot(*(line - line[0]).T)
    kept: Indices = np.unique([0, *np.unique(distance // spacing, return_index=True)[1][:-1], len(line) - 1])
    return line[kept]


def dashed(line: Array, pattern: Array) -> list[Array]:
    """The dashes, apart from any that touch a break in the line."""
    along = np.concatenate([[0], np.cumsum(np.nan_to_num(np.hypot(*np.diff(line, axis=0).T), nan=1e-9))])
    ends = np.cumsum([0, *np.tile(pattern, int(along[-1] / pattern.sum()) + 1)])[:-1].reshape(-1, 2)
    starts, stops = np.minimum(ends[ends[:, 0] < along[-1]], along[-1]).T
    samples = np.linspace(starts, stops, 5, axis=1)
    dashes = np.stack([np.interp(samples, along, column) for column in line.T], axis=2)
    return [dash for dash in dashes if np.isfinite(dash).all()]


def ribbon(lines: list[Array], width: float) -> tuple[Array, Indices]:
    """A rectangle along each segment, in the plane of the section."""
    start, end = (np.vstack([np.zeros((0, 2)), *(line[part] for line in lines)]) for part in (np.s_[:-1], np.s_[1:]))
    length = np.hypot(*(end - start).T)
    start, end, length = start[length > 0], end[length > 0], length[length > 0]
    along = (end - start) / length[:, None] * width / 2
    across = along[:, ::-1] * [1, -1]
    start, end = start - along / 3, end + along / 3  # closes the joints
    corners = np.stack([start - across, start + across, end + across, end - across], axis=1).reshape(-1, 2)
    return corners, (np.arange(0, len(corners), 4)[:, None, None] + np.array([[0, 1, 2], [0, 2, 3]])).reshape(-1, 3)


def _on_face(points: Array, triangles: Indices, angle: float, lift: float) -> tuple[Array, Indices]:
    """Triangles of the section set on a cut face, and lifted off it into the opening."""
    outward = np.array([np.sin(angle), -np.cos(angle), 0]) * (1 if angle == _RIGHT else -1)
    return _turned(points, np.array([angle])) + lift * outward, triangles


def _turned(points: Array, angles: Array) -> Array:
    radii, depths = points[:, :1], points[:, 1:]
    return np.stack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), -depths), axis=2).reshape(-1, 3)


def _revolved(line: Array, angles: Array) -> tuple[Array, Indices]:
    count = len(angles)
    first = (count * np.arange(len(line) - 1)[:, None] + np.arange(count - 1)).reshape(-1, 1, 1)
    return _turned(line, angles), (first + np.array([[0, count, count + 1], [0, count + 1, 1]])).reshape(-1, 3)


def _normals(line: Array, angles: Array) -> Array:
    normals = np.gradient(line, axis=0)[:, ::-1] * [1, -1]
    return _turned(normals / np.maximum(np.hypot(*normals.T), 1e-300)[:, None], angles)


def _ring(point: Array, width: float, angles: Array) -> tuple[Array, Indices]:
    return _revolved(point + width / 2 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]]), angles)


def _joined(pieces: list[tuple[Array, Indices]]) -> tuple[Array, Indices]:
    starts = np.cumsum([0, *(len(points) for points, _ in pieces)])
    triangles = [own + start for (_, own), start in zip(pieces, starts, strict=False)]
    return np.vstack([points for points, _ in pieces]), np.vstack(triangles)
