"""Running a foreign reader in a process of its own, where it may print, crash or hang without harm."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytic.errors import InputError, SolverError

SECONDS = {"gmsh": 15.0, "data": 60.0}
"""For a .geo script, which may loop or grow without end; and for a mesh or a solid, which may be large."""


def run_reader(
    library: str, source: Path | bytes, suffix: str, script: str | None = None, **options: Any
) -> dict[str, NDArray[Any]]:
    """The arrays that child.py gets out of a file, or out of content that it finds alone in a folder.

    `script` names the one in foreign/, if that is not the library's own. Its reader gets the `options`.
    """
    seconds = SECONDS["gmsh" if suffix == ".geo" else "data"]
    try:
        with tempfile.TemporaryDirectory(prefix="boltcone-") as folder:
            path, result = Path(folder, "section" + suffix), Path(folder, "result.npz")
            if isinstance(source, bytes):
                path.write_bytes(source)
            else:
                path = source.resolve()
            child = Path(__file__).with_name("child.py")
            finished = subprocess.run(
                [sys.executable, "-P", child, script or library, path, result, str(seconds), json.dumps(options)],
                cwd=folder,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=seconds,
                check=False,
            )
            if finished.returncode:
                raise InputError(f"{library} crashed on it, or ran out of the memory that it is allowed")
            with np.load(result) as arrays:
                found = dict(arrays)
    except subprocess.TimeoutExpired:
        raise InputError(f"{library} did not finish reading it within {seconds:g} s") from None
    except OSError as error:
        raise SolverError(f"cannot start {library} in a process of its own: {error}") from None
    if "missing" not in found:
        return found
    if library == "gmsh":
        from fem.gmsh_session import missing_library_message

        raise SolverError(missing_library_message(str(found["missing"])))
    raise SolverError(f"{library} cannot be imported: {found['missing']}")
