"""Bolted joints: the textbook model beside finite elements.

>>> import boltcone
>>> joint = boltcone.load_joint()  # or the path of your own file
>>> round(boltcone.stiffness(joint).fem.area)
236
"""

from importlib import import_module
from typing import TYPE_CHECKING

from boltcone import shadowing  # noqa: F401  (must run before our other packages are imported)

if TYPE_CHECKING:
    from analytic.errors import BoltconeError, InputError, SolverError
    from analytic.joint import Joint
    from analytic.stiffness import Stiffness
    from boltcone.api.ballscrew import ballscrew
    from boltcone.api.calibrate import calibrate, calibrate_family
    from boltcone.api.check import check
    from boltcone.api.curve import curve
    from boltcone.api.export import export
    from boltcone.api.figures import plot
    from boltcone.api.report import report
    from boltcone.api.size import first_size, size
    from boltcone.api.starter import init, schema
    from boltcone.api.stiffness import stiffness
    from boltcone.api.sweep import sweep
    from boltcone.api.torque import torque, torque_table
    from boltcone.api.validate import validate
    from boltcone.api.view import pressure_cone, view
    from boltcone.files.joint_file import joint_from_dict, load_joint
    from boltcone.files.screw_file import load_screw, screw_from_dict
    from boltcone.version import __version__
else:
    # Each name is loaded on first use, so that no command pays for the others at start-up.
    _HOMES = {
        "analytic.errors": "BoltconeError InputError SolverError",
        "analytic.joint": "Joint",
        "analytic.stiffness": "Stiffness",
        "boltcone.api.ballscrew": "ballscrew",
        "boltcone.api.calibrate": "calibrate calibrate_family",
        "boltcone.api.check": "check",
        "boltcone.api.curve": "curve",
        "boltcone.api.export": "export",
        "boltcone.api.figures": "plot",
        "boltcone.api.report": "report",
        "boltcone.api.size": "first_size size",
        "boltcone.api.starter": "init schema",
        "boltcone.api.stiffness": "stiffness",
        "boltcone.api.sweep": "sweep",
        "boltcone.api.torque": "torque torque_table",
        "boltcone.api.validate": "validate",
        "boltcone.api.view": "pressure_cone view",
        "boltcone.files.joint_file": "joint_from_dict load_joint",
        "boltcone.files.screw_file": "load_screw screw_from_dict",
        "boltcone.version": "__version__",
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'boltcone' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "BoltconeError",
    "InputError",
    "Joint",
    "SolverError",
    "Stiffness",
    "__version__",
    "ballscrew",
    "calibrate",
    "calibrate_family",
    "check",
    "curve",
    "export",
    "first_size",
    "init",
    "joint_from_dict",
    "load_joint",
    "load_screw",
    "plot",
    "pressure_cone",
    "report",
    "schema",
    "screw_from_dict",
    "size",
    "stiffness",
    "sweep",
    "torque",
    "torque_table",
    "validate",
    "view",
]
