"""Bolted joints: the textbook model beside finite elements.

>>> import boltcone
>>> joint = boltcone.load_joint()  # or the path of your own file
>>> round(boltcone.stiffness(joint).fem.area)
236
"""

from boltcone import shadowing  # noqa: F401  (must run before our other packages are imported)

# isort: split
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
