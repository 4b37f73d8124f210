"""The points and cells that meshio finds in a file."""

import contextlib
import io
import re
from typing import Any

import meshio
import numpy as np

_HARMLESS = re.compile(r"(?i)\b(data|tags|markers)\b")  # remarks that are not about points or cells


def read(path: str) -> dict[str, Any]:
    """Arrays by name; or an error, also where meshio remarks that it left something out."""
    # meshio prints why it fails, and then exits.
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()) as remarks:
        try:
            mesh = meshio.read(path)
        except SystemExit:
            return {"error": " ".join(printed.getvalue().split()) or "its content does not match its suffix"}
    for remark in re.split(r"(?m)^Warning:", re.sub(r"\x1b\[[\d;]*m", "", remarks.getvalue()))[1:]:
        if not _HARMLESS.search(remark):
            return {"error": f"meshio would leave something out ({' '.join(remark.split())})"}
    if np.any(mesh.point_data.get("nastran:ref", 0)):
        return {"error": "a GRID names a coordinate system (CP); write the nodes in the basic one"}
    blocks = {f"{block.type} {index}": block.data for index, block in enumerate(mesh.cells) if len(block)}
    return {
        "points": np.asarray(mesh.points, dtype=float),
        **{name: [[0]] if name.startswith("polyhedron") else cells for name, cells in blocks.items()},
    }
