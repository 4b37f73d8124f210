"""A section from a gmsh .geo script."""

import functools
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from analytic.errors import InputError
from boltcone.files.sections.axis import Axis
from boltcone.files.sections.edges import ROUND_OFF, Edge, edges_along, in_plane, rows, size_of, where
from boltcone.files.sections.geo_guard import safe_script
from boltcone.files.sections.isolation import run_reader
from boltcone.files.sections.loops import outer_edges, single_loop, welded
from boltcone.files.sections.section import Found, Unit
from boltcone.files.sections.sketch import sketched_loop
from boltcone.files.text import read_text

Curves = dict[int, NDArray[Any]]


def read_geo(path: Path, unit: Unit, axis: Axis | None) -> Found:
    """The loop around the script's surfaces, or along its curves if it has no surface."""
    return _script_loop(read_text(path), unit, axis)


@functools.lru_cache(maxsize=16)  # a sweep reads the same file for every row
def _script_loop(source: str, unit: Unit, axis: Axis | None) -> Found:
    script = safe_script(source)
    arrays = run_reader("gmsh", script.text.encode("ascii"), ".geo")
    curves = {int(name.split()[1]): samples for name, samples in arrays.items() if name.startswith("curve")}
    surfaces = [tags.tolist() for name, tags in arrays.items() if name.startswith("surface")]
    if "error" in arrays:
        message = re.sub(r"^'.*', (line \d+) ?:", r"\1:", str(arrays["error"]))
        message = re.sub(r"variable\d+", lambda alias: script.variables.get(alias[0], alias[0]), message)
        if re.search("(?i)loop|wire", message):  # gmsh does not say where a loop is open
            try:
                loop_around(curves, [], unit, axis)
            except InputError as error:
                message += f"; {error}"
        raise InputError(message)
    found = loop_around(curves, surfaces, unit, axis)
    return replace(found, warnings=_stray_curve(curves, surfaces, axis or Axis(), found.noise))


def loop_around(curves: Curves, surfaces: list[list[int]], unit: Unit, axis: Axis | None) -> Found:
    """The loop around gmsh's surfaces, each given by the tags of its sampled curves."""
    used = sorted({tag for surface in surfaces for tag in surface} or curves)
    if not used:
        raise InputError("there is no section in it: it defines no curve or surface")
    points = in_plane(np.concatenate([curves[tag] for tag in used]))
    noise = ROUND_OFF * size_of(points)
    edges: dict[int, list[Edge]] = {
        tag: edges_along(samples, noise) for tag, samples in zip(used, np.split(points, len(used)), strict=True)
    }
    if not surfaces:
        return sketched_loop([edge for tag in used for edge in edges[tag]], unit, axis)
    loops = [single_loop(welded([e for tag in surface for e in edges[tag]], noise)) for surface in surfaces]
    around = outer_edges(welded([edge for loop in loops for edge in loop], noise))
    return Found(tuple(single_loop(around)), noise, unit, axis)


def _stray_curve(curves: Curves, surfaces: list[list[int]], axis: Axis, noise: float) -> tuple[str, ...]:
    """A warning about a curve away from the surfaces: it may be an axis, or lack its surface."""
    used = {tag for surface in surfaces for tag in surface}
    if not used or used == curves.keys():
        return ()
    hull = shapely.multipoints(np.concatenate([curves[tag][:, :2] for tag in used])).convex_hull.buffer(noise)
    for tag in sorted(curves.keys() - used):
        points = curves[tag][:, :2] @ [1, 1j]
        astray = ~shapely.contains_xy(hull, rows(points)) & (np.abs(axis.local(points).real) > noise)
        if astray.any():
            return (
                f"curve {tag}, at {where(points[astray][0])}, bounds no surface and is ignored; the axis is {axis}",
            )
    return ()
