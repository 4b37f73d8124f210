"""A section from the boundary of a 2D mesh."""

import functools
import math
import re
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from analytic import limits
from analytic.errors import InputError
from boltcone.files.sections.axis import Axis
from boltcone.files.sections.edges import Edge, Points, edges_along, in_plane, rows, size_of, trace, where
from boltcone.files.sections.loops import MOST_EDGES, first_coincident, outer_edges, single_loop, welded
from boltcone.files.sections.mesh_formats import mesh_arrays
from boltcone.files.sections.section import Found, Unit
from boltcone.files.text import read_bytes, read_text

Indices = NDArray[np.intp]

_NODES_INSIDE_AN_EDGE = {
    **dict.fromkeys(("triangle", "quad", "polygon"), 0),
    **dict.fromkeys(("triangle6", "triangle7", "quad8", "quad9"), 1),
    **dict.fromkeys(("triangle10", "quad16"), 2),
    **dict.fromkeys(("triangle15", "quad25"), 3),
}
_FEWEST_LOST_NODES = 3  # fewer are reference points
_WITH_SIDE_FILES = (".xdmf", ".xmf")
_LEAST_NOISE, _MOST_NOISE = 1e-8, 1e-4  # of the mesh's size


def read_mesh(path: Path, unit: Unit, axis: Axis | None) -> Found:
    """The loop around all 2D cells of a mesh."""
    suffix = (path.with_suffix("").suffix + ".gz" if path.suffix == ".gz" else path.suffix).lower()
    if suffix in _WITH_SIDE_FILES:
        return _boundary(mesh_arrays(path, suffix), unit, axis)
    try:
        content = (read_text(path, limits.DATA_FILE_BYTES).strip() + "\n").encode()
    except InputError:
        if suffix == ".inp":
            raise
        content = read_bytes(path, limits.DATA_FILE_BYTES)
    return _content_boundary(content, suffix, unit, axis)


@functools.lru_cache(maxsize=4)  # a sweep reads the same file for every row
def _content_boundary(content: bytes, suffix: str, unit: Unit, axis: Axis | None) -> Found:
    return _boundary(mesh_arrays(content, suffix), unit, axis)


def _boundary(arrays: dict[str, NDArray[Any]], unit: Unit, axis: Axis | None) -> Found:
    warnings = [str(warning) for warning in arrays.pop("warnings", ())]
    coordinates = arrays.pop("points")
    blocks = _plane_cells(arrays, coordinates)
    used = np.unique(np.concatenate([cells.ravel() for _, cells in blocks]))
    points = in_plane(coordinates[used])
    noise = _round_off(points)
    node = first_coincident(points, noise)
    sides = [_sides(node[np.searchsorted(used, cells)], inside, points) for inside, cells in blocks]
    boundary = welded(_unshared(sides, points, noise), noise)
    # Where the nodes of two regions do not match, their common edge shows only after welding.
    loop = single_loop(outer_edges(boundary))
    in_cells = np.concatenate([cells.ravel() for cells in arrays.values()])
    spare = coordinates[~np.isin(np.arange(len(coordinates)), in_cells), :2]
    if len(spare) >= _FEWEST_LOST_NODES:
        outside = spare[~shapely.contains_xy(shapely.Polygon(rows(trace(loop))).buffer(noise), spare)]
        if len(outside) >= _FEWEST_LOST_NODES:
            warnings.append(
                f"{len(outside)} nodes outside the section are in no cell, as at {where(complex(*outside[0]))}; "
                "are cells missing from the file?"
            )
    return Found(tuple(loop), noise, unit, axis, tuple(warnings))


