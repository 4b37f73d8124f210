"""What gmsh finds in a .geo script, a .msh file or a STEP solid."""

import math
from typing import Any

import gmsh
import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]

_CURVE_SAMPLES = 1025
_COAXIAL = 1e-5  # of the solid's size
_ROUND = 1e-3  # the sine of the angle by which a normal may miss the axis
_CUT_ANGLE = 0.7  # radians: away from the seams of the faces, where a cut is least reliable


def read(path: str) -> dict[str, Any]:
    """Arrays by name. An "error" may come with some."""
    gmsh.initialize(["gmsh", "-no_signal_handler"], readConfigFiles=False, interruptible=False)  # as in gmsh_session.py
    if path.endswith(".geo"):
        return _read_script(path)
    return _read_mesh(path) if path.endswith(".msh") else _read_solid(path)


def _read_script(path: str) -> dict[str, Any]:
    gmsh.option.setNumber("General.AbortOnError", 0)  # go on, so that the curves can show what is wrong
    gmsh.logger.start()
    gmsh.open(path)
    model = gmsh.model
    errors = [line.removeprefix("Error: ") for line in gmsh.logger.get() if line.startswith("Error")]
    arrays: dict[str, Any] = {"error": errors[0]} if errors else {}
    for _, tag in model.getEntities(1):
        arrays[f"curve {tag}"] = _along(tag, _CURVE_SAMPLES)
    named = {tag for group in model.getPhysicalGroups(2) for tag in model.getEntitiesForPhysicalGroup(*group)}
    for _, tag in model.getEntities(2):
        if named and tag not in named and -tag not in named:
            arrays.setdefault("error", f"surface {tag} is in no Physical Surface; add it, or delete it")
        arrays[f"surface {tag}"] = _curves_around(tag)
    return arrays


def _along(curve: int, count: int) -> Vector:
    (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
    return np.reshape(gmsh.model.getValue(1, curve, np.linspace(low, high, count)), (-1, 3))


def _curves_around(surface: int) -> list[int]:
    return [abs(curve) for _, curve in gmsh.model.getBoundary([(2, surface)])]


def _read_mesh(path: str) -> dict[str, Any]:
    gmsh.open(path)
    mesh = gmsh.model.mesh
    tags, points, _ = mesh.getNodes(returnParametricCoord=False)
    order = np.argsort(tags)
    arrays: dict[str, Any] = {"points": np.reshape(points, (-1, 3))[order]}
    for code, _, nodes in zip(*mesh.getElements(), strict=True):
        name, _, degree, count, *_ = mesh.getElementProperties(code)
        shape = name.split()[0].lower()
        kind = {"point": "vertex", "quadrilateral": "quad", "prism": "wedge"}.get(shape, shape)
        # The triangle of 15 nodes comes in two degrees, of which the reader knows the lower.
        size = "" if degree < 2 else f"{count}" + "-incomplete" * (degree > 4)
        arrays[f"{kind}{size} {code}"] = np.searchsorted(tags[order], nodes).reshape(-1, count)
    bare = [tag for _, tag in gmsh.model.getEntities(2) if not len(mesh.getElementTypes(2, tag))]
    if bare and not gmsh.model.getNumberOfPartitions():
        arrays["warnings"] = [f"surface {bare[0]} has no cells and is left out; is it in no Physical Surface?"]
    return arrays


def _read_solid(path: str) -> dict[str, Any]:
    """The curves around the half section, as rows of radius and height."""
    gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
    occ = gmsh.model.occ
    occ.importShapes(path, highestDimOnly=False)
    occ.synchronize()
    solids, faces = gmsh.model.getEntities(3), [tag for _, tag in gmsh.model.getEntities(2)]
    arrays: dict[str, Any] = {"solids": len(solids), "faces": len(faces)}
    if len(solids) != 1:
        return arrays
    own = [abs(tag) for _, tag in gmsh.model.getBoundary(solids, combined=False)]
    box = np.reshape(gmsh.model.getBoundingBox(*solids[0]), (2, 3))
    size = float(np.linalg.norm(box[1] - box[0]))
    arrays |= {"loose faces": len(set(faces) - set(own)), "volume": occ.getMass(*solids[0])}
    trials = [(_odd_point(own, *axis, size), *axis) for axis in _axes(size)]
    fitting = [(centre, direction) for odd, centre, direction in trials if odd is None]
    if not fitting:
        return arrays | {"odd point": trials[0][0] if trials else box.mean(axis=0)}
    centre, direction = fitting[0]
    across = np.cross(direction, np.eye(3)[np.abs(direction).argmin()])
    across /= np.linalg.norm(across)
    outward = math.cos(_CUT_ANGLE) * across + math.sin(_CUT_ANGLE) * np.cross(direction, across)
    frame = np.array([outward, direction])
    corners = [occ.addPoint(*(centre + 2 * size * np.array(at) @ frame)) for at in ((0, -1), (1, -1), (1, 1), (0, 1))]
    sides = [occ.addLine(a, b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)]
    cut, _ = occ.intersect([(2, occ.addPlaneSurface([occ.addCurveLoop(sides)]))], solids)
    occ.synchronize()
    for surface in (tag for dimension, tag in cut if dimension == 2):
        arrays[f"surface {surface}"] = curves = _curves_around(surface)
        arrays |= {f"curve {tag}": (_along(tag, _CURVE_SAMPLES) - centre) @ frame.T for tag in curves}
    return arrays | {"direction": direction}


def _axes(size: float) -> list[tuple[Vector, Vector]]:
    """A point and the direction of the few axes about which most length of circular edges runs."""
    axes: list[tuple[Vector, Vector]] = []
    lengths: list[float] = []
    for _, tag in gmsh.model.getEntities(1):
        points = _along(tag, 7)
        a, b = points[2] - points[0], points[4] - points[0]
        normal = np.cross(a, b)
        if np.linalg.norm(normal) <= (_COAXIAL * size) ** 2 + 1e-6 * (a @ a):
            continue
        centre = points[0] + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
        if np.ptp(np.linalg.norm(points - centre, axis=1)) > _COAXIAL * size:
            continue
        normal /= np.linalg.norm(normal)
        normal *= np.sign(normal[np.abs(normal).round(6).argmax()])
        for index, (point, direction) in enumerate(axes):
            if np.linalg.norm(np.cross([normal * size, centre - point], direction), axis=1).max() <= _COAXIAL * size:
                lengths[index] += float(np.linalg.norm(a))
                break
        else:
            axes.append((centre, normal))
            lengths.append(float(np.linalg.norm(a)))
    return [axes[index] for index in np.argsort(lengths)[::-1][:3]]


def _odd_point(faces: list[int], centre: Vector, direction: Vector, size: float) -> Vector | None:
    """A point of the first face that is not turned about the axis: on one that is, every normal meets the axis."""
    shares = np.array(np.meshgrid(*[np.linspace(0.03, 0.94, 9)] * 2)).reshape(2, -1).T
    for face in faces:
        low, high = map(np.array, gmsh.model.getParametrizationBounds(2, face))
        where = (low + shares * (high - low)).ravel()
        points = np.reshape(gmsh.model.getValue(2, face, where), (-1, 3))
        normals = np.reshape(gmsh.model.getNormal(face, where), (-1, 3))
        around = np.cross(direction, points - centre)
        allowed = _ROUND * np.linalg.norm(around, axis=1) + _COAXIAL * size
        if (np.abs((normals * around).sum(axis=1)) > allowed).any():
            return np.array(gmsh.model.occ.getCenterOfMass(2, face))
    return None
