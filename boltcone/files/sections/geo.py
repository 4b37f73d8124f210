"""A section from a gmsh .geo script."""

import functools
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic.errors import InputError, SolverError
from analytic.joint.outline import Outline
from boltcone.files.sections.drawing import drawn_outline
from boltcone.files.sections.edges import ROUND_OFF, Edge, edges_along, in_plane, size_of
from boltcone.files.sections.geo_guard import safe_script
from boltcone.files.sections.isolation import run_reader
from boltcone.files.sections.loops import outer_edges, single_loop, welded
from boltcone.files.sections.polygon import loop_outline
from boltcone.files.text import read_text


def read_geo(path: Path, scale: float) -> Outline:
    """The outline around the script's surfaces, or along its curves if it has no surface."""
    return _script_outline(read_text(path), scale)


@functools.lru_cache(maxsize=16)  # a sweep reads the same file for every row
def _script_outline(source: str, scale: float) -> Outline:
    script = safe_script(source)
    arrays = run_reader("gmsh", script.text.encode("ascii"), ".geo")
    if "missing" in arrays:
        from fem.gmsh_session import missing_library_message

        raise SolverError(missing_library_message(str(arrays["missing"])))
    curves = {int(name.split()[1]): rows for name, rows in arrays.items() if name.startswith("curve")}
    surfaces = [tags.tolist() for name, tags in arrays.items() if name.startswith("surface")]
    if "error" in arrays:
        message = re.sub(r"^'.*', (line \d+) ?:", r"\1:", str(arrays["error"]))
        message = re.sub(r"variable\d+", lambda alias: script.variables.get(alias[0], alias[0]), message)
        if re.search("(?i)loop|wire", message):  # gmsh does not say where a loop is open
            try:
                _outline(curves, [], scale)
            except InputError as error:
                message += f"; {error}"
        raise InputError(message)
    return _outline(curves, surfaces, scale)


def _outline(curves: dict[int, NDArray[Any]], surfaces: list[list[int]], scale: float) -> Outline:
    used = sorted({tag for surface in surfaces for tag in surface} or curves)
    if not used:
        raise InputError("there is no section in it: it defines no curve or surface")
    points = in_plane(np.concatenate([curves[tag] for tag in used]))
    noise = ROUND_OFF * size_of(points)
    edges: dict[int, list[Edge]] = {
        tag: edges_along(samples, noise) for tag, samples in zip(used, np.split(points, len(used)), strict=True)
    }
    if not surfaces:
        return drawn_outline([edge for tag in used for edge in edges[tag]], scale)
    loops = [single_loop(welded([e for tag in surface for e in edges[tag]], noise)) for surface in surfaces]
    around = outer_edges(welded([edge for loop in loops for edge in loop], noise))
    return loop_outline(single_loop(around), scale, noise)
