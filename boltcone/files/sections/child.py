"""The script that isolation.py runs: it reads one file with gmsh or meshio and saves plain arrays."""

import contextlib
import importlib
import io
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np

_MEMORY_BYTES = 2 << 30
_CURVE_SAMPLES = 1025


def _read_geo(gmsh: Any, path: str) -> dict[str, Any]:
    gmsh.initialize(["gmsh", "-no_signal_handler"], readConfigFiles=False, interruptible=False)  # as in gmsh_session.py
    gmsh.option.setNumber("General.AbortOnError", 0)  # go on, so that the curves can show what is wrong
    gmsh.logger.start()
    gmsh.open(path)
    model = gmsh.model
    errors = [line.removeprefix("Error: ") for line in gmsh.logger.get() if line.startswith("Error")]
    arrays: dict[str, Any] = {"error": errors[0]} if errors else {}
    for _, tag in model.getEntities(1):
        (low,), (high,) = model.getParametrizationBounds(1, tag)
        along = np.linspace(low, high, _CURVE_SAMPLES)
        arrays[f"curve {tag}"] = np.reshape(model.getValue(1, tag, along), (-1, 3))
    named = {tag for group in model.getPhysicalGroups(2) for tag in model.getEntitiesForPhysicalGroup(*group)}
    for _, tag in model.getEntities(2):
        if named and tag not in named and -tag not in named:
            arrays.setdefault("error", f"surface {tag} is in no Physical Surface; add it, or delete it")
        arrays[f"surface {tag}"] = [abs(curve) for _, curve in model.getBoundary([(2, tag)])]
    return arrays


def _read_mesh(meshio: Any, path: str) -> dict[str, Any]:
    # meshio prints why it fails and then exits. For .msh it would try ANSYS first.
    with contextlib.redirect_stdout(io.StringIO()) as printed, Path(path).open("rb") as stream:
        try:
            mesh = meshio.read(path, "gmsh" if stream.read(1) == b"$" and path.endswith(".msh") else None)
        except SystemExit:
            return {"error": " ".join(printed.getvalue().split()) or "its content does not match its suffix"}
    blocks = {f"{block.type} {index}": block.data for index, block in enumerate(mesh.cells) if len(block)}
    return {
        "points": np.asarray(mesh.points, dtype=float),
        **{name: [[0]] if name.startswith("polyhedron") else cells for name, cells in blocks.items()},
    }


def _limit_resources(seconds: float) -> None:
    if sys.platform != "win32":
        import resource

        # The limit on processor time ends this process even if its parent was killed.
        for name, limit in ((resource.RLIMIT_DATA, _MEMORY_BYTES), (resource.RLIMIT_CPU, math.ceil(seconds))):
            with contextlib.suppress(ValueError, OSError):  # it is lower already, or the system has none
                resource.setrlimit(name, (limit, limit))


def _read(library: str, path: str, seconds: float) -> dict[str, Any]:
    try:
        module = importlib.import_module(library)
    except (ImportError, OSError) as error:
        return {"missing": str(error)}
    _limit_resources(seconds + 1)
    try:
        return _read_geo(module, path) if library == "gmsh" else _read_mesh(module, path)
    except Exception as error:
        return {"error": str(error).replace(path, "the file") or type(error).__name__}


if __name__ == "__main__":
    np.savez(sys.argv[3], **_read(sys.argv[1], sys.argv[2], float(sys.argv[4])))
