"""A digest of everything, the input aside, that a result depends on."""

import hashlib
import time
from pathlib import Path

_HOME = Path(__file__).resolve().parents[2]
_SOURCES = (
    "analytic/**/*.py",
    "analytic/**/*.toml",
    "analytic/**/*.json",
    "fem/**/*.py",
    "validation/studies/comparison.py",
    "boltcone/commands/check.py",
    "boltcone/commands/stiffness.py",
    "boltcone/commands/sweep/one_joint.py",
)
_LIBRARIES = ("gmsh", "numpy", "scikit-fem", "scipy")
_IMPORTED_AT = time.time()


def solver_fingerprint() -> str:
    """Such as "source 3fa9…, gmsh 4.13.1, …"; the same wherever the same solver is installed."""
    digest = hashlib.sha256()
    for path in _source_files():
        digest.update(path.relative_to(_HOME).as_posix().encode())
        digest.update(hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).digest())
    return ", ".join([f"source {digest.hexdigest()[:16]}", *(f"{name} {_version(name)}" for name in _LIBRARIES)])


def running_fingerprint() -> str:
    """The same, but unique to this process if the source was edited under it: a notebook keeps the old code."""
    now = time.time()
    edited = any(_IMPORTED_AT < path.stat().st_mtime <= now for path in _source_files())
    return solver_fingerprint() + (f", edited since {_IMPORTED_AT}" if edited else "")


def _source_files() -> list[Path]:
    return sorted((path for pattern in _SOURCES for path in _HOME.glob(pattern)), key=Path.as_posix)


def _version(library: str) -> str:
    from importlib import metadata  # slow to load, and every command imports this module

    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "unknown"
