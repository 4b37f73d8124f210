"""The script that isolation.py runs: it reads one file with a foreign library and saves plain arrays.

It and the scripts in foreign/ import nothing of boltcone, so that they start at once and wherever that lies.
"""

import contextlib
import json
import math
import runpy
import sys
from pathlib import Path
from typing import Any

import numpy as np

_MEMORY_BYTES = 2 << 30


def _limit_resources(seconds: float) -> None:
    if sys.platform != "win32":
        import resource

        # The limit on processor time ends this process even if its parent was killed.
        for name, limit in ((resource.RLIMIT_DATA, _MEMORY_BYTES), (resource.RLIMIT_CPU, math.ceil(seconds))):
            with contextlib.suppress(ValueError, OSError):  # it is lower already, or the system has none
                resource.setrlimit(name, (limit, limit))


def _read(library: str, path: str, seconds: float, options: dict[str, Any]) -> dict[str, Any]:
    try:
        readers = runpy.run_path(str(Path(__file__).with_name("foreign") / f"with_{library}.py"))
    except (ImportError, OSError) as error:
        return {"missing": str(error)}
    _limit_resources(seconds + 1)
    try:
        return dict(readers["read"](path, **options))
    except MemoryError:
        return {"error": f"{library.partition('_')[0]} ran out of the {_MEMORY_BYTES >> 30} GB that it is allowed"}
    except Exception as error:
        return {"error": str(error).replace(path, "the file") or type(error).__name__}


if __name__ == "__main__":
    np.savez(sys.argv[3], **_read(sys.argv[1], sys.argv[2], float(sys.argv[4]), json.loads(sys.argv[5])))
