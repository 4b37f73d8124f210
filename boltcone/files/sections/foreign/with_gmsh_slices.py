"""The round holes of a STEP solid, and its slices across one of them."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import gmsh
import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

_SAMPLES = 129
_ALIGNED = 1e-3  # the sine of an angle that counts as none
_MOST_OF_A_TURN = 0.7 * math.tau  # the end of a slot is half a turn
_THINNEST, _STEP = 0.02, 0.25  # of the hole's diameter: a slope that gets a slice of its own, and one of its steps
_MOST_STEPS = 4
_MOST_SLICES = 60


class Slope(NamedTuple):
    """A face that is neither level nor upright."""

    low: float
    high: float
    shadow: float
    """Its area as seen along the axis."""
    centre: Vector


def read(path: str, frame: list[list[float]] | None = None, diameter: float = 0.0) -> dict[str, Any]:
    """The "holes"; or the slices in a `frame` of an origin and three directions, the last along the hole."""
    gmsh.initialize(["gmsh", "-no_signal_handler"], readConfigFiles=False, interruptible=False)  # as in gmsh_session.py
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    gmsh.model.occ.importShapes(path)
    gmsh.model.occ.synchronize()
    solid = gmsh.model.getEntities(3)[0]
    faces = sorted({abs(tag) for _, tag in gmsh.model.getBoundary([solid], combined=False)})
    if frame is None:
        return {"holes": np.reshape(_holes(solid[1], faces), (-1, 7))}
    return _slices(solid, faces, np.array(frame[0]), np.array(frame[1:]), diameter)


def _on_face(face: int) -> tuple[Vector, Vector]:
    """Points and normals on a grid over the face's parameters."""
    low, high = map(np.array, gmsh.model.getParametrizationBounds(2, face))
    where = (low + np.array(np.meshgrid(*[np.linspace(0.03, 0.97, 7)] * 2)).reshape(2, -1).T * (high - low)).ravel()
    return np.reshape(gmsh.model.getValue(2, face, where), (-1, 3)), np.reshape(
        gmsh.model.getNormal(face, where), (-1, 3)
    )


def _edges(face: int) -> list[Vector]:
    """Points along each edge of a face."""
    found = []
    for _, curve in gmsh.model.getBoundary([(2, face)], oriented=False):
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
        along = np.linspace(low, high, 2 if gmsh.model.getType(1, curve) == "Line" else _SAMPLES)
        if gmsh.model.occ.getMass(1, curve) > 0:  # not the tip of a cone
            found.append(np.reshape(gmsh.model.getValue(1, curve, along), (-1, 3)))
    return found