def _plane_cells(arrays: dict[str, NDArray[Any]], coordinates: NDArray[Any]) -> list[tuple[int, Indices]]:
    """The 2D cells in blocks of one type, each with the count of nodes inside an edge."""
    if coordinates.ndim != 2 or coordinates.shape[1] < 2:
        raise InputError("there is no section in it: the mesh has no points in a plane")
    by_type: dict[tuple[str, int], list[Indices]] = {}
    for name, cells in arrays.items():
        kind = name.split()[0]
        if re.match("line|vertex", kind):
            continue
        if cells.ndim != 2 or cells.min() < 0 or cells.max() >= len(coordinates):
            raise InputError(f"a {kind} cell names a node that the mesh does not have")
        place = where(complex(*coordinates[int(cells[0, 0]), :2]))
        if re.search("(?i)tetra|hexa|wedge|pyramid|polyhedron", kind):
            raise InputError(f"this is a 3D mesh, with {kind} cells at {place}; give the 2D half section")
        if kind not in _NODES_INSIDE_AN_EDGE:
            raise InputError(f"the {kind} cells at {place} cannot be read; use first or second order")
        nodes = int(re.sub(r"\D", "", kind) or {"triangle": 3, "quad": 4}.get(kind, max(cells.shape[1], 3)))
        if cells.shape[1] != nodes:
            raise InputError(f"the {kind} cell at {place} has {cells.shape[1]} nodes, not {nodes}")
        by_type.setdefault((kind, cells.shape[1]), []).append(cells.astype(np.intp))
    if not by_type:
        raise InputError("the mesh has no triangles or quads; in gmsh, is there a Physical Surface?")
    return [(_NODES_INSIDE_AN_EDGE[kind], np.concatenate(cells)) for (kind, _), cells in by_type.items()]


def _round_off(points: Points) -> float:
    """How far a node may lie off its edge, judged by the digits that the file was written with."""
    values = np.abs(np.concatenate([points.real, points.imag]))
    size, noise = size_of(points), 0.0
    if size == 0:
        raise InputError(f"there is no section in it: all its nodes lie at {where(points[0])}")
    values = values[values > _LEAST_NOISE * size]
    mantissas = values / 10 ** np.floor(np.log10(values))
    digits = next((n for n in range(1, 11) if np.abs(mantissas.round(n - 1) - mantissas).max() < 1e-13), 17)
    if digits > 3:  # fewer are round dimensions, not rounded ones
        noise = 1.5 * 10.0 ** (math.floor(math.log10(values.max())) + 1 - digits)
        if digits < 11 or (values.astype(np.float32) == values).all():
            noise = max(noise, 2e-7 * values.max())  # single precision
    return min(max(noise, _LEAST_NOISE * size), _MOST_NOISE * size)


def _sides(cells: Indices, inside: int, points: Points) -> Indices:
    """The nodes along each side of each cell, running anticlockwise around the cell."""
    # gmsh repeats a cell for each physical group that holds it.
    cells = cells[np.unique(np.sort(cells, axis=1), axis=0, return_index=True)[1]]
    count = cells.shape[1] if not inside else 3 if cells.shape[1] in (6, 7, 10, 15) else 4
    starts = cells[:, :count]
    ends = np.roll(starts, -1, axis=1)
    between = cells[:, count : count * (inside + 1)].reshape(len(cells), count, inside)
    sides = np.concatenate([starts[..., None], between, ends[..., None]], axis=2)
    origin = points[starts[:, :1]]
    clockwise = ((points[starts] - origin).conj() * (points[ends] - origin)).imag.sum(axis=1) < 0
    sides[clockwise] = sides[clockwise][..., ::-1]
    sides = sides.reshape(-1, inside + 2)
    proper: Indices = sides[sides[:, 0] != sides[:, -1]]  # a quad may be collapsed to a triangle
    return proper


def _unshared(sides: list[Indices], points: Points, noise: float) -> list[Edge]:
    """The sides that no neighbouring cell runs along the other way."""
    forward = np.concatenate([block[:, 0] * len(points) + block[:, -1] for block in sides])
    outer = [block[~np.isin(block[:, -1] * len(points) + block[:, 0], forward)] for block in sides]
    if sum(map(len, outer)) > MOST_EDGES:
        raise InputError(f"the mesh's boundary has more than the limit of {MOST_EDGES:,} edges")
    return [edge for block in outer for nodes in block for edge in edges_along(points[nodes], noise)]
