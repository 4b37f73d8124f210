"""Borrowing gmsh, whose state is global, without disturbing the process, its threads or the caller's own model."""

import platform
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from analytic.errors import SolverError

_LOCK = threading.RLock()
_MODEL = "boltcone"
# Without these, gmsh changes the locale, PATH and PYTHONPATH, and the PETSc inside it resets most signals: then a
# closed socket kills Python without a word, and nohup no longer protects. "-v 1" hides gmsh's remark on PETSc's flag.
_ARGUMENTS = ("gmsh", "-v", "1", "-nolocale", "-noenv", "-no_signal_handler")
_DEBIAN_LIBRARIES = "libglu1-mesa libgl1 libgomp1 libxcursor1 libxft2 libxinerama1 libxrender1 libxfixes3"
_FEDORA_LIBRARIES = "mesa-libGLU libgomp libXcursor libXft libXinerama"


def missing_library_message(detail: str) -> str:
    """What to install when gmsh does not load."""
    if "No module named" in detail:
        arm_linux = platform.system() == "Linux" and platform.machine() == "aarch64"
        line = "conda install -c conda-forge python-gmsh" if arm_linux else "pip install gmsh"
        return f"gmsh is not installed. Install it with:\n  {line}"
    return (
        f"gmsh cannot load its system libraries ({detail}). Install them with:\n"
        f"  sudo apt-get install {_DEBIAN_LIBRARIES}\n"
        f"or, on Fedora:\n  sudo dnf install {_FEDORA_LIBRARIES}"
    )


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """The gmsh module with an empty model current and `options` set; all is put back afterwards."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise SolverError(missing_library_message(str(error))) from error

    with _LOCK, _stack_limit_kept():
        borrowed = gmsh.isInitialized()
        if not borrowed:
            gmsh.initialize(list(_ARGUMENTS), readConfigFiles=False, interruptible=False)
        callers_model = gmsh.model.getCurrent()
        callers_options = {name: gmsh.option.getNumber(name) for name in options if borrowed}
        try:
            for name, value in options.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add(_MODEL)
            yield gmsh
        except Exception as error:
            if type(error) is Exception:  # gmsh raises nothing more specific
                raise SolverError(f"gmsh could not mesh the section: {error}") from error
            raise
        finally:
            if borrowed:
                gmsh.model.remove()
                gmsh.model.setCurrent(callers_model)
                for name, value in callers_options.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()


@contextmanager
def _stack_limit_kept() -> Iterator[None]:
    """gmsh lifts the limit, and every program that the caller starts would inherit that."""
    if sys.platform == "win32":
        yield
        return
    import resource

    limit = resource.getrlimit(resource.RLIMIT_STACK)
    try:
        yield
    finally:
        if resource.getrlimit(resource.RLIMIT_STACK) != limit:
            resource.setrlimit(resource.RLIMIT_STACK, limit)
