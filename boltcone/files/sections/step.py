"""The half section of a turned part in a STEP file."""

import functools
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from analytic import limits
from analytic.errors import InputError
from boltcone.files.sections.geo import loop_around
from boltcone.files.sections.isolation import run_reader
from boltcone.files.sections.polygon import loop_outline
from boltcone.files.sections.section import Found, NotTurnedError, Unit
from boltcone.files.text import read_text

_TEXT_OR_COMMENT = re.compile(r"'[^']*'|/\*.*?(?:\*/|\Z)", re.DOTALL)
_NAMED_UNITS = {"INCH": Unit("inches", 25.4), "FOOT": Unit("feet", 304.8), "MILLIMETRE": Unit(), "MM": Unit()}
_METRIC_UNITS = {
    "$": Unit("metres", 1000.0),
    ".CENTI.": Unit("centimetres", 10.0),
    ".MILLI.": Unit(),
    ".MICRO.": Unit("micrometres", 0.001),
}
SAME_VOLUME = 0.02  # gmsh integrates NURBS faces to about 1 % only


def read_step(path: Path, unit: Unit | None) -> Found:
    """The loop in mm. A STEP file states its unit, so `unit` can only agree with it."""
    found = _solid_loop(step_text(path))
    require_unit(unit, found.unit)
    return found


def step_text(path: Path) -> str:
    """The file, as gmsh gets it."""
    return read_text(path, limits.DATA_FILE_BYTES).strip() + "\n"


def require_unit(unit: Unit | None, stated: Unit) -> None:
    """Refuse a `unit` that contradicts the file."""
    if unit and not math.isclose(unit.millimetres, stated.millimetres):
        raise InputError(f"the file states that it is in {stated.name}; leave `unit` out, or export it again")


@functools.lru_cache(maxsize=4)  # a sweep reads the same file for every row
def checked_solid(text: str) -> tuple[dict[str, Any], Unit]:
    """What gmsh finds of the file's one solid, and the stated unit."""
    if not text.startswith("ISO-10303-21"):
        raise InputError("not a readable STEP file: it does not start with ISO-10303-21")
    code = _TEXT_OR_COMMENT.sub(lambda match: match[0] if re.fullmatch(r"'\w+'", match[0]) else "", text)
    if re.search(r"\bDOCUMENT_FILE\s*\(", code):
        raise InputError("it refers to other files (DOCUMENT_FILE); export the one part into one file")
    arrays = run_reader("gmsh", text.encode(), ".step")
    if "error" in arrays:
        raise InputError(f"not a readable STEP file: {arrays['error']}")
    solids = max(int(arrays["solids"]), len(re.findall(r"\b(?:MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\s*\(", code)))
    if solids > 1:
        raise InputError(f"it holds {solids} solids; export each part into a file of its own")
    if not arrays["solids"] or arrays["faces"] < len(re.findall(r"\bADVANCED_FACE\s*\(", code)):
        raise InputError("it holds no closed solid; export the part as a solid, or its section as a DXF")
    return arrays, _stated_unit(code)


@functools.lru_cache(maxsize=4)
def _solid_loop(text: str) -> Found:
    arrays, unit = checked_solid(text)
    if "odd point" in arrays:
        x, y, z = arrays["odd point"].round(6) + 0.0
        raise NotTurnedError(
            f"the solid is no body of revolution: see the face around x = {x:.6g}, y = {y:.6g}, z = {z:.6g} mm. "
            "Suppress flats, cross holes and modelled threads, or give its section as an `outline`"
        )
    curves = {int(name.split()[1]): samples for name, samples in arrays.items() if name.startswith("curve")}
    surfaces = [tags.tolist() for name, tags in arrays.items() if name.startswith("surface")]
    found = loop_around({tag: each / unit.millimetres for tag, each in curves.items()}, surfaces, unit, None)
    section = shapely.Polygon(loop_outline(found.loop, unit.millimetres, found.noise))
    # Pappus's rule shows a cut that went wrong.
    if not math.isclose(math.tau * section.centroid.x * section.area, abs(arrays["volume"]), rel_tol=SAME_VOLUME):
        raise InputError("the section that gmsh cut does not give the solid's volume; export the section as a DXF")
    warnings = ("faces that are no part of the solid are ignored",) * bool(arrays["loose faces"])
    return replace(found, along="xyz"[np.abs(arrays["direction"]).round(6).argmax()], warnings=warnings)


def _stated_unit(code: str) -> Unit:
    """The unit that the geometry is given in. It serves messages alone, since gmsh converts to mm."""
    assigned = re.findall(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]*)\)", code)
    for number in dict.fromkeys(re.findall(r"#\d+", " ".join(assigned[:20]))):
        record = re.search(rf"{number}\s*=([^;]*)", code)
        if record and "LENGTH_UNIT" in record[1]:
            words = re.sub(r"\s", "", record[1]).upper()
            named, metric = re.search(r"BASED_UNIT\('(\w+)'", words), re.search(r"SI_UNIT\(([^,]*),", words)
            return (
                _NAMED_UNITS.get(named[1], Unit()) if named else _METRIC_UNITS.get(metric[1] if metric else "", Unit())
            )
    raise InputError("it states no unit of length; export it again")