def _holes(solid: int, faces: list[int]) -> list[Vector]:
    """A point, the direction and the diameter of each hollow cylinder."""
    holes: list[Vector] = []
    turns: list[float] = []
    for face in faces:
        points, normals = _on_face(face)
        _, spread, (first, second, direction) = np.linalg.svd(normals, full_matrices=False)
        if spread[2] > _ALIGNED * spread[0] or spread[1] < 0.05 * spread[0]:
            continue
        middle, across = points.mean(axis=0), np.array([first, second])
        flat = (points - middle) @ across.T
        shift = np.linalg.lstsq(np.column_stack([flat, np.ones(len(flat))]), (flat**2).sum(axis=1))[0][:2] / 2
        radii, centre = np.linalg.norm(flat - shift, axis=1), middle + shift @ across
        radius = float(radii.mean())
        just_inside = points[len(points) // 2] - 0.05 * (flat[len(points) // 2] - shift) @ across
        if np.ptp(radii) > _ALIGNED * radius or gmsh.model.isInside(3, solid, just_inside):
            continue
        turn = gmsh.model.occ.getMass(2, face) / (radius * np.ptp(np.vstack(_edges(face)) @ direction))
        direction = direction * np.sign(direction[np.abs(direction).round(6).argmax()])
        for index, hole in enumerate(holes):
            apart = np.linalg.norm(np.cross([direction * radius, centre - hole[:3]], hole[3:6]), axis=1).max()
            if max(apart, abs(hole[6] / 2 - radius)) <= _ALIGNED * radius:
                turns[index] += turn
                break
        else:
            holes.append(np.array([*centre, *direction, 2 * radius]))
            turns.append(turn)
    return [hole for hole, turn in zip(holes, turns, strict=True) if turn > _MOST_OF_A_TURN]


def _survey(faces: list[int], origin: Vector, up: Vector) -> tuple[list[float], list[Slope]]:
    """The heights of the level faces, and the sloping ones."""
    levels, slopes = [], []
    for face in faces:
        points, normals = _on_face(face)
        rise = np.abs(normals @ up)
        if np.linalg.norm(np.cross(normals, up), axis=1).max() < _ALIGNED / 10:
            levels.append(float((points.mean(axis=0) - origin) @ up))
        elif rise.max() > _ALIGNED:
            inner = [point for point in points if gmsh.model.isInside(2, face, point)]
            corners = gmsh.model.getBoundary([(2, face)], recursive=True)
            heights = (
                np.vstack([*_edges(face), *inner, *(gmsh.model.getValue(0, abs(c), []) for _, c in corners)]) - origin
            ) @ up
            shadow, centre = gmsh.model.occ.getMass(2, face) * rise.mean(), gmsh.model.occ.getCenterOfMass(2, face)
            slopes.append(Slope(float(heights.min()), float(heights.max()), float(shadow), np.array(centre)))
    return levels, slopes


def _borders(levels: list[float], slopes: list[Slope], diameter: float) -> list[float]:
    """Of the slices: every level face, the ends of each slope, and a few steps between those."""
    borders: list[float] = []
    ends = sorted(end for slope in slopes for end in slope[:2])
    for heights, apart in ((levels, 1e-5), (ends[:1] + ends[::-1], _THINNEST)):
        for height in heights:
            borders += [height] * all(abs(height - other) > apart * diameter for other in borders)
    for low, high in pairwise(sorted(borders)):
        if any(slope.low < (low + high) / 2 < slope.high for slope in slopes):
            count = min(math.ceil((high - low) / (_STEP * diameter) - 1e-6), _MOST_STEPS)
            borders += np.linspace(low, high, count + 1)[1:-1].tolist()
    return sorted(borders)


def _slices(solid: tuple[int, int], faces: list[int], origin: Vector, axes: Vector, diameter: float) -> dict[str, Any]:
    occ = gmsh.model.occ
    levels, slopes = _survey(faces, origin, axes[2])
    borders = _borders(levels, slopes, diameter)
    arrays: dict[str, Any] = {"borders": borders, "levels": levels, "volume": abs(occ.getMass(*solid))}
    if slopes:
        # A step leaves a triangle too much and one too little, each half as high and half as wide as itself.
        steps = [1 + sum(s.low + 1e-6 < border < s.high - 1e-6 for border in borders) for s in slopes]
        misplaced = [s.shadow * (s.high - s.low) / count / 4 for s, count in zip(slopes, steps, strict=True)]
        arrays |= {"misplaced": sum(misplaced), "slope": slopes[int(np.argmax(misplaced))].centre}
    if len(borders) > _MOST_SLICES + 1:
        return {"error": f"its faces lie at more than the limit of {_MOST_SLICES} heights; suppress small features"}
    reach = 2 * float(np.linalg.norm(np.ptp(np.reshape(gmsh.model.getBoundingBox(*solid), (2, 3)), axis=0)))
    for index, (low, high) in enumerate(pairwise(borders)):
        square = [(x * reach, y * reach, (low + high) / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        corners = [occ.addPoint(*corner) for corner in origin + np.array(square) @ axes]
        sides = [occ.addLine(a, b) for a, b in pairwise(corners + corners[:1])]
        cut, _ = occ.intersect([(2, occ.addPlaneSurface([occ.addCurveLoop(sides)]))], [solid], removeTool=False)
        occ.synchronize()
        for piece, surface in enumerate(tag for dimension, tag in cut if dimension == 2):
            for number, points in enumerate(_edges(surface)):
                arrays[f"curve {index} {piece} {number}"] = (points - origin) @ axes[:2].T
    return arrays
