"""`thread-plates`, with teeth and friction, against CalculiX.

CalculiX runs the exported deck on one thread, without its field output, on the coarsest of a range of adapted meshes
that brings both compliances within 0.5 % of ours. Only the ccx process is timed.
boltcone runs at its defaults in a warm process, with meshing, error estimate, root stress and load factor included.
"""

import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import boltcone
from analytic.formulas.stiffness import State
from benchmarks.bench_calculix import NEEDLESS, ccx
from benchmarks.figures import Figure, Unavailable, at_least, duration
from benchmarks.references import FOLDER
from benchmarks.timing import best_times
from boltcone.output.export.calculix import deck
from boltcone.output.export.calculix_output import read_steps
from boltcone.output.export.quadratic import quadratic_model
from fem.results.stiffness import solve_stiffness

_PRELOAD = 1000.0
_MESH_ERRORS = (0.005, 0.002, 0.001)
_AGREEMENT = 0.005


def run() -> Iterator[Figure]:
    """CalculiX's time over boltcone's."""
    if not shutil.which("ccx"):
        raise Unavailable("needs CalculiX: apt-get install calculix-ccx")
    joint = boltcone.load_joint(FOLDER.with_name("real") / "thread-plates.toml")
    result = solve_stiffness(joint)
    with TemporaryDirectory() as folder:
        job = Path(folder) / "joint.inp"
        for allowed in _MESH_ERRORS:
            job.write_text(NEEDLESS.sub("", deck(quadratic_model(joint, State(_PRELOAD), allowed))))
            *ours, theirs = best_times([partial(solve_stiffness, joint)] * 7 + [partial(ccx, job)], 1)
            (step,) = read_steps(job.with_suffix(".dat").read_text())
            pairs = (("PARTS", result.part_compliance), ("BOLT", result.bolt_compliance or 0))
            error = max(abs(2 * step.energies[name] / _PRELOAD**2 / own - 1) for name, own in pairs)
            if error <= _AGREEMENT:
                details = f"{duration(theirs)} and {duration(min(ours))}; they differ by {error:.2%}"
                yield at_least("`thread-plates`: CalculiX's time over ours (aim: 200)", theirs / min(ours), 50, details)
                return
    raise Unavailable(f"CalculiX came within {_AGREEMENT:.1%} on none of the meshes")
